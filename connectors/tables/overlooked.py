"""Columns that are not read, though their writer plainly expects them to count."""

import re
from collections.abc import Sequence

from connectors.tables.headers import Cells, Vocabulary

# What engineers call a field whose blank takes a default, so that nothing else would show it was missed.
_OTHER_NAMES = {
    "temperature": r"(^| )temp(erature)?( |$)",
    "yield_strength": r"^([fs] ?y|yield( stress)?)( [kmp](si|pa))?$",
    "tensile_strength": r"^([fs] ?u|uts|ultimate( stress| strength)?)( [kmp](si|pa))?$",
    **{f"offset_{axis}": rf"^{axis} ?offset" for axis in "xyz"},
}


def _words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", header.casefold()))


def _names_units(header: str) -> bool:
    """`Units` or `force_unit`. A bare `unit` is the reactor's number."""
    return bool(re.fullmatch(r"(.+ )?units|(force|load|moment|length|stress) ?units?", _words(header)))


def stated_units(header: Cells, rows: Sequence[tuple[int | None, Cells]]) -> list[tuple[int | None, Cells]]:
    """What a column of units says in these rows, each written as a title would say it."""
    positions = [position for position, text in enumerate(header) if text and _names_units(text)]
    if not positions:
        return []
    return [(line, ("Units:", *(cells[at] for at in positions if at < len(cells)))) for line, cells in rows]


def overlooked(header: str, words: Vocabulary, present: tuple[str, ...]) -> tuple[str, str] | None:
    """The field that an unknown header bears on, and the mend."""
    text = _words(header)
    if _names_units(header) and any(words.fields[name].measures for name in present):
        return "units", "Units count only in the headers, in a units row or in plant.toml: put them there."
    if "load_case" in words.fields and re.match(r"([xyz] ?)?offset", text):
        return "offset", "An offset belongs to the joint: put it in the joints table."
    absent = (name for name in _OTHER_NAMES if name in words.fields and name not in present)
    name = next((name for name in absent if re.search(_OTHER_NAMES[name], text)), None)
    name = name or words.near_miss(header, present)
    return (name, f"If it is meant to be {name}, rename it.") if name else None
