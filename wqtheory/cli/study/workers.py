"""The processes that run a study."""

import multiprocessing
import os
import signal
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


@contextmanager
def process_pool(workers: int) -> Iterator[Executor]:
    """Fresh processes with one BLAS thread each, as the workers already fill the cores."""
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))  # read when a worker first imports NumPy
    try:
        context = multiprocessing.get_context("spawn")
        with (
            tempfile.TemporaryDirectory(prefix="wqtheory-", ignore_cleanup_errors=True) as scratch,
            ProcessPoolExecutor(workers, context, _start_worker, (scratch,)) as pool,
        ):
            yield pool
    except BrokenExecutor:
        raise WqtheoryError(
            "a worker was killed, perhaps for want of memory; the results so far are kept, so run "
            "the command again, with fewer --workers"
        ) from None
    finally:
        for name in unset:
            del os.environ[name]


def _start_worker(scratch: str) -> None:
    tempfile.tempdir = scratch  # so that the command clears up after a worker that is ended
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback
    warnings.simplefilter("ignore", WqtheoryWarning)  # `run_study` sums them up in one
    Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    """If the command is killed outright, its workers would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
