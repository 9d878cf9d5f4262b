"""Check the joints of one kind, and seek remedies for those that do not pass."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from checks.basis import Basis
from checks.evaluate import JOINT
from checks.frames import take
from checks.kind import Kind
from checks.loads import COMPONENTS, FORMS
from checks.outcome import FAIL, PASS, Flags, Outcome, run_checks, status_codes
from checks.remedies import find_remedies
from checks.segments import Indexes, expand
from connectors.display import is_metric
from connectors.units import Units
from pipelines.screening.advice import advise
from pipelines.screening.arrange import Arranged
from pipelines.screening.catalogue import check_number

_FOR_CHECKS = ("level", "signs", "form", "case_temperature", "case_chord_ratio", "at_centroid")


@dataclass(frozen=True)
class KindResults:
    """`joint` is a position in the batch, and `row` one in its arranged load rows."""

    # joint, check_number, row, demand, capacity, ratio, status
    checks: list[pl.DataFrame]
    # joint, text, field, row
    findings: list[pl.DataFrame]
    # joint, text
    warnings: list[pl.DataFrame]
    # joint, remedy, remedy_changes, load_factor
    remedies: list[pl.DataFrame]


def rows_for_checks(rows: pl.DataFrame) -> pl.DataFrame:
    """Each form's values under their own names, and blank in the rows of the other forms."""
    forms = rows["form"].unique().to_list()
    columns = [rows[name] for name in _FOR_CHECKS if name in rows.columns and rows[name].count()]
    for form in forms:
        for load, slot in zip(FORMS[form], COMPONENTS, strict=False):
            values = rows[slot] if len(forms) == 1 else rows[slot].zip_with(rows["form"] == form, pl.Series([np.nan]))
            columns.append(values.alias(load.name))
    return pl.DataFrame(columns)


def check_kind(
    kind: Kind, joints: Indexes, inputs: pl.DataFrame, blocked: Flags, loads: Arranged, basis: Basis, units: Units
) -> KindResults:
    """`inputs` are prepared, one for each of `joints`, which all have load rows. A `blocked` joint cannot pass."""
    results = KindResults([], [], [], [])
    if not len(joints):
        return results
    positions, owners = expand(loads.starts[joints], loads.counts[joints])
    whole_run = positions[-1] - positions[0] + 1 == len(positions)
    rows = rows_for_checks(
        loads.rows.slice(int(positions[0]), len(positions)) if whole_run else take(loads.rows, positions)
    )
    rows = rows.hstack([pl.Series(JOINT, owners.astype(np.uint32))])
    outcome, limit = run_checks(kind, inputs, rows, basis), basis.criteria.limit
    for found in outcome.checks:
        columns: dict[str, np.ndarray] = {
            "joint": joints,
            "row": positions[found.row],
            "demand": found.demand,
            "capacity": found.capacity,
            "ratio": found.ratio,
            "status": status_codes(found.ratio, found.complete & ~blocked, limit),
        }
        frame = pl.DataFrame({name: values[found.applies] for name, values in columns.items()})
        results.checks.append(
            frame.with_columns(check_number=pl.lit(check_number(basis, kind.name, found.check.id), pl.UInt16))
        )
    for finding in outcome.findings:
        if len(finding.joints):
            concerned = {
                "joint": joints[finding.joints],
                "row": np.where(finding.rows < 0, -1, positions[finding.rows]),
            }
            text = {"text": pl.lit(finding.reason), "field": pl.lit(finding.field, pl.String)}
            results.findings.append(pl.DataFrame(concerned).with_columns(**text))
    for warned, warning in outcome.warnings:
        if len(warned):
            results.warnings.append(pl.DataFrame({"joint": joints[warned]}).with_columns(text=pl.lit(warning)))
    status = outcome.statuses(limit)
    wanting = np.flatnonzero((status != PASS) & ~blocked)
    if len(wanting):
        counts = loads.counts[joints]
        kept, kept_owners = expand((np.cumsum(counts) - counts)[wanting], counts[wanting])
        their_rows = take(rows, kept).with_columns(pl.Series(JOINT, kept_owners.astype(np.uint32)))
        telling = np.searchsorted(kept, _telling_rows(outcome, wanting, limit))
        remedies = find_remedies(
            kind, take(inputs, wanting), their_rows, outcome.ratio[wanting], telling, basis, is_metric(units)
        )
        results.remedies.append(
            pl.DataFrame([pl.Series("joint", joints[wanting]), *advise(remedies, status[wanting] == FAIL, units)])
        )
    return results


def _telling_rows(outcome: Outcome, wanting: Indexes, limit: float) -> Indexes:
    """For each of these joints, the rows at which a check failed or could not run, and failing that its first."""
    is_wanting = np.zeros(len(outcome.ratio), dtype=bool)
    is_wanting[wanting] = True
    rows = [found.row[is_wanting & (found.ratio > limit)] for found in outcome.checks]
    rows += [finding.rows[is_wanting[finding.joints] & (finding.rows >= 0)] for finding in outcome.findings]
    return np.unique(np.concatenate([outcome.first_rows[is_wanting & ~(outcome.ratio > limit)], *rows]))
