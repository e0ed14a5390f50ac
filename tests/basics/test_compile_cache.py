"""Compiled code is made again when anything that it was made from has changed, and only then."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from adsbtui.basics.turns import turn_at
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


DOUBLING = """
import sys
from adsbtui.basics.jit import kernel

@kernel
def double(number):
    return number * 2

print("ready", flush=True)
sys.stdin.read()
print(*[double(eval(number)) for number in sys.argv[1:]], len(double.stats.cache_misses))
"""


def doubled_at_once(*argument_lists):
    """What each process prints: its doubled numbers, and how many signatures it compiled."""
    environment = os.environ | {"NUMBA_CACHE_DIR": "cache", "PYTHONPATH": str(ROOT)}
    with ExitStack() as stack:
        processes = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "doubling.py", *arguments],
                    env=environment,
                    text=True,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                )
            )
            for arguments in argument_lists
        ]
        for process in processes:
            assert process.stdout.readline() == "ready\n"
        for process in processes:
            process.stdin.close()
        return [process.stdout.read().split() for process in processes]


def test_processes_that_start_together_compile_each_signature_once():
    write("doubling.py", DOUBLING)
    first, second = doubled_at_once(["1", "1.25"], ["1.25", "1"])
    assert first[:2] == ["2", "2.5"]
    assert second[:2] == ["2.5", "2"]
    assert int(first[2]) + int(second[2]) == 2
    assert doubled_at_once(["1", "1.25"]) == [["2", "2.5", "0"]]


def test_damaged_compiled_code_is_made_again():
    write("doubling.py", DOUBLING)
    assert doubled_at_once(["1"]) == [["2", "1"]]
    for pattern in ("*.nbc", "*.nbi"):
        (path,) = Path("cache").rglob(pattern)
        path.write_bytes(b"")
        assert doubled_at_once(["1"]) == [["2", "1"]]
    assert doubled_at_once(["1"]) == [["2", "0"]]


def test_a_turn_is_given_up_while_another_process_keeps_it():
    holding = "import fcntl; fcntl.lockf(f := open('lock', 'w'), fcntl.LOCK_EX); print(); input()"
    arguments = [sys.executable, "-u", "-c", holding]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with turn_at(Path("lock"), 0, lambda: None) as has_turn:
            assert not has_turn
        with turn_at(Path("lock"), 60, holder.kill) as has_turn:
            assert has_turn
