"""From a batch's checks to the rows that are stored: one status for each joint, and what a sheet needs."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from checks.basis import Basis
from checks.loads import COMPONENTS
from checks.outcome import FAIL, NOT_EVALUATED, PASS, STATUSES, Flags, status_codes
from checks.segments import expand, first_largest, run_starts
from connectors.store.results import Results
from connectors.units import Units
from pipelines import problems
from pipelines.loads.combine import Rule
from pipelines.loads.routing import SOURCE_COMPONENTS
from pipelines.plant.joints import IDS, NO_KIND
from pipelines.screening import fingerprints
from pipelines.screening.arrange import Arranged
from pipelines.screening.catalogue import check_names
from pipelines.screening.geometry import KindGeometry, shown_value
from pipelines.screening.kind_results import KindResults

STATUS = pl.Enum(STATUSES)
_MOST_SENTENCES = 4
_CHECKS = {"joint": pl.Int64, "row": pl.Int64} | dict.fromkeys(("demand", "capacity", "ratio"), pl.Float64)
_NO_CHECKS = pl.DataFrame(schema=_CHECKS | {"status": pl.UInt8, "check_number": pl.UInt16})
_NO_TEXTS = pl.DataFrame(schema={"joint": pl.Int64, "text": pl.String})
_NO_FINDINGS = pl.DataFrame(schema={"joint": pl.Int64, "row": pl.Int64, "text": pl.String, "field": pl.String})
_NO_REMEDIES = pl.DataFrame(
    schema={"joint": pl.Int64, "remedy": pl.String, "remedy_changes": pl.String, "load_factor": pl.Float64}
)
_STORED = (
    *(*IDS, "kind", "status", "governing_check", "load_case", "level", "ratio", "reason", "warnings"),
    *("remedy", "remedy_changes", "load_factor", "finding", "finding_field", "finding_value", "file", "line"),
    *("geometry", "loads", "criteria", "cases", "stamp", "result"),
)
_FINDING = ("finding", "finding_field", "finding_value")


@dataclass(frozen=True)
class Screened:
    """Every `joint` below is a position in `index`, whose own `joint` is the number in the plant."""

    index: pl.DataFrame
    stale: Flags
    kinds: list[KindGeometry]
    links: pl.DataFrame
    # The load rows as they reached the joints, and as they were checked.
    given: Arranged
    loads: Arranged
    problems: pl.DataFrame
    checked: list[KindResults]


def _with_blank_row(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.concat([frame, frame.clear(1)], rechunk=True)


def _spread(sparse: pl.DataFrame, joint_count: int) -> pl.DataFrame:
    """A frame with at most one row a joint, as one with exactly one."""
    rows = np.full(joint_count, sparse.height, dtype=np.uint32)
    rows[sparse["joint"].to_numpy()] = np.arange(sparse.height)
    return _with_blank_row(sparse.drop("joint"))[rows]


def _sentences(texts: pl.DataFrame, name: str, joint_count: int) -> pl.Series:
    listed = texts.unique().sort("text").group_by("joint").agg("text")
    more = pl.col("text").list.len().cast(pl.Int32) - _MOST_SENTENCES
    rest = pl.when(more > 0).then(pl.format(" And {} more.", more)).otherwise(pl.lit(""))
    return _spread(
        listed.select("joint", (pl.col("text").list.head(_MOST_SENTENCES).list.join(" ") + rest).alias(name)),
        joint_count,
    )[name]


def blocking_reasons(found: pl.DataFrame, joint_count: int) -> pl.Series:
    return _sentences(found.filter("blocks").select("joint", text="message"), "input_fault", joint_count)


def _findings(screened: Screened, units: Units) -> pl.DataFrame:
    """For each joint: why its method could not run, and the first column concerned."""
    count = screened.index.height
    found = pl.concat([_NO_FINDINGS, *[frame for kind in screened.checked for frame in kind.findings]])
    found = found.group_by("joint", "text", "field").agg(pl.col("row").min()).sort("joint", "text")
    case = screened.loads.rows["load_case"].gather(found.select(pl.when(pl.col("row") >= 0).then("row")).to_series())
    found = found.with_columns(text=pl.concat_str(pl.format("Load case {}: ", pl.lit(case)), "text", ignore_nulls=True))
    named = found.drop_nulls("field").unique("joint", keep="first", maintain_order=True)
    values = [pl.DataFrame(schema={"joint": pl.Int64, "finding_field": pl.String, "finding_value": pl.String})]
    for (name,), part in named.partition_by("field", as_dict=True).items():
        for kind in screened.kinds:
            rows = np.flatnonzero(np.isin(kind.joints, part["joint"].to_numpy()))
            if len(rows):
                value = shown_value(kind.typed[rows], str(name), units)
                values.append(
                    pl.DataFrame(
                        {"joint": kind.joints[rows], "finding_field": [name] * len(rows), "finding_value": value}
                    )
                )
    return _spread(pl.concat(values), count).with_columns(_sentences(found.select("joint", "text"), "finding", count))


def _verdicts(checks: pl.DataFrame, unfinished: Flags, limit: float) -> tuple[pl.DataFrame, np.ndarray]:
    """Each joint's status, ratio and governing check, and a digest of its checks. `checks` are in order of joint."""
    count, owner = len(unfinished), checks["joint"].to_numpy()
    starts = run_starts(owner)
    ratios = np.nan_to_num(checks["ratio"].to_numpy(), nan=-1.0)
    governing = np.full(count, checks.height, dtype=np.intp)
    if len(starts):
        governing[owner[starts]] = first_largest(ratios, starts)
    ratio = np.append(checks["ratio"].to_numpy(), np.nan)[governing]
    complete = ~unfinished
    complete[owner[checks["status"].to_numpy() == NOT_EVALUATED]] = False
    status = status_codes(ratio, complete, limit)
    # A joint that was not evaluated shows no ratio: that of the checks that did run would read as a margin.
    governing[status == NOT_EVALUATED] = checks.height
    top = _with_blank_row(checks["check_number", "row", "ratio"])[governing]
    digest = fingerprints.by_joint(fingerprints.mixed(fingerprints.of_numbers(ratios)), starts, owner[starts], count)
    return top.with_columns(status=status), digest


def assemble(screened: Screened, basis: Basis, units: Units, rules: list[Rule]) -> Results:
    index, rows, count = screened.index, screened.loads.rows, screened.index.height
    checks = pl.concat([_NO_CHECKS, *[frame for kind in screened.checked for frame in kind.checks]], rechunk=True)
    checks = checks[np.argsort(checks["joint"].to_numpy(), kind="stable")]
    findings = _findings(screened, units)
    stale = pl.Series(screened.stale)
    findings = pl.DataFrame([findings[name].zip_with(stale, index[f"old_{name}"]) for name in _FINDING])
    unfinished = (index["input_fault"].is_not_null() | findings["finding"].is_not_null()).to_numpy()
    verdicts, checks_digest = _verdicts(checks, unfinished, basis.criteria.limit)
    warnings = [frame for kind in screened.checked for frame in kind.warnings]
    warnings += [frame for kind in screened.kinds for frame in kind.warnings]
    warnings.append(screened.problems.filter(~pl.col("blocks")).select(pl.col("joint").cast(pl.Int64), text="message"))
    remedies = pl.concat([_NO_REMEDIES, *[frame for kind in screened.checked for frame in kind.remedies]])
    governing = (
        rows.select("load_case", "level", load_line="line")[verdicts["row"].cast(pl.UInt32)]
        if rows.height
        else rows.select("load_case", "level", load_line="line").clear(count)
    )
    joints = index.hstack(
        [
            *verdicts,
            *governing,
            *findings,
            *_spread(remedies, count),
            _sentences(pl.concat([_NO_TEXTS, *warnings]), "warnings", count),
        ]
    )
    places = joints.select("file", pl.col("line", "load_line").cast(pl.Float64))
    result = fingerprints.mixed(
        index["stamp"].to_numpy(),
        checks_digest,
        verdicts["status"].to_numpy().astype(np.uint64),
        fingerprints.of_columns(places),
    )
    same = (index["old_result"].eq_missing(pl.Series(result)) & index["old_stamp"].is_not_null()).to_numpy()
    stored = screened.stale & ~same
    reason = pl.concat_str("input_fault", "finding", separator=" ", ignore_nulls=True).replace("", None)
    mend_first = pl.when(pl.col("status") != PASS).then(
        pl.when(pl.col("input_fault").is_not_null())
        .then(pl.lit("Mend the input that the reason names"))
        .otherwise(pl.lit("See the reason: it needs other input, or another method"))
    )
    joints = joints.with_columns(
        result=result,
        governing_check=pl.Series([names[1] for names in check_names(basis)], dtype=pl.Categorical).gather(
            verdicts["check_number"]
        ),
        status=pl.lit(pl.Series(STATUSES, dtype=STATUS).gather(verdicts["status"])),
        kind=pl.when(pl.col("kind") == NO_KIND).then("typed_kind").otherwise("kind"),
        reason=reason,
        remedy=pl.when(
            pl.col("remedy").is_null()
            | (
                (pl.col("status") == FAIL)
                & pl.col("finding").is_not_null()
                & (pl.col("remedy_changes") == "[]")
                & pl.col("load_factor").is_null()
            )
        )
        .then(mend_first)
        .otherwise("remedy"),
    ).filter(stored)
    checks = checks.filter(stored[checks["joint"].to_numpy()])
    numbers = pl.Series("version_id", np.cumsum(stored) - 1)
    return Results(
        joints.select(*_STORED, version_id=pl.int_range(pl.len())),
        _stored_checks(checks, screened.loads, numbers),
        _stored_loads(checks, screened, rules, numbers),
        _geometries(screened, stored),
        _case_sets(screened, stored),
        _listed_problems(screened.problems, index, findings),
        joints["old_version"].drop_nulls(),
        int(screened.stale.sum()),
    )


def _stored_checks(checks: pl.DataFrame, loads: Arranged, numbers: pl.Series) -> pl.DataFrame:
    owner = checks["joint"].to_numpy()
    return checks.with_columns(
        pl.col("demand", "capacity", "ratio").fill_nan(None),
        version_id=numbers.gather(owner),
        load_number=(checks["row"].to_numpy() - loads.starts[owner]).astype(np.int32),
    ).drop("joint", "row")


def _stored_loads(checks: pl.DataFrame, screened: Screened, rules: list[Rule], numbers: pl.Series) -> pl.DataFrame:
    """The governing rows, and for those that are combinations the cases that went into them."""
    loads, given = screened.loads, screened.given
    governs = np.zeros(loads.rows.height, dtype=bool)
    governs[checks["row"].to_numpy()] = True
    positions = np.flatnonzero(governs)
    rows = loads.rows[positions]
    rows = rows.with_columns(load_number=(positions - loads.starts[rows["joint"].to_numpy()]).astype(np.int32))
    if "rule" in rows.columns:
        pairs = [(number, case.lower()) for number, rule in enumerate(rules) for case in rule.term.cases()]
        cases = pl.DataFrame(pairs, schema={"rule": pl.UInt16, "case_key": pl.String}, orient="row")
        wanted = rows.select("joint", "rule").unique().join(cases, on="rule").select("joint", "case_key")
        parts = given.rows.with_columns(case_key=pl.col("load_case").cast(pl.String).str.to_lowercase())
        parts = parts.join(wanted, on=["joint", "case_key"], how="semi", maintain_order="left").drop("case_key")
        named = {
            "combination": pl.Series([rule.combination.name for rule in rules]).gather(rows["rule"]),
            "formula": pl.Series([rule.combination.formula for rule in rules]).gather(rows["rule"]),
        }
        rows = pl.concat([rows.with_columns(**named).drop("rule"), parts], how="diagonal")
    ordered = [
        "load_number",
        "load_case",
        "level",
        "signs",
        "form",
        *COMPONENTS,
        "file",
        "line",
        "case_temperature",
        "case_chord_ratio",
    ]
    ordered += ["at_centroid", "combination", "formula", "route", "origin", *SOURCE_COMPONENTS]
    return rows.select(pl.lit(numbers.gather(rows["joint"])), *[name for name in ordered if name in rows.columns])


def _geometries(screened: Screened, stored: Flags) -> pl.DataFrame:
    """Each distinct geometry once, as JSON of the columns as they were given."""
    frames = [pl.DataFrame(schema={"geometry": pl.UInt64, "inputs": pl.String})]
    digests = screened.index["geometry"].to_numpy()
    tables = screened.links.filter(pl.col("route") == "table").select(
        pl.col("joint").cast(pl.Int64), transfer=pl.col("matrix").arr.to_list()
    )
    for kind in screened.kinds:
        rows = np.flatnonzero(stored[kind.joints])
        distinct, firsts = np.unique(digests[kind.joints[rows]], return_index=True)
        if len(firsts) and kind.typed.width:
            typed = kind.typed[rows[firsts]]
            if tables.height:
                typed = (
                    typed.with_columns(joint=kind.joints[rows[firsts]])
                    .join(tables, on="joint", how="left", maintain_order="left")
                    .drop("joint")
                )
            frames.append(pl.DataFrame({"geometry": distinct, "inputs": typed.to_struct().struct.json_encode()}))
    return pl.concat(frames)


def _case_sets(screened: Screened, stored: Flags) -> pl.DataFrame:
    given, joints = screened.given, np.flatnonzero(stored & (screened.given.counts > 0))
    distinct, firsts = np.unique(given.cases[joints], return_index=True)
    positions, owners = expand(given.starts[joints[firsts]], given.counts[joints[firsts]])
    cases = pl.DataFrame(
        {"cases": distinct[owners], "load_case": given.rows["load_case"].gather(positions).cast(pl.String)}
    )
    return cases.filter(pl.struct("cases", pl.col("load_case").str.to_lowercase()).is_first_distinct())


def _listed_problems(found: pl.DataFrame, index: pl.DataFrame, findings: pl.DataFrame) -> pl.DataFrame:
    """With their joints' ids, and the joint's own line where they have no other place."""
    outside = findings.with_row_index("joint").drop_nulls("finding")
    outside = problems.problems(
        outside, message=pl.col("finding"), field=pl.col("finding_field"), value=pl.col("finding_value")
    )
    found = problems.together([found, outside])
    owners = index.select(*IDS, "file", "line", "support_key")[found["joint"]]
    placeless = found["file"].is_null()
    return found.with_columns(
        *owners[IDS],
        *[owners[name].zip_with(placeless, found[name]) for name in ("file", "line")],
        owner="support " + owners["support_key"],
    ).drop("joint", "blocks")
