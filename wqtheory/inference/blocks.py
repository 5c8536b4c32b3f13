"""The sets of taxa, cut into blocks for the workers and into pieces for the cache.

Taxa are numbered in sorted order. A *block* has a range of taxa for each place of a set, and stands
for the increasing choices a < b < c < d. A *piece* of it has one b, some a, and some pairs c, d.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from wqtheory.values.subsets import Indices

Block: TypeAlias = tuple[range, ...]
Sets: TypeAlias = Sequence[Indices]  # the taxa in each place; the arrays broadcast to one shape

SETS_OF_A_PIECE = 1 << 15
PAIRS_AT_A_TIME = 1 << 11
FEW_SETS = 1 << 13


def all_sets(taxa: int, size: int) -> Block:
    return tightened((range(taxa),) * size)


def tightened(block: Sequence[range]) -> Block:
    """The same sets, in ranges without idle ends. If there are no sets, a range is empty."""
    starts = accumulate((r.start for r in block), lambda before, start: max(start, before + 1))
    stops = accumulate((r.stop for r in block[::-1]), lambda after, stop: min(stop, after - 1))
    return tuple(map(range, starts, [*stops][::-1]))


def chunks(whole: range, width: int) -> list[range]:
    """As few parts as will do, of nearly equal lengths."""
    parts = -(-len(whole) // width)
    ends = [whole.start + len(whole) * i // parts for i in range(1, parts + 1)]
    return [range(start, stop) for start, stop in pairwise([whole.start, *ends])]


def halves(block: Block, place: int) -> list[Block]:
    parts = chunks(block[place], (len(block[place]) + 1) // 2)
    return [tightened((*block[:place], part, *block[place + 1 :])) for part in parts]


def number_of_sets(block: Sequence[range]) -> int:
    ways = [1] * len(block[0])  # for each taxon of a range: the ways to choose those before it
    for before, r in pairwise(block):
        below = [0, *accumulate(ways)]
        ways = [below[min(max(x - before.start, 0), len(before))] for x in r]
    return sum(ways)


def is_small(block: Block, work_for_a_set: float) -> bool:
    """Whether it is quickest taken whole, as NumPy's calls for its pieces would cost more."""
    return number_of_sets(block) * work_for_a_set <= FEW_SETS


def sets_of(block: Sequence[range]) -> Sets:
    """All of them, in the order of the table."""
    sets = [np.arange(block[0].start, block[0].stop)]
    for r in block[1:]:
        earlier, further = (sets[-1][:, None] < np.arange(r.start, r.stop)).nonzero()
        sets = [*(taxa.take(earlier) for taxa in sets), further + r.start]
    return sets


def pieces(block: Block) -> Iterator[tuple[Sets, slice]]:
    """Each piece, and which of the pairs `sets_of(block[-2:])` it has.

    Its rows differ in a, and its columns in the pair. A piece of 3-sets is a single row.
    """
    c, d = sets_of(block[-2:])
    rows = len(block[0]) if len(block) == 4 else 1
    # The pairs are the outer loop, so that what is known of a, c, d stays in the cache for every b.
    for pairs in chunks(range(len(c)), max(PAIRS_AT_A_TIME, SETS_OF_A_PIECE // rows)):
        for b in range(block[-3].start, min(block[-3].stop, c[pairs[-1]])):
            above = slice(max(pairs.start, int(c.searchsorted(b + 1))), pairs.stop)
            b_c_d = np.array([[b]]), c[None, above], d[None, above]
            if len(block) == 3:
                yield b_c_d, above
                continue
            below = range(block[0].start, min(block[0].stop, b))
            for a in chunks(below, max(1, SETS_OF_A_PIECE // (above.stop - above.start))):
                yield (np.arange(a.start, a.stop)[:, None], *b_c_d), above
