"""GT STRUDL's listing: MEMBER FORCES and RESULTANT JOINT LOADS SUPPORTS, printed by member."""

import re

import polars as pl

from checks.errors import Refused
from connectors.exports.listings import NUMBER, NUMBERS, TEXT, loads_of, marks, numbered, unit_columns
from connectors.exports.member_ends import in_member_axes
from connectors.exports.reading import Export, ExportOptions
from connectors.exports.rows import COMPONENTS, assembled, flag, on_anchorage, refuse_any

_ECHO = r"^\s*\{ *\d+\} *>"
_OTHER_RESULTS = r"^\s*(RESULTANT |SUM|ELEMENT |INTERNAL |MEMBER [A-Z]+$)|RESULTS OF LATEST ANALYSES"
_NAMES = {"reaction": ("node", "load_case"), "member": ("member", "load_case", "node")}
_NAME_HEADINGS = {"reaction": ("JOINT", "LOADING"), "member": ("MEMBER", "LOADING", "JOINT")}
_LOAD_HEADINGS = {
    "reaction": ("X.FORCE", "Y.FORCE", "Z.FORCE", "X.MOMENT", "Y.MOMENT", "Z.MOMENT"),
    "member": ("AXIAL", "SHEAR.Y", "SHEAR.Z", "TORSION(?:AL)?", "BENDING.Y", "BENDING.Z"),
}
_AGAIN = "Copy the whole listing again, unedited."
# How far a name or a number may stand from its heading, in characters. Columns of numbers are 16 apart.
_SLACK = 4


def read(text: str, label: str, options: ExportOptions) -> Export:
    lines = _marked(numbered(text), label)
    model = lines["text"].str.extract(r"^\s*PROBLEM - +(.*?) +TITLE -").drop_nulls().replace("", None).first()
    tables = lines.filter(pl.col("kind") != "closed").with_columns(model=pl.lit(model, pl.String))
    if tables.is_empty():
        raise Refused(
            f"{label} is a GT STRUDL listing with no member forces or reactions. "
            "Add OUTPUT BY MEMBER, then LIST FORCES or LIST REACTIONS, and run it again."
        )
    magnitudes = _unsigned_cases(lines)
    notes: list[str] = []
    parts = []
    for table in tables.partition_by("table", maintain_order=True):
        kind, at_end = table["kind"][0], table["line"][-1] == lines["line"][-1]
        rows = _fields(table, kind, label)
        if at_end:
            _refuse_cut_row(table, rows, label)
        rows = loads_of(rows, _NAMES[kind], label, options)
        if at_end:
            refuse_any(rows.tail(1), pl.col("short"), label, f"the file stops before the last load case. {_AGAIN}")
            lone = (pl.col("given") == 1) & (pl.len().over("member") == 1) & (pl.col("line") == pl.col("line").max())
            rows = flag(rows, lone, pl.lit(f"the file ends here, so this may be half a row and not a truss. {_AGAIN}"))
        rows = rows.with_columns(pl.col("unsigned") | pl.col("load_case").is_in(magnitudes))
        parts.append(_member_forces(rows, label, notes) if kind == "member" else on_anchorage(rows))
    return assembled("gtstrudl", parts, label, list(dict.fromkeys(notes)))


def _marked(lines: pl.DataFrame, label: str) -> pl.DataFrame:
    """Each line with the table that it stands in, and the units of its listing."""
    mark = marks(
        member=r"^\s*MEMBER FORCES$",
        reaction=r"^\s*RESULTANT JOINT LOADS +SUPPORTS$",
        closed=f"{_ECHO}|{_OTHER_RESULTS}",
    )
    units = TEXT.str.extract_groups(r"^\s*ACTIVE UNITS +([A-Z]+) +([A-Z]+) ")
    lines = lines.with_columns(
        kind=mark.forward_fill().fill_null("closed"), command=TEXT.str.contains(_ECHO).cum_sum()
    ).with_columns(
        table=pl.col("kind").rle_id(),
        length=units.struct[0].forward_fill().over("command"),
        force=units.struct[1].forward_fill().over("command"),
    )
    closed = pl.col("kind") == "closed"
    orphan = TEXT.str.contains(r"^\s*MEMBER +LOADING +JOINT +/-+ *FORCE") & closed
    refuse_any(lines, orphan, label, f"these column headings have no MEMBER FORCES title above them. {_AGAIN}")
    last = pl.col("command") == pl.col("command").max()
    unanswered = TEXT.str.contains(rf"(?i){_ECHO} *LIST +(FOR|REA)") & last & closed.all().over("command")
    refuse_any(lines, unanswered, label, f"the file stops before the results of this command. {_AGAIN}")
    return lines


def _headings(table: pl.DataFrame, kind: str, label: str) -> tuple[list[int], int, list[int]]:
    """Where the columns of names start, where they end, and where each column of loads ends."""
    names = r"^\s*" + r"\s+".join(f"({name})" for name in _NAME_HEADINGS[kind]) + r"\s+(/)-"
    loads = r"^\s*" + r"\s+".join(f"({name})" for name in _LOAD_HEADINGS[kind]) + "$"
    upper, lower = (
        re.match(pattern, str(table["text"].filter(table["text"].str.contains(pattern)).first()))
        for pattern in (names, loads)
    )
    if not upper or not lower:
        raise Refused(
            f"{label}, line {table['line'][0]}: this table lacks the headings {', '.join(_NAME_HEADINGS[kind])} and "
            "the six loads. Put OUTPUT BY MEMBER before the LIST command, and copy the whole listing again."
        )
    *starts, edge = (upper.start(group + 1) for group in range(len(upper.groups())))
    return starts, edge, [lower.end(group + 1) for group in range(6)]


def _fields(table: pl.DataFrame, kind: str, label: str) -> pl.DataFrame:
    """The names and the loads in a table's rows, as text."""
    starts, edge, ends = _headings(table, kind, label)
    names = _NAMES[kind]
    axes = TEXT.str.extract_groups(r"^\s*(\S+)\s+(GLOBAL|LOCAL)$")
    if kind == "reaction":
        # The joint stands on a line of its own: move it down to its first row.
        table = table.with_columns(joint=axes.struct[0], axes=axes.struct[1].forward_fill())
        table = table.with_columns(pl.col("joint").forward_fill(), block=pl.col("joint").is_not_null().cum_sum())
    prose = TEXT.str.contains(r"^\s*\*|(^|\s)[A-Za-z]{2,}\s.*\s[A-Za-z]{2,}\s.*\s[A-Za-z]{2,}\s.*\s[A-Za-z]{2,}")
    figures = TEXT.str.contains(rf"\d\.\d|\s{NUMBER}$") & ~(prose & ~TEXT.str.contains(rf"(\s+{NUMBER}){{6}}$"))
    rows = table.filter(figures & ~TEXT.str.contains(r"^\s*\*")).with_columns(
        words=TEXT.str.slice(0, edge).str.extract_all(r"\S+"),
        values=TEXT.str.slice(edge).str.extract_all(r"\S+"),
        indent=TEXT.str.find(r"\S").cast(pl.Int64),
        shown=TEXT.str.strip_chars(),
    )
    if kind == "reaction":
        names, starts = names[1:], starts[1:]
        empty = ~pl.col("block").is_in(rows["block"].to_list()) & pl.col("joint").is_not_null()
        refuse_any(table, empty, label, f"joint {{joint}} has no loads below it. {_AGAIN}")
        message = "the reactions of joint {joint} are in local axes. List them in global axes."
        refuse_any(rows, pl.col("axes") == "LOCAL", label, message)
        rows = rows.with_columns(node=pl.when(pl.col("block").is_first_distinct()).then("joint"))
    count, given = pl.col("words").list.len(), pl.col("values").list.len()
    aligned = pl.any_horizontal(
        (count == len(names) - level) & ((pl.col("indent") - start).abs() <= _SLACK)
        for level, start in enumerate(starts)
    )
    # A row with fewer than six loads is read by position, so that none can slip into its neighbour's column.
    placed = [_number_ending_near(end) for end in ends]
    rows = rows.with_columns(
        *(pl.col("words").list.get(i - len(names), null_on_oob=True).alias(name) for i, name in enumerate(names)),
        *(
            pl.when(given == 6).then(pl.col("values").list.get(i, null_on_oob=True)).otherwise(placed[i]).alias(name)
            for i, name in enumerate(COMPONENTS)
        ),
        *unit_columns(pl.col("force"), pl.col("length")),
    )
    numeric = TEXT.str.slice(edge - 1).str.contains(rf"^\s+{NUMBERS}$")
    all_placed = pl.sum_horizontal(pl.col(COMPONENTS).is_not_null()) == given
    message = f'"{{shown}}" is not a whole row under its headings. {_AGAIN}'
    refuse_any(rows, ~(aligned & numeric & all_placed), label, message)
    return rows.with_columns(given=given)


def _number_ending_near(end: int) -> pl.Expr:
    up_to_it = TEXT.str.extract(rf"^(.{{{end - _SLACK - 1},{end + _SLACK - 1}}}\S)(?:\s|$)")
    return up_to_it.str.extract(r"(\S+)$")


def _refuse_cut_row(table: pl.DataFrame, rows: pl.DataFrame, label: str) -> None:
    """A listing has no closing line, so the last row must show by its own shape that it is whole."""
    cut = f"the file stops in the middle of a table. {_AGAIN}"
    refuse_any(table.tail(1), pl.lit(rows.is_empty()), label, cut)
    last, ended = rows.row(-1, named=True), table["text"][-1] == ""
    others = rows.head(-1)["values"].explode(empty_as_null=False).to_list()[-12:] + last["values"][:-1]
    shapes = {_shape(value) for value in others}
    short_number = bool(shapes) and _shape(last["values"][-1]) not in shapes
    rest = table.filter(pl.col("line") > last["line"], ~TEXT.str.contains(r"^1?$"))
    refuse_any(rest.tail(1), pl.lit(not ended), label, cut)
    short_row = not ended and last["given"] < 6
    refuse_any(rows.tail(1), pl.lit(short_number or short_row), label, cut)


def _shape(number: str) -> str:
    """How a number ends: `.00`, `.000E00`."""
    return re.sub(r"\d", "0", re.sub(r"^[^.]*|[-+]", "", number))


def _member_forces(rows: pl.DataFrame, label: str, notes: list[str]) -> pl.DataFrame:
    message = f"the rows of member {{member}} differ in their number of loads: one is cut short. {_AGAIN}"
    refuse_any(rows, pl.col("given").n_unique().over("member") > 1, label, message)
    truss = (pl.col("given") == 1) & pl.col("fx").is_not_null()
    trusses = rows.filter(truss).with_columns(
        *(pl.lit(0.0).alias(name) for name in COMPONENTS[1:]), unsigned=True, place=pl.lit("member")
    )
    if trusses.height:
        notes.append("truss rows give the axial force at one joint only, and it takes either sign")
    return pl.concat([in_member_axes(rows.filter(~truss), label), trusses], how="diagonal").sort("line")


def _unsigned_cases(lines: pl.DataFrame) -> list[str]:
    """The loadings that the echoed input makes from a spectrum's modes, or as an RMS or absolute combination."""
    echo = lines["text"].filter(lines["text"].str.contains(_ECHO))
    command = r"(?i)> *CREATE +(?:PSEUDO +STATIC +LOAD\w*|LOAD\w* +COMB\w*) +(?:'([^']+)'|(\d+))"
    method = r"(?i)\b(TYPE|FROM) +(RMS|ABS|CQC|PRMS|NRC|GUPTA)"
    commands = pl.Series(["\n".join(echo)]).str.replace_all(rf"-\n *{_ECHO[4:]}", " ").str.split("\n")[0]
    named = commands.filter(commands.str.contains(method)).str.extract_groups(command).struct.unnest()
    names: list[str] = named.select(pl.coalesce(pl.all()).str.strip_chars().drop_nulls()).to_series().to_list()
    return names
