"""The processes among which a command shares its work."""

import multiprocessing
import os
import signal
import sys
import tempfile
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from threading import Thread

from wqtheory.errors import WqtheoryError, WqtheoryWarning

_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_MOST_ON_WINDOWS = 61  # it can wait for 63 things at once, and the pool needs two for itself


def cores() -> int:
    """How many this process may use. Only Linux tells that apart from how many there are."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def allowed(workers: int) -> int:
    """As many of these workers as the system lets one pool have."""
    return min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers


@contextmanager
def process_pool(
    workers: int, *, advice: str = "run the command again, with fewer --workers"
) -> Iterator[Executor]:
    """Fresh processes with one BLAS thread each, as the workers already fill the cores.

    `advice` ends the message if one of them is killed.
    """
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))  # read when a worker first imports NumPy
    try:
        context = multiprocessing.get_context("spawn")
        with (
            tempfile.TemporaryDirectory(prefix="wqtheory-", ignore_cleanup_errors=True) as scratch,
            ProcessPoolExecutor(allowed(workers), context, _start_worker, (scratch,)) as pool,
        ):
            yield pool
    except BrokenExecutor:
        raise WqtheoryError(f"a worker was killed, perhaps for want of memory; {advice}") from None
    finally:
        for name in unset:
            del os.environ[name]


def _start_worker(scratch: str) -> None:
    tempfile.tempdir = scratch  # so that the command clears up after a worker that is ended
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback
    warnings.simplefilter("ignore", WqtheoryWarning)  # the command gives them, each once
    Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    """If the command is killed outright, its workers would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
