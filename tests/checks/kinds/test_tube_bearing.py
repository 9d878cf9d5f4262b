from math import sqrt

import pytest
from pytest import approx

from tests.checks.support import check

PIPE = {"chord": "TS4x4x1/4", "contact": "pipe"}
PLATE = {"chord": "TS3x2x3/16", "contact": "plate", "depth": 8}


def bearing(joint, load=None, **criteria):
    return check("tube_bearing", joint, {"fx": -1000} | (load or {}), **criteria)


def test_genx_page_82_and_the_side_walls_that_it_leaves_out():
    trial = bearing(PIPE, {"fx": -23_000})
    assert trial.capacity == {"tube.bearing_shear": approx(24_942, abs=1), "tube.side_wall": approx(22_500)}
    assert trial.status == "FAIL"


def test_genx_table_4_13_11():
    assert bearing(PIPE | {"contact": "lug"}).capacity == {"tube.side_wall": approx(11_250)}


@pytest.mark.parametrize(("contact", "walls"), [("pipe", 2), ("lug", 1)])
def test_the_bearing_length_adds_to_the_side_walls(contact, walls):
    assert bearing(PIPE | {"contact": contact, "depth": 2}).capacity["tube.side_wall"] == approx(walls * 9000 * 3.25)


def test_cbi_sheet_10_56():
    trial = bearing(PLATE, {"fx": -24_400})
    assert trial.demand == {"web.yielding": approx(8133, abs=0.5), "web.crippling": 24_400}
    assert trial.capacity == {"web.yielding": approx(23_760), "web.crippling": approx(2 * 64_500, abs=100)}


def test_away_from_an_end_only_crippling_gains():
    at_end, inside = bearing(PLATE), bearing(PLATE | {"at_end": False})
    assert inside.capacity["web.crippling"] == approx(at_end.capacity["web.crippling"] * 67.5 / 34)
    assert inside.ratio["web.yielding"] == at_end.ratio["web.yielding"]


@pytest.mark.parametrize(
    ("level", "preset", "shear"),
    [("C", "asd", 1.33 * 21_600 / sqrt(3)), ("D", "asd", 1.167 * 58 / 36 * 21_600 / sqrt(3)), ("D", "lrfd", 12_470.77)],
)
def test_the_level_raises_the_shear_but_not_the_side_walls(level, preset, shear):
    trial = bearing(PIPE, {"level": level}, preset=preset)
    assert trial.capacity == approx({"tube.bearing_shear": 2 * shear, "tube.side_wall": 22_500})


def test_the_shear_is_capped():
    trial = bearing(PIPE, {"level": "C"}, levels={"c": 2.5})
    assert trial.capacity["tube.bearing_shear"] == approx(2 * 0.42 * 58_000)


def test_the_level_raises_yielding_but_not_crippling():
    normal, emergency = bearing(PLATE).capacity, bearing(PLATE, {"level": "C"}).capacity
    assert emergency == approx({"web.yielding": 1.33 * 23_760, "web.crippling": normal["web.crippling"]})


def test_a_level_factor_below_one_lowers_the_side_walls_too():
    assert bearing(PIPE, levels={"a": 0.8}).capacity["tube.side_wall"] == approx(18_000)


def test_friction_is_called_out():
    trial = bearing(PIPE, {"fz": 300})
    assert (trial.status, trial.ratio) == ("PASS", bearing(PIPE).ratio)
    assert "Friction" in trial.warnings[0]


@pytest.mark.parametrize(
    ("joint", "load", "words"),
    [
        (PIPE, {"mx": 1}, "no moment"),
        (PIPE | {"offset_z": 1}, None, "no moment"),
        (PIPE | {"contact": None}, None, "contact"),
        (PLATE | {"depth": None}, None, "bearing length"),
        (PLATE | {"chord": None, "chord_width": 2, "chord_thickness": 0.25}, None, "chord_depth"),
        (PLATE | {"chord": None, "chord_width": 2, "chord_thickness": 0.25, "chord_depth": 0.5}, None, "tube's depth"),
        (PIPE | {"chord": None, "chord_width": 2, "chord_thickness": 1}, None, "tube's width"),
    ],
)
def test_outside_the_method(joint, load, words):
    trial = bearing(joint, load)
    assert trial.status == "NOT_EVALUATED"
    (reason,) = trial.reasons
    assert words in reason


@pytest.mark.parametrize(
    ("changes", "force", "warned"),
    [({}, 11_200, 0), ({}, 11_300, 1), ({"at_end": False}, 22_000, 0), ({}, 23_000, 0), ({"depth": 0.5}, 20_200, 0)],
)
def test_side_walls_that_would_fail_at_an_open_end_are_called_out(changes, force, warned):
    # Spread one way only, the walls take 2 × 9,000 × (N + 0.625) lb.
    assert ["open tube" in text for text in bearing(PIPE | changes, {"fx": force}).warnings] == [True] * warned
