"""SAP2000's and ETABS's tables of frame forces and joint reactions."""

import re

import polars as pl

from checks.errors import Refused
from connectors.exports.layouts import Block, Layout, absent_from, blocks, key, require, table
from connectors.exports.quantities import in_base_units
from connectors.exports.reading import Export, ExportOptions
from connectors.exports.rows import (
    COMPONENTS,
    PLACE,
    assembled,
    enveloped,
    flag,
    on_anchorage,
    refuse_any,
    same_as_first,
)
from connectors.tables.sheets import Sheet

_ANCHOR = r"output[ _]*case|load[ _]*case */ *combo"
_CASE = {
    "load_case": "outputcase loadcasecombo",
    "case_type": "casetype",
    "step_type": "steptype",
    "step": "stepnum stepnumber",
    "story": "story",
}
_OWNERS = {"frame", "beam", "column", "brace", "link", "area", "wall", "floor", "solid", "pier", "sectioncut"}


def _title(block: Block) -> str:
    """The table's name, where a title row or the program's name for the sheet gives it."""
    if re.match(r"(?i)table\s*:", block.title):
        return key(block.title)
    return name if re.match(r"(element|joint|base)\w{5,}", name := key(block.sheet)) else ""


def _holds_forces(block: Block) -> bool:
    wanted = r"elementforces(frame|beam|column|brace)|(frame|beam|column|brace)forces"
    return bool(re.search(wanted, _title(block))) if _title(block) else "link" not in block.keys


def _holds_reactions(block: Block) -> bool:
    # Element joint forces and spring forces stand under the same headers.
    return "jointreactions" in _title(block) if _title(block) else not _OWNERS & set(block.keys)


_FORCES = Layout(
    _CASE
    | {"member": "uniquename frame", "label": "beam column brace", "node": "station"}
    | dict(zip(COMPONENTS, ("p", "v2", "v3", "t", "m2", "m3"), strict=True)),
    ("node", "load_case"),
    fits=_holds_forces,
)
_REACTIONS = Layout(
    _CASE
    | {"node": "uniquename joint jointlabel label"}
    | {name: f"{name} {name[0]}{'xyz'.index(name[1]) + 1} " for name in COMPONENTS},
    ("node", "load_case"),
    fits=_holds_reactions,
)


def read(sheets: list[Sheet], label: str, options: ExportOptions) -> Export | None:
    found = [blocks(sheet, _ANCHOR) for sheet in sheets]
    tables, parts = [], []
    notes: list[str] = []
    for each in found:
        for layout, convert in ((_FORCES, _member_forces), (_REACTIONS, _reactions)):
            if (rows := table(each, layout, label)) is not None:
                require(rows, label, node="station or joint", load_case="Output Case")
                tables.append(rows)
                parts.append(_one_row_a_case(convert(_without_modes(rows, notes), label, options), notes))
    every = [block for each in found for block in each]
    if not tables:
        if title := next((block.title for block in every if _title(block).startswith("table")), None):
            raise Refused(
                f'{label} holds "{title}", where requal finds no frame forces or reactions. Export Element Forces - '
                "Frames (ETABS: Beams, Columns or Braces) or Joint Reactions, with all their columns."
            )
        return None
    program = "etabs" if any({"story", "uniquename"} & set(block.keys) for block in every) else "sap2000"
    return assembled(program, parts, label, list(dict.fromkeys(notes)), absent_from(tables))


def _without_modes(rows: pl.DataFrame, notes: list[str]) -> pl.DataFrame:
    shape = pl.col("step_type").str.contains(r"(?i)^mode$") | pl.col("case_type").str.contains(
        r"(?i)^lin(modal|modeigen|modritz|buckling)$"
    )
    loads = rows.filter(~shape.fill_null(False))
    if loads.height < rows.height:
        notes.append("Mode rows were passed over: they are not loads")
    return loads


def _member_forces(rows: pl.DataFrame, label: str, options: ExportOptions) -> pl.DataFrame:
    # A label is used again on every story.
    by_label = pl.when(pl.col("label").is_not_null()).then(
        pl.concat_str("story", "label", separator=" ", ignore_nulls=True)
    )
    rows = rows.with_columns(member=by_label if rows["member"].is_null().all() else "member", station="node")
    rows = rows.rename({"node_stored": "station_stored"})
    require(rows, label, member="frame name")
    rows = in_base_units(rows, label, options, also=["station"])
    message = 'the station is "{node}", which is no clear number. Export the table again, or state its `decimal` mark.'
    refuse_any(rows, ~pl.col("station").is_finite(), label, message)
    station = pl.col("station").round(9).abs().cast(pl.String).str.strip_suffix(".0")
    return rows.with_columns(place=pl.lit("member"), node=station, my=-pl.col("my"))


def _reactions(rows: pl.DataFrame, label: str, options: ExportOptions) -> pl.DataFrame:
    message = "joint {node} is on several stories. Export the table with its Unique Name column."
    refuse_any(rows, pl.col("story").drop_nulls().n_unique().over("node") > 1, label, message)
    return on_anchorage(in_base_units(rows, label, options))


def _one_row_a_case(rows: pl.DataFrame, notes: list[str]) -> pl.DataFrame:
    case, group = pl.col("load_case"), (*PLACE, "load_case")
    if rows["step_type"].is_null().all() and rows["case_type"].is_null().all():
        # Older ETABS has no such columns, and ends the case's name with Max or Min.
        rows = rows.with_columns(case.str.replace(r" (Max|Min)$", ""), step_type=case.str.extract(r" (Max|Min)$"))
    bound = pl.col("step_type").str.to_lowercase().str.extract(r"^(max|min)")
    spectrum = pl.col("case_type").str.contains(r"(?i)resp.*spec").fill_null(False)
    stepped = pl.col("step").is_not_null() & bound.is_null() & (pl.col("step").n_unique().over("load_case") > 1)
    rows = rows.with_columns(
        load_case=pl.when(stepped).then(pl.format("{} step {}", case, "step")).otherwise(case),
        unsigned=pl.col("unsigned") | spectrum | bound.is_not_null(),
        bound=bound,
    )
    half = (pl.col("bound").drop_nulls().n_unique().over(group) == 1) & ~spectrum
    half &= pl.col("case_type").is_not_null() | (pl.col("bound") == "min")
    rows = flag(rows, half, pl.lit("the envelope has only one of its Max and Min rows. Export both."))
    # At a point load or a mesh joint, a station has a row for each side.
    sides = (pl.col("place") == "member") & ~pl.col("unsigned") & ~pl.col("same").all().over(group)
    rows = rows.with_columns(same=same_as_first(*group)).with_columns(sides=sides)
    if rows["sides"].any():
        notes.append("where a station has two different rows for a case, their envelope was taken, with either sign")
    merge = (pl.col("bound").is_not_null() | spectrum | pl.col("sides")).any().over(group)
    return pl.concat([rows.filter(~merge), enveloped(rows.filter(merge))], how="diagonal").sort("line")
