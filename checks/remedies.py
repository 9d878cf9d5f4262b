"""What would make a joint pass, found by running its real checks on the candidates, in bulk."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from checks.basis import Basis
from checks.column import Value
from checks.evaluate import JOINT, evaluate
from checks.frames import blanks_like, flags_of, take, without
from checks.kind import Kind, Remedy
from checks.load_factor import LoadFactorSearch
from checks.loads import LOAD_VALUES
from checks.outcome import PASS, Outcome, full_method, run_checks
from checks.segments import Indexes, Numbers, expand, run_starts

_NO_CHANGE = -1
# A candidate is one row of these: the joint, and for each remedy the number of the value taken, or _NO_CHANGE.
Picks = np.ndarray


@dataclass(frozen=True)
class Remedies:
    """Each option is a joint and a row of `picks`, which numbers one of `values` for each remedy, or is -1."""

    remedies: Sequence[Remedy]
    values: list[Sequence[Value]]
    joints: Indexes
    picks: Picks
    load_factor: Numbers


class _Trials:
    def __init__(self, kind: Kind, joints: pl.DataFrame, rows: pl.DataFrame, basis: Basis, metric: bool) -> None:
        self.kind, self.joints, self.rows, self.basis = kind, joints, rows, basis
        self.remedies = full_method(kind, basis).remedies
        self.values = [(remedy.metric_values if metric else ()) or remedy.values for remedy in self.remedies]
        self.changes = [_changes(r, tuple(values), basis) for r, values in zip(self.remedies, self.values, strict=True)]
        formulas = [formula for remedy in self.remedies for formula in (remedy.applies, *remedy.also.values())]
        self.known = evaluate(formulas, joints, rows[[JOINT]]) if formulas else None

    def candidates(self) -> tuple[Indexes, Picks]:
        """Every single change, in the order of remedy, joint and size."""
        joints, picks = [np.empty(0, np.intp)], [np.empty((0, len(self.remedies)), np.intp)]
        for number, (remedy, values) in enumerate(zip(self.remedies, self.values, strict=True)):
            assert self.known
            useful = flags_of(self.known.held(remedy.applies))[:, None] & self._beyond(remedy, values)
            joint, value = np.nonzero(useful)
            joints.append(joint)
            picks.append(np.where(np.arange(len(self.remedies)) == number, value[:, None], _NO_CHANGE))
        return np.concatenate(joints), np.concatenate(picks)

    def _beyond(self, remedy: Remedy, values: Sequence[Value]) -> np.ndarray:
        if remedy.column.name not in self.joints.columns:
            return np.ones((self.joints.height, len(values)), dtype=bool)
        present = self.joints[remedy.column.name]
        if remedy.column.type != "number":
            return np.column_stack([present.ne_missing(value).to_numpy() for value in values])
        sizes = np.array(values, dtype=np.float64)
        direction = 1 if sizes[-1] >= sizes[0] else -1
        return np.asarray(~(direction * (sizes - present.to_numpy()[:, None]) <= 1e-6))

    def run(self, joints: Indexes, picks: Picks, factors: Numbers | None, among: Indexes | None = None) -> Outcome:
        """Check the changed joints under all their load rows, or under those of them in `among`."""
        owners = self.rows[JOINT].to_numpy()
        counts = np.bincount(owners if among is None else owners[among], minlength=self.joints.height)
        positions, trial_of_row = expand((np.cumsum(counts) - counts)[joints], counts[joints])
        rows = take(self.rows, positions if among is None else among[positions])
        scale = None if factors is None else pl.Series(factors[trial_of_row])
        columns = [
            own * scale if scale is not None and own.name in LOAD_VALUES else own for own in without(rows, JOINT)
        ]
        rows = pl.DataFrame([pl.Series(JOINT, trial_of_row.astype(np.uint32)), *columns])
        inputs = {column.name: column for column in take(self.joints, joints)}
        for remedy, table, pick in zip(self.remedies, self.changes, picks.T, strict=True):
            changed = pl.Series(pick != _NO_CHANGE)
            if changed.any():
                assert self.known
                columns = [
                    self.known.held(formula)[pl.Series(joints)].alias(name) for name, formula in remedy.also.items()
                ]
                for new in (*columns, *take(table, np.maximum(pick, 0))):
                    old = inputs[new.name] if new.name in inputs else blanks_like(new, len(new))
                    inputs[new.name] = (new if new.count() else blanks_like(old, len(new))).zip_with(changed, old)
        return run_checks(self.kind, pl.DataFrame(list(inputs.values())), rows, self.basis)


@lru_cache(maxsize=256)
def _changes(remedy: Remedy, values: tuple[Value, ...], basis: Basis) -> pl.DataFrame:
    """For each of a remedy's values, the inputs that it sets: its own column, and those that a name stands for."""
    column = remedy.column
    rows = [
        {column.name: float(value) if column.type == "number" else value}
        | ({column.assumed.name: False} if column.default is not None else {})
        | dict(column.lookup.find(str(value), basis) if column.lookup else {})
        for value in values
    ]
    return pl.DataFrame(rows, infer_schema_length=None).with_columns(pl.col(pl.Int64, pl.Null).cast(pl.Float64))


def find_remedies(
    kind: Kind,
    joints: pl.DataFrame,
    rows: pl.DataFrame,
    ratio: Numbers,
    telling_rows: Indexes,
    basis: Basis,
    metric: bool,
) -> Remedies:
    """For joints that do not pass. `telling_rows`, at least one for each joint, are those that kept them from it.

    Candidates are sifted on those rows alone. Whatever is offered has then passed on every row.
    """
    trials, limit = _Trials(kind, joints, rows, basis, metric), basis.criteria.limit
    owners, picks = trials.candidates()
    unmet = np.empty(0, np.intp)
    if len(owners):
        sifted = trials.run(owners, picks, None, telling_rows)
        unmet = np.where(sifted.complete, 0, 1)
        for number, check in enumerate(sifted.checks, 1):
            unmet |= np.where(check.ratio > limit, 1 << number, 0)
    pair_owners, pair_picks = _pairs(owners, picks, unmet, joints.height)
    owners, picks = np.concatenate([owners[unmet == 0], pair_owners]), np.concatenate([picks[unmet == 0], pair_picks])
    family = owners + joints.height * ((picks != _NO_CHANGE) @ (1 << np.arange(picks.shape[1])))
    search, waiting = LoadFactorSearch(ratio, limit), np.ones(len(owners), dtype=bool)
    offered = np.zeros(len(owners), dtype=bool)
    while True:
        firsts = np.flatnonzero(waiting)
        firsts = firsts[run_starts(family[firsts])]
        scaled, factors = search.trials()
        if not len(firsts) + len(scaled):
            return Remedies(trials.remedies, trials.values, owners[offered], picks[offered], search.factors)
        outcome = trials.run(
            np.concatenate([owners[firsts], scaled]),
            np.concatenate([picks[firsts], np.full((len(scaled), picks.shape[1]), _NO_CHANGE)]),
            np.concatenate([np.ones(len(firsts)), factors]),
        )
        passes = outcome.statuses(limit) == PASS
        search.learn(outcome.ratio[len(firsts) :], passes[len(firsts) :])
        offered[firsts] = passes[: len(firsts)]
        waiting[firsts] = False
        waiting &= ~np.isin(family, family[offered])


def _pairs(owners: Indexes, picks: Picks, unmet: Indexes, joint_count: int) -> tuple[Indexes, Picks]:
    """Where no one change is enough: two changes, each of which meets the checks that the other leaves."""
    helped = np.bincount(owners[unmet == 0], minlength=joint_count) > 0
    left = np.flatnonzero(~helped[owners] & (unmet & 1 == 0))
    if not len(left):
        return owners[left], picks[left]
    options = pl.DataFrame(
        {"number": left, "joint": owners[left], "remedy": picks[left].argmax(axis=1), "unmet": unmet[left]}
    ).unique(["joint", "remedy", "unmet"], keep="first", maintain_order=True)
    pairs = options.join(options, on="joint", suffix="2")
    pairs = pairs.filter(pl.col("remedy") < pl.col("remedy2"), (pl.col("unmet") & pl.col("unmet2")) == 0)
    pairs = pairs.sort("joint", "remedy", "remedy2", "number", "number2")
    first, second = pairs["number"].to_numpy(), pairs["number2"].to_numpy()
    return owners[first], np.maximum(picks[first], picks[second])
