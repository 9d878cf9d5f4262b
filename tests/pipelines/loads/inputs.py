"""Pieces of the plants that take their loads from restraints and frames."""

from tests.connectors.exports.samples import CAESAR_HEADER, caesar_row, csv_text
from tests.pipelines.outcome import SIX
from tests.plants import joint


def linked(support, name="J1", **columns):
    """A weld whose axes are the global ones."""
    return joint(support, name, **{"x_axis": "+X", "y_axis": "+Y", **columns})


def at(case="DW", **columns):
    """A row of a plain table of restraints, reactions or member ends."""
    return {"load_case": case, **dict.fromkeys(SIX, 0), **columns}


def source(files, *settings):
    return "\n".join(["[[sources]]", f'files = "{files}"', *settings, ""])


def combination(name, level, formula, *supports):
    marks = ", ".join(f'"{mark}"' for mark in supports)
    return f'[[combinations]]\nname = "{name}"\nlevel = "{level}"\nformula = "{formula}"\nsupports = [{marks}]\n'


def write_caesar(path, *rows):
    """Each row is a job, node, mark, case and fx."""
    lines = [[job, *caesar_row(node, case, [fx, 0, 0, 0, 0, 0], tag=tag)[1:]] for job, node, tag, case, fx in rows]
    path.parent.mkdir(exist_ok=True)
    path.write_text(csv_text([CAESAR_HEADER, *lines]), encoding="utf-8")
