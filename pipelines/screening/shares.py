"""The load files, divided into shares that one task each can read."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Event

from connectors.parse_cache import ParseCache
from connectors.tables.rows import Note, Rows, Table
from pipelines.loads.files import open_load_file
from pipelines.plant.folder import InputFile, read_options
from pipelines.plant.reader import cache_key, cached_tables
from pipelines.plant.settings import Settings
from pipelines.plant.survey import Survey

_SHARE_BYTES = 12_000_000
# Rows read ahead wait in memory.
_MOST_ROWS_AHEAD = 2_000_000


@dataclass(frozen=True)
class Piece:
    file: InputFile
    table: Table
    number: int
    read_ahead: Rows | None = None

    def read(self) -> Rows:
        return self.read_ahead or self.table.read(self.number)


@dataclass
class Share:
    # Files yet to be opened, with their cache keys.
    files: list[tuple[InputFile, str]] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    # What opening showed: for each table its file, label and notes.
    notes: list[tuple[InputFile, str, list[Note]]] = field(default_factory=list)


# Ends the reading ahead, and gives all its shares, read or not.
ReadAhead = Callable[[], deque[Share]]


def shares_of(files: list[InputFile], settings: Settings, survey: Survey) -> list[Share]:
    shares: dict[int, Share] = {}
    before = 0
    for file in files:
        state = survey.files[file.path]
        shares.setdefault(before // _SHARE_BYTES, Share()).files.append((file, cache_key(settings, file, state.digest)))
        before += state.size
    return list(shares.values())


def opened(share: Share, settings: Settings, cache: ParseCache | None) -> tuple[Share, list[Share]]:
    """The share with its files open, and a further share for each piece of a large table."""
    own, further = Share([], [*share.pieces], [*share.notes]), []
    for file, key in share.files:
        opener = partial(open_load_file, file, read_options(settings, file.settings))
        for table in cached_tables(cache, file, key, opener):
            own.notes.append((file, table.label, table.notes))
            pieces = [Piece(file, table, number) for number in range(table.pieces)]
            if len(pieces) > 1:
                further += [Share(pieces=[piece]) for piece in pieces]
            else:
                own.pieces += pieces
    return own, further


@contextmanager
def reading_ahead(shares: list[Share], settings: Settings, cache: ParseCache | None) -> Iterator[ReadAhead]:
    """Reads the first shares on another core, until the block asks for them."""
    ended = Event()

    def read() -> deque[Share]:
        begun, waiting, rows = [], deque(shares), 0
        while waiting and rows < _MOST_ROWS_AHEAD and not ended.is_set():
            share, further = opened(waiting.popleft(), settings, cache)
            begun.append(share)
            waiting.extend(further)
            for place, piece in enumerate(share.pieces):
                if rows < _MOST_ROWS_AHEAD and not ended.is_set():
                    share.pieces[place] = replace(piece, read_ahead=(found := piece.read()))
                    rows += found.frame.height
        return deque([*begun, *waiting])

    def hand_over() -> deque[Share]:
        ended.set()
        return reading.result()

    with ThreadPoolExecutor(1) as pool:
        try:
            reading = pool.submit(read)
            yield hand_over
        finally:
            ended.set()
