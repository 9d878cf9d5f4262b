"""Formulas laid out as layers of polars expressions: one program for the joints, one for their load rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import polars as pl

from checks.expression import Constant, Expr, Input, Operation, Solve, Solved, Step, walk
from checks.translate import repeated_args, translate

_BLANKS = {"number": pl.lit(float("nan")), "text": pl.lit(None, pl.String), "flag": pl.lit(None, pl.Boolean)}


@dataclass
class Layer:
    expressions: list[pl.Expr] = field(default_factory=list)
    solves: list[tuple[Solve, list[str], list[str]]] = field(default_factory=list)
    reads: set[str] = field(default_factory=set)


@dataclass
class Program:
    # The frame's columns that it reads, and whether each is a number.
    inputs: dict[str, bool] = field(default_factory=dict)
    layers: dict[int, Layer] = field(default_factory=dict)
    wanted: set[str] = field(default_factory=set)


@dataclass
class Programs:
    joints: Program
    rows: Program
    # The joints' columns that the rows' program reads.
    spread: list[str]
    # For each formula: its column, and whether that is in the rows.
    results: list[tuple[str, bool]]


def _through_steps(node: Expr) -> Expr:
    while isinstance(node, Step):
        node = node.formula
    return node


def lay_out(formulas: Sequence[Expr], joint_columns: frozenset[str], row_columns: frozenset[str]) -> Programs:
    """A node that reads no load lands in the joints' program, and so runs once a joint."""
    nodes = [node for node in walk(formulas) if not isinstance(node, Step)]
    operands = {node: [_through_steps(arg) for arg in node.args] for node in nodes}
    roots = [_through_steps(formula) for formula in formulas]
    in_rows: dict[Expr, bool] = {}
    uses: Counter[Expr] = Counter()
    stored = set(roots)
    for node in nodes:
        args = operands[node]
        in_rows[node] = node.name in row_columns if isinstance(node, Input) else any(in_rows[arg] for arg in args)
        uses.update(args)
        if isinstance(node, Solve):
            stored.update(args)
        elif isinstance(node, Operation):
            again = [_through_steps(arg) for arg in repeated_args(node)]
            again += [arg for arg in args if in_rows[node] and not in_rows[arg]]
            stored.update([arg for arg in again if not isinstance(arg, Constant)])

    programs = {False: Program(), True: Program()}
    names: dict[Expr, str] = {}
    # Each node as its readers see it: the expression, the columns that this reads, and the layer that makes the last.
    seen_as: dict[Expr, tuple[pl.Expr, frozenset[str], int]] = {}
    certain: set[Expr] = set()
    spread: set[str] = set()
    for number, node in enumerate(nodes):
        args, program = operands[node], programs[in_rows[node]]
        reads: frozenset[str] = frozenset()
        depth = 0
        for arg in args:
            _, arg_reads, arg_depth = seen_as[arg]
            if isinstance(arg, Constant) and not isinstance(node, Solve):
                continue
            if in_rows[arg] == in_rows[node]:
                depth = max(depth, arg_depth)
            else:
                spread |= arg_reads
            # A solver takes its joints' values for the rows that need it alone.
            if in_rows[arg] == in_rows[node] or not isinstance(node, Solve):
                reads |= arg_reads
        name = names[node] = f"#{number}"
        if isinstance(node, Solve):
            layer = program.layers.setdefault(depth + 1, Layer())
            layer.solves.append((node, [names[arg] for arg in args], [f"{name}.{i}" for i in range(node.results)]))
            layer.reads |= reads
            seen_as[node] = (pl.lit(None), frozenset(), depth + 1)
            continue
        if isinstance(node, Solved):
            name = names[node] = f"{names[args[0]]}.{node.index}"
            seen_as[node] = (pl.col(name), frozenset([name]), depth)
            continue
        if isinstance(node, Input) and (node.name in row_columns or node.name in joint_columns):
            names[node] = node.name
            program.inputs[node.name] = node.type == "number"
            seen_as[node] = (pl.col(node.name), frozenset([node.name]), 0)
            continue
        if isinstance(node, Input):
            expression = _BLANKS[node.type]
        elif isinstance(node, Constant):
            expression = _literal(node)
        else:
            assert isinstance(node, Operation)
            if node.name in ("given", "among") or (node.name in ("and", "or", "not") and certain.issuperset(args)):
                certain.add(node)
            inline = [_literal(arg) if isinstance(arg, Constant) else seen_as[arg][0] for arg in args]
            is_text = isinstance(args[0], Input) and args[0].type != "number"
            expression = translate(node, inline, is_text, args[0] in certain)
        if node in stored or (uses[node] > 1 and not isinstance(node, Constant)):
            layer = program.layers.setdefault(depth + 1, Layer())
            layer.expressions.append(expression.alias(name))
            layer.reads |= reads
            seen_as[node] = (pl.col(name), frozenset([name]), depth + 1)
        else:
            seen_as[node] = (expression, reads, depth)

    programs[False].wanted |= spread
    for root in roots:
        programs[in_rows[root]].wanted.add(names[root])
    return Programs(programs[False], programs[True], sorted(spread), [(names[root], in_rows[root]) for root in roots])


@cache
def _literal(node: Constant) -> pl.Expr:
    return pl.lit(node.value, pl.Float64) if isinstance(node.value, float) else pl.lit(node.value)
