"""The edge of the oracle: a program that speaks the protocol, on its standard streams."""

import subprocess
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Thread
from typing import IO, Self

from wqtheory.command_lines import startable
from wqtheory.errors import WqtheoryError
from wqtheory.oracle.checking import protocol
from wqtheory.oracle.checking.stages import Case, Declaration
from wqtheory.oracle.checking.subjects import RESTART_COST, NoAnswer, OutOfTime
from wqtheory.processes import kill_with_descendants

_LONGEST_LINE = 1 << 27


class Program:
    """Started when first needed, and again after any fault that could leave it out of step."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command, self.timeout = list(command), timeout
        self.process: _Process | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def start(self) -> Declaration:
        self.process = _Process(self.command)
        try:
            return protocol.declaration_from(protocol.parsed_object(self._line(self.timeout)))
        except WqtheoryError as error:
            self._stop()
            raise NoAnswer(f"the program's first line is no declaration: {error}") from None

    def answer(self, case: Case, timeout: float) -> object:
        if self.process is None:
            self.start()
        assert self.process is not None
        self.process.send(protocol.request_line(case))
        try:
            response = protocol.parsed_object(self._line(timeout))
            if len(response.keys() & {"result", "error", "skip"}) != 1:
                raise WqtheoryError('a response has one of "result", "error" and "skip"')
        except WqtheoryError as error:
            self._stop()
            raise NoAnswer(
                f'the program wrote garbage, not {{"result": ...}}: {error}', RESTART_COST
            ) from None
        if "skip" in response:
            raise NotImplementedError(response["skip"])
        if "error" in response:
            raise NoAnswer(f"the program reported an error: {str(response['error'])[:500]}")
        try:
            return protocol.candidate_from(case, response["result"])
        except WqtheoryError as error:
            raise NoAnswer(f"the program's result cannot be read: {error}") from None

    def _line(self, seconds: float) -> str:
        assert self.process is not None
        process = self.process
        try:
            line = process.lines.get(timeout=seconds)
        except Empty:
            self._stop(patience=0)
            raise OutOfTime(
                f"the program wrote no line within {seconds:g} s (does it flush its output?)"
                f"{process.last_words()}"
            ) from None
        if line:
            return line.decode("utf-8-sig", errors="replace")
        self._stop()
        status = process.child.returncode
        ending = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        raise NoAnswer(
            f"the program {ending} before it answered{process.last_words()}", RESTART_COST
        )

    def _stop(self, patience: float = 1) -> None:
        if self.process is not None:
            process, self.process = self.process, None
            process.end(patience)


class _Process:
    """A child in a session of its own. A thread serves each pipe, so none can block us."""

    def __init__(self, command: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self.child = subprocess.Popen(
                startable(command), stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise WqtheoryError(f"cannot start {command[0]!r}: {error.strerror}") from None
        self.ended = False
        self.lines: Queue[bytes] = Queue(maxsize=2)
        self.requests: Queue[bytes] = Queue()
        self.errors: deque[bytes] = deque(maxlen=5)
        self.threads = [
            _serving(self.child.stdin, self._write),
            _serving(self.child.stdout, self._read),
            _serving(self.child.stderr, self._listen),
        ]

    def send(self, line: str) -> None:
        self.requests.put(line.encode() + b"\n")

    def last_words(self) -> str:
        text = b"".join(self.errors.copy()).decode(errors="replace").strip()
        return f"; its standard error ends: {text[-500:]!r}" if text else ""

    def end(self, patience: float) -> None:
        """Close its input, give it a moment, then kill it and all that it started."""
        self.ended = True
        self.requests.put(b"")
        try:
            with suppress(subprocess.TimeoutExpired):
                self.child.wait(patience)
        finally:
            kill_with_descendants(self.child)
        for thread in self.threads:
            thread.join(1)

    def _write(self, pipe: IO[bytes]) -> None:
        for request in iter(self.requests.get, b""):
            pipe.write(request)
            pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        line = b"\n"
        while line and not self.ended:
            line = pipe.readline(_LONGEST_LINE)
            while (line.strip() or not line) and not self.ended:  # blank lines are passed over
                with suppress(Full):
                    self.lines.put(line, timeout=0.1)
                    break

    def _listen(self, pipe: IO[bytes]) -> None:
        while line := pipe.readline(500):
            self.errors.append(line)


def _serving(pipe: IO[bytes] | None, serve: Callable[[IO[bytes]], None]) -> Thread:
    def run() -> None:
        assert pipe is not None
        with suppress(OSError), pipe:  # a broken pipe shows as the end of the output
            serve(pipe)

    thread = Thread(target=run, daemon=True)
    thread.start()
    return thread
