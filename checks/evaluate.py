"""Run formulas over whole columns: a frame of joints and a frame of their load rows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from checks.expression import ALWAYS, NEVER, Constant, Expr, Input, Operation, Solve, substitute, walk
from checks.frames import distinct, flags_of, repeated
from checks.program import Program, Programs, lay_out

# The load rows' column that holds the position of each row's joint in the joints' frame.
JOINT = "joint"
_AS_WRITTEN = pl.QueryOptFlags.none()
# It gives a frame its height, and keeps polars from handing a layer's lone expression to its thread pool.
_PADDING = pl.Series("#", [False])
_PADDED = pl.col(_PADDING.name)
# Up to here, a column takes longer to drop than its memory is worth.
_FEW_ROWS = 4_000
# Bounds the memory of a program's steps, at little cost in time.
_ROWS_AT_ONCE = 300_000


@dataclass(frozen=True)
class Values:
    """The values of some formulas. One that reads no load is held once a joint."""

    columns: dict[Expr, tuple[pl.Series, bool]]
    joint_of_row: pl.Series

    def varies_by_row(self, formula: Expr) -> bool:
        return self.columns[formula][1]

    def held(self, formula: Expr) -> pl.Series:
        return self.columns[formula][0]

    def by_row(self, formula: Expr) -> pl.Series:
        column, in_rows = self.columns[formula]
        return column if in_rows else column[self.joint_of_row]


def evaluate(formulas: Sequence[Expr], joints: pl.DataFrame, rows: pl.DataFrame) -> Values:
    programs = _programs_for(tuple(formulas), joints, rows)
    by_joint = _run(programs.joints, joints)
    by_row = rows
    if programs.rows.wanted:
        by_row = _run_in_blocks(programs.rows, rows, {name: by_joint[name] for name in programs.spread})
    results = [((by_row if in_rows else by_joint)[name], in_rows) for name, in_rows in programs.results]
    return Values(dict(zip(formulas, results, strict=True)), rows[JOINT])


def evaluate_columns(formula: Expr, frame: pl.DataFrame) -> pl.Series:
    """One formula on one frame."""
    programs = _programs_for((formula,), frame, pl.DataFrame())
    return _run(programs.joints, frame)[programs.results[0][0]]


@lru_cache(maxsize=256)
def _inputs_and_switches(formulas: tuple[Expr, ...]) -> tuple[frozenset[str], list[Expr]]:
    """A switch is a condition on one input alone, which is cheap to settle for a whole batch."""
    nodes = list(walk(formulas))
    switches: list[Expr] = [
        node
        for node in nodes
        if (isinstance(node, Input) and node.type == "flag")
        or (
            isinstance(node, Operation)
            and node.name in ("given", "among", "nonzero")
            and isinstance(node.args[0], Input)
        )
    ]
    return frozenset(node.name for node in nodes if isinstance(node, Input)), switches


def _settled(switches: list[Expr], columns: dict[str, pl.Series]) -> frozenset[tuple[Expr, Expr]]:
    """The switches that stand the same way in every row. Their other branches need not run."""
    settled: list[tuple[Expr, Expr]] = []
    present: dict[str, set[object]] = {}
    for switch in switches:
        source = switch.args[0] if switch.args else switch
        assert isinstance(source, Input)
        column = columns.get(source.name)
        test = switch.name if isinstance(switch, Operation) else "flag"
        outcomes: set[object] = {True, False}
        if column is None or column.null_count() == len(column):
            outcomes = {False} if test in ("given", "among") else outcomes
        elif test == "among":
            if source.name not in present:
                present[source.name] = set(distinct(column).to_list())
            texts = {arg.value for arg in switch.args if isinstance(arg, Constant)}
            outcomes = {text in texts for text in present[source.name]}
        elif column.null_count():
            continue
        elif source.type == "number":
            numbers = column.to_numpy()
            if not np.isnan(numbers.max()):
                outcomes = {True} if test == "given" else {bool(numbers.any()), bool(numbers.all())}
        else:
            outcomes = {True} if test == "given" else {column.any(), column.all()}
        if len(outcomes) == 1:
            settled.append((switch, ALWAYS if True in outcomes else NEVER))
    return frozenset(settled)


def _programs_for(formulas: tuple[Expr, ...], joints: pl.DataFrame, rows: pl.DataFrame) -> Programs:
    """Laying out takes longer than a small batch does, so any earlier layout that assumed no more will serve."""
    inputs, switches = _inputs_and_switches(formulas)
    columns = {column.name: column for frame in (joints, rows) for column in frame if column.name in inputs}
    settled = _settled(switches, columns)
    joint_columns, row_columns = inputs.intersection(joints.columns), inputs.intersection(rows.columns)
    known = _layouts(formulas, joint_columns, row_columns)
    for assumed, programs in known:
        if assumed <= settled:
            return programs
    programs = lay_out(substitute(formulas, dict(settled)), joint_columns, row_columns)
    known.append((settled, programs))
    return programs


@lru_cache(maxsize=512)
def _layouts(*_key: object) -> list[tuple[frozenset[tuple[Expr, Expr]], Programs]]:
    return []


def _run_in_blocks(program: Program, rows: pl.DataFrame, by_joint: dict[str, pl.Series]) -> pl.DataFrame:
    if rows.height <= _ROWS_AT_ONCE:
        return _run(program, rows, by_joint)
    size = math.ceil(rows.height / math.ceil(rows.height / _ROWS_AT_ONCE))
    wanted = list(program.wanted)
    blocks = [_run(program, block, by_joint)[wanted] for block in rows.iter_slices(size)]
    return pl.concat(blocks, rechunk=True)


def _run(program: Program, given: pl.DataFrame, by_joint: dict[str, pl.Series] | None = None) -> pl.DataFrame:
    """A column lives from its first use to its last: reusing memory is far cheaper than touching fresh pages."""
    layers = [program.layers[depth] for depth in sorted(program.layers)]
    last_read = {name: index for index, layer in enumerate(layers) for name in layer.reads - program.wanted}
    inputs = [_input(given[name], is_number) for name, is_number in program.inputs.items()]
    frame = pl.DataFrame([repeated(_PADDING, given.height), *inputs])
    of_joints, unspread = by_joint or {}, set(by_joint or ())

    def values(name: str, needed: pl.Series | None = None) -> pl.Series:
        if name in of_joints:
            return _spread(of_joints[name], given[JOINT] if needed is None else given[JOINT].filter(needed))
        return frame[name] if needed is None else frame[name].filter(needed)

    for index, layer in enumerate(layers):
        if fresh := layer.reads & unspread:
            frame = frame.hstack([values(name) for name in fresh])
            unspread -= fresh
        if layer.expressions:
            # In sequence, since the kinds already run side by side.
            query = frame.lazy().with_columns_seq(*layer.expressions, _PADDED)
            frame = query.collect(engine="in-memory", optimizations=_AS_WRITTEN)
        for node, args, results in layer.solves:
            frame = frame.hstack(_solve(node, values, args, results))
        if given.height > _FEW_ROWS:
            for name in layer.reads:
                if last_read.get(name) == index:
                    frame.drop_in_place(name)
    return frame


def _input(column: pl.Series, is_number: bool) -> pl.Series:
    return pl.Series(column.name, column.to_numpy()) if is_number and column.null_count() else column


def _spread(column: pl.Series, joint_of_row: pl.Series) -> pl.Series:
    if column.dtype != pl.Boolean:
        return column[joint_of_row]
    if not column.null_count() and column.all() == column.any():
        return repeated(column, len(joint_of_row))
    # Bytes are gathered several times faster than bits.
    return column.cast(pl.UInt8)[joint_of_row].cast(pl.Boolean)


def _solve(node: Solve, values: Callable[..., pl.Series], args: list[str], names: list[str]) -> list[pl.Series]:
    needed = values(args[0])
    results = np.full((node.results, len(needed)), np.nan)
    if needed.any():
        everywhere = needed.all(ignore_nulls=False)
        with np.errstate(all="ignore"):
            found = node.function(*node.settings, *[values(arg, None if everywhere else needed) for arg in args[1:]])
        rows = slice(None) if everywhere else np.flatnonzero(flags_of(needed))
        for result, part in zip(results, found if isinstance(found, tuple) else (found,), strict=True):
            result[rows] = part
    return [pl.Series(name, result) for name, result in zip(names, results, strict=True)]
