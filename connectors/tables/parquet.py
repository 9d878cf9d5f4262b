"""A table in a Parquet file, read a range of rows at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from checks.errors import Refused
from connectors.tables import limits
from connectors.tables.cells import Marks, number_text
from connectors.tables.convert import marks_shown, to_rows
from connectors.tables.layout import Layout, Request, read_layout
from connectors.tables.records import blanks_as_null, column_name, stripped, trimmed_cell
from connectors.tables.repeats import data_mask
from connectors.tables.rows import Rows, Table


@dataclass
class ParquetTable(Table):
    path: Path
    layout: Layout
    types: tuple[pl.DataType, ...]
    height: int
    piece_rows: int
    marks: Marks

    def read(self, piece: int) -> Rows:
        return to_rows(*self.cells(piece), self.layout, self.marks)

    def cells(self, piece: int) -> tuple[pl.DataFrame, pl.Series]:
        layout, first = self.layout, piece * self.piece_rows
        height = min(self.piece_rows, self.height - first)
        numeric = {column.position for column in layout.numeric}
        repeating = {column.position for column in layout.columns if column.field.repeats}
        with _refusing(self.label):
            wanted = (_as_cell(at, self.types[at], at in numeric, at in repeating) for at in layout.positions)
            cells = _scan(self.path).slice(first, height).select(wanted).collect()
        if cells.height != height:
            raise Refused(f"{self.label} changed while it was being read. Run again once it is saved.")
        cells = blanks_as_null(cells)
        lines = pl.int_range(first + 1, first + height + 1, dtype=pl.UInt32, eager=True).alias("line")
        if all(column.has_nulls() for column in cells):
            filled = layout.holds_anything(cells)
            cells, lines = cells.filter(filled), lines.filter(filled)
        if self.has_text_numbers:
            # A table converted from CSV as text may have brought its units row along.
            text = pl.DataFrame(
                cells.get_column(name, default=lines.clear(len(lines)).alias(name)).cast(pl.String)
                for name in map(column_name, range(len(self.types)))
            )
            data = data_mask(text, lines, layout)
            cells, lines = cells.filter(data), lines.filter(data)
        return cells, lines

    @property
    def has_text_numbers(self) -> bool:
        return not all(_is_number(self.types[column.position]) for column in self.layout.numeric)


def open_parquet(path: Path, request: Request) -> ParquetTable:
    with limits.opened(path, request.label) as file:
        limits.checked_size(file, request.label)
    with _refusing(request.label):
        scan = _scan(path)
        schema = scan.collect_schema()
        height = scan.select(pl.len()).collect(engine="in-memory").item()
    limits.check(request.label, height, limits.ROWS, "rows")
    layout, _ = read_layout([(None, tuple(map(trimmed_cell, schema)))], request)
    types = tuple(schema.dtypes())
    for column in layout.columns:
        if types[column.position].is_nested():
            raise Refused(f'{request.label}: column "{column.header}" holds lists or records. Give one value a cell.')
    pieces = max(1, -(-height // limits.PIECE_ROWS))
    table = ParquetTable(
        request.label, layout.present, layout.notes(), pieces, path, layout, types, height, limits.PIECE_ROWS, Marks()
    )
    if request.options.decimal:
        table.marks = Marks.declared(request.options.decimal)
    elif table.has_text_numbers:
        table.marks = sum((marks_shown(table.cells(piece)[0], layout) for piece in range(pieces)), Marks())
    return table


def _scan(path: Path) -> pl.LazyFrame:
    return pl.scan_parquet(path, glob=False, hive_partitioning=False)


def _is_number(dtype: pl.DataType) -> bool:
    return dtype.is_numeric() or dtype == pl.Null


def _as_cell(position: int, dtype: pl.DataType, number_wanted: bool, repeats: bool) -> pl.Expr:
    column = pl.nth(position)
    if number_wanted and _is_number(dtype):
        cell = column.cast(pl.Float64)
    elif dtype.is_float():
        # pandas writes a blank among numbers as NaN.
        cell = number_text(column.fill_nan(None))
    elif dtype.is_decimal():
        cell = column.cast(pl.String).str.replace(r"\.0+$", "")
    elif dtype.is_nested():
        cell = pl.struct(value=column).struct.json_encode().str.strip_prefix('{"value":').str.strip_suffix("}")
    elif dtype == pl.Duration:
        cell = column.dt.to_string()
    else:
        cell = stripped(column.cast(pl.String))
    if repeats:
        # Within the scan, this works on the file's own dictionary and not on every row.
        cell = cell.replace("", None).cast(pl.Categorical)
    return cell.alias(column_name(position))


@contextmanager
def _refusing(label: str) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, ValueError) as error:
        cause = str(error).partition("\n")[0][:120]
        raise Refused(
            f"{label} cannot be read as Parquet ({cause}). It may be cut off or damaged: copy or export it again."
        ) from None
