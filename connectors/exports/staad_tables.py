"""STAAD.Pro's Beam End Force and Support Reaction tables, pasted into a sheet."""

import re

import polars as pl

from checks.errors import Refused
from connectors.exports.layouts import Block, Layout, absent_from, blocks, table
from connectors.exports.member_ends import carried_down, in_member_axes
from connectors.exports.quantities import in_base_units
from connectors.exports.reading import Export, ExportOptions
from connectors.exports.rows import assembled, on_anchorage, where
from connectors.tables.sheets import Sheet

_HEADERS = {
    "member": "beam member",
    "load_case": "lc",
    "node": "node joint",
    "fx": "fx forcex axialforce axial",
    "fy": "fy forcey sheary",
    "fz": "fz forcez shearz",
    "mx": "mx momentx torsion",
    "my": "my momenty",
    "mz": "mz momentz",
}
_NOT_AT_SUPPORTS = {"beam", "member", "plate", "solid", "axial", "axialforce"}
_END_FORCES = Layout(_HEADERS, ("member", "load_case", "node"))
_REACTIONS = Layout(_HEADERS, ("load_case", "node"), fits=lambda block: not _NOT_AT_SUPPORTS & set(block.keys))


def read(sheets: list[Sheet], label: str, options: ExportOptions) -> Export | None:
    tables, parts = [], []
    notes: list[str] = []
    passed_over = None
    for sheet in sheets:
        found = blocks(sheet, r"l */ *c")
        for layout in (_END_FORCES, _REACTIONS):
            usable = []
            for block in filter(layout.columns, found):
                if reason := _unusable(block, layout):
                    passed_over = f"{where(label, block.sheet, block.line)}: {reason}"
                    notes.append(f"passed over the table at {passed_over}")
                else:
                    usable.append(block)
            if (rows := table(usable, layout, label)) is not None:
                tables.append(rows)
                parts.append(_loads(rows, layout, usable[0], label, options))
    if passed_over and not tables:
        raise Refused(passed_over)
    return assembled("staad", parts, label, notes, absent_from(tables)) if tables else None


def _unusable(block: Block, layout: Layout) -> str | None:
    words = " ".join(filter(None, (block.title, block.sheet, *block.header)))
    if layout is _END_FORCES and re.search(r"(?i)\bglobal\b", words):
        return "these member forces are in global axes. Copy the Beam End Force table, which is in local axes."
    extremes = pl.any_horizontal(pl.all().str.contains(r"(?i)^(max|min) +[fm][xyz]$")).any()
    if "env" in block.keys or block.cells.select(extremes).item():
        return "a summary or envelope leaves out most loads. Copy the table's All tab."
    return None


def _loads(rows: pl.DataFrame, layout: Layout, first: Block, label: str, options: ExportOptions) -> pl.DataFrame:
    # The program's window and its reports put L/C and Node in different orders; the outer one has more blanks.
    names = sorted(layout.required, key=lambda name: (-rows[name].null_count(), layout.columns(first)[name]))
    rows = carried_down(rows.with_columns(table=0), names, label)
    rows = in_base_units(rows, label, options)
    return in_member_axes(rows, label) if layout is _END_FORCES else on_anchorage(rows)
