"""The package as users get it: installed into a new environment outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.frames import archive_text, mixed_rows, write
from tests.support.terminal import Terminal


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def snapshot(folder):
    return {
        path
        for path in folder.rglob("*")
        if "__pycache__" not in path.parts or path.suffix != ".pyc"
    }


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_an_installed_copy_runs_demo_and_analyze(lab, kind):
    shutil.copytree(
        ROOT / "adsbtui", "source/adsbtui", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, "source")
    if kind == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", "dist", "source")
        (package,) = Path("dist").glob("*.whl")
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "test"],
        ):
            run("git", "-C", "source", *step)
        package = f"git+{Path('source').absolute().as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", "new")
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        "new/bin/python",
        "install",
        "--quiet",
        "--no-compile",
        package,
    )
    shutil.rmtree("source")
    program, (installed,) = (
        Path("new/bin/adsbtui").absolute(),
        Path("new").glob("lib/*/site-packages/adsbtui"),
    )
    before, cache = (
        snapshot(installed),
        {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(lab.folder / "cache")},
    )
    write("input.csv", archive_text(mixed_rows()))
    first, second = (
        run(program, "analyze", "input.csv", "--json", "--out", out, env=os.environ | cache)
        for out in "ab"
    )
    assert json.loads(first.stdout)["input"]["counted"] == 386
    # The cache works, and has written nothing into the installed package, which may be read-only.
    assert ("compiling" in first.stderr, "compiling" in second.stderr, snapshot(installed)) == (
        True,
        False,
        before,
    )
    terminal = Terminal(lab, "demo", program=[str(program)], **cache)
    terminal.wait_for("pass")
    terminal.wait_for(" SIM")
    terminal.type(b"q")
    assert terminal.end() == 0
