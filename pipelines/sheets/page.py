"""A sheet as HTML."""

from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pipelines.commands.output import printable
from pipelines.sheets.document import Sheet


def _cells(texts: Iterable[str], tag: str) -> Markup:
    """A table row's cells in one go, since a report has a few hundred thousand rows."""
    return Markup(f"</{tag}><{tag}>".join([text if isinstance(text, Markup) else escape(text) for text in texts]))


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("pipelines"),
        autoescape=True,
        undefined=StrictUndefined,
        lstrip_blocks=True,
        trim_blocks=True,
    )
    environment.filters["form"] = lambda block: type(block).__name__
    environment.filters["cells"] = _cells
    return environment


def rendered(template: str, **values: Any) -> str:
    return printable(templates().get_template(template).render(**values), keep_lines=True)


def sheet_html(sheet: Sheet) -> str:
    """The sheet alone, for a page that has sheet.css."""
    return templates().get_template("sheet.html").render(sheet=sheet)


def sheets_page(sheets: Iterable[Sheet]) -> str:
    listed = list(sheets)
    return rendered("sheets.html", title=listed[0].title, sheets=[Markup(sheet_html(sheet)) for sheet in listed])
