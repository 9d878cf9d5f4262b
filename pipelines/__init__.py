"""requal's Python interface. The names in `__all__` are kept for good; the modules beneath may change."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from checks.errors import Refused
    from connectors.store.runs import Summary
    from pipelines.querying import query
    from pipelines.run import run_plant, validate_plant

__all__ = ["Refused", "Summary", "query", "run_plant", "validate_plant"]

# Loaded on first use, so that `requal --help` stays quick.
_HOMES = {
    "Refused": "checks.errors",
    "Summary": "connectors.store.runs",
    "query": "pipelines.querying",
    "run_plant": "pipelines.run",
    "validate_plant": "pipelines.run",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
