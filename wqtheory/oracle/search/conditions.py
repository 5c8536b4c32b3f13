"""A *condition* is a linear function on a box, with bounds that a matching run keeps it within.

Once the order of joins is fixed, "this edge has the candidate's length" is a condition, and so is
"no other pair has a smaller criterion".
"""

from collections.abc import Hashable
from functools import cached_property
from hashlib import blake2b

from attrs import frozen

from wqtheory.oracle.search.matrices import Linear


@frozen(eq=False)
class Condition:
    function: Linear
    low: float
    high: float
    slack: float  # how far beyond a bound rounding may put the function

    @cached_property
    def room(self) -> tuple[float, float]:
        """The bounds on the sum of the slopes, each with its sign. They include the slack."""
        value = self.function.value
        return self.low - value - self.slack, self.high - value + self.slack

    @property
    def can_hold(self) -> bool:
        (low, high), radius = self.room, self.function.radius
        return low <= radius and -radius <= high

    @property
    def can_fail(self) -> bool:
        (low, high), radius = self.room, self.function.radius
        return -radius < low or high < radius

    @property
    def is_narrow(self) -> bool:
        """Whether ties that fall at random would hardly ever meet it."""
        low, high = self.room
        return high - low < self.function.deviation / 4

    @cached_property
    def key(self) -> Hashable:
        """Conditions with the same key are the same."""
        return self.room, blake2b(self.function.slopes.tobytes()).digest()
