"""A night on which only load files changed need read only those, and the others that feed the same supports."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from connectors.parse_cache import kept_frame
from connectors.store.runs import RunRecord, file_digests
from connectors.store.transaction import Transaction
from pipelines.plant.folder import Plant
from pipelines.plant.survey import Survey


@dataclass(frozen=True)
class Narrowing:
    # The load files that are new, changed or gone since the last run.
    changed: set[str]
    # `name` and `support` of the last run.
    feeds: pl.DataFrame


def feeds_path(cache: Path, inputs: str) -> Path:
    return cache / f"feeds-{inputs[:32]}"


def narrowing_since(last: RunRecord | None, transaction: Transaction, plant: Plant, survey: Survey) -> Narrowing | None:
    if last is None or last.context != survey.context:
        return None
    try:
        feeds = kept_frame(feeds_path(transaction.cache, last.inputs))
    except (OSError, pl.exceptions.PolarsError):
        return None
    now = {file.name: survey.files[file.path].digest for file in plant.files_of("loads")}
    return Narrowing({name for name, _ in now.items() ^ file_digests(transaction.connection).items()}, feeds)
