"""Keeps the tests away from the user's files, and runs every compiled loop with bounds checking."""

import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import ROOT

os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["NUMBA_CACHE_DIR"] = str(ROOT / ".pytest_cache" / "compiled")
os.environ["PYTHONPYCACHEPREFIX"] = str(ROOT / ".pytest_cache" / "bytecode")
for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LINES", "PYTHONDONTWRITEBYTECODE"):
    os.environ.pop(name, None)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("XDG_CONFIG_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / f".{name}"))


def _needed(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def recordings() -> Path:
    folder = ROOT.parent / "shared" / "recordings"
    _needed(folder.is_dir(), "the real recordings are not in ../shared/recordings")
    return folder


@pytest.fixture
def dump1090() -> str:
    program = shutil.which("dump1090-mutability")
    _needed(program, "Debian's dump1090-mutability is not installed")
    return program


@pytest.fixture
def lab(tmp_path):
    from tests.support.lab import Lab

    with Lab(tmp_path) as lab:
        yield lab
