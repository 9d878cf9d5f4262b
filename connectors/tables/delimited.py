"""A table in delimited text: polars' typed reader where a piece is clean, and a tolerant one where it is not."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from checks.errors import Refused
from connectors.tables.cells import Marks
from connectors.tables.convert import marks_shown, to_rows
from connectors.tables.layout import Layout, Request, Row, read_layout
from connectors.tables.opening import read_opening, runaway_quote
from connectors.tables.records import blanks_as_null, column_name, split_records, stripped
from connectors.tables.repeats import data_mask
from connectors.tables.rows import Note, Rows, Table
from connectors.tables.text import Span, TextFile, count, survey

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
        layout = self.layout
        numeric = {column.position for column in layout.numeric}
        if not numeric or not data or self.data_width != len(layout.header):
            return None
        schema = {column_name(at): pl.Float64() if at in numeric else pl.String() for at in range(self.data_width)}
        text = [column_name(position) for position in layout.positions if position not in numeric]
        scan = pl.scan_csv(data, has_header=False, separator=self.delimiter, schema=schema)
        try:
            cells = scan.with_columns(stripped(pl.col(text), span.ascii)).collect()
        except pl.exceptions.PolarsError:
            return None
        if cells.height != span.line_ends + (not data.endswith(b"\n")):
            return None
        # polars pads a short record with nulls, so the last column shows whether there can be one.
        if cells.to_series(-1).has_nulls() and not self._all_whole(data, span, cells):
            return None
        # It also leaves the quotes on a cell that has a space before them.
        if span.quotes and any(cells.get_column(name).str.starts_with('"').any() for name in text):
            return None
        cells = blanks_as_null(cells)
        lines = pl.int_range(span.first_line, span.first_line + cells.height, dtype=pl.UInt32, eager=True).alias("line")
        if all(cells.to_series(position).has_nulls() for position in numeric):
            data_rows = self._numberless_data(cells, lines)
            return cells.filter(data_rows), lines.filter(data_rows)
        return cells, lines

    def _all_whole(self, data: bytes, span: Span, cells: pl.DataFrame) -> bool:
        """Whether the delimiters add up to a full record on every line that is not empty."""
        delimiters, records = count(data, self.delimiter.encode()), cells.height
        if span.quotes:
            text = (column for column in cells if column.dtype == pl.String)
            delimiters -= sum(int(column.str.count_matches(self.delimiter, literal=True).sum()) for column in text)
        if delimiters != records * (cells.width - 1) and all(column.has_nulls() for column in cells):
            records -= len(re.findall(rb"\n(?=\r?\n)", b"\n" + data))
        return delimiters == records * (cells.width - 1)

    def _numberless_data(self, cells: pl.DataFrame, lines: pl.Series) -> pl.Series:
        """A row with no numbers gets through the typed reader even if it is blank or a title."""
        numbered = pl.any_horizontal(pl.col(column_name(c.position)).is_not_null() for c in self.layout.numeric)
        mask = cells.select(numbered).to_series()
        rows = (~mask).arg_true()
        if len(rows):
            text = blanks_as_null(cells[rows].select(stripped(pl.all().cast(pl.String))))
            mask.scatter(rows, data_mask(text, lines.gather(rows), self.layout) & self.layout.holds_anything(text))
        return mask

    def _tolerant(self, data: bytes, span: Span) -> tuple[pl.DataFrame, pl.Series]:
        records = split_records(data, self.label, self.delimiter, span.first_line)
        blank = records.text.clear(len(records.text))
        absent = range(records.cells.width, len(self.layout.header))
        cells = records.cells.with_columns(blank.alias(column_name(position)) for position in absent)
        is_comment = (records.widths < self._named_width) & records.text.str.starts_with("# ")
        mask = data_mask(cells, records.lines, self.layout) & ~is_comment
        extra = (pl.col(name).is_not_null() for name in cells.columns[len(self.layout.header) :])
        shape = cells.select(
            line=records.lines, width=records.widths, text=records.text, beyond=pl.any_horizontal(False, *extra)
        ).filter(mask)
        self._check_widths(shape)
        self._check_not_joined(shape)
        mask &= self.layout.holds_anything(cells)
        return cells.filter(mask), records.lines.filter(mask)

    @property
    def _named_width(self) -> int:
        return max(position for position, name in enumerate(self.layout.header) if name) + 1

    def _check_widths(self, records: pl.DataFrame) -> None:
        """With a field too few or too many nobody can say which column a value is in, not even the identifiers."""
        named, width = self._named_width, pl.col("width")
        wrong = [records.filter((width < named) | pl.col("beyond"))]
        if self.delimiter == ",":
            # An unquoted 1,250 can push out a blank last field instead of a value.
            longer = records.filter(width > max(len(self.layout.header), self.data_width))
            wrong.append(longer.filter(pl.col("text").str.contains(_SPLIT_NUMBER)))
        for line, fields in pl.concat(wrong).select("line", "width").sort("line").head(1).iter_rows():
            mend = (
                "If the file is cut off, export it again; otherwise add the missing separators or delete the line."
                if fields < named
                else f'Put quotes round any value that holds "{self.delimiter}", or give the extra column a header.'
            )
            counted = "1 field" if fields == 1 else f"{fields} fields"
            raise Refused(f"{self.label}, line {line} has {counted}, but the header has {named}. {mend}")

    def _check_not_joined(self, records: pl.DataFrame) -> None:
        """Two ditto marks, or a stray quote and an inch mark, would make one record of several."""
        text = pl.col("text")
        tall = records.filter(text.str.contains("\n", literal=True))
        if tall.height and self._named_width > 2:
            whole = pl.element().str.count_matches(self.delimiter, literal=True) >= self._named_width - 1
            for line in tall.filter(text.str.split("\n").list.eval(whole).list.sum() > 1)["line"].head(1):
                raise runaway_quote(f"{self.label}, line {line}")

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

    def cut_off_note(self, opening: list[Row]) -> list[Note]:
        """A file cut just after its last separator is whole in form, with a blank where a value was."""
        span, last = self.file.spans[-1], self.layout.columns[-1]
        if span.last_byte != self.delimiter.encode() or last.position != self.data_width - 1:
            return []
        line = span.first_line + span.line_ends
        others = [cells[-1] for at, cells in opening if at != line]
        message = "the file ends at this blank cell, with no line end. Check that it is not cut off, then end the line."
        return [Note(line, last.field.name, None, message)] if others and all(others) else []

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
    opening = read_opening(head, file.newline.decode(), request)
    layout, used = read_layout(opening.rows, request)
    file = file.after(opening.text_of(used, request))
    data = opening.rows[used:]
    widths = Counter(len(cells) for _, cells in data)
    width = min(widths, key=lambda width: (-widths[width], width), default=len(layout.header))
    table = DelimitedTable(
        request.label, layout.present, layout.notes(), len(file.spans), file, opening.delimiter, layout, width
    )
    table.marks = table.settle_marks(data)
    table.notes += table.code_page_note() + table.cut_off_note(data)
    return table
