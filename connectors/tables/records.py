"""Delimited text split into cells, however ragged, with the line that each record starts on."""

import re
from collections import Counter
from dataclasses import dataclass

import polars as pl

from checks.errors import Refused
from connectors.tables import limits
from connectors.tables.text import DELIMITERS, HEAD_BYTES

INVISIBLE = "\u200b\ufeff"
SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n])"?[ ,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_QUOTED = r'"(?:[^"]|"")*"'


@dataclass(frozen=True)
class Records:
    cells: pl.DataFrame
    lines: pl.Series
    widths: pl.Series  # how many fields each record has
    text: pl.Series


def stripped(text: pl.Expr, is_ascii: bool = False) -> pl.Expr:
    """Without outer white space, and with no-break spaces as the plain ones that they look like."""
    if not is_ascii:
        text = text.str.replace_many(["\xa0", *INVISIBLE], [" ", "", ""])
    return text.str.strip_chars()


def trimmed(text: pl.Expr) -> pl.Expr:
    return pl.when(stripped(text) != "").then(stripped(text))


def trimmed_cell(text: str) -> str | None:
    return text.replace("\xa0", " ").replace(INVISIBLE[0], "").replace(INVISIBLE[1], "").strip() or None


def blanks_as_null(cells: pl.DataFrame) -> pl.DataFrame:
    blank = [text.name for text in cells if text.dtype == pl.String and text.str.len_bytes().min() == 0]
    return cells.with_columns(pl.when(pl.col(blank) != "").then(pl.col(blank))) if blank else cells


def column_name(position: int) -> str:
    return f"column_{position + 1}"


def stated_delimiter(head: str, label: str, declared: str | None) -> str | None:
    """The delimiter named by Excel's `sep=` line or by plant.toml."""
    line = SEPARATOR_LINE.match(head)
    delimiter = line[1] if line else "\t" if declared in ("tab", "\\t") else declared
    if delimiter is not None and (len(delimiter.encode()) != 1 or delimiter in '"\r\n' or delimiter.isalnum()):
        raise Refused(f'{label}: delimiter is "{delimiter}". Write one character, such as ";" or ",", or "tab".')
    return delimiter


def likeliest_delimiter(head: str) -> str:
    """The delimiter that splits the most lines alike. A comma loses a tie, since it may be a decimal mark."""
    lines = re.sub(r"(?:^|(?<=[,;\t|\n]))" + _QUOTED, "", head[:HEAD_BYTES]).splitlines()

    def agreement(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(counts.values(), default=0) + counts.total()

    best = max("\t;|,", key=agreement)
    return best if agreement(best) else DELIMITERS[0]


def split_records(data: bytes, label: str, delimiter: str, first_line: int = 1) -> Records:
    """Split UTF-8 text. polars' own reader cannot: it pads short records silently, and an inch mark derails it."""
    text = pl.Series("text", [data]).cast(pl.String)
    if b'"' in data:
        records, lines, fields = _split_quoted(text, label, delimiter, first_line)
    else:
        records = text.str.strip_suffix("\n").str.split("\n")[0] if data else text.clear()
        lines = pl.int_range(first_line, first_line + len(records), dtype=pl.UInt32, eager=True)
        fields = records.str.split(delimiter)
    widths = fields.list.len()
    width = int(widths.to_frame().max().item() or 1)
    limits.check_columns(label, width)
    limits.check(label, width * len(records), 4 * limits.SHEET_CELLS, "cells in one stretch")
    cells = fields.to_frame("fields").select(
        pl.col("fields").list.get(position, null_on_oob=True).alias(column_name(position)) for position in range(width)
    )
    if b'"' in data:
        cell = pl.all().str.strip_suffix(delimiter).str.strip_chars(" \t\r")
        unquoted = cell.str.strip_prefix('"').str.strip_suffix('"').str.replace_all('""', '"', literal=True)
        cells = cells.lazy().select(pl.when(cell.str.starts_with('"')).then(unquoted).otherwise(cell)).collect()
    return Records(
        blanks_as_null(cells.lazy().select(stripped(pl.all(), data.isascii())).collect()),
        lines.alias("line"),
        widths,
        records,
    )


def _split_quoted(
    text: pl.Series, label: str, delimiter: str, first_line: int
) -> tuple[pl.Series, pl.Series, pl.Series]:
    mark = f"\\x{ord(delimiter):02x}"
    pad = "" if delimiter == " " else " *"
    # A quote opens a field only at its start; elsewhere it is an inch mark.
    field = f'(?:{pad}{_QUOTED}[^"{mark}\\n]*|{pad}(?:[^" {mark}\\n][^{mark}\\n]*)?)'
    record = f"{field}(?:{mark}{field})*"
    ended = text if text.str.ends_with("\n").item() else text + "\n"
    records = ended.str.extract_all(f"{record}\\n|[^\\n]*\\n")[0].str.strip_suffix("\n")
    heights = records.str.count_matches("\n", literal=True) + 1
    lines = (heights.cum_sum() - heights + first_line).cast(pl.UInt32)
    unclosed = lines.filter(~records.str.contains(f"^{record}$"))
    if len(unclosed):
        raise Refused(
            f"{label}, line {unclosed[0]}: a quote is opened and not closed at the end of its cell. "
            "If the file is cut off, export it again; otherwise close or remove the quote."
        )
    return records, lines, (records + delimiter).str.extract_all(f"{field}{mark}")
