"""The package as users get it: installed into a new environment outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support import ROOT
from tests.support.frames import archive_text, mixed_rows, write
from tests.support.terminal import Terminal


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def contents(package):
    """Every file of an installed package, except Python's own bytecode."""
    files = [path for path in package.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    return {path.relative_to(package): path.read_bytes() for path in files}


def install(environment, *arguments):
    """Makes an environment, installs into it, and returns the folder of our package there."""
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    pip = [sys.executable, "-m", "pip", "--python", f"{environment}/bin/python"]
    run(*pip, "install", "--quiet", "--no-compile", *arguments)
    (package,) = Path(environment).glob("lib/*/site-packages/adsbtui")
    return package


def metadata(package):
    (folder,) = package.parent.glob("adsbtui-*.dist-info")
    return [(folder / name).read_text() for name in ("METADATA", "entry_points.txt")]


def commit_source():
    git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "-m", "test")
    return f"git+{Path('source').absolute().as_uri()}"


def test_an_installed_copy_runs_demo_and_analyze(lab, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    shutil.copytree(
        ROOT / "adsbtui", "source/adsbtui", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, "source")
    run(sys.executable, "-m", "build", "--wheel", "--outdir", "dist", "source")
    (wheel,) = Path("dist").glob("*.whl")
    installed = install("new", wheel)
    before = contents(installed)

    # Git gives the same files, dependencies and command, so it is enough to run one of the two.
    from_git = install("from-git", "--no-deps", commit_source())
    assert contents(from_git) == before
    assert metadata(from_git) == metadata(installed)
    shutil.rmtree("source")

    program = Path("new/bin/adsbtui").absolute()
    cache = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(lab.folder / "cache")}
    write("input.csv", archive_text(mixed_rows()))
    first = run(program, "analyze", "input.csv", "--json", "--out", "a", env=os.environ | cache)
    second = run(program, "analyze", "input.csv", "--json", "--out", "b", env=os.environ | cache)
    assert json.loads(first.stdout)["input"]["counted"] == 386
    # The cache works, and has written nothing into the installed package, which may be read-only.
    assert "compiling" in first.stderr
    assert "compiling" not in second.stderr
    assert contents(installed) == before

    terminal = Terminal(lab, "demo", program=[str(program)], **cache)
    terminal.wait_for("pass")
    terminal.wait_for(" SIM")
    terminal.type(b"q")
    assert terminal.end() == 0
