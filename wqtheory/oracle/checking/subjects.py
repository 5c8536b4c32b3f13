"""What a check asks its questions of: Python functions here, and programs in files of their own."""

import traceback
from collections.abc import Callable, Mapping
from typing import Protocol

from attrs import frozen

from wqtheory.oracle.checking.stages import Case

RESTART_COST, HANG_COST = 20, 400


class NoAnswer(Exception):
    """An error, a crash, a hang or garbage. `cost` is how many plain cases that was worth."""

    def __init__(self, reason: str, cost: int = 1, trace: str | None = None) -> None:
        super().__init__(reason)
        self.cost, self.trace = cost, trace


class OutOfTime(NoAnswer):
    def __init__(self, reason: str) -> None:
        super().__init__(reason, HANG_COST)


class Subject(Protocol):
    def answer(self, case: Case, timeout: float) -> object:
        """The candidate. Raises `NoAnswer`, or `NotImplementedError` to decline the case."""


@frozen
class Functions:
    """Nothing can interrupt a function, so it has no timeout."""

    by_stage: Mapping[str, Callable[..., object]]

    def answer(self, case: Case, timeout: float) -> object:
        try:
            return self.by_stage[case.stage](case.argument, **case.options)
        except NotImplementedError:
            raise
        except Exception as error:
            theirs = error.__traceback__ and error.__traceback__.tb_next
            trace = "".join(traceback.format_exception(type(error), error, theirs)).rstrip()
            reason = f"the function raised {type(error).__name__}: {error}"
            raise NoAnswer(reason, trace=trace) from error
