"""Screen a batch of supports. The same function runs in this process and on a dask worker."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import polars as pl

from checks.basis import Basis
from checks.kind import all_kinds
from checks.segments import Indexes
from connectors.store.results import Results
from connectors.units import Units
from pipelines import problems
from pipelines.loads import rows as load_rows
from pipelines.loads.combine import Rule, combine
from pipelines.loads.links import OFFSETS
from pipelines.plant.joints import NO_KIND
from pipelines.screening import fingerprints
from pipelines.screening.arrange import Arranged, arrange
from pipelines.screening.assemble import Screened, assemble, blocking_reasons
from pipelines.screening.geometry import KindGeometry, criteria_digest, kind_geometry
from pipelines.screening.kind_results import KindResults, check_kind
from pipelines.screening.parked import Parked
from pipelines.software import software


@dataclass(frozen=True)
class Context:
    """What every batch of a run shares."""

    basis: Basis
    units: Units
    rules: list[Rule]
    reuse: bool


@dataclass(frozen=True)
class Batch:
    context: Context
    # The joints' index rows, with the digests of their stored results, and their other frames by `joint`.
    index: Parked
    typed: dict[str, Parked]
    links: Parked
    problems: pl.DataFrame
    # Slices of routed load rows. They may hold rows of joints that are not in the batch.
    rows: list[tuple[Parked, int, int]]


def screen_batch(batch: Batch) -> Results:
    context = batch.context
    # Joints of one kind stand together, and so do their load rows.
    index = batch.index.rows().sort("kind", "joint")
    numbers = index["joint"].to_numpy()
    position_of = np.full(int(numbers.max()) + 2, -1, dtype=np.int32)
    position_of[numbers] = np.arange(index.height)

    def placed(frame: pl.DataFrame) -> pl.DataFrame:
        positions = position_of.take(frame["joint"].to_numpy(), mode="clip")
        frame = frame.with_columns(joint=positions.view(np.uint32))
        return frame.filter(positions >= 0) if positions.min(initial=0) < 0 else frame

    def geometry_of(name: str) -> KindGeometry:
        typed = placed(batch.typed[name].rows())
        joints = typed["joint"].to_numpy().astype(np.intp)
        return kind_geometry(all_kinds()[name], joints, typed.drop("joint"), context.basis, context.units)

    def arranged_loads() -> Arranged:
        slices = [placed(parked.rows(start, count)) for parked, start, count in batch.rows]
        return arrange(pl.concat([load_rows.NO_ROWS, *slices], how="diagonal", rechunk=True), index.height)

    with ThreadPoolExecutor(min(4, pl.thread_pool_size())) as pool:
        arranging = pool.submit(arranged_loads)
        kinds = [geometry_of(name) for name in batch.typed if name != NO_KIND]
        given = loads = arranging.result()
        links = placed(batch.links.rows())
        found = [placed(batch.problems), given.problems]
        found.append(_unfed(index, links, given, problems.together(found)))
        if context.rules:
            rows, lacking = combine(context.rules, given.rows, index["support_id"], _offsets(kinds, index.height))
            loads = arrange(rows, index.height, repeats_are_problems=False)
            found.append(lacking)
        unsound = np.zeros(index.height, dtype=bool)
        for kind in kinds:
            unsound[kind.problems["joint"].to_numpy()] = True
            unsound[kind.joints] |= _has_unreadable_cell(kind.typed)
        all_problems = problems.together([*found, *[kind.problems for kind in kinds]])
        reasons = blocking_reasons(all_problems, index.height)
        index = _with_digests(index, kinds, links, given, loads, all_problems, context)
        stale = (~index["stamp"].eq_missing(index["old_stamp"])).to_numpy() | (not context.reuse)
        checkable, blocked = stale & ~unsound & (loads.counts > 0), reasons.is_not_null().to_numpy()

        def check(kind: KindGeometry) -> KindResults:
            chosen = checkable[kind.joints]
            joints, inputs = kind.joints[chosen], kind.inputs if chosen.all() else kind.inputs.filter(chosen)
            return check_kind(kind.kind, joints, inputs, blocked[joints], loads, context.basis, context.units)

        largest_first = sorted(kinds, key=lambda kind: -len(kind.joints))
        checked = list(pool.map(check, [kind for kind in largest_first if checkable[kind.joints].any()]))
    screened = Screened(index.with_columns(reasons), stale, kinds, links, given, loads, all_problems, checked)
    return assemble(screened, context.basis, context.units, context.rules)


def _has_unreadable_cell(typed: pl.DataFrame) -> np.ndarray:
    unreadable = np.zeros(typed.height, dtype=bool)
    for column in typed:
        if column.dtype == pl.Float64 and (flags := column.is_nan()).any():
            unreadable |= flags.fill_null(False).to_numpy()
    return unreadable


def _offsets(kinds: list[KindGeometry], joint_count: int) -> np.ndarray:
    offsets = np.zeros((joint_count, 3))
    for kind in kinds:
        offsets[kind.joints] = kind.inputs.select(pl.col(OFFSETS).fill_nan(0).fill_null(0)).to_numpy()
    return offsets


def _unfed(index: pl.DataFrame, links: pl.DataFrame, given: Arranged, known: pl.DataFrame) -> pl.DataFrame:
    """Joints with no loads, and joints whose restraint or member is in no load file, whatever else they have."""
    excused = np.zeros(index.height, dtype=bool)
    excused[known.filter("blocks", pl.col("file").is_not_null())["joint"].to_numpy()] = True
    found = []
    if links.height:
        rows = given.rows
        reached = (
            rows.filter(pl.col("origin").is_not_null(), pl.col("line").is_not_null())
            if "origin" in rows.columns
            else rows[:0]
        )
        links = links.filter(pl.col("place") != "weight")
        unfed = links.filter(~pl.col("joint").is_in(reached["joint"].implode()), ~excused[links["joint"].to_numpy()])
        message = pl.format(
            "No load file has its {} ({}). Add the export, or mend the name.",
            pl.col("place").replace("member", "member end"),
            "sought",
        )
        found.append(problems.problems(unfed, message=message))
        excused[unfed["joint"].to_numpy()] = True
    unloaded: Indexes = np.flatnonzero((given.counts == 0) & ~excused)
    message_of_none = "The joint has no loads. Add its load rows, or link it to a restraint or a frame member."
    return problems.together([*found, problems.problems(pl.DataFrame({"joint": unloaded}), message=message_of_none)])


def _with_digests(
    index: pl.DataFrame,
    kinds: list[KindGeometry],
    links: pl.DataFrame,
    given: Arranged,
    loads: Arranged,
    found: pl.DataFrame,
    context: Context,
) -> pl.DataFrame:
    """A joint is recomputed when its `stamp` changes, so the stamp covers all that its stored result is made from."""
    geometry = np.zeros(index.height, dtype=np.uint64)
    criteria = np.full(index.height, criteria_digest(context.basis))
    for kind in kinds:
        geometry[kind.joints], criteria[kind.joints] = kind.geometry, kind.criteria
    tables = links.filter(pl.col("route") == "table")
    if tables.height:
        coefficients = np.nan_to_num(tables["matrix"].to_numpy(), nan=np.inf)
        geometry[tables["joint"].to_numpy()] += fingerprints.mixed(*map(fingerprints.of_numbers, coefficients.T))
    load_digests = given.loads if loads is given else fingerprints.mixed(given.loads, loads.loads)
    # A fault changes a result too. It counts as geometry where it lies in the joint's own row.
    faults = found.select("joint", "message", own=pl.col("file").is_null() & pl.col("field").is_not_null()).unique()
    owners, own = faults["joint"].to_numpy(), faults["own"].to_numpy()
    own |= (index["kind"].gather(owners) == NO_KIND).to_numpy()
    in_joint_row = found.join(index.select("file", "line").with_row_index("joint"), on=["joint", "file", "line"])
    own |= faults["message"].is_in(in_joint_row["message"].implode()).to_numpy()
    load_digests, digests = load_digests.copy(), fingerprints.of_texts(faults["message"])
    np.add.at(geometry, owners[own], digests[own])
    np.add.at(load_digests, owners[~own], digests[~own])
    setting = fingerprints.of_text(f"{software()} {sorted((d.name, unit.name) for d, unit in context.units.items())}")
    respelt = ~(
        index["support_id"].eq_missing(index["old_support_id"]) & index["joint_id"].eq_missing(index["old_joint_id"])
    )
    return index.with_columns(
        geometry=geometry,
        loads=load_digests,
        criteria=criteria,
        cases=given.cases,
        stamp=fingerprints.mixed(geometry, load_digests, criteria, setting),
        old_stamp=pl.when(~respelt).then("old_stamp"),
    )
