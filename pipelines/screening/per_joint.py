"""From frames that hold a few joints, or several rows a joint, to columns with exactly one entry a joint."""

import numpy as np
import polars as pl

_MOST_SENTENCES = 4


def with_blank_row(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.concat([frame, frame.clear(1)], rechunk=True)


def spread(sparse: pl.DataFrame, joint_count: int) -> pl.DataFrame:
    """A frame with at most one row a joint, as one with exactly one."""
    rows = np.full(joint_count, sparse.height, dtype=np.uint32)
    rows[sparse["joint"].to_numpy()] = np.arange(sparse.height)
    return with_blank_row(sparse.drop("joint"))[rows]


def sentences(texts: pl.DataFrame, name: str, joint_count: int) -> pl.Series:
    """Each joint's distinct `text`s in a fixed order, or blank."""
    if texts.is_empty():
        return pl.Series(name, dtype=pl.String).clear(joint_count)
    listed = texts.unique().sort("text").group_by("joint").agg("text")
    more = pl.col("text").list.len().cast(pl.Int32) - _MOST_SENTENCES
    rest = pl.when(more > 0).then(pl.format(" And {} more.", more)).otherwise(pl.lit(""))
    return spread(
        listed.select("joint", (pl.col("text").list.head(_MOST_SENTENCES).list.join(" ") + rest).alias(name)),
        joint_count,
    )[name]
