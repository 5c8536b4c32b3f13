"""When a command is done with another program, nothing that the program started still runs."""

import os
import shlex
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support import HEED_CTRL_C, ROOT, run, wqtheory_after
from wqtheory.oracle import check

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and sessions")

HELLO = """print('{"protocol": 1, "stages": ["quartet_distances"]}', flush=True); input()"""
HANG = "time.sleep(600)"
# Freeing this much memory takes a while, so the child outlives the signal that kills it.
SLOW_TO_DIE = f"import time; ballast = b'x' * 2**28; print(flush=True); {HANG}"


def spawning(pids, *lines, apart=""):
    """A program that starts a child, which shares no pipe with us, and notes both process ids."""
    start = [
        "import os, subprocess, sys, time",
        f"child = subprocess.Popen([sys.executable, '-c', {SLOW_TO_DIE!r}],",
        f"    stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, {apart})",
        "child.stdout.readline()",
        f"print(os.getpid(), child.pid, file=open({str(pids)!r}, 'a'), flush=True)",
    ]
    return [sys.executable, "-c", "\n".join([*start, *lines])]


def is_running(pid):
    """A process that has ended, but that nobody has waited for, is not running."""
    try:
        return psutil.Process(pid).status() not in (psutil.STATUS_ZOMBIE, psutil.STATUS_DEAD)
    except psutil.NoSuchProcess:
        return False


def survivors(pids):
    return [pid for pid in pids.read_text().split() if is_running(int(pid))]


def once_started(pids, attempt):
    """The result with the first timeout under which the program got as far as noting its child."""
    for timeout in (1, 4, 16, 64):
        result = attempt(timeout)
        if pids.exists() and pids.read_text():
            return result
    pytest.fail("the program never started its child")


@pytest.mark.slow
@pytest.mark.parametrize("apart", ["", "process_group=0", "start_new_session=True"])
def test_a_hang_fails_the_check(tmp_path, apart):
    pids = tmp_path / "pids"
    command = spawning(pids, HELLO, HANG, apart=apart)
    report = once_started(pids, lambda timeout: check(command, cases=1, timeout=timeout))
    assert survivors(pids) == []
    assert (report.status, "no line within" in str(report)) == ("failed", True)


@pytest.mark.parametrize("apart", ["", "process_group=0"])
def test_a_program_that_exits_before_its_child(tmp_path, apart):
    report = check(spawning(tmp_path / "pids", "sys.exit(7)", apart=apart), timeout=300)
    assert survivors(tmp_path / "pids") == []
    assert "exited with status 7" in str(report)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupted_check(tmp_path, name):
    pids, asked = tmp_path / "pids", tmp_path / "asked"
    program = spawning(pids, HELLO, f"open({str(asked)!r}, 'w')", HANG)
    with subprocess.Popen(
        [*wqtheory_after(HEED_CTRL_C), "check", "--cases=1", "--timeout=300", "--", *program],
        stderr=subprocess.PIPE,
        text=True,
    ) as checker:
        while not asked.exists():
            with pytest.raises(subprocess.TimeoutExpired):
                checker.wait(0.1)
        checker.send_signal(getattr(signal, name))
        assert "Traceback" not in checker.communicate()[1]
    assert survivors(pids) == []


@pytest.mark.slow
def test_a_program_that_hangs_in_a_study(tmp_path):
    pids = tmp_path / "pids"
    words = ["study", ROOT / "examples" / "species.nwk", "--scales=1", "--genes=5", "--workers=1"]
    words += ["--replicates=1", f"--program=x={shlex.join(spawning(pids, HANG))}"]
    result = once_started(pids, lambda timeout: run(*words, "--timeout", timeout, cwd=tmp_path))
    assert survivors(pids) == []
    assert (result.returncode, "took over" in result.stderr) == (2, True)
