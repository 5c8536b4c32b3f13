"""The k-subsets of range(n) in lexicographic order, which numbers the rows of a count table."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.values.memory import keep_freed_memory

Indices: TypeAlias = NDArray[np.intp]


def row_of(subset: Sequence[int], n: int) -> int:
    """The number of an increasing subset: the last number, less the subsets that come later."""
    k = len(subset)
    return comb(n, k) - 1 - sum(comb(n - 1 - x, k - i) for i, x in enumerate(subset))


def rows_of(subsets: Sequence[Indices], n: int) -> Indices:
    """`row_of` for many subsets, given as one array for each position. They broadcast."""
    k = len(subsets)
    rows = np.array(comb(n, k) - 1, dtype=np.intp)
    for i, column in enumerate(subsets):
        rows = rows - _later(n, k - i).take(column)
    return rows


def subset_blocks(n: int, k: int, size: int = 1 << 15) -> Iterator[tuple[slice, list[Indices]]]:
    """All the subsets, `size` at a time: their rows, and one array for each position."""
    if n < k:
        return
    keep_freed_memory()
    # The subsets that start with x are x and a tail of the list of (k-1)-subsets.
    tails = [np.arange(n)] if k == 2 else next(subset_blocks(n, k - 1, comb(n, k - 1)))[1]
    total, ends = len(tails[0]), (comb(n, k) - _later(n, k)).tolist()
    for start in range(0, comb(n, k), size):
        stop = min(start + size, comb(n, k))
        runs = [  # for each x that starts a subset of this block, its part of the tails
            (x, slice(max(start, begin) - end + total, min(stop, end) - end + total))
            for x, (begin, end) in enumerate(pairwise([0, *ends]))
            if begin < stop and end > start
        ]
        first = np.repeat([x for x, _ in runs], [run.stop - run.start for _, run in runs])
        rest = (np.concatenate([column[run] for _, run in runs]) for column in tails)
        yield slice(start, stop), [first, *rest]


@lru_cache(64)
def _later(n: int, k: int) -> Indices:
    """For each x, how many k-subsets lie wholly above it."""
    later = np.array([comb(above, k) for above in range(n - 1, -1, -1)], dtype=np.intp)
    later.flags.writeable = False
    return later
