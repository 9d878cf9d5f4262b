"""Find a plant's files."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from checks.dimensions import Dimension
from checks.errors import Refused
from connectors.tables.fields import ReadOptions
from connectors.units import Unit, declared_units
from pipelines.plant.settings import Settings, Source, TableSettings, read_settings

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".pq", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".anl")
_DOCUMENTS = (".md", ".pdf", ".png", ".jpg", ".jpeg", ".doc", ".docx")
_LEFTOVERS = (".bak", ".old", ".orig")


@dataclass(frozen=True)
class InputFile:
    path: Path
    # As messages name it: from the plant folder, with forward slashes.
    label: str
    role: str
    settings: TableSettings

    @property
    def name(self) -> str:
        """Tells apart two sheets of one workbook that different sources read."""
        return f"{self.label} [{self.settings.sheet}]" if self.settings.sheet else self.label


@dataclass(frozen=True)
class Plant:
    folder: Path
    settings: Settings
    settings_path: Path | None
    files: tuple[InputFile, ...]
    # Files in a table's folder that were taken for old copies.
    passed_over: tuple[str, ...]

    def files_of(self, role: str) -> list[InputFile]:
        return [file for file in self.files if file.role == role]

    @cached_property
    def display_units(self) -> dict[Dimension, Unit]:
        return declared_units({"system": "us"} | self.settings.units, "plant.toml [units]")


def read_options(settings: Settings, table: TableSettings) -> ReadOptions:
    own, shared = table.units, settings.files
    return ReadOptions(
        declared_units(own if "system" in own else settings.units | own, "plant.toml, units"),
        table.sheet,
        table.columns,
        table.decimal or shared.decimal,
        table.encoding or shared.encoding,
        table.delimiter or shared.delimiter,
    )


def open_plant(folder: Path) -> Plant:
    if folder.is_file() and folder.name.lower() == "plant.toml":
        folder = folder.parent
    if not folder.is_dir():
        raise Refused(f"{folder} is not a folder. Give a plant's folder; `requal init DIR` writes one to start from.")
    try:
        return _open(folder.resolve())
    except OSError as error:
        raise Refused(f"{error.filename} cannot be read: {error.strerror}. Check its permissions.") from None


def _open(folder: Path) -> Plant:
    entries = sorted(folder.iterdir())
    settings_path = next((entry for entry in entries if entry.name.lower() == "plant.toml"), None)
    settings = read_settings(settings_path) if settings_path else Settings()
    declared_units(settings.units, "plant.toml [units]")
    files: list[InputFile] = []
    passed_over: list[str] = []
    tables: dict[str, list[TableSettings]] = {
        role: [getattr(settings, role)] for role in ("supports", "joints", "sections", "transfer")
    }
    tables["loads"] = list(settings.sources)
    for role, entries_of_role in tables.items():
        found: dict[tuple[Path, str | None], TableSettings] = {}
        for table in entries_of_role:
            if role == "loads" and not table.globs:
                raise Refused('plant.toml: a [[sources]] entry has no files. Add, say, files = "piping/*.csv".')
            for path in _matching(folder, table.globs):
                sheets = {sheet for known, sheet in found if known == path} if len(entries_of_role) > 1 else set()
                if sheets and (table.sheet is None or sheets & {None, table.sheet}):
                    raise Refused(f"plant.toml: two sources take {_label(path, folder)}. Narrow their files.")
                found[path, table.sheet] = table
        named = {path for path, _ in found}
        default = Source() if role == "loads" else entries_of_role[0]
        for path in _by_convention(entries, role):
            if path.suffix.lower() in _LEFTOVERS:
                passed_over.append(_label(path, folder))
            elif path not in named:
                found[path, None] = default
        files += [InputFile(path, _label(path, folder), role, table) for (path, _), table in found.items()]
        if not found and role in ("joints", "loads") and not (role == "loads" and settings.static_cases):
            raise Refused(f"{folder} has no {role}. Add {role}.csv (or .xlsx, .parquet), or files in {role}/.")
    return Plant(folder, settings, settings_path, tuple(files), tuple(passed_over))


def _label(path: Path, folder: Path) -> str:
    try:
        return path.relative_to(folder).as_posix()
    except ValueError:
        return path.as_posix()


def _is_data(name: str) -> bool:
    """Not a hidden file, Excel's lock file or a document. Anything else is read, or refused: never dropped."""
    name = name.lower()
    return not (
        name.startswith((".", "~$", "readme")) or name.endswith(_DOCUMENTS) or name in ("thumbs.db", "desktop.ini")
    )


def _raise(error: OSError) -> None:
    raise error


def _by_convention(entries: list[Path], role: str) -> list[Path]:
    paths: list[Path] = []
    for entry in entries:
        if entry.name.lower() == role and entry.is_dir():
            for parent, folders, names in os.walk(entry, onerror=_raise, followlinks=True):
                folders[:] = sorted(name for name in folders if not name.startswith("."))
                paths += [Path(parent, name) for name in sorted(names) if _is_data(name)]
        elif entry.stem.lower() == role and entry.suffix.lower() in _TABLE_SUFFIXES:
            paths.append(entry)
    return paths


def _matching(folder: Path, globs: list[str]) -> list[Path]:
    paths: dict[Path, None] = {}
    for pattern in globs:
        whole = folder / pattern.replace("\\", "/")
        root = Path(whole.anchor) if Path(pattern).is_absolute() else folder
        # Letter case is ignored everywhere, as on Windows, so that a plant reads the same on any machine.
        parts = [
            _any_case(part) if any(mark in part for mark in "*?") else part for part in whole.relative_to(root).parts
        ]
        matches = [whole] if whole.is_file() else sorted(root.glob("/".join(parts))) if parts else []
        found = [path for path in matches if path.is_file() and _is_data(path.name)]
        if not found:
            raise Refused(f'plant.toml: files = "{pattern}" matches no file. Put the file back, or mend the pattern.')
        paths |= dict.fromkeys(found)
    return list(paths)


def _any_case(part: str) -> str:
    return part if "[" in part else "".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else c for c in part)
