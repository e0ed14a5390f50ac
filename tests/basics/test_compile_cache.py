"""Compiled code is made again when anything that it was made from has changed, and only then."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support import ROOT
from tests.support.frames import write

KERNEL = """
from adsbtui.basics.jit import kernel
from adsbtui.basics.numba_internals import on_compiling
from adsbtui.anywhere import (
    between,
)

@kernel
def answer():
    return between.VALUE

with on_compiling(lambda: print("compiling")):
    print(answer())
"""


def test_a_kernel_follows_a_constant_in_any_package():
    def output():
        environment = os.environ | {"NUMBA_CACHE_DIR": "cache", "PYTHONPATH": "."}
        arguments = [sys.executable, "-B", "-m", "adsbtui.trial"]
        return subprocess.check_output(arguments, env=environment, text=True).split()

    shutil.copytree(ROOT / "adsbtui" / "basics", Path("adsbtui", "basics"))
    write("adsbtui/__init__.py", "")
    write("adsbtui/trial.py", KERNEL)
    write("adsbtui/anywhere/between.py", "from adsbtui.elsewhere import VALUE")
    write("adsbtui/elsewhere.py", "VALUE = 1")
    assert output() == ["compiling", "1"]
    write("adsbtui/basics/address.py", "# No kernel is made from this.")
    assert output() == ["1"]
    write("adsbtui/elsewhere.py", "VALUE = 2")
    assert output() == ["compiling", "2"]
