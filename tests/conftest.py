"""Keeps the tests away from the user's files, and runs every compiled loop with bounds checking."""

import gc
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import RECORDINGS, ROOT

os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["NUMBA_CACHE_DIR"] = str(ROOT / ".pytest_cache" / "compiled")
# OpenBLAS would start a busy thread for each core, in every process that imports NumPy.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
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


_COMPILE_COMMON_KERNELS = """
from tests.support.frames import analyse, mixed_rows
analyse(mixed_rows())
"""


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Fills the compile cache before parallel workers start, or each would compile the same."""
    if not session.config.pluginmanager.has_plugin("dsession"):
        return
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"PYTHONPATH": str(ROOT), "XDG_CONFIG_HOME": folder}
        # If this fails, so do the tests, which say more about it.
        subprocess.run(
            [sys.executable, "-c", _COMPILE_COMMON_KERNELS],
            cwd=folder,
            env=environment,
            capture_output=True,
            check=False,
        )


def pytest_collection_finish():
    """Spares the garbage collector from searching the imported modules again and again."""
    gc.freeze()


def _keep_summaries_in(folder, monkeypatch):
    """Not in the user's cache, nor in a data folder, which may be one of tests/data."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    monkeypatch.setenv("ADSBTUI_CACHE_DIR", str(folder / "summaries"))


@pytest.fixture(scope="session", autouse=True)
def cache_of_shared_fixtures(tmp_path_factory):
    with pytest.MonkeyPatch.context() as monkeypatch:
        _keep_summaries_in(tmp_path_factory.mktemp("cache"), monkeypatch)
        yield


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("XDG_CONFIG_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / f".{name}"))
    _keep_summaries_in(tmp_path.with_name(f"{tmp_path.name}-cache"), monkeypatch)


@pytest.fixture
def usual_cache(own_folder, monkeypatch) -> Path:
    """Lets summaries go where they do for users, and gives the folder for the user's own."""
    monkeypatch.delenv("ADSBTUI_CACHE_DIR")
    return Path(os.environ["XDG_CACHE_HOME"]) / "adsbtui" / "summaries"


@pytest.fixture(scope="session")
def recordings() -> Path:
    """The public captures. Once their folder is there, a missing file fails its test."""
    if not RECORDINGS.is_dir():
        pytest.skip("no ../shared/recordings: see docs/test-recordings.md")
    return RECORDINGS


@pytest.fixture(scope="session")
def expected_counts(recordings) -> Path:
    """Counts for each capture. They cannot be downloaded, so they may be absent on their own."""
    folder = recordings / "expected"
    if not folder.is_dir():
        pytest.skip("no ../shared/recordings/expected: see docs/test-recordings.md")
    return folder


@pytest.fixture
def dump1090() -> str:
    program = shutil.which("dump1090-mutability")
    if program is None:
        reason = "Debian's dump1090-mutability is not installed"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return program


@pytest.fixture
def lab(tmp_path):
    from tests.support.lab import Lab

    with Lab(tmp_path) as lab:
        yield lab
