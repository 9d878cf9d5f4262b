"""Begin to read the loads. This takes polars alone, so it can go on while the rest of requal is being imported."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from connectors.parse_cache import ParseCache
from connectors.store.runs import RunRecord
from connectors.store.transaction import Transaction
from pipelines.plant.folder import Plant
from pipelines.plant.survey import Survey
from pipelines.screening.narrowing import Narrowing, narrowing_since
from pipelines.screening.shares import ReadAhead, reading_ahead, shares_of


@dataclass(frozen=True)
class HeadStart:
    full: bool
    cache: ParseCache
    narrowing: Narrowing | None
    shares: ReadAhead


@contextmanager
def head_start(
    transaction: Transaction, plant: Plant, survey: Survey, last: RunRecord | None, full: bool, on_workers: bool
) -> Iterator[HeadStart]:
    cache = ParseCache(transaction.cache, transaction.scratch / "parsed", reuse=not full)
    narrowing = None if full else narrowing_since(last, transaction, plant, survey)
    # Workers read their own shares, and a narrowed run needs few files.
    shares = [] if on_workers or narrowing else shares_of(plant.files_of("loads"), plant.settings, survey)
    with reading_ahead(shares, plant.settings, cache) as ahead:
        yield HeadStart(full, cache, narrowing, ahead)
