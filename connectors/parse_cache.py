"""Parsed files, kept as Parquet beside the database so that a file is parsed once. It may be deleted at any time."""

import io
import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import polars as pl

from connectors.tables.rows import NO_BAD_CELLS, Note, Rows, Table

Opener = Callable[[], list[Table]]
# Below this, writing and reading a copy costs more than parsing again.
_SMALLEST_WORTH_KEEPING = 200_000
_MANIFEST = "tables"


def _seal(path: Path, content: bytes | memoryview) -> None:
    """With a checksum, since a damaged Parquet file can read without an error, as other numbers."""
    with path.open("wb") as file:
        file.write(zlib.crc32(content).to_bytes(4))
        file.write(content)


def _unseal(path: Path) -> bytes:
    with path.open("rb", buffering=0) as file:
        checksum, content = file.read(4), file.readall()
    if zlib.crc32(content).to_bytes(4) != checksum or not content:
        raise OSError(f"{path} is damaged")
    return content


def keep_frame(frame: pl.DataFrame, path: Path) -> None:
    content = io.BytesIO()
    frame.clone().write_parquet(content, compression="lz4", statistics=False)
    _seal(path, content.getbuffer())


def kept_frame(path: Path) -> pl.DataFrame:
    """Raises OSError unless the file is there just as `keep_frame` wrote it."""
    return pl.read_parquet(_unseal(path))


def keep_frames(frames: dict[str, pl.DataFrame], folder: Path) -> None:
    """As Arrow streams, which for small frames with many texts are written three times as fast as Parquet."""
    folder.mkdir(parents=True, exist_ok=True)
    for number, frame in enumerate(frames.values()):
        # A clone, since writing locks a frame: another thread that read it meanwhile would deadlock.
        _seal(folder / str(number), frame.clone().write_ipc_stream(None, compression="lz4").getbuffer())
    _seal(folder / _MANIFEST, json.dumps(list(frames)).encode())


def kept_frames(folder: Path) -> dict[str, pl.DataFrame] | None:
    """All that `keep_frames` wrote, or nothing."""
    try:
        names = json.loads(_unseal(folder / _MANIFEST))
        return {name: pl.read_ipc_stream(_unseal(folder / str(n))).rechunk() for n, name in enumerate(names)}
    except (OSError, pl.exceptions.PolarsError):
        return None


@dataclass(frozen=True)
class ParseCache:
    """New entries go to `pending`. They count only once moved to `kept`, when the file is known not to have changed."""

    kept: Path
    pending: Path
    reuse: bool = True

    def tables(self, path: Path, key: str, opener: Opener) -> list[Table]:
        if not _worth_keeping(path):
            return opener()
        if self.reuse and (known := self._kept_tables(key, opener)) is not None:
            return known
        tables, folder = opener(), self.pending / key
        folder.mkdir(parents=True, exist_ok=True)
        described = [[t.label, t.present, [asdict(note) for note in t.notes], t.pieces] for t in tables]
        _seal(folder / _MANIFEST, json.dumps(described).encode())
        return [_Recording(t.label, t.present, t.notes, t.pieces, folder / str(n), t) for n, t in enumerate(tables)]

    def _kept_tables(self, key: str, opener: Opener) -> list[Table] | None:
        folder = self.kept / key
        try:
            described = json.loads(_unseal(folder / _MANIFEST))
            return [
                _Kept(label, tuple(present), [Note(**note) for note in notes], pieces, folder / str(n), opener, n)
                for n, (label, present, notes, pieces) in enumerate(described)
            ]
        except (OSError, ValueError, TypeError):
            return None


def _worth_keeping(path: Path) -> bool:
    if path.stat().st_size < _SMALLEST_WORTH_KEEPING:
        return False
    with path.open("rb") as file:
        return file.read(4) != b"PAR1"


def _files(stem: Path, piece: int) -> tuple[Path, Path]:
    return stem.with_suffix(f".{piece}.rows"), stem.with_suffix(f".{piece}.bad")


@dataclass
class _Recording(Table):
    stem: Path
    table: Table

    def read(self, piece: int) -> Rows:
        rows = self.table.read(piece)
        for frame, path in zip((rows.frame, rows.bad_cells), _files(self.stem, piece), strict=True):
            keep_frame(frame, path)
        return rows


@dataclass
class _Kept(Table):
    stem: Path
    opener: Opener
    number: int

    def read(self, piece: int) -> Rows:
        try:
            frame, bad_cells = map(kept_frame, _files(self.stem, piece))
        except (OSError, pl.exceptions.PolarsError):
            # Without its manifest, the entry is made anew the next time.
            with suppress(OSError):
                self.stem.with_name(_MANIFEST).unlink()
            return self.opener()[self.number].read(piece)
        return Rows(frame, bad_cells if bad_cells.height else NO_BAD_CELLS)
