"""The `requal` process. `python -m pipelines` starts it too, where its script is not on the PATH."""

import atexit
import os
import sys
from contextlib import suppress

from pipelines.tuning import tune_process


def _leave(status: list[int]) -> None:
    """Runs after every other exit handler. Taking polars and DuckDB apart object by object would take 0.2 s more."""
    if status:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])


def start() -> None:
    status: list[int] = []
    atexit.register(_leave, status)
    tune_process()
    from pipelines.cli import main

    try:
        main(prog_name="requal")
    except SystemExit as leaving:
        if isinstance(leaving.code, int):
            status.append(leaving.code)
        raise


if __name__ == "__main__":
    start()
