"""plant.toml: units, criteria, a plant's own steel and sections, and what is refused."""

import pytest

from tests.pipelines.outcome import NEWTONS, refusal, screened, weld_ratio
from tests.plants import US, joint, load, select, write_plant, write_table

SI = '[units]\nsystem = "si"\n'
IDS = "support_id,joint_id,load_case,"


def test_units_come_from_plant_toml_a_source_a_header_or_a_units_row(tmp_path):
    sources = (
        '[[sources]]\nfiles = "loads/system.csv"\nunits = { system = "si" }\n'
        '[[sources]]\nfiles = "loads/force.csv"\nunits = { force = "kip" }\n'
    )
    kilonewtons = 2.4 * NEWTONS
    files = {
        "plant": "fx,fy,fz,mx,my,mz\n@2400,0,0,0,0,1000",
        "system": f"fx,fy,fz,mx,my,mz\n@{2400 * NEWTONS},0,0,0,0,{12_000 * NEWTONS * 25.4}",
        "force": "fx,fy,fz,mx,my,mz\n@2.4,0,0,0,0,1000",
        "round": "fx (kip),fy,fz,mx,my,mz (in-kip)\n@2.4,0,0,0,0,12",
        "square": f"fx [kN],fy,fz,mx,my,mz [kN-m]\n@{kilonewtons},0,0,0,0,{12 * NEWTONS * 0.0254}",
        "bare": "Fx kip,fy,fz,mx,my,Mz in-lb\n@2.4,0,0,0,0,12000",
        "row": "fx,fy,fz,mx,my,mz\n,,,kip,kip,kip,in-lb,in-lb,in-lb\n@2.4,0,0,0,0,12000",
    }
    plant = write_plant(
        tmp_path / "plant", [joint(name) for name in files], settings=f'{US}moment = "ft-lb"\n{sources}'
    )
    (plant / "loads").mkdir()
    for name, text in files.items():
        (plant / "loads" / f"{name}.csv").write_text(IDS + text.replace("@", f"{name},J1,DW,") + "\n", encoding="utf-8")
    outcome = screened(plant)
    assert {name: outcome[name]["ratio"] for name in files} == pytest.approx(
        dict.fromkeys(files, weld_ratio(fx=2400, mz=12_000))
    )


def test_headers_alone_can_give_the_units_and_the_views_are_in_pounds_and_inches(tmp_path):
    weld = {"support_id": "S1", "joint_id": "J1", "kind": "weld", "weld_size (mm)": 6.35}
    row = {"support_id": "S1", "joint_id": "J1", "load_case": "DW", "unit_force (N/mm)": 1800 * NEWTONS / 25.4}
    plant = write_plant(tmp_path / "plant", [weld], [row])
    (plant / "plant.toml").unlink()
    query = "SELECT demand, capacity, unit, margin FROM check_results WHERE check_id = 'weld.base_metal'"
    assert select(screened(plant).db, query) == [
        pytest.approx({"demand": 1800, "capacity": 3600, "unit": "lb/in", "margin": 0.5})
    ]


def test_unit_forces_and_components_mix_and_a_row_may_set_its_level_and_temperature(tmp_path):
    loads = [
        load("A", fx=5760),
        load("A", case="SSE", unit_force=1800),
        load("B", unit_force=360),
        load("B", case="SSE", fx=11_520),
        load("C", unit_force=1.33 * 1800, level="Emergency"),
        load("D", unit_force=1650, temperature=200),
        load("E", unit_force=1800, temperature=70),
    ]
    joints = [*map(joint, "ABCD"), joint("E", temperature=600)]
    outcome = screened(write_plant(tmp_path / "plant", joints, loads))
    assert [outcome[name]["ratio"] for name in "ABCDE"] == pytest.approx([0.5, 0.2, 0.5, 0.5, 0.5])
    assert [outcome[name]["level"] for name in "ABC"] == ["A", "A", "C"]


def test_a_plants_own_steel_is_in_its_units(tmp_path):
    steel = "[materials.S200]\nyield_strength = 200\ntensile_strength = 400\nyield_curve = [[20, 200], [200, 100]]\n"
    joints = [joint(name, material="s 200", weld_size=5, temperature=hot) for name, hot in (("A", 20), ("B", 200))]
    outcome = screened(
        write_plant(tmp_path / "plant", joints, [load(name, unit_force=100) for name in "AB"], SI + steel)
    )
    # 0.4 Fy on a 5 mm leg: 400 N/mm cold and 200 hot.
    assert [outcome[name]["ratio"] for name in "AB"] == pytest.approx([0.25, 0.5])


def test_each_of_a_thousand_steels_keeps_its_own_curve(tmp_path):
    steel = "[materials.S{}]\nyield_strength = 200\ntensile_strength = 400\nyield_curve = [[200, {}]]\n"
    steels = "".join(steel.format(number, 100 + number / 10) for number in range(1000))
    hot_yields = {"S0": 100, "S498": 149.8, "S500": 150, "S999": 199.9}
    joints = [joint(name, material=name, weld_size=5, temperature=200) for name in hot_yields]
    loads = [load(name, unit_force=100) for name in hot_yields]
    outcome = screened(write_plant(tmp_path / "plant", joints, loads, SI + steels))
    for name, hot_yield in hot_yields.items():
        assert outcome[name]["ratio"] == pytest.approx(100 / (0.4 * hot_yield * 5))


def test_a_plants_own_section_takes_the_place_of_the_catalogues(tmp_path):
    member = {"support_id": "S1", "joint_id": "J1", "kind": "member", "section": "TS 4 X 4 X .25", "length": 10}
    section = {"name": "TS4x4x1/4", "shape": "tube", "depth": 4, "width": 4, "thickness": 0.25, "area": 3}
    loads = [load(fx=21_600, signs="actual")]
    plant = write_plant(tmp_path / "plant", [member | {"k_y": 1, "k_z": 1}], loads, sections=[section])
    assert screened(plant)["S1"]["ratio"] == pytest.approx(21_600 / 3 / (0.6 * 36_000))
    for rows, words in (
        ([section | {"area": "big"}], "line 2: area is 'big'"),
        ([section | {"area": -2}], "line 2, TS4x4x1/4: area is -2"),
        ([section | {"shape": "zed"}], "line 2: shape is 'zed'"),
        ([section | {"name": None}], "line 2: the section has no name"),
        ([section, section | {"area": 3.5}], "line 3: TS4x4x1/4 is given twice"),
    ):
        write_table(plant / "sections.csv", rows)
        assert f"sections.csv, {words}" in refusal(plant)


def test_criteria_come_from_plant_toml_a_preset_or_a_file(tmp_path):
    plant = write_plant(
        tmp_path / "plant", [joint()], [load(unit_force=1800, level="C")], US + "[criteria.levels]\nc = 1.2"
    )
    (tmp_path / "bare.toml").write_text("[levels]\nc = 1.1\n", encoding="utf-16")
    (tmp_path / "whole.toml").write_text("[criteria]\nlimit = 0.3\n", encoding="utf-8-sig")
    for choice, factor, status in (
        ((), 1.2, "PASS"),
        (("--criteria", "ASD"), 1.2, "PASS"),
        (("--criteria", tmp_path / "bare.toml"), 1.1, "PASS"),
        (("--criteria", tmp_path / "whole.toml"), 1.33, "FAIL"),
    ):
        result = screened(plant, *choice)["S1"]
        assert (result["ratio"], result["status"]) == (pytest.approx(0.5 / factor), status)
    assert '"asdf" is neither a file nor a preset' in refusal(plant, "--criteria", "asdf")


SOURCE = '[[sources]]\nfiles = "loads.csv"\n'
STEEL = "[materials.X]\nyield_strength = 36000\ntensile_strength = 58000\n"
COMBINATION = '[[combinations]]\nname = "N"\nlevel = "A"\nformula = "DW"\n'
STATIC = '[[static_cases]]\nname = "G"\n'


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("moment = ", "not valid TOML"),
        ("moment = “ft-lb”", "straight quotes"),
        ('moment = "lb"', 'moment is "lb"'),
        ('torque = "ft-lb"', "torque is not a setting"),
        ("[critera]", "there is no setting `critera`"),
        ("[criteria]\nlimit = nan", "criteria.limit is nan"),
        ("[criteria]\nlimit = inf", "criteria.limit is inf"),
        ('[criteria]\npreset = "aisc"', "aisc"),
        ('[files]\nencoding = "klingon"', "klingon"),
        ('[files]\ndelimiter = "ab"', "delimiter"),
        ('[files]\ndecimal = ";"', "files.decimal"),
        (STEEL.replace("36000", "36"), "read in psi"),
        (STEEL.replace("36000", "9" * 400), "yield_strength"),
        (STEEL + "yield_curve = [[-inf, 1]]", "materials.X.yield_curve is -inf"),
        (STEEL + "yield_curve = [[300, 30000], [200, 33000]]", "rising temperatures"),
        (STEEL + "yield_curve = [[100, 30000]]", "below the room value"),
        (STEEL + STEEL.replace(".X", ".x"), "are one name"),
        ("[[sources]]", "has no files"),
        ('[[sources]]\nfiles = "piping/*.csv"', "matches no file"),
        ('[[sources]]\nfiles = "a**b/x\\u0000"', "matches no file"),
        ('[[sources]]\nfiles = "."', "For a whole folder"),
        (SOURCE * 2, "two sources take loads.csv"),
        (SOURCE + 'format = "nastran"', "nastran"),
        (SOURCE + 'format = "caesar2"', "not in the format caesar2"),
        (SOURCE + 'columns = { fxx = "fx" }', "Did you mean fx?"),
        (SOURCE + 'level = "E"', 'the level is "E"'),
        (SOURCE + 'levels = { DW = "E" }', 'the level is "E"'),
        (SOURCE + 'levels = { DW = "" }', "not blank"),
        (SOURCE + 'levels = { "DX*" = "B" }', '"DX*" in levels matches no load case of loads.csv'),
        (SOURCE + 'cases = { DX = "D" }', '"DX" in cases matches no load case'),
        (SOURCE + 'unsigned = ["D?", "SEE"]', '"SEE" in unsigned matches no load case'),
        (SOURCE + 'unsigned = "DW"', "sources[0].unsigned"),
        (COMBINATION * 2, "two combinations are named"),
        (COMBINATION.replace('"A"', '"E"'), 'the level is "E"'),
        (COMBINATION.replace('"N"', '" "'), "not blank"),
        (COMBINATION + 'supports = ["S*", "CC-*"]', '"CC-*" in supports matches no support'),
        (STATIC + "accelerations = [0, nan, 0]", "static_cases.accelerations is nan"),
        (STATIC + "accelerations = [0, 1e308, 0]", "accelerations[1]"),
        (STATIC + "accelerations = [0, 1]", "accelerations"),
        (STATIC + 'accelerations = [0, 1, 0]\nlevel = "E"', 'the level is "E"'),
    ],
)
def test_a_setting_in_doubt_is_refused(tmp_path, settings, words):
    assert words in refusal(write_plant(tmp_path / "plant", [joint()], [load()], US + settings))
