"""What the text listings of STAAD.Pro and GT STRUDL share: numbered lines, and rows of Fortran numbers."""

from dataclasses import replace

import polars as pl

from connectors.exports.member_ends import carried_down
from connectors.exports.quantities import in_base_units
from connectors.exports.reading import ExportOptions
from connectors.exports.rows import COMPONENTS, FORCES, flag

TEXT = pl.col("text")
# A load always has a decimal point, so a name is never taken for one. Stars are a number too wide for its field.
NUMBER = r"(?:[-+]?\d*\.\d+(?:[EeDd][-+]?\d\d+)?|\*{4,}|NaN|[-+]?Inf(?:inity)?)"
NUMBERS = rf"{NUMBER}(?:\s+{NUMBER})*"


def numbered(text: str) -> pl.DataFrame:
    """The lines as an editor counts them: a form feed starts none. Control bytes become spaces."""
    lines: pl.Series = pl.Series("text", [text]).str.split("\n")[0].alias("text")
    clean = TEXT.str.replace_all(r"[\x00-\x1f\xa0]", " ").str.replace_all("[‐‑‒–−]", "-").str.strip_chars_end()
    return lines.to_frame().with_row_index("line", 1).with_columns(clean)


def marks(**patterns: str) -> pl.Expr:
    """The name of the first pattern that a line matches."""
    return pl.coalesce(pl.when(TEXT.str.contains(pattern)).then(pl.lit(name)) for name, pattern in patterns.items())


def apart(text: pl.Expr) -> pl.Expr:
    """Part the numbers that fill their fields and so touch: `-12345.67-12345.67`, `0.00**********`."""
    return text.str.replace_all(r"([\d*])-", "$1 -").str.replace_all(r"(\d)(\*{4})", "$1 $2")


def unit_columns(force: pl.Expr, length: pl.Expr) -> list[pl.Expr]:
    moment = pl.format("{}-{}", force, length)
    return [(force if name in FORCES else moment).alias(f"{name}_unit") for name in COMPONENTS]


def loads_of(rows: pl.DataFrame, names: tuple[str, ...], label: str, options: ExportOptions) -> pl.DataFrame:
    """Name every row and convert it. A program lists the same cases throughout one table, so a gap is a lost line."""
    rows = in_base_units(carried_down(rows, names, label), label, replace(options, decimal="."))
    cases = pl.col("load_case").n_unique()
    rows = rows.with_columns(short=cases.over("table", names[0]) < cases.over("table"))
    problem = "the table lacks a load case here that it has elsewhere. List the results again, for every case."
    return flag(rows, pl.col("short"), pl.lit(problem))
