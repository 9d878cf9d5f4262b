"""Tables in the manner of STAAD.Pro and GT STRUDL: names left blank where they repeat, two rows a member."""

from collections.abc import Sequence

import polars as pl

from connectors.exports.rows import COMPONENTS, refuse_any

_WORDS = {"member": "member", "load_case": "load case", "node": "joint"}


def carried_down(rows: pl.DataFrame, names: Sequence[str], label: str) -> pl.DataFrame:
    """Fill in each `table`'s blank names from above. `names` run from the outermost; the innermost is never blank."""
    given = pl.lit(False)
    for name in names:
        needed = given | pl.lit(name == names[-1]) | pl.col("table").is_first_distinct()
        message = f"this row names no {_WORDS[name]}: a line or a cell is missing. Copy the whole table again."
        refuse_any(rows, needed & pl.col(name).is_null(), label, message)
        given |= pl.col(name).is_not_null()
    rows = rows.with_columns(pl.col(names).forward_fill(), group=pl.col(names[0]).is_not_null().cum_sum())
    message = (
        'joint {node} has load case "{load_case}" twice: a line is repeated, or the one that names the next joint or '
        "member is missing. Copy the whole table again."
    )
    refuse_any(rows, ~pl.struct("group", *names).is_first_distinct(), label, message)
    return rows.drop("group")


def in_member_axes(rows: pl.DataFrame, label: str) -> pl.DataFrame:
    """Forces that act on a member's two ends, as forces within it: tension is positive at both."""
    if rows.is_empty():
        return rows
    member, pair = ("table", "member"), ("table", "member", "load_case")
    rows = rows.with_columns(start=pl.col("node") == pl.col("node").first().over(member))
    start = pl.col("start")
    refuse_any(
        rows,
        start.sum().over(pair) * 2 != pl.len().over(pair),
        label,
        'member {member} lacks one of its two ends for load case "{load_case}": the table is cut off, filtered or '
        "a summary. Copy the whole table again.",
    )
    refuse_any(
        rows,
        (pl.col("node").n_unique().over(member) != 2) | ~start.first().over(pair),
        label,
        "member {member} does not keep to one start and one end joint: rows are missing or were sorted. "
        "Copy the whole table again, in the program's order.",
    )
    return rows.with_columns(pl.col(COMPONENTS) * pl.when(start).then(-1.0).otherwise(1.0), place=pl.lit("member"))
