"""Which requal this is."""

import hashlib
from functools import cache
from pathlib import Path

from pipelines.version import __version__


@cache
def software() -> str:
    """The version, and a digest of the installed code: an edit under the same version number counts as an upgrade."""
    root = Path(__file__).parent.parent
    digest = hashlib.sha256()
    for package in ("checks", "connectors", "pipelines"):
        paths = [path for path in (root / package).rglob("*.*") if path.suffix in (".py", ".toml", ".csv", ".sql")]
        for path in sorted(paths, key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__}+{digest.hexdigest()[:12]}"
