"""The *effort* of a verdict is a count of steps, not of seconds, so that verdicts are repeatable.

A step is about as much work as testing one join.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from attrs import define

EFFORT = 20_000  # steps for ruling runs out
PROPOSING_EFFORT = 150_000  # steps for proposing how the ties fell
FEW_TAXA, FEW_TIES = 12, 10  # a problem within both is *small*, and is searched to the end


class GaveUp(Exception):
    """The search stopped early. The message says why."""


@define
class Effort:
    """Working state of one verdict."""

    steps_left: float

    def spend(self, steps: float = 1) -> None:
        if steps > self.steps_left:
            self.steps_left = 0
            raise GaveUp("the search reached its limit of effort")
        self.steps_left -= steps

    @contextmanager
    def part(self, share: float) -> Iterator[None]:
        """Holds the rest back, so that one hard question cannot starve those after it."""
        held = 0 if self.steps_left == float("inf") else (1 - share) * self.steps_left
        self.steps_left -= held
        try:
            yield
        finally:
            self.steps_left += held
