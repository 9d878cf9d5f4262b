"""A frame that waits for its turn: in memory, or in a scratch file that any worker can read."""

import uuid
from dataclasses import dataclass
from pathlib import Path

import polars as pl

# A slice is read in whole record batches, so they are kept small.
_RECORD_BATCH = 16_384


@dataclass(frozen=True)
class Parked:
    where: pl.DataFrame | Path

    @staticmethod
    def at(frame: pl.DataFrame, folder: Path | None) -> "Parked":
        if folder is None or frame.is_empty():
            return Parked(frame)
        # A task that runs twice, after its worker was lost, must not write over a file that is being read.
        path = folder / f"{uuid.uuid4().hex}.arrow"
        with path.open("wb") as file:
            frame.clone().write_ipc(file, record_batch_size=_RECORD_BATCH)
        return Parked(path)

    def rows(self, start: int = 0, count: int | None = None) -> pl.DataFrame:
        if isinstance(self.where, pl.DataFrame):
            return self.where.slice(start, count)
        return pl.scan_ipc(self.where, glob=False).slice(start, count).collect()
