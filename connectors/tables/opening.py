"""The first rows of a delimited file, and the delimiter that makes a header of one of them."""

import csv
import io
from contextlib import suppress
from dataclasses import dataclass

from checks.errors import Refused
from connectors.tables import limits
from connectors.tables.layout import Request, Row, find_header
from connectors.tables.records import likeliest_delimiter, split_records, stated_delimiter, trimmed_cell
from connectors.tables.text import DELIMITERS

_ROWS_PAST_HEADER = 6


@dataclass(frozen=True)
class Opening:
    text: str
    delimiter: str
    rows: list[Row]  # the filled ones
    ends: list[int]  # where in the text each of them ends

    def text_of(self, count: int, request: Request) -> str:
        """The text of the rows before the data, checked for a quote that has swallowed some of the data."""
        text = self.text[: self.ends[count - 1]]
        if '"' in text:
            line, cells = self.rows[count - 1]
            if any(cell and "\n" in cell and cell.count(self.delimiter) >= len(cells) - 1 > 0 for cell in cells):
                raise runaway_quote(request.place(line))
            if text == self.text:
                split_records(text.replace("\r", " ").encode(), request.label, self.delimiter)
        return text


def runaway_quote(place: str) -> Refused:
    return Refused(f"{place}: a quote that starts a cell takes in the lines below it. Close or remove the quote.")


def read_opening(text: str, newline: str, request: Request) -> Opening:
    stated = stated_delimiter(text, request.label, request.options.delimiter)
    best, most = None, 0
    for delimiter in stated or (delimiter for delimiter in DELIMITERS if delimiter in text):
        opening = _split(text, newline, delimiter, request)
        at = find_header(opening.rows, request)
        columns = () if at is None else request.words.columns(opening.rows[at][1])
        if len(columns) > 1 and not request.missing(columns):
            return opening
        if len(columns) > most:
            best, most = opening, len(columns)
    return best or _split(text, newline, stated or likeliest_delimiter(text), request)


def _split(text: str, newline: str, delimiter: str, request: Request) -> Opening:
    opening = Opening(text, delimiter, [], [])
    lines = io.StringIO(text, newline=newline)
    reader = csv.reader((line.replace("\r", " ") for line in lines), delimiter=delimiter, skipinitialspace=True)
    line, enough, words = 1, limits.TITLE_ROWS + _ROWS_PAST_HEADER + 2, request.words
    # After an overlong cell the rows so far are enough, or else the header is missed and the file refused.
    with suppress(csv.Error):
        for record in reader:
            cells = tuple(map(trimmed_cell, record))
            if any(cells):
                limits.check_columns(request.label, len(cells))
                opening.rows.append((line, cells))
                opening.ends.append(lines.tell())
                wanted = len(opening.rows) + _ROWS_PAST_HEADER
                if wanted < enough and (columns := words.columns(cells)) and not request.missing(columns):
                    enough = wanted
                if len(opening.rows) >= enough:
                    break
            line = reader.line_num + 1
    return opening
