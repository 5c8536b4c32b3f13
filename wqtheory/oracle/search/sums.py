"""The values that one linear function takes on a box, if they are few enough to list.

With few genes the ties have few weights, so that most numbers within a length's span are never
taken. The slopes are dealt into two halves, and the sums of each half are listed.
"""

from math import log

import numpy as np

from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import EPSILON, Floats

MOST_SUMS = 10_000  # in one half
MOST_SIZES = 200  # different sizes of slopes


def is_never_met(condition: Condition, effort: Effort) -> bool:
    """True only if no choice meets the condition."""
    found = _meetings(condition, 0, effort)
    return found is not None and found[0] == 0


def chance_of(condition: Condition, effort: Effort) -> float | None:
    """About how often ties that fall at random meet it. None if there are too many sums."""
    found = _meetings(condition, 1e-9, effort)
    return None if found is None else found[1]


def _meetings(condition: Condition, rarest: float, effort: Effort) -> tuple[int, float] | None:
    """How many pairs of sums may meet it, and their chance. Sums below `rarest` are left out."""
    (low, high), sizes = condition.room, np.abs(condition.function.slopes)
    radius = condition.function.radius
    grid = max((high - low) / 4096, 8 * EPSILON * radius)  # numbers in one step of it are merged
    _, first, which, counts = np.unique(
        np.rint(sizes / condition.slack * 64),
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    if len(counts) > MOST_SIZES or not np.isfinite(grid):
        return None
    halves = [(np.zeros(1), np.ones(1))] * 2
    for size, count in zip(sizes[first][::-1], counts[::-1].tolist(), strict=True):
        if size > 0:
            halves.sort(key=lambda half: len(half[0]))
            steps, chances = _binomial(count, rarest)
            if len(steps) * len(halves[0][0]) > 20 * MOST_SUMS:
                return None
            effort.spend(0.3 + len(steps) * len(halves[0][0]) / 3000)
            halves[0] = _added(halves[0], (size * steps, chances), grid, rarest)
            if len(halves[0][0]) > MOST_SUMS:
                return None
    # What taking one size for its like, and each merger of sums, may have moved a sum by.
    moved = 2 * float(np.abs(sizes - sizes[first][which]).sum()) + 2 * grid * (len(counts) + 1)
    (left, left_chances), (right, right_chances) = halves
    start = np.searchsorted(right, low - moved - left, "left")
    stop = np.searchsorted(right, high + moved - left, "right")
    below = np.concatenate([[0], np.cumsum(right_chances)])
    return int((stop - start).sum()), float(left_chances @ (below[stop] - below[start]))


def _binomial(count: int, rarest: float) -> tuple[Floats, Floats]:
    """The sums of `count` signs, and their chances."""
    plus = np.arange(count + 1.0)
    ways = np.concatenate([[0], np.cumsum(np.log((count - plus[:-1]) / plus[1:]))])
    chances = np.exp(ways - count * log(2))
    return (2 * plus - count)[chances >= rarest], chances[chances >= rarest]


def _added(
    a: tuple[Floats, Floats], b: tuple[Floats, Floats], grid: float, rarest: float
) -> tuple[Floats, Floats]:
    """The sums of a number from each list, in rising order, with their chances."""
    sums, chances = np.add.outer(b[0], a[0]).ravel(), np.outer(b[1], a[1]).ravel()
    _, first, which = np.unique(np.rint(sums / grid), return_index=True, return_inverse=True)
    totals = np.bincount(which, chances).astype(np.float64)
    return sums[first][totals >= rarest], totals[totals >= rarest]
