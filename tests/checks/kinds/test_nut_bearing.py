import pytest
from pytest import approx

from tests.checks.support import check

NUT = {"chord": "TS4x4x1/4", "bolt_diameter": 1}
# GENX-023 Table 4-13.10E, for a 4 x 1/4 tube: the capacity of one plate, by its thickness.
PRINTED = {0.25: 1990, 0.5: 7961, 1: 31_846}


def nut(changes, load=None, span_walls=4, **criteria):
    return check("nut_bearing", NUT | changes, {"fx": 1000} | (load or {}), nut={"span_walls": span_walls}, **criteria)


def washer(thickness, width=4):
    return {"washer_thickness": thickness, "washer_width": width}


def test_genx_page_89():
    trial = check("nut_bearing", {"chord": "TS3x3x1/4", "bolt_diameter": 0.75}, {"fx": 1000})
    assert trial.capacity == {"nut.bearing": approx(1650, rel=0.01)}


def test_the_shorter_span_is_a_setting():
    assert nut({}).capacity == {"nut.bearing": approx(PRINTED[0.25], abs=1)}


@pytest.mark.parametrize(
    ("thickness", "expected"),
    [(0.125, PRINTED[0.25] * 9 / 8), (0.25, PRINTED[0.25] * 2), (0.5, PRINTED[0.5] * 9 / 8), (1, PRINTED[1] * 65 / 64)],
)
def test_the_thicker_of_washer_and_wall_limits_the_pair(thickness, expected):
    assert nut(washer(thickness)).capacity == {"nut.bearing": approx(expected, rel=1e-3)}


@pytest.mark.parametrize(("changes", "warnings"), [(washer(1, 3.9), 1), (washer(1, None), 1), (washer(0, 0), 0)])
def test_a_washer_that_does_not_span_the_tube_gets_no_credit(changes, warnings):
    trial = nut(changes)
    assert trial.capacity == nut({}).capacity
    assert ["no credit" in text for text in trial.warnings] == [True] * warnings


@pytest.mark.parametrize("force", [1000, -1000])
def test_preload_adds_to_a_force_of_either_sign(force):
    assert nut({"preload": 500}, {"fx": force, "signs": "actual"}).demand == {"nut.bearing": 1500}


def test_shear_governs_a_short_arm():
    trial = nut({"chord": "TS4x4x1/2", "bolt_diameter": 1.45})
    assert trial.capacity == {"nut.bearing": approx(14_400 * 2 * 4 * 0.5)}


@pytest.mark.parametrize("diameter", [1.5, 1.75, 3])
def test_a_nut_over_the_side_walls_is_checked_on_them_too(diameter):
    trial = nut({"chord": "TS4x4x1/2", "bolt_diameter": diameter})
    side_walls = 2 * 18_000 * (1.5 * diameter + 0.125 + 2.5)
    assert trial.capacity == approx({"nut.bearing": 57_600, "tube.side_wall": side_walls})


def test_a_thick_washer_cannot_pass_more_than_the_side_walls_take():
    trial = nut(washer(2), {"fx": 60_000})
    assert trial.ratio["nut.bearing"] < 1
    assert trial.capacity["tube.side_wall"] == approx(2 * 9000 * (1.625 + 1.25))
    assert trial.status == "FAIL"


@pytest.mark.parametrize(("preset", "factor"), [("asd", 1.33), ("lrfd", 1)])
def test_the_level_raises_bending(preset, factor):
    assert nut({}, {"level": "C"}, preset=preset).capacity == approx({"nut.bearing": factor * 1990}, rel=1e-3)


def test_the_shear_is_capped():
    trial = nut({"chord": "TS4x4x1/2", "bolt_diameter": 1.5}, {"level": "D"})
    assert trial.capacity["nut.bearing"] == approx(0.42 * 58_000 * 4)


@pytest.mark.parametrize(
    ("changes", "load", "words"),
    [
        ({"bolt_diameter": 3.6}, None, "does not fit"),
        ({"chord": None, "chord_width": 2, "chord_thickness": 1}, None, "half the tube's width"),
        ({"preload": -1}, None, "zero or more"),
        ({}, {"fy": 90}, "axial load only"),
        ({}, {"mz": 1}, "axial load only"),
        ({"offset_z": 0.5}, None, "axial load only"),
    ],
)
def test_outside_the_method(changes, load, words):
    trial = nut(changes, load)
    assert trial.status == "NOT_EVALUATED"
    (reason,) = trial.reasons
    assert words in reason
