"""The pages on plants and loads, and the piping example, say what the code does."""

import re
import shlex
import shutil

import msgspec
import pytest

from docs.update_columns import DOCS
from pipelines.plant.settings import Combination, Settings, Source, StaticCase, TableSettings
from tests.pipelines.outcome import screened, weld_ratio
from tests.plants import requal, select

PAGES = {name: (DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("plant", "loads", "files", "exports")}
PIPING = DOCS.parent / "data_samples" / "piping"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    return screened(shutil.copytree(PIPING, tmp_path_factory.mktemp("example") / "piping"))


def test_the_piping_example_by_hand(outcome):
    """Each is its governing combination with T1. A 3/16 in leg has three quarters of the strength of 1/4 in."""
    at_d = 0.42 * 70_000 * 0.707
    expected = {
        ("CC-H1", "W1"): weld_ratio(fy=1700, fz=450, my=30 * 450, mz=30 * 1700) / 0.75,
        # Half of the load, on a 2 in square: L = 8 in, S = 16/3 in². The deadweight is not relieved by T1.
        ("CC-H2", "W1"): abs(complex((1400 - 250 + 1100) / 16 + 24 * 150 * 3 / 16, 150 / 8)) / (at_d * 0.1875),
        ("CC-R3", "W2"): abs(complex(1.333, 1)) * (2100 + 450 + 4300) / 4 / (at_d * 0.125),
        ("CC-F4", "W1"): weld_ratio(2500 + 750, 950, 380, 0, 48 * 380, 48 * 950, level="D"),
    }
    assert {joint: outcome[joint]["ratio"] for joint in expected} == pytest.approx(expected)
    assert outcome.is_blocked("CC-H5", "No load file has its restraint")


def test_the_commands_print_what_is_quoted(tmp_path, monkeypatch):
    shutil.copytree(PIPING, tmp_path / "data_samples" / "piping")
    monkeypatch.chdir(tmp_path)
    sessions = "".join(blocks("loads", "console")).split("$ requal ")[1:]
    assert len(sessions) == 4
    for command, *quoted in map(str.splitlines, sessions):
        printed = " ".join(requal(*shlex.split(command)).stdout.split())
        assert [line for line in quoted if " ".join(line.split()) not in printed] == []


def test_the_table_of_the_cantilevers_loads(outcome):
    query = """SELECT l.load_case, source_fx, source_fy, fy, fz, my, mz
               FROM store.loads l JOIN store.joints USING (version_id) WHERE support_id = 'CC-H1' AND joint_id = 'W1'"""
    stored = {case: values for case, *values in (row.values() for row in select(outcome.db, query))}
    quoted = re.findall(r"^\| (DW|T1|OBE|Upset \[T1\]) \|(.+)\|$", PAGES["loads"], re.MULTILINE)
    assert len(quoted) == 4
    for case, cells in quoted:
        assert stored[case] == [float(cell.replace(",", "")) if cell.strip() else None for cell in cells.split("|")]


def test_the_examples_of_settings_are_valid_and_the_first_is_the_piping_plants():
    for page in PAGES:
        for text in blocks(page, "toml"):
            msgspec.toml.decode(text, type=Settings if re.search(r"(?m)^\[", text) else Source)
    whole = (PIPING / "plant.toml").read_text(encoding="utf-8")
    assert [entry for entry in blocks("loads", "toml")[0].split("\n\n") if entry not in whole] == []


@pytest.mark.parametrize(
    ("page", "heading", "names"),
    [
        ("plant", "plant.toml", Settings.__struct_fields__),
        ("plant", "Settings of a table", TableSettings.__struct_fields__),
        ("loads", "Sources", set(Source.__struct_fields__) - set(TableSettings.__struct_fields__)),
        ("loads", "Combinations", Combination.__struct_fields__),
        ("loads", "Static cases", StaticCase.__struct_fields__),
    ],
)
def test_every_setting_is_listed(page, heading, names):
    table = PAGES[page].split(f"## {heading}\n")[1].split("| Setting |")[1].split("\n\n")[0]
    assert sorted(re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE)) == sorted(names)
