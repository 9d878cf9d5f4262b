"""requal works once installed, away from its checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
NEEDED = ("checks", "connectors", "pipelines", "pyproject.toml", "README.md", ".gitignore")


def call(*arguments, **options):
    done = subprocess.run([str(argument) for argument in arguments], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    folder.mkdir()
    for name in NEEDED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(source):
    call(sys.executable, "-m", "build", "--no-isolation", source)
    return next((source / "dist").glob("*.whl"))


def as_git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-q", "-m", "Snapshot"]):
        call("git", *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_installed_command_screens_its_own_starter_plant(package, source, tmp_path):
    site = tmp_path / "site"
    offline = ("--no-deps", "--no-index", "--no-build-isolation")
    call(sys.executable, "-m", "pip", "install", *offline, "--target", site, package(source))
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    requal = shutil.which("requal", path=os.pathsep.join(str(site / name) for name in ("bin", "Scripts")))

    homes = "import checks, connectors, pipelines; print(checks.__file__, connectors.__file__, pipelines.__file__)"
    assert call(sys.executable, "-c", homes, **away).count(str(site)) == 3
    call(requal, "init", "plant", **away)
    summary = json.loads(call(requal, "run", "plant", "--json", "--report", "report.html", **away))
    assert summary["passed"] == summary["joints"] == 12
    assert "PS-101" in call(requal, "explain", "PS-101", **away)
    assert json.loads(call(requal, "verify", "--json", **away))["unexplained"] == 0
