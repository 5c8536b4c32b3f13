"""Short vectors and close vectors of a lattice, whose basis is the rows of a matrix.

The reduction is the parallel form of LLL with deep insertions (Ling, Mow and Howgrave-Graham 2013):
sort the basis, shorten each vector by those before it, and repeat.
"""

import numpy as np

from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import Floats
from wqtheory.values.subsets import Indices


def reduced(basis: Floats, rounds: int, effort: Effort) -> tuple[Floats, Floats]:
    """The whole combinations that give a shorter basis, and that basis as a lower triangle."""
    size = len(basis)
    combinations = _by_pairs(basis, effort)
    for _ in range(rounds):
        effort.spend(size / 8 + size**2 / 2500 + size**3 / 1e6)
        order, triangle = _sorted_triangle(combinations @ basis)
        change, triangle, subtractions = _size_reduced(triangle)
        combinations = change @ combinations[order]
        if subtractions <= size // 10:
            break
    return combinations, triangle


def _by_pairs(basis: Floats, effort: Effort) -> Floats:
    """A cheap start: all at once, each vector is shortened by the best of the shorter ones."""
    size = len(basis)
    combinations, gram = np.eye(size), basis @ basis.T
    for _ in range(10):
        effort.spend(0.5 + size**2 / 10_000)
        norms = gram.diagonal().copy()
        rank = np.argsort(np.argsort(norms, kind="stable"))
        times = np.rint(gram / norms)
        gains = times * (2 * gram - times * norms) * (rank[:, None] > rank)
        (i,) = np.nonzero(gains.max(axis=1) > 1e-4 * norms)
        j = gains[i].argmax(axis=1)
        combinations[i] -= times[i, j, None] * combinations[j]
        if len(i) <= size // 50:
            break
        vectors = combinations @ basis
        gram = vectors @ vectors.T
    return combinations


def _sorted_triangle(basis: Floats) -> tuple[Indices, Floats]:
    """Cholesky's triangle, always going on with the vector that is nearest to those before."""
    gram, size = basis @ basis.T, len(basis)
    gram[range(size), range(size)] *= 1 + 1e-12  # so that rounding leaves every pivot positive
    order, columns, left = np.empty(size, np.intp), np.zeros((size, size)), gram.diagonal().copy()
    for k in range(size):
        i = order[k] = left.argmin()
        pivot = np.sqrt(left[i])
        columns[k] = (gram[i] - columns[:k, i] @ columns[:k]) / pivot
        columns[k, order[:k]] = 0
        left -= columns[k] ** 2
        left[i] = np.inf
    return order, columns.T[order]


def _size_reduced(triangle: Floats) -> tuple[Floats, Floats, int]:
    size, subtractions = len(triangle), 0
    both = np.hstack([np.eye(size), triangle / triangle.diagonal()])
    for j in range(size - 2, -1, -1):
        times = np.rint(0.999 * both[j + 1 :, size + j])  # or a half would go back and forth
        (i,) = times.nonzero()
        if len(i):
            both[j + 1 + i] -= times[i, None] * both[j]
            subtractions += len(i)
    return both[:, :size], both[:, size:] * triangle.diagonal(), subtractions


def rounded_off(triangle: Floats, points: Floats) -> Floats:
    """For each point, whole z that make `point + z @ triangle` short, by Babai's rounding."""
    z = np.zeros(points.shape)
    for j in reversed(range(len(triangle))):
        z[:, j] = -np.rint((points[:, j] + z[:, j + 1 :] @ triangle[j + 1 :, j]) / triangle[j, j])
    return z


def closest(triangle: Floats, point: Floats, width: int) -> Floats:
    """The best `width` such z for one point, as far as a beam of that width finds them."""
    z, costs = np.zeros((1, len(triangle))), np.zeros(1)
    for j in reversed(range(len(triangle))):
        ideal = -(point[j] + z[:, j + 1 :] @ triangle[j + 1 :, j]) / triangle[j, j]
        options = np.floor(ideal) + [[0], [1]]  # noqa: RUF005 (an array, not a list)
        costs = (costs + ((options - ideal) * triangle[j, j]) ** 2).ravel()
        best = np.argsort(costs, kind="stable")[:width]
        z, costs = z[best % len(z)], costs[best]
        z[:, j] = options.ravel()[best]
    return z


def within(point: Floats, moves: Floats, low: Floats, high: Floats, steps: int) -> Floats | None:
    """The point after some moves, forwards or back, that bring it within the bounds.

    Each step takes the best move. If none helps, the bounds that are broken gain weight.
    """
    moves, point, weights = np.vstack([moves, -moves]), point.copy(), np.ones(len(point))
    i, j = np.nonzero(np.abs(moves) > 1e-3)
    changes, lows, highs = moves[i, j], low[j], high[j]
    for _ in range(steps):
        broken = np.abs(point - np.clip(point, low, high))
        if not broken.any():
            return point
        after = point[j] + changes
        worse = np.abs(after - np.clip(after, lows, highs)) - broken[j]
        costs = np.bincount(i, weights[j] * worse, len(moves))
        if costs.min() < -1e-9:
            point += moves[costs.argmin()]
        else:
            weights += broken > 0
    return None
