"""Open a results database, knowing that it is one and of which format."""

import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from checks.errors import Refused

Connection = duckdb.DuckDBPyConnection
FORMAT = 1
# The layout of this DuckDB release, so that older clients open the file too.
_STORAGE_VERSION = "v1.2.0"
# Appending rewrites a table's last row group, so small ones keep a nightly run quick and the file from swelling.
_ROW_GROUP_SIZE = 16_384
_FOLDER = Path(__file__).parent
# Not the file's own name, which could clash with a schema's. No stored view names it.
_ALIAS = "requal_results"
POLL_SECONDS = 0.1


class Held(Refused):
    """Another program has the file open in a way that keeps us out."""


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def new_connection() -> Connection:
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "python_enable_replacements": False})
    connection.execute("SET enable_progress_bar = false")
    return connection


def attach(connection: Connection, path: Path, *, read_only: bool, alias: str = _ALIAS) -> None:
    options = "READ_ONLY" if read_only else f"ROW_GROUP_SIZE {_ROW_GROUP_SIZE}"
    if not read_only and not path.exists():
        options += f", STORAGE_VERSION '{_STORAGE_VERSION}'"
    connection.execute(f"ATTACH {literal(str(path))} AS {alias} (TYPE duckdb, {options})")
    if alias == _ALIAS:
        connection.execute(f"USE {alias}")


def attach_existing(connection: Connection, path: Path, *, read_only: bool = True, alias: str = _ALIAS) -> int:
    """Returns the format. A file that is not ours, or is of a later release, is refused before anything is written."""
    not_ours = Refused(f"{path} is not a requal database, and was left untouched. Name another file with --db.")
    try:
        with path.open("rb") as file:
            if file.read(12)[8:] != b"DUCK":
                raise not_ours
    except OSError as error:
        if path.is_dir():
            raise not_ours from None
        raise Held(f"{path} cannot be opened ({error.strerror}){holders(path)}.") from None
    try:
        attach(connection, path, read_only=read_only, alias=alias)
    except duckdb.Error as error:
        text = str(error)
        if re.search(r"(?i)lock|already (open|attached)|used by another|unique file handle", text):
            holder = re.search(r"(?:held|open) in\s+(.*?\(PID \d+\)(?: by user \S+?)?)(?:\.|\s|$)", text, re.DOTALL)
            raise Held(f"{path} is open for writing in {holder[1] if holder else 'another program'}.") from None
        raise Refused(f"{path} cannot be opened, and was left untouched: {first_line(error)}") from None
    try:
        version = int(one(connection, f"SELECT max(version) FROM {alias}.store.format"))
    except (duckdb.Error, TypeError):
        raise not_ours from None
    if version > FORMAT:
        raise Refused(f"{path} has format {version}, from a newer requal, and was left untouched. Upgrade requal.")
    return version


def holders(path: Path) -> str:
    """ ": it is open in EXCEL.EXE (process 4120, user kim)", where this machine can tell."""
    import psutil

    found = []
    for process in psutil.process_iter():
        try:
            if process.pid != psutil.Process().pid and any(Path(file.path) == path for file in process.open_files()):
                found.append(f"{process.name()} (process {process.pid}, user {process.username()})")
        except (psutil.Error, OSError):
            continue
    return f": it is open in {', '.join(found)}" if found else ": a program of another user or machine may have it open"


def first_line(error: Exception) -> str:
    return str(error).strip().split("\n")[0]


def one(connection: Connection, query: str, *parameters: object) -> Any:
    """The first value. All rows are fetched, since a result left open blocks the connection."""
    rows = connection.execute(query, parameters).fetchall()
    return rows[0][0] if rows else None


def records(connection: Connection, query: str, *parameters: object) -> list[dict[str, Any]]:
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def migrate(connection: Connection, version: int) -> None:
    """Bring a database from `version`, 0 for an empty one, up to this release's format."""
    for step in range(version + 1, FORMAT + 1):
        connection.execute((_FOLDER / f"format_{step}.sql").read_text(encoding="utf-8"))
        connection.execute(f"INSERT INTO store.format VALUES ({step})")
    make_views(connection)


def make_views(connection: Connection) -> None:
    connection.execute((_FOLDER / "views.sql").read_text(encoding="utf-8"))


def require_database(path: Path) -> None:
    if not path.exists():
        raise Refused(f"There is no database {path}. Make one with `requal run PLANT`, or name it with --db.")


@contextmanager
def reading(path: Path, wait: float = 2.0) -> Iterator[Connection]:
    """A read-only connection. A database of an earlier format is migrated in a copy, and the file stays as it is."""
    require_database(path)
    deadline = time.monotonic() + wait
    with new_connection() as connection:
        while True:
            try:
                version = attach_existing(connection, path)
                break
            except Held as error:
                if time.monotonic() > deadline:
                    raise Refused(f"{error} Close it there, or open it read-only.") from None
                time.sleep(POLL_SECONDS)
        if version == FORMAT:
            yield connection
            return
    with TemporaryDirectory() as folder:
        copy = Path(shutil.copy(path, folder))
        with new_connection() as connection:
            attach(connection, copy, read_only=False)
            migrate(connection, version)
        with reading(copy) as connection:
            yield connection


def chosen_run(connection: Connection, run: int | None) -> int:
    """The run asked for, or the latest."""
    latest = int(one(connection, "SELECT max(run_id) FROM store.runs"))
    if run is not None and not 1 <= run <= latest:
        raise Refused(f"There is no run {run}. This database has runs 1 to {latest}.")
    return latest if run is None else run
