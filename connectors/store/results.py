"""What screening hands to the store."""

from dataclasses import dataclass

import polars as pl


@dataclass(frozen=True)
class Results:
    """One batch. Each frame has the columns of the table of its name.

    `version_id` counts from zero in each batch, and `check_number` is a position among the recorder's check names.
    """

    joints: pl.DataFrame
    checks: pl.DataFrame
    loads: pl.DataFrame
    geometries: pl.DataFrame
    case_sets: pl.DataFrame
    problems: pl.DataFrame
    # The stored versions that the new ones replace.
    replaced: pl.Series
    recomputed: int
