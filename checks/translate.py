"""Each operation of a formula as a polars expression.

Numbers are never null here, only NaN; a flag is null where it compared a NaN.
"""

import math
from collections.abc import Callable, Sequence

import polars as pl

from checks.expression import Constant, Expr, Operation

TOLERANCE = 1e-9
_NAN = float("nan")

_SIMPLE: dict[str, Callable[..., pl.Expr]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "negate": lambda a: -a,
    "abs": lambda a: a.abs(),
    "sqrt": lambda a: a.sqrt(),
    "sin": lambda a: (a * (math.pi / 180)).sin(),
    # As a sine, so that cos 90° is exactly zero.
    "cos": lambda a: ((90.0 - a) * (math.pi / 180)).sin(),
    "and": lambda a, b: a & b,
    "or": lambda a, b: a | b,
    "not": lambda a: ~a,
    "nonzero": lambda a: pl.when(a.is_not_nan()).then(a != 0.0),
    # polars orders NaN above every number, so both of these keep it. Its horizontal min and max would not.
    "greatest": lambda a, b: pl.when(a > b).then(a).otherwise(b),
    "least": lambda a, b: pl.when(-a > -b).then(a).otherwise(b),
}


def repeated_args(node: Operation) -> Sequence[Expr]:
    """The operands that the translation reads more than once, and that are therefore worth a column."""
    if node.name in ("least", "greatest", "nonzero", ">", ">=", "<", "<="):
        return node.args
    return node.args[:1] if node.name == "where" else ()


def translate(node: Operation, args: Sequence[pl.Expr], is_text: bool, certain: bool) -> pl.Expr:
    """`is_text` describes the first operand; `certain` says that it is a flag that cannot be null."""
    if node.name in _SIMPLE:
        return _SIMPLE[node.name](*args)
    literals = [arg.value for arg in node.args[1:] if isinstance(arg, Constant)]
    match node.name:
        case "^":
            return args[0].pow(float(literals[0]))
        case "given":
            return args[0].is_not_null() if is_text else args[0].is_not_nan()
        case "among":
            found = args[0].eq_missing(literals[0])
            for text in literals[1:]:
                found = found | args[0].eq_missing(text)
            return found
        case "where":
            taken = pl.when(args[0]).then(args[1])
            return taken.otherwise(args[2]) if certain else taken.when(~args[0]).then(args[2]).otherwise(_NAN)
    upward = node.name in (">", "<=")
    if literals:
        bound = float(literals[0])
        slack = TOLERANCE * abs(bound)
        compared = args[0]
        beyond = compared > bound + slack if upward else compared < bound - slack
    else:
        compared = (args[0] - args[1] if upward else args[1] - args[0]) - TOLERANCE * args[1].abs()
        beyond = compared > 0.0
    beyond = pl.when(compared.is_not_nan()).then(beyond)
    return beyond if node.name in (">", "<") else ~beyond
