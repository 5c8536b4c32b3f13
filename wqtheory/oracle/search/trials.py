"""Proposals by trial, for a level of the recursion that divides.

There the candidate shows one edge and nothing else of NJ's tree, and the length of that edge may
depend on a rare order of joins. So NJ is run on many choices at once, and those that come nearest
are varied again and again.
"""

from collections.abc import Iterator

import numpy as np

from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import Box, Choice, Floats
from wqtheory.oracle.search.target import Target

_ROUNDS, _TRIALS, _KEPT = 60, 512, 48
_MOST_NUMBERS = 1 << 22  # in one array


def tried_choices(box: Box, target: Target, effort: Effort) -> Iterator[Choice]:
    """Choices for which the target's longest edge seems to be the longest, and within bounds."""
    from scipy.sparse import csr_array

    assert target.longest is not None
    rng, n, ties = np.random.default_rng(0), len(box.centre), len(box.cells)
    rows = np.repeat(np.arange(ties), box.cells.shape[1])
    changes = csr_array((box.half_changes.ravel(), (rows, box.cells.ravel())), (ties, n * n))
    trials = max(1, min(_TRIALS, _MOST_NUMBERS // max(ties, n * n)))
    kept, kept_misses = np.empty((0, ties)), np.empty(0)
    signs = rng.choice([-1.0, 1.0], (trials, ties))
    for _ in range(_ROUNDS):
        effort.spend(n + trials * (n**3 + 20 * ties) / 50_000)
        upper = np.asarray(signs @ changes).reshape(trials, n, n)
        misses = _misses(box.centre + upper + upper.swapaxes(1, 2), target.longest, target)
        if misses.min() <= box.slack:
            yield (signs[misses.argmin()] + 1) / 2
        kept, kept_misses = np.vstack([signs, kept]), np.concatenate([misses, kept_misses])
        best = np.unique(np.round(kept_misses, 10), return_index=True)[1][:_KEPT]
        kept, kept_misses = kept[best], kept_misses[best]
        chance = (ties / 2) ** rng.random((trials, 1)) / ties  # from one switch to half of them
        signs = rng.choice(kept, trials) * np.where(rng.random((trials, ties)) < chance, -1, 1)


def _misses(matrices: Floats, edge: int, target: Target) -> Floats:
    """For each matrix: how far NJ's edge is out of bounds, plus how far it is from the longest."""
    d, n = matrices, matrices.shape[1]
    each, sizes = np.arange(len(d)), np.ones((len(d), n), np.intp)
    inside = np.tile([edge >> i & 1 for i in range(n)], (len(d), 1))  # a node's taxa on that side
    length, longest = np.full(len(d), -1.0), np.zeros(len(d))
    for r in range(n, 2, -1):
        sums = d.sum(axis=2)
        criteria = (r - 2) * d - sums[:, :, None] - sums[:, None, :]
        criteria[:, np.tri(r, dtype=bool)] = np.inf
        i, j = np.divmod(criteria.reshape(len(d), -1).argmin(axis=1), r)
        for u, v in [(i, j), (j, i), (3 - i - j, i)][: 3 if r == 3 else 2]:
            size, within = sizes[each, u], inside[each, u]
            factor = (size - 1) * (n - size - 1)
            above = d[each, u, v] / 2 + (sums[each, u] - sums[each, v]) / (2 * (r - 2))
            above = np.where(factor > 0, above / np.maximum(factor, 1), 0)
            is_side = (within == size) & (size == edge.bit_count())
            is_other_side = (within == 0) & (size == n - edge.bit_count())
            length = np.where(is_side | is_other_side, above, length)
            longest = np.maximum(longest, above)
        # The new node takes the place of i, and the last node that of j.
        d[each, i] = d[each, :, i] = (d[each, i] + d[each, j] - d[each, i, j, None]) / 2
        d[each, j] = d[:, -1]
        d[each, :, j] = d[:, :, -1]
        d = d[:, :-1, :-1]
        for column in (sizes, inside):
            column[each, i] += column[each, j]
            column[each, j] = column[:, r - 1]
    low, high = target.bounds[edge]
    return np.asarray(np.abs(length - np.clip(length, low, high)) + longest - length)
