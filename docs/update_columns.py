"""Fill the docs' column tables from the kinds' declarations: `python docs/update_columns.py`."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from checks.basis import Basis
from checks.column import ANY, Column, Value
from checks.kind import Kind, all_kinds
from checks.parts.steel import COMMON_COLUMNS
from checks.parts.weld_checks import WELD_COLUMNS

DOCS = Path(__file__).parent
BLOCK = re.compile(r"<!-- columns: (\w+) -->\n.*?<!-- end -->", re.DOTALL)
# Columns that stand once, and the link that a kind's page gives in their place.
SHARED = {
    "any_weld": (WELD_COLUMNS, "[weld columns](welds.md#weld-columns)"),
    "common": (COMMON_COLUMNS, "[common columns](common.md#common-columns)"),
}


def _literal(value: Value) -> str:
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    return f"`{value}`" if isinstance(value, str) else f"{value:g}"


def _values(column: Column) -> str:
    if column.choices:
        return ", ".join(map(_literal, column.choices))
    if column.type != "number":
        return "`true`, `false`" if column.type == "flag" else "text"
    measure = column.dimension.name.lower().replace("_", " ").replace("3", "³").replace("4", "⁴")
    measure = "degrees" if measure == "angle" else measure
    if column.within is ANY:
        return measure
    return column.within.words if measure == "number" else f"{measure}, {column.within.words}"


def _if_blank(column: Column, filled_by: Mapping[str, str]) -> str:
    if column.required:
        return f"**required**, or from `{filled_by[column.name]}`" if column.name in filled_by else "**required**"
    meaning = column.blank_means if column.default is None else _literal(column.default)
    return f"{meaning} (favourable)" if column.favourable else meaning


def _symbol(column: Column) -> str:
    letter, _, subscript = column.symbol.partition(",")
    return f"{letter}<sub>{subscript}</sub>" if subscript else letter


def _table(columns: Sequence[Column], filled_by: Mapping[str, str]) -> str:
    rows = [["Column", "Symbol", "Meaning", "Values", "If blank"], ["---"] * 5]
    rows += [[f"`{c.name}`", _symbol(c), c.meaning, _values(c), _if_blank(c, filled_by)] for c in columns]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows)


def _filled_by_names(kind: Kind) -> dict[str, str]:
    """For each column that a section's name can fill, the column that holds the name."""
    return {
        filled: column.name
        for column in kind.columns
        for example in kind.examples
        if column.lookup and column.name in example.joint
        for filled in column.lookup.find(str(example.joint[column.name]), Basis())
    }


def _block(name: str) -> str:
    if name in SHARED:
        return _table(SHARED[name][0], {})
    kind = all_kinds()[name]
    own, links = list(kind.columns), []
    for columns, link in SHARED.values():
        if set(columns) <= set(own):
            own = [column for column in own if column not in columns]
            links.append(link)
    return f"{_table(own, _filled_by_names(kind))}\n\nIt also takes the {' and the '.join(links)}."


def filled(page: str) -> str:
    return BLOCK.sub(lambda found: f"<!-- columns: {found[1]} -->\n\n{_block(found[1])}\n\n<!-- end -->", page)


if __name__ == "__main__":
    for path in sorted(DOCS.rglob("*.md")):
        page = path.read_text(encoding="utf-8")
        if filled(page) != page:
            path.write_text(filled(page), encoding="utf-8", newline="\n")
            print(f"Updated {path.relative_to(DOCS)}")
