import pytest
from pytest import approx

from tests.checks.support import check

PLATE = {"plate_width": 5, "plate_depth": 5, "plate_thickness": 0.5, "width": 2, "depth": 2}


def end_plate(changes, load=None, **criteria):
    return check("end_plate", PLATE | changes, load or {"fx": 1000}, **criteria)


@pytest.mark.parametrize(
    ("width", "depth", "force", "side", "printed"),
    [(1.125, 2, 2700, 3, 0.27), (3, 4.5, 15_700, 8, 0.65), (12.5, 12.5, 127_000, 14, 1.28)],
)
def test_genx_table_4_13_8(width, depth, force, side, printed):
    joint = {"plate_width": side, "plate_depth": side, "plate_thickness": printed, "width": width, "depth": depth}
    assert end_plate(joint, {"fx": force}).ratio["end_plate.bending"] ** 0.5 == approx(1, abs=0.03)


@pytest.mark.parametrize(("level", "preset", "factor"), [("A", "asd", 1), ("C", "asd", 1.33), ("C", "lrfd", 1)])
def test_a_bracket_as_large_as_the_plate_is_a_uniform_load(level, preset, factor):
    # Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, Table 8: M = 0.0479 q a².
    trial = end_plate({"width": 5, "depth": 5}, {"fx": -1000, "signs": "actual", "level": level}, preset=preset)
    assert trial.demand["end_plate.bending"] == approx(6 * 0.0479 * 1000 / 0.5**2, rel=1e-3)
    assert trial.capacity["end_plate.bending"] == approx(27_000 * factor)


def test_bending_does_not_depend_on_which_side_is_called_the_width():
    one = end_plate({"plate_depth": 8, "width": 1, "depth": 4})
    turned = end_plate({"plate_width": 8, "width": 4, "depth": 1})
    assert one.ratio["end_plate.bending"] == approx(turned.ratio["end_plate.bending"])


@pytest.mark.parametrize(
    ("changes", "length", "capacity"),
    [
        ({}, 8, 12_000 * 0.5),  # γ = 5, so Vp = 36,000 / 3.
        ({"weld_pattern": "across"}, 4, 12_000 * 0.5),
        ({"critical": True}, 8, 8_000 * 0.5),
        ({"plate_thickness": 1}, 8, 14_400),
    ],
)
def test_punching_takes_the_plate_as_an_unstressed_face(changes, length, capacity):
    trial = end_plate(changes, {"fx": 1000, "chord_ratio": 1})
    assert trial.demand["end_plate.punching"] == approx(1000 / length)
    assert trial.capacity["end_plate.punching"] == approx(capacity)


def test_the_brackets_weld_is_checked_where_it_has_a_size():
    assert "weld.metal" not in end_plate({}).ratio
    assert end_plate({"weld_size": 0.25}).ratio["weld.metal"] == approx(125 / (21_000 * 0.707 * 0.25))


def test_a_plate_too_thin_for_the_punching_check_can_still_fail_in_bending():
    thin = {"plate_thickness": 0.12}
    assert end_plate(thin, {"fx": 10}).status == "NOT_EVALUATED"
    assert end_plate(thin, {"fx": 1000}).status == "FAIL"
    assert end_plate({"plate_thickness": 0.125}, {"fx": 10}).status == "PASS"


@pytest.mark.parametrize(
    ("changes", "load", "words"),
    [
        ({"width": 5.1}, None, "wider than the plate"),
        ({"depth": 5.1}, None, "deeper than the plate"),
        ({"depth": 1e-5}, None, "all but a line"),
        ({}, {"fx": 1000, "fz": 90}, "axial load only"),
        ({}, {"fx": 1000, "my": 1}, "axial load only"),
        ({"offset_y": 0.5}, None, "axial load only"),
    ],
)
def test_outside_the_method(changes, load, words):
    trial = end_plate(changes, load)
    assert trial.status == "NOT_EVALUATED"
    (reason,) = trial.reasons
    assert words in reason
