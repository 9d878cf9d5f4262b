"""A table in delimited text: polars' typed reader where a piece is clean, and a tolerant one where it is not."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from checks.errors import Refused
from connectors.tables import limits
from connectors.tables.cells import Marks
from connectors.tables.convert import marks_shown, to_rows
from connectors.tables.layout import Layout, Request, Row, find_header, read_layout
from connectors.tables.records import BLANKS, column_name, likeliest_delimiter, split_records, stated_delimiter, tidy
from connectors.tables.repeats import data_mask
from connectors.tables.rows import Note, Rows, Table
from connectors.tables.text import DELIMITERS, Span, TextFile, count, survey

_SPLIT_NUMBER = r"(^|,) *-?[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]+)?,"


@dataclass
class DelimitedTable(Table):
    file: TextFile
    delimiter: str
    layout: Layout
    data_width: int  # how many fields the first records have
    marks: Marks | None = None  # None leaves it to the one piece

    def read(self, piece: int) -> Rows:
        span = self.file.spans[piece]
        data = self.file.load(span)
        if (self.marks is None or self.marks.plain) and (clean := self._typed(data, span)):
            return to_rows(*clean, self.layout, self.marks or Marks())
        cells, lines = self._tolerant(data, span)
        return to_rows(cells, lines, self.layout, self.marks or marks_shown(cells, self.layout))

    def _typed(self, data: bytes, span: Span) -> tuple[pl.DataFrame, pl.Series] | None:
        """The piece's cells, if each line is one whole record and each number is plain."""
        numeric = {column.position for column in self.layout.numeric}
        if not numeric or not data or self.data_width != len(self.layout.header):
            return None
        schema = {column_name(at): pl.Float64() if at in numeric else pl.String() for at in range(self.data_width)}
        try:
            cells = pl.read_csv(data, has_header=False, separator=self.delimiter, schema=schema)
        except pl.exceptions.PolarsError:
            return None
        if cells.height != span.line_ends + (not data.endswith(b"\n")):
            return None
        lines = pl.int_range(span.first_line, span.first_line + cells.height, dtype=pl.UInt32, eager=True).alias("line")
        # polars pads a short record with nulls, so the last column shows whether there can be one.
        if cells.to_series(-1).has_nulls():
            filled = cells.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
            blank_lines = 0 if filled.all() else len(re.findall(rb"^\r?\n", data, re.MULTILINE))
            if self._delimiters(data, span, cells) != (cells.height - blank_lines) * (cells.width - 1):
                return None
        used = [column.position for column in self.layout.columns] + [position for position, _ in self.layout.kept]
        text = [column_name(position) for position in dict.fromkeys(used) if position not in numeric]
        if span.quotes or not span.ascii or b" " in data or b"\t" in data:
            cells = tidy(cells, text)
        if all(cells.get_column(column_name(position)).has_nulls() for position in numeric):
            data_rows = self._numberless_data(cells, lines)
            cells, lines = cells.filter(data_rows), lines.filter(data_rows)
        points = (cells.get_column(column_name(c.position)) for c in self.layout.columns if c.field.points)
        return None if any(text.str.contains("[0-9],[0-9]").any() for text in points) else (cells, lines)

    def _numberless_data(self, cells: pl.DataFrame, lines: pl.Series) -> pl.Series:
        """A row with no numbers gets through the typed reader even if it is blank or a title."""
        numbered = pl.any_horizontal(pl.col(column_name(c.position)).is_not_null() for c in self.layout.numeric)
        mask = cells.select(numbered).to_series()
        rows = (~mask).arg_true()
        if len(rows):
            text = cells[rows].cast(pl.String)
            text = tidy(text, text.columns)
            mask.scatter(rows, data_mask(text, lines.gather(rows), self.layout) & self.layout.holds_anything(text))
        return mask

    def _delimiters(self, data: bytes, span: Span, cells: pl.DataFrame) -> int:
        quoted = pl.col(pl.String).str.count_matches(self.delimiter, literal=True).sum()
        inside = cells.select(quoted).sum_horizontal().sum() if span.quotes and pl.String in cells.dtypes else 0
        return count(data, self.delimiter.encode()) - int(inside)

    def _tolerant(self, data: bytes, span: Span) -> tuple[pl.DataFrame, pl.Series]:
        records = split_records(data, self.label, self.delimiter, span.first_line)
        header = self.layout.header
        absent = range(records.cells.width, len(header))
        cells = records.cells.with_columns(
            pl.Series(column_name(at), [None] * len(records.lines), pl.String) for at in absent
        )
        mask = data_mask(cells, records.lines, self.layout)
        shape = pl.DataFrame({"line": records.lines, "width": records.widths, "text": records.text})
        beyond = cells.select(
            pl.any_horizontal(False, *(pl.col(name).is_not_null() for name in cells.columns[len(header) :])).alias(
                "beyond"
            )
        )
        self._check_widths(
            shape.with_columns(beyond=beyond.to_series() if cells.width > len(header) else False).filter(mask)
        )
        mask &= self.layout.holds_anything(cells)
        return cells.filter(mask), records.lines.filter(mask)

    def _check_widths(self, records: pl.DataFrame) -> None:
        """With a field too few or too many nobody can say which column a value is in, not even the identifiers."""
        header, width, text = self.layout.header, pl.col("width"), pl.col("text")
        named = max(position for position, name in enumerate(header) if name) + 1
        # An unquoted 1,250 can push a blank last field out instead of a value.
        split_number = (width > max(len(header), self.data_width)) & text.str.contains(_SPLIT_NUMBER)
        long = pl.col("beyond") | (split_number & pl.lit(self.delimiter == ","))
        for line, fields in records.filter((width < named) | long).select("line", "width").head(1).iter_rows():
            mend = (
                "If the file is cut off, export it again; otherwise add the missing separators or delete the line."
                if fields < named
                else f'Put quotes round any value that holds "{self.delimiter}", or give the extra column a header.'
            )
            raise Refused(f"{self.label}, line {line} has {fields} fields, but the header has {named}. {mend}")
        # Two ditto marks, or a stray quote and an inch mark, would make one record of several.
        joined = records.filter(text.str.contains("\n", literal=True) & pl.lit(named > 2))
        each = pl.element().str.count_matches(self.delimiter, literal=True) == len(header) - 1
        for line in joined.filter(text.str.split("\n").list.eval(each).list.all())["line"].head(1):
            raise Refused(
                f"{self.label}, line {line}: a quote that starts a cell takes in the lines below it. Remove it."
            )

    def settle_marks(self, opening: list[Row]) -> Marks | None:
        """The decimal mark is a fact of the whole file, so it is found before any piece is read."""
        layout, by_comma = self.layout, self.delimiter == ","
        if layout.request.options.decimal:
            return Marks.declared(layout.request.options.decimal)
        if by_comma and self.pieces == 1:
            return None
        suspects = (span for span in self.file.spans if (span.quotes if by_comma else span.commas))
        if all(self._typed(self.file.load(span), span) for span in suspects):
            numbers = (
                cells[c.position] or "" for _, cells in opening for c in layout.numeric if c.position < len(cells)
            )
            if by_comma or any(re.fullmatch(r"-?(0\.\d+|\d+\.(\d\d?|\d{4,}))", number) for number in numbers):
                return Marks()
        marks = Marks(presume_point=by_comma)
        for span in self.file.spans:
            marks += marks_shown(self._tolerant(self.file.load(span), span)[0], layout)
        return marks

    def code_page_note(self) -> list[Note]:
        """A guessed code page matters only to letters that are kept; ° and ½ are alike in most."""
        names = {column.position: column.field.name for column in self.layout.columns} | dict(self.layout.kept)
        for span in self.file.spans:
            if self.file.assumed and not span.ascii:
                cells, lines = self._tolerant(self.file.load(span), span)
                for position, name in names.items():
                    text = cells[column_name(position)]
                    for row in text.str.contains(r"[\p{L}&&[^\x00-\x7fµº]]").arg_true().head(1):
                        message = (
                            f'the file is not UTF-8 and was read as Windows-1252. If "{text[row]}" is not what was '
                            'typed, set encoding under [files] in plant.toml; to confirm it, set it to "cp1252".'
                        )
                        return [Note(lines[row], name, text[row], message)]
        return []


def open_delimited(path: Path, request: Request) -> DelimitedTable:
    file, head = survey(path, request.label, request.options.encoding)
    stated = stated_delimiter(head, request.label, request.options.delimiter)
    delimiter, rows, ends = _split_head(head, file, stated, request)
    layout, used = read_layout(rows, request)
    if ends[used - 1] == len(head) and not head.endswith(("\n", "\r")) and head.count('"') % 2:
        raise Refused(f"{request.place(layout.line)}: a quote is opened and not closed. Export the file again.")
    file = file.after(head[: ends[used - 1]])
    widths = Counter(len(cells) for _, cells in rows[used:])
    data_width = min(widths, key=lambda width: (-widths[width], width), default=len(layout.header))
    table = DelimitedTable(
        request.label, layout.present, layout.notes(), len(file.spans), file, delimiter, layout, data_width
    )
    table.marks = table.settle_marks(rows[used:])
    table.notes += table.code_page_note()
    return table


def _split_head(head: str, file: TextFile, stated: str | None, request: Request) -> tuple[str, list[Row], list[int]]:
    """The delimiter that shows the most of a header, and the opening rows split by it."""
    best: tuple[str, list[Row], list[int]] | None = None
    most = 0
    for delimiter in stated or DELIMITERS:
        if not stated and delimiter not in head:
            continue
        rows, ends = _opening_rows(head, file, delimiter, request)
        at = find_header(rows, request)
        columns = () if at is None else request.words.columns(rows[at][1])
        if len(columns) > 1 and not request.missing(columns):
            return delimiter, rows, ends
        if len(columns) > most:
            best, most = (delimiter, rows, ends), len(columns)
    delimiter = stated or likeliest_delimiter(head)
    return best or (delimiter, *_opening_rows(head, file, delimiter, request))


def _opening_rows(head: str, file: TextFile, delimiter: str, request: Request) -> tuple[list[Row], list[int]]:
    """The filled rows as far as a few past the header, and where in `head` each ends."""
    rows: list[Row] = []
    ends: list[int] = []
    text = io.StringIO(head, newline=file.newline.decode())
    reader = csv.reader((line.replace("\r", " ") for line in text), delimiter=delimiter, skipinitialspace=True)
    line, enough, words = 1, limits.TITLE_ROWS + 8, request.words
    try:
        for record in reader:
            cells = tuple(cell.strip(BLANKS + "\x1a") or None for cell in record)
            if any(cells):
                limits.check_columns(request.label, len(cells))
                rows.append((line, cells))
                ends.append(text.tell())
                if len(rows) + 6 < enough and (columns := words.columns(cells)) and not request.missing(columns):
                    enough = len(rows) + 6
                if len(rows) >= enough:
                    break
            line = reader.line_num + 1
    except csv.Error:
        pass  # an overlong cell: the rows before it are enough, or the header is missed and refused
    return rows, ends
