"""A *certificate* shows that no matrix of a box meets some conditions all at once.

It is a multiplier for each condition. The conditions, times their multipliers, add up to one
condition, which its span shows to be impossible. HiGHS proposes the multipliers, and our own
`is_certificate` checks them.
"""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from wqtheory.oracle.search import highs
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import EPSILON, Floats
from wqtheory.oracle.search.sums import is_never_met

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_RECENT = 5  # certificates that are tried again before HiGHS is asked


def is_certificate(
    multipliers: Floats, slopes: "Floats | csr_array", low: Floats, high: Floats
) -> bool:
    """True only if no signs s have `low <= slopes @ s <= high`, whatever the multipliers are."""
    used = multipliers != 0
    required = multipliers[used] * np.where(multipliers > 0, low, high)[used]
    most = np.abs(multipliers @ slopes).sum()
    size = np.abs(required).sum() + (np.abs(multipliers) @ abs(slopes)).sum()
    rounding = 4 * (sum(slopes.shape) + 2) * EPSILON * size + 1e-300
    return bool(required.sum() > most + rounding)


class Refuter:
    """Working state: what is known of the conditions met so far on one box."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.never_met: dict[Hashable, bool] = {}
        self.recent: list[dict[int, float]] = []

    def refutes_one(self, condition: Condition) -> bool:
        """True only if no matrix of the box meets this condition."""
        if not condition.is_narrow:
            return not condition.can_hold
        if (key := condition.key) not in self.never_met:
            self.never_met[key] = is_never_met(condition, self.effort)
        return self.never_met[key]

    def refutes(self, named: Mapping[int, Condition]) -> bool:
        """True only if no matrix of the box meets them all.

        What refutes one order of joins often refutes the next, so multipliers are kept by edge.
        """
        if not all(condition.can_hold for condition in named.values()):
            return True
        named = {name: condition for name, condition in named.items() if condition.can_fail}
        if len(named) < 2:
            return False
        slopes = np.array([condition.function.slopes for condition in named.values()])
        low, high = np.array([condition.room for condition in named.values()]).T
        self.effort.spend(1 + slopes.size / 50_000)
        for known in self.recent:
            if is_certificate(np.array([known.get(x, 0.0) for x in named]), slopes, low, high):
                return True
        found = highs.multipliers(slopes, low, high, self.effort)
        if found is None or not is_certificate(found, slopes, low, high):
            return False
        self.recent = [dict(zip(named, found.tolist(), strict=True)), *self.recent][:_RECENT]
        return True
