"""One published value beside what the installed checks make of it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

DATA = Path(__file__).parent / "data"

Verdict = Literal["agree", "explained", "unexplained"]
VERDICTS: tuple[Verdict, ...] = ("agree", "explained", "unexplained")
# How closely a result must meet its pin, as a share of it.
PIN_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Comparison:
    source: str
    table: str
    case: str
    published: float
    # The largest difference from `published` that still agrees, in the value's own unit.
    tolerance: float
    # NaN where the check did not run.
    computed: float
    unit: str = ""
    is_table_cell: bool = False
    # What the method gives, derived apart from the checks. A changed constant cannot hide behind `reason`.
    pin: float | None = None
    # Why `published` is not what the method gives.
    reason: str = ""

    @property
    def verdict(self) -> Verdict:
        if self.pin is not None and not abs(self.computed - self.pin) <= PIN_TOLERANCE * abs(self.pin):
            return "unexplained"
        # The slack keeps a value that is exactly at its tolerance from turning on the last bit.
        if abs(self.computed - self.published) <= self.tolerance * (1 + 1e-9):
            return "agree"
        return "explained" if self.reason and self.pin is not None else "unexplained"
