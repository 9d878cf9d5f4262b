"""Lists of points typed in one cell, such as "0 0 4 0; 0 6 4 6"."""

import polars as pl

from connectors.tables.cells import Marks, Measure, read_numbers


def _tokens(text: pl.Series) -> pl.DataFrame:
    """One row a number: its cell's `row`, its `group` between semicolons, and its text, `token`."""
    groups = text.alias("token").to_frame().lazy().with_row_index("row").drop_nulls()
    token = pl.col("token")
    groups = groups.with_columns(token.str.replace_all(r"[\r\n]+", ";").str.split(";"))
    groups = groups.explode("token", empty_as_null=False).with_row_index("group")
    # A comma before a space is no decimal mark.
    words = token.str.replace_all(r",\s", " ").str.extract_all(r"\S+")
    return groups.with_columns(words).explode("token", empty_as_null=False).collect()


def _with_mark(by_comma: bool) -> pl.Expr:
    """Excel saves text as it was typed, so points may have the other decimal mark. Plain cases are converted."""
    token = pl.col("token")
    plain = ~token.str.contains(r"^\D*[1-9][0-9]{0,2}[.,][0-9]{3}(\D|$)|[.,].*[.,]")
    if by_comma:
        return pl.when(plain).then(token.str.replace(".", ",", literal=True)).otherwise(token)
    # "0,0 4,0" is likelier two pairs than two numbers.
    pairs = token.str.contains(",", literal=True).all().over("row")
    return pl.when(plain & ~pairs).then(token.str.replace(",", ".", literal=True)).otherwise(token)


def read_points(text: pl.Series, marks: Marks, measure: Measure) -> tuple[pl.Series, pl.DataFrame]:
    """The points in inches, null where a number cannot be read; and those cells, as `parse_numbers` lists them."""
    parts = _tokens(text)
    by_comma = marks.commas > marks.points
    marks = marks if by_comma else Marks(presume_point=marks.plain)
    numbers, faults = read_numbers(parts.select(_with_mark(by_comma)), marks, {"token": measure})
    faults = faults.select(
        row=parts["row"].gather(faults["row"]), message=pl.format('of its "{}": {}', "value", "message")
    ).unique("row", keep="first", maintain_order=True)
    joined = (
        parts.with_columns(numbers["token"].cast(pl.String))
        .group_by("row", "group", maintain_order=True)
        .agg(pl.col("token").str.join(" "))
        .group_by("row", maintain_order=True)
        .agg(pl.col("token").str.join("; "))
        .filter(~pl.col("row").is_in(faults["row"].implode()))
    )
    bad = faults.select("row", field=pl.lit(text.name), value=text.gather(faults["row"]), message="message")
    return text.clear(len(text)).scatter(joined["row"], joined["token"]), bad
