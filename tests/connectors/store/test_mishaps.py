"""Kills, full disks and other programs lose nothing."""

import json
import shutil
import sys
from pathlib import Path

import duckdb
import pytest

from checks.errors import Refused
from connectors.store.transaction import changing
from tests.databases import Nights, column, finish, session, start, views
from tests.plants import requal

KILLS = 12
_KILLED_RUN = Path(__file__).with_name("killed_run.py")
_WITH_FILE_LIMIT = """
import resource, sys
from pipelines.cli import main
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
main(sys.argv[2:])
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such behaviour")


def assert_next_run_is_whole(nights, number=2):
    summary = nights.run()
    assert (summary.run_id, summary.failed) == (number, 2)
    assert column(nights.db, "SELECT state FROM dispositions") == ["ACCEPTED"]
    assert not (nights.work / "scratch").exists()


def test_a_run_killed_anywhere_is_stored_whole_or_not_at_all(stored, tmp_path_factory):
    def trial(*place):
        nights = Nights(shutil.copytree(stored.db.parent, tmp_path_factory.mktemp("kill"), dirs_exist_ok=True))
        return nights, finish(start(_KILLED_RUN, nights.plant, nights.db, *place))

    unharmed, done = trial()
    places, expected, outcomes = done.stdout.split(), views(unharmed.db), set()
    around_rename = [place for place in places if ":_put_in_place:" in place][-2:]
    for place in {*places[:: -(-len(places) // (KILLS - 3))], *around_rename, places[-1]}:
        nights, done = trial(place)
        assert done.returncode != 0 and not done.stdout, place
        was_stored = nights.db.read_bytes() != stored.db.read_bytes()
        assert not was_stored or views(nights.db) == expected, place
        assert_next_run_is_whole(nights, 2 + was_stored)
        assert views(nights.db) == expected, place
        outcomes.add(was_stored)
    assert outcomes == {False, True}


@posix_only
@pytest.mark.parametrize("room", [0.001, 1], ids=["no room for the copy", "no room for the run"])
def test_a_full_disk_is_refused(stored, room):
    before = stored.db.read_bytes()
    stored.write(A=1.5, B=1.25, **{f"J{number}": 0.5 for number in range(3000)})
    done = finish(start("-c", _WITH_FILE_LIMIT, int(room * len(before)), "run", stored.plant, "--db", stored.db))
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert "could not be written" in done.stderr
    assert stored.db.read_bytes() == before
    assert_next_run_is_whole(stored)


@posix_only
def test_a_reader_keeps_its_view_and_is_not_in_the_way(stored):
    with session(stored.db, read_only=True) as reader:
        assert_next_run_is_whole(stored)
        assert reader.ask("SELECT max(run_id), count(*) FROM joint_history") == "[(1, 2)]"


def test_a_writer_is_named_and_waited_for(stored):
    with session(stored.db, read_only=False) as writer:
        writer.ask("CREATE TABLE mine AS SELECT 42")
        for command in (("run", stored.plant, "--wait", 0), ("exceptions",)):
            result = requal(*command, "--db", stored.db)
            assert result.exit_code == 2 and str(writer.pid) in result.stderr

        def close_when_told(notice, _done, total):
            if not total:
                assert "Waiting up to 170 s" in notice
                writer.stdin.close()

        assert stored.run(wait=170, progress=close_when_told).run_id == 2
    assert column(stored.db, "FROM mine") == [42]


def test_a_writer_in_this_process_is_refused(stored):
    with duckdb.connect(stored.db) as connection:
        with pytest.raises(Refused, match="Close it"):
            stored.run(wait=0)
        connection.execute("CREATE TABLE mine AS SELECT 42")
    assert_next_run_is_whole(stored)
    assert column(stored.db, "FROM mine") == [42]


@posix_only
def test_no_writer_gets_in_before_the_rename(stored, monkeypatch):
    rename, tries = Path.replace, []

    def rename_after_a_try(path, target):
        if target == stored.db.resolve():
            tries.append(finish(start("-c", "import duckdb, sys; duckdb.connect(sys.argv[1])", stored.db)))
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", rename_after_a_try)
    stored.run()
    assert len(tries) == 1 and "lock" in tries[0].stderr


def test_the_changes_of_a_crashed_session_survive(stored):
    with session(stored.db, read_only=False) as writer:
        writer.ask("CREATE TABLE mine AS SELECT 42")
        writer.kill()
    assert stored.db.with_suffix(".duckdb.wal").exists()
    assert requal("sql", "FROM mine", "--db", stored.db).stdout.split()[-1] == "42"
    assert_next_run_is_whole(stored)
    assert column(stored.db, "FROM mine") == [42]


def test_a_log_whose_database_is_gone_is_not_laid_over_a_new_one(stored):
    stored.db.rename(stored.db.with_suffix(".duckdb.wal"))
    with pytest.raises(Refused, match=r"results\.duckdb\.wal holds changes"):
        stored.run()
    assert not stored.db.exists()


def test_runs_started_together_are_stored_in_turn(tmp_path):
    nights = Nights(tmp_path).write(A=1.5)
    command = ("-m", "pipelines", "run", nights.plant, "--db", nights.db, "--json", "--wait", 170, "--label")
    results = [finish(process) for process in [start(*command, label) for label in "ab"]]
    assert sorted(json.loads(result.stdout)["run_id"] for result in results) == [1, 2]
    assert sorted(column(nights.db, "SELECT label FROM runs")) == ["a", "b"]


def test_a_second_writer_that_will_not_wait_is_refused_and_disturbs_nothing(stored):
    with changing(stored.db) as transaction:
        transaction.connection.execute("CREATE TABLE mine AS SELECT 42")
        done = finish(start("-m", "pipelines", "run", stored.plant, "--db", stored.db, "--wait", 0))
    assert done.returncode == 2 and "Another requal is still writing" in done.stderr
    assert column(stored.db, "FROM mine") == [42]


def forbid_replacing(monkeypatch, db, is_forbidden):
    """As Windows does while any program has the file open."""
    rename = Path.replace

    def replace(path, target):
        if target == db.resolve() and is_forbidden():
            raise PermissionError(13, "Access is denied")
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", replace)


def test_a_forbidden_replacement_names_the_holder_and_loses_nothing(stored, monkeypatch):
    before = stored.db.read_bytes()
    with session(stored.db, read_only=True) as reader, monkeypatch.context() as patch:
        forbid_replacing(patch, stored.db, lambda: True)
        result = requal("run", stored.plant, "--db", stored.db, "--wait", 0.2)
    assert result.exit_code == 2
    assert "within 0.2 s" in result.stderr and f"process {reader.pid}" in result.stderr
    assert stored.db.read_bytes() == before
    assert_next_run_is_whole(stored)


def test_a_replacement_is_tried_until_the_file_is_free(stored, monkeypatch):
    notices = []
    forbid_replacing(monkeypatch, stored.db, lambda: not notices)
    stored.run(progress=lambda notice, _done, total: total or notices.append(notice))
    assert notices == ["results.duckdb is open in another program. Waiting up to 60 s."]
    assert stored.run_numbers() == [1, 2]


def test_what_another_program_writes_during_that_wait_is_kept(stored, monkeypatch):
    def write_when_told(_notice, _done, total):
        if not total:
            with session(stored.db, read_only=False) as writer:
                writer.ask("CREATE TABLE mine AS SELECT 42")

    forbid_replacing(monkeypatch, stored.db, lambda: True)
    with pytest.raises(Refused, match="Its changes were kept"):
        stored.run(progress=write_when_told)
    assert (stored.run_numbers(), column(stored.db, "FROM mine")) == ([1], [42])


@posix_only
def test_permissions_and_links_stay(stored):
    stored.db.chmod(0o640)
    link = Nights(stored.db.parent, "link.duckdb")
    link.db.symlink_to(stored.db)
    link.run()
    assert link.db.is_symlink() and stored.run_numbers() == [1, 2]
    assert stored.db.stat().st_mode & 0o777 == 0o640


def test_a_file_marked_read_only_is_not_replaced(stored):
    stored.db.chmod(0o444)
    with pytest.raises(Refused, match="read-only"):
        stored.run()
    assert requal("exceptions", "--db", stored.db).exit_code == 0
