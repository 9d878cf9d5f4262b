"""What the Excel library does not tell: a workbook's true size, its merged cells and its uncalculated formulas."""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from connectors.tables import limits

_TAG = rb"(?:\w+:)?"
_FORMULA = re.compile(
    rb"<%bc ([^>]*)>\s*<%bf\b[^>]*?(?:/>|>([^<]*)</%bf>)\s*(?:<%bv\b[^>/]*>([^<]*)|<%bis>())?" % ((_TAG,) * 5)
)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)""")
_FILLED = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)["'][^>/]*>\s*<%b(?:v|is|f)\b""" % _TAG)
_DIMENSION = re.compile(rb"""dimension ref=["'][A-Z]+\d+:([A-Z]{1,3})(\d+)""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_XLS_EMPTY_FORMULA = re.compile(rb"\x06\x00..(....)..\x03\x00\x00\x00\x00\x00\xff\xff", re.DOTALL)
_XLS_CALCULATED = b"\xc1\x01\x08\x00\xc1\x01"


@dataclass
class Extras:
    """Rows and columns count from 0."""

    uncalculated: dict[tuple[int, int], str] = field(default_factory=dict)  # (row, column): the formula
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first row, last row


class Package:
    """The XML parts of an .xlsx or .xlsm file."""

    def __init__(self, data: bytes, label: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(part.file_size for part in self._zip.infolist())
        limits.check(label, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked", "Save the table as CSV.")
        self._parts = {name.replace("\\", "/").lower(): name for name in self._zip.namelist()}
        book = self._zip.read(self._parts["xl/workbook.xml"])
        # Programs that write formulas without calculating them store 0, and ask Excel to calculate on opening.
        self._zero_is_placeholder = re.search(rb"""fullCalcOnLoad=["'](1|true)""", book) is not None
        links = ElementTree.fromstring(self._zip.read(self._parts["xl/_rels/workbook.xml.rels"]))
        targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        self._sheets = {
            sheet.get("name"): posixpath.normpath(targets[link]).lstrip("/").lower()
            for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }

    def inspect(self, sheet: str, label: str) -> Extras:
        extras, rows, columns, small = Extras(), 0, 0, None
        for xml in self._stretches(sheet):
            if small is None:
                stated = _DIMENSION.search(xml[:4096])
                small = stated is not None and _fits(int(stated[2]), _column(stated[1]) + 1)
            # The stated size also counts cells that are only formatted.
            if not small and (filled := _FILLED.findall(xml)):
                rows = max(rows, int(filled[-1][1]))
                columns = max(columns, 1 + max(map(_column, dict(filled))))
            if b"<f" in xml or b":f" in xml:
                extras.uncalculated.update(self._uncalculated(xml))
            if b"mergeCell" in xml:
                merged = ((_column(at), int(top) - 1, int(bottom) - 1) for at, top, bottom in _MERGED.findall(xml))
                extras.merged += [cells for cells in merged if cells[2] > cells[1]]
        limits.check_columns(label, columns)
        mend = "Delete stray cells far from the table, or save it as CSV."
        limits.check(label, rows * columns, limits.SHEET_CELLS, "cells between its corners", mend)
        return extras

    def _stretches(self, sheet: str) -> Iterator[bytes]:
        with self._zip.open(self._parts[self._sheets[sheet]]) as part:
            rest = b""
            while more := part.read(1 << 23):
                xml, end, rest = (rest + more).rpartition(b"row>")
                if end:
                    yield xml
                elif len(rest) > 1 << 25:
                    yield rest
                    rest = b""
            yield rest

    def _uncalculated(self, xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
        for cell in _FORMULA.finditer(xml):
            attributes, formula, result, inline = cell.groups()
            empty_text = result == b"" and b'"str"' in attributes
            stored = (result or empty_text or inline is not None) and not (result == b"0" and self._zero_is_placeholder)
            if not stored and (address := _ADDRESS.search(attributes)):
                text = html.unescape((formula or b"formula").decode(errors="replace"))
                yield (int(address[2]) - 1, _column(address[1])), "=" + text


def xls_uncalculated(data: bytes) -> set[tuple[int, int]]:
    """Rows and columns, on any sheet, of formulas with an empty result in an .xls file that Excel never calculated."""
    if _XLS_CALCULATED in data:
        return set()
    return {struct.unpack("<HH", address) for address in _XLS_EMPTY_FORMULA.findall(data)}


def _fits(rows: int, columns: int) -> bool:
    return columns <= limits.COLUMNS and rows * columns <= limits.SHEET_CELLS


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
