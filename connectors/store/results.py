"""What screening hands to the store."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import polars as pl


@dataclass(frozen=True)
class Results:
    """One batch. Each frame has the columns of the table of its name.

    `version_id` counts from zero in each batch, and `check_number` is a position among the run's check names.
    """

    joints: pl.DataFrame
    # Gives the joints that want a remedy, once those are found. The rest can be stored meanwhile.
    other_joints: Callable[[], pl.DataFrame] | None
    checks: pl.DataFrame
    loads: pl.DataFrame
    geometries: pl.DataFrame
    case_sets: pl.DataFrame
    problems: pl.DataFrame
    # The stored versions that the new ones replace.
    replaced: pl.Series
    versions: int
    recomputed: int

    def finished(self) -> "Results":
        if self.other_joints is None:
            return self
        return replace(self, joints=pl.concat([self.joints, self.other_joints()]), other_joints=None)
