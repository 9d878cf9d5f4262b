"""Row selections, column by column. A frame's own methods go through a query and a thread pool, which costs more."""

import numpy as np
import polars as pl


def take(frame: pl.DataFrame, positions: np.ndarray | pl.Series) -> pl.DataFrame:
    positions = pl.Series(positions.astype(np.uint32, copy=False)) if isinstance(positions, np.ndarray) else positions
    return pl.DataFrame([column.rechunk()[positions] for column in frame]) if frame.width else frame[positions]


def flags_of(column: pl.Series, blank: bool = False) -> np.ndarray:
    if column.null_count():
        column = column.ne_missing(False) if blank else column.eq_missing(True)
    return column.to_numpy()
