"""AutoPIPE's result tables: loads on the supports, in global axes."""

import polars as pl

from connectors.exports.layouts import Block, Layout, absent_from, blocks, key, require, table
from connectors.exports.quantities import in_base_units
from connectors.exports.reading import Export, ExportOptions
from connectors.exports.rows import COMPONENTS, assembled, flag, refuse_any, summed_by_node
from connectors.tables.sheets import Sheet

_NAMES = {"node": "pointname", "load_case": "loadcombination", "tag": "tagno", "support": "supportid"}


def _at_restraints(block: Block) -> bool:
    # The forces in the pipe itself stand under the same headers.
    return "restrainttype" in block.keys or "restraintloads" in key(f"{block.title} {block.sheet}")


_RESTRAINT_LOADS = Layout(
    _NAMES | {"type": "restrainttype"} | {f"{k[0]}{axis}": k + axis for k in ("forces", "moments") for axis in "xyz"},
    ("node", "load_case"),
    fits=_at_restraints,
)
_SUPPORT_FORCES = Layout(
    _NAMES | {"direction": "globaldirection", "f": "globalforce", "m": "globalmoment"},
    ("node", "load_case", "direction", "f"),
    loads=("f", "m"),
)
# Response spectrum and anchor movement cases, under the names that the program gives them.
_UNSIGNED = pl.col("load_case").str.contains(r"(?i)^(response|s\.?a\.?m\.?)\s*\d")


def read(sheets: list[Sheet], label: str, options: ExportOptions) -> Export | None:
    found = [blocks(sheet, r"load[ _]*combination") for sheet in sheets]
    notes: list[str] = []
    tables = [rows for each in found if (rows := table(each, _RESTRAINT_LOADS, label)) is not None]
    if tables:
        parts = [_restraint_loads(rows, label, options, notes) for rows in tables]
    else:
        tables = [
            _by_direction(rows, label) for each in found if (rows := table(each, _SUPPORT_FORCES, label)) is not None
        ]
        parts = [_support_forces(rows, label, options) for rows in tables]
        notes.append("Support_Forces leaves out the anchors, which Restraint_Loads holds")
    if not tables:
        return None
    sums = [summed_by_node(rows.with_columns(pl.col("unsigned") | _UNSIGNED), notes) for rows in parts]
    return assembled("autopipe", sums, label, notes, absent_from(tables))


def _restraint_loads(rows: pl.DataFrame, label: str, options: ExportOptions, notes: list[str]) -> pl.DataFrame:
    soil = pl.col("type").str.to_lowercase().eq_missing("soil")
    if count := rows.filter(soil).height:
        notes.append(f"{count} rows of soil springs were passed over")
    rows = rows.filter(~soil)
    require(rows, label, node="Point_Name", load_case="Load_Combination")
    _refuse_repeats(rows, label, "type")
    return in_base_units(rows, label, options)


def _refuse_repeats(rows: pl.DataFrame, label: str, *more: str) -> None:
    # Supports with no Support_ID can be told apart only by standing together.
    rows = rows.with_columns(run=pl.struct("node", "load_case").rle_id())
    same = ("node", "load_case", "support", "tag", *more)
    again = ~pl.struct(same).is_first_distinct()
    apart = pl.col("support").is_not_null() | (pl.col("run") != pl.col("run").first().over(same))
    message = 'point {node} has this support twice for "{load_case}". Keep one export in the table.'
    refuse_any(rows, again & apart, label, message)


def _by_direction(rows: pl.DataFrame, label: str) -> pl.DataFrame:
    """Spread each row's one force and moment over six components. A support's three rows then sum to its load."""
    require(rows, label, node="Point_Name", load_case="Load_Combination")
    # A support with more than three local directions has further rows, with no global part.
    rows = rows.filter(pl.col("direction").is_not_null() | pl.col("f").str.contains("[1-9]"))
    require(rows, label, direction="Global_Direction")
    rows = rows.with_columns(pl.col("direction").str.to_lowercase())
    message = 'Global_Direction is "{direction}". It must be X, Y or Z: export the table again.'
    refuse_any(rows, ~pl.col("direction").is_in(["x", "y", "z"]), label, message)
    _refuse_repeats(rows, label, "direction")
    present = [name for name in COMPONENTS if name[0] in rows.columns]
    return rows.with_columns(
        *(pl.when(direction=name[1]).then(name[0]).otherwise(pl.lit("0")).alias(name) for name in present),
        *(pl.when(direction=name[1]).then(f"{name[0]}_stored").alias(f"{name}_stored") for name in present),
        *(pl.col(f"{name[0]}_unit").alias(f"{name}_unit") for name in present),
    )


def _support_forces(rows: pl.DataFrame, label: str, options: ExportOptions) -> pl.DataFrame:
    rows = in_base_units(rows, label, options)
    support = ("node", "load_case", "support", "tag")
    has = {axis: (pl.col("direction") == axis).any().over(support) for axis in "xyz"}
    rows = flag(rows, ~pl.all_horizontal(has.values()), pl.lit("a row for X, Y or Z is missing. Export it again."))
    return rows.with_columns(pl.when(has[name[1]]).then(name).alias(name) for name in COMPONENTS)
