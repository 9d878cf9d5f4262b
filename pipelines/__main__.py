"""The `requal` process. `python -m pipelines` starts it too, where its script is not on the PATH."""

import gc

from pipelines.tuning import tune_process


def start() -> None:
    tune_process()
    from pipelines.cli import main

    try:
        main(prog_name="requal")
    finally:
        # Spares the interpreter a last search for cycles among objects that are about to go anyway.
        gc.freeze()


if __name__ == "__main__":
    start()
