import pytest

from tests.databases import at_ratio, column
from tests.plants import US, joint, requal, select, write_plant

STATES = "SELECT state FROM dispositions ORDER BY entry"


def accept(nights, *options, name="A", by="QA", reason="Calc 12"):
    return requal("accept", "s1", name, "--by", by, "--reason", reason, "--db", nights.db, *options)


def disposition(nights):
    return column(nights.db, "SELECT disposition FROM exceptions WHERE joint_id = 'A'")[0]


@pytest.fixture
def accepted(nights):
    nights.write(A=1.5, B=0.5).run()
    assert "stays FAIL, at a ratio of 1.500 in run 1" in accept(nights, name=" a ").stdout
    return nights


def test_an_acceptance_shows_and_never_makes_a_pass(accepted):
    assert disposition(accepted).startswith("Accepted by QA on 2")
    assert "Calc 12" in requal("exceptions", "--db", accepted.db).stdout
    assert requal("run", accepted.plant, "--db", accepted.db, "--fail-on", "any").exit_code == 1
    for view in ("joint_results", "exceptions", "support_results"):
        assert "FAIL" in column(accepted.db, f"SELECT status FROM {view}")
    assert column(accepted.db, "SELECT failed FROM runs") == [1, 1]


def test_it_holds_through_a_full_run_a_moved_row_and_a_lower_ratio(accepted):
    accepted.write(B=0.7, A=1.5).run(full=True)
    accepted.write(A=1.25, B=0.7).run()
    accepted.write(A=1.5, B=0.7).run()
    assert disposition(accepted).endswith("Calc 12")


_LAPSES = {
    "its ratio rose": {"loads": [at_ratio(1.501, "A")]},
    "its geometry changed": {"joints": [joint(name="A", weld_size=0.3125)]},
    "its criteria changed": {"settings": US + "[criteria]\nweld.base_metal = 0.45\n"},
    "its status changed": {"loads": [at_ratio(0.5, "B")]},
}


@pytest.mark.parametrize("cause", _LAPSES)
def test_it_lapses_for_good(accepted, cause):
    write_plant(accepted.plant, **_LAPSES[cause])
    accepted.run()
    assert select(accepted.db, "SELECT state, lapse FROM dispositions") == [{"state": "LAPSED", "lapse": cause}]
    accepted.write(A=1.5, B=0.5).run()
    assert disposition(accepted) is None
    assert "lapsed" in requal("exceptions", "--db", accepted.db).stdout
    assert "Calc 12" in requal("exceptions", "--db", accepted.db, "--run", 1).stdout
    accept(accepted, reason="Calc 13")
    assert disposition(accepted).endswith("Calc 13")
    assert column(accepted.db, STATES) == ["SUPERSEDED", "ACCEPTED"]


def test_a_joint_with_no_ratio_lapses_when_its_loads_change(nights):
    for ratio, state in ((0.5, "ACCEPTED"), (0.6, "LAPSED")):
        write_plant(nights.plant, [joint(name="A", weld_size="?")], [at_ratio(ratio, "A")])
        if nights.run().run_id == 1:
            assert "stays NOT_EVALUATED in run 1" in accept(nights).stdout
        assert column(nights.db, STATES) == [state]


def test_withdrawing_adds_an_entry_and_alters_none(accepted):
    entries = "SELECT * EXCLUDE (state) FROM dispositions"
    before = select(accepted.db, entries)
    reason = "'); DROP TABLE store.runs; -- Ω"
    assert accept(accepted, "--withdraw", by="O'Lead", reason=reason).exit_code == 0
    first, second = select(accepted.db, entries)
    assert [first] == before
    assert (second["action"], second["by"], second["reason"]) == ("withdraw", "O'Lead", reason)
    assert disposition(accepted) is None
    assert "no acceptance to withdraw" in accept(accepted, "--withdraw").stderr


def test_what_cannot_be_accepted_is_refused_and_stores_nothing(nights):
    assert "There is no database" in accept(nights).stderr
    nights.write(A=1.5, B=0.5).run()
    before = nights.db.read_bytes()
    for words, options in (("passes", {"name": "B"}), ("no joint", {"name": "Z"}), ("needs a name", {"by": " "})):
        result = accept(nights, **options)
        assert result.exit_code == 2 and words in result.stderr
    assert nights.db.read_bytes() == before
