"""`python -m pipelines` is `requal`, for where its script is not on the PATH."""

from pipelines.cli import main

if __name__ == "__main__":
    main(prog_name="requal")
