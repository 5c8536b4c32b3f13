"""Ending another program, with all that it started."""

import os
import sys
import time
from contextlib import suppress
from subprocess import Popen, TimeoutExpired
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from psutil import Process

_PATIENCE = 10  # seconds; a process that is stuck in the kernel must not hang us too


def kill_with_descendants(child: Popen[bytes]) -> None:
    """A signal takes effect some time after it is sent, so this waits until none of them runs."""
    import psutil

    family: set[Process] = set() if child.poll() is not None else {psutil.Process(child.pid)}
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        family = set(filter(_is_running, family | _in_session(child.pid)))
        if not family:
            break
        for process in list(family):
            with suppress(psutil.Error):
                family.update(process.children(recursive=True))  # while they still have a parent
                process.kill()
        time.sleep(0.005)
    with suppress(TimeoutExpired):
        child.wait(_PATIENCE)


def _in_session(leader: int) -> set["Process"]:
    """The session that a process leads, if it does. Orphans can be found in no other way."""
    import psutil

    if sys.platform == "win32" or not hasattr(os, "getsid"):
        return set()
    members = set()
    for pid in psutil.pids():
        with suppress(OSError, psutil.Error):
            if os.getsid(pid) == leader:
                members.add(psutil.Process(pid))
    return members


def _is_running(process: "Process") -> bool:
    import psutil

    with suppress(psutil.Error):
        ended = (psutil.STATUS_ZOMBIE, psutil.STATUS_DEAD)
        return process.is_running() and process.status() not in ended
    return False
