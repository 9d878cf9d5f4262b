"""A text file's encoding, and the byte ranges in which it can be read a piece at a time."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from checks.errors import Refused
from connectors.tables import limits

HEAD_BYTES = 65_536
DELIMITERS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@dataclass(frozen=True)
class Span:
    """A byte range that holds whole records."""

    start: int
    end: int
    first_line: int
    line_ends: int = 0
    quotes: bool = False
    commas: bool = False
    ascii: bool = True
    last_byte: bytes = b""


@dataclass(frozen=True)
class TextFile:
    path: Path
    label: str
    size: int
    encoding: str
    assumed: bool  # neither the file nor plant.toml names the code page
    newline: bytes
    spans: tuple[Span, ...]

    def load(self, span: Span) -> bytes:
        """The span as UTF-8, its lines ending in LF or CRLF."""
        with limits.opened(self.path, self.label) as file:
            if file.seek(0, 2) != self.size:
                raise Refused(f"{self.label} changed while it was being read. Run again once it is saved.")
            file.seek(span.start)
            data = file.read(span.end - span.start)
        if self.encoding != "utf-8":
            data = data.decode(self.encoding, "replace").encode()
        if self.newline != b"\n":
            data = data.replace(b"\r\n", b"\n").replace(self.newline, b"\n")
        # DOS programs end a file with Ctrl-Z.
        return data.removesuffix(b"\x1a")

    def after(self, head: str) -> "TextFile":
        """The file without its opening lines, `head`."""
        first, lines = self.spans[0], head.count(self.newline.decode())
        start = first.start + len(head.encode(self.encoding))
        first = replace(first, start=start, first_line=first.first_line + lines, line_ends=first.line_ends - lines)
        return replace(self, spans=(first, *self.spans[1:]))


def encodings_to_try(head: bytes, label: str, declared: str | None) -> tuple[int, list[str]]:
    """The length of the byte-order mark, and the encodings that the file may be in, likeliest first.

    What the file itself shows comes before `declared`, which may be meant for the plant's other files.
    """
    try:
        if declared:
            "a".encode(declared)
        legacy = codecs.lookup(declared or "cp1252").name
    except (LookupError, ValueError):
        raise Refused(f'{label}: encoding is "{declared}", which is not known. Write one such as "cp1252".') from None
    for mark, name in _MARKS:
        if head.startswith(mark):
            return len(mark), [name]
    if b"\0" in head:
        even, odd = head[:512:2].count(0), head[1:512:2].count(0)
        if max(even, odd) > max(4 * min(even, odd), len(head[:512]) // 4):
            return 0, ["utf-16-le" if odd > even else "utf-16-be"]
    return 0, ["utf-8"] if legacy.startswith("utf") else ["utf-8", legacy]


def decode(data: bytes, label: str, declared: str | None, whole: bool) -> str:
    """The text of a file, or of its opening bytes."""
    start, encodings = encodings_to_try(data[:HEAD_BYTES], label, declared)
    for encoding in encodings:
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(data[start:], final=whole)
        except UnicodeError:
            continue
        if "\0" in text:
            raise _not_text(label)
        return text
    raise _undecodable(label, encodings[-1], data[:HEAD_BYTES])


def survey(path: Path, label: str, declared: str | None) -> tuple[TextFile, str]:
    """Pass over the file once, in bounded memory. Also gives the text of its first records."""
    with limits.opened(path, label) as file:
        size = limits.checked_size(file, label)
        head = file.read(HEAD_BYTES)
        start, encodings = encodings_to_try(head, label, declared)
        newline = b"\r" if b"\r" in head and b"\n" not in head else b"\n"
        for encoding in encodings:
            try:
                spans, opening = _spans(_blocks(file, label, start, size, encoding, newline), label, start, newline)
            except UnicodeError:
                continue
            assumed = encoding == "cp1252" and not declared
            return TextFile(path, label, size, encoding, assumed, newline, spans), opening
    raise _undecodable(label, encodings[-1], head)


def count(data: bytes, byte: bytes) -> int:
    if len(data) < 200_000:
        return data.count(byte)
    import numpy as np  # several times quicker than bytes.count

    codes, step = np.frombuffer(data, np.uint8), 1 << 18
    return sum(int(np.count_nonzero(codes[at : at + step] == byte[0])) for at in range(0, len(data), step))


def _spans(blocks: Iterator[tuple[bytes, int]], label: str, start: int, newline: bytes) -> tuple[tuple[Span, ...], str]:
    spans, opening = [Span(start, start, 1)], None
    for block, end in blocks:
        if opening is None:
            opening = block.decode()
        last = spans[-1]
        if last.line_ends >= limits.PIECE_ROWS or last.end - last.start >= limits.PIECE_BYTES:
            spans.append(last := Span(last.end, last.end, last.first_line + last.line_ends))
            limits.check(label, last.first_line, limits.ROWS, "lines or more")
        spans[-1] = Span(
            last.start,
            end,
            last.first_line,
            last.line_ends + count(block, newline),
            last.quotes or b'"' in block,
            last.commas or b"," in block,
            last.ascii and block.isascii(),
            block[-1:],
        )
    return tuple(spans), opening or ""


def _blocks(
    file: BinaryIO, label: str, start: int, size: int, encoding: str, newline: bytes
) -> Iterator[tuple[bytes, int]]:
    """Runs of whole records as UTF-8, each with the offset of its end in the file."""
    while start < size:
        file.seek(start)
        block = file.read(min(limits.LINE_BYTES, size - start))
        if not block:
            raise Refused(f"{label} changed while it was being read. Run again once it is saved.")
        end = start + len(block)
        if encoding != "utf-8":
            decoder = codecs.getincrementaldecoder(encoding)()
            block = decoder.decode(block, final=end == size).encode()
            held_back = len(decoder.getstate()[0])
        if b"\0" in block:
            raise _not_text(label)
        if end < size:
            cut = _last_record_end(block, newline)
            if cut == 0:
                raise Refused(
                    f"{label} has a line longer than the limit of {limits.LINE_BYTES:,} bytes, or a quote that is "
                    f"never closed, at byte {start:,}. Check that it is a table with one record a line."
                )
            end -= len(block) - cut if encoding == "utf-8" else held_back + len(block[cut:].decode().encode(encoding))
            block = block[:cut]
        if not block.isascii():
            block.decode()
        yield block, end
        start = end


def _last_record_end(block: bytes, newline: bytes) -> int:
    cut = block.rfind(newline) + 1
    while cut and _inside_quotes(block, cut):
        cut = block.rfind(newline, 0, block.rfind(b'"', 0, cut)) + 1
    return cut


def _inside_quotes(block: bytes, end: int) -> bool:
    """Counting quotes will not do, since an inch mark (3/16") opens nothing; so look back for one that cannot open."""
    if block.find(b'"', 0, end) < 0:
        return False
    block = block[:end].replace(b'""', b"")
    inside, at = False, len(block)
    while (at := block.rfind(b'"', 0, at)) >= 0:
        if block[max(at - 200, 0) : at].rstrip(b" ")[-1:] not in DELIMITERS.encode() + b"\r\n":
            break
        inside = not inside
    return inside


def _not_text(label: str) -> Refused:
    return Refused(
        f"{label} holds NUL bytes: it is cut off, damaged or not a table. "
        "Copy it again, or save it as CSV, Parquet or an Excel workbook."
    )


def _undecodable(label: str, encoding: str, head: bytes) -> Refused:
    if encoding.startswith("utf"):
        return Refused(f"{label} is not valid {encoding}: it is cut off or damaged. Save it again as CSV UTF-8.")
    from charset_normalizer import from_bytes

    guess = from_bytes(head).best()
    hint = f' (it looks like "{guess.encoding}")' if guess and not head.isascii() else ""
    return Refused(
        f"{label} is neither UTF-8 nor {encoding}. Save it as CSV UTF-8, "
        f"or set encoding under [files] in plant.toml{hint}."
    )
