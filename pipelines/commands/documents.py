"""`requal explain` and `report`."""

from pathlib import Path

import click

from pipelines.commands import options
from pipelines.commands.output import note, printable


@click.command()
@click.argument("support")
@click.argument("joint", required=False)
@options.database
@options.run_number
@click.option("--html", type=click.Path(path_type=Path), metavar="FILE", help="Write a sheet to print and sign.")
def explain(support: str, joint: str | None, db: Path, run: int | None, html: Path | None) -> None:
    """Show the calculation sheet of a joint, or of a whole support."""
    from pipelines.reports.saving import check_destination, replacing
    from pipelines.sheets.compose import MISMATCH
    from pipelines.sheets.explain import sheets_of
    from pipelines.sheets.notation import HTML, TEXT

    if html is None:
        from pipelines.sheets.terminal import sheet_text

        click.echo("\n\n".join(map(sheet_text, sheets_of(db, run, support, joint, TEXT))))
        return
    from pipelines.sheets.page import sheets_page

    check_destination(html, (".html", ".htm"))
    sheets = sheets_of(db, run, support, joint, HTML)
    with replacing(html, db) as draft:
        draft.write_text(sheets_page(sheets), encoding="utf-8")
    for sheet in sheets:
        if not sheet.confirmed:
            note(f"Warning: {sheet.title}: {MISMATCH.lower()}. The sheet says where.")
    click.echo(printable(f"Wrote {html}."))


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@options.database
@options.run_number
def report(file: Path, db: Path, run: int | None) -> None:
    """Write the campaign report: .html or .xlsx."""
    from pipelines.reports.campaign import write_report

    click.echo(printable(f"Wrote {file}, the report of run {write_report(file, db, run)}."))
