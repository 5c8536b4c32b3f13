"""The processes that count. They stop in the middle of a block if they are told to."""

import _thread
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from multiprocessing.connection import wait
from threading import Event, Thread
from typing import Any, ParamSpec, TypeVar

from wqtheory.cli.workers import allowed
from wqtheory.errors import WqtheoryError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_BUSY, _STOPPED = Event(), Event()  # set only inside a worker


class BlockPool(ProcessPoolExecutor):
    """A worker is interrupted, not killed: half of a result in the pipe would hang the pool."""

    def __init__(self, workers: int) -> None:
        # A fork is ready at once, and does not run the caller's script again.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        heard, self._stop = context.Pipe(duplex=False)
        super().__init__(allowed(workers), context, _start_worker, (heard,))

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        return super().submit(_unless_stopped, fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._stop.send_bytes(b"")
        super().shutdown(wait, cancel_futures=True)

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self.shutdown()
        if isinstance(error, BrokenExecutor):
            raise WqtheoryError(
                "a worker was killed, perhaps for want of memory; run the command again, with "
                "fewer --workers or a lower --max-memory"
            ) from None


def _unless_stopped(
    fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    _BUSY.set()
    try:
        if _STOPPED.is_set():
            raise KeyboardInterrupt
        return fn(*args, **kwargs)
    finally:
        _BUSY.clear()


def _start_worker(stop: Any) -> None:  # Any: the end of a pipe has another class on Windows
    def interrupt(*_: object) -> None:
        if _BUSY.is_set() and _STOPPED.is_set():
            raise KeyboardInterrupt

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        wait([stop, parent.sentinel])
        _STOPPED.set()
        _thread.interrupt_main()
        parent.join()  # if the command is killed outright, its workers must not wait for ever
        os._exit(1)

    signal.signal(signal.SIGINT, interrupt)  # the command hears Ctrl-C, and tells the workers
    Thread(target=watch, daemon=True).start()
