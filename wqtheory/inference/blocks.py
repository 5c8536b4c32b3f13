"""The sets of taxa, cut into boxes.

Taxa are numbered in sorted order. A *box* has a range for each place of a set, and stands for its
increasing choices a < b < c < d. Arrays have a cell for every choice, so that NumPy can broadcast.
A *block* is a box that is one task for a worker, and a *piece* is a box that fits the cache.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import accumulate, pairwise, product
from math import prod
from operator import and_
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.values.subsets import Indices

Box: TypeAlias = tuple[range, ...]

CELLS_OF_A_PIECE = 1 << 15
_THIN = 8  # the most taxa in a middle range of a piece; more would waste cells beside a = b


def all_sets(taxa: int, size: int) -> Box:
    return tightened((range(taxa),) * size)


def tightened(box: Sequence[range]) -> Box:
    """The same sets, in ranges without idle ends. If there are no sets, a range is empty."""
    starts = accumulate((r.start for r in box), lambda before, start: max(start, before + 1))
    stops = accumulate((r.stop for r in box[::-1]), lambda after, stop: min(stop, after - 1))
    return tuple(map(range, starts, [*stops][::-1]))


def chunks(whole: range, width: int) -> list[range]:
    """As few parts as will do, of nearly equal lengths."""
    parts = -(-len(whole) // width)
    ends = [whole.start + len(whole) * i // parts for i in range(1, parts + 1)]
    return [range(start, stop) for start, stop in pairwise([whole.start, *ends])]


def divided(box: Box, widths: Sequence[int]) -> Iterator[Box]:
    """Boxes no wider than this, which hold each set once. The middle ranges are cut first."""
    for middle in product(*map(chunks, box[1:-1], widths[1:-1])):
        first, *inner, last = tightened((box[0], *middle, box[-1]))
        for ends in product(chunks(first, widths[0]), chunks(last, widths[-1])):
            if all(part := tightened((ends[0], *inner, ends[1]))):
                yield part


def middle_widths(block: Box) -> tuple[int, ...]:
    """How wide the middle ranges of a piece are. The outer ones are those of the block."""
    rows = max(1, CELLS_OF_A_PIECE // (len(block[0]) * len(block[-1]) or 1))
    if len(block) == 3:
        return (rows,)
    third = min(_THIN, max(rows, 4))
    return min(_THIN, max(1, 2 * rows // third)), third


def pieces(block: Box) -> Iterator[Box]:
    return divided(block, (len(block[0]), *middle_widths(block), len(block[-1])))


def cells(box: Box) -> int:
    return prod(map(len, box))


def number_of_sets(box: Box) -> int:
    taxa = np.arange(max(0, *(r.stop for r in box)))
    starts_below = np.ones(len(taxa), np.int64)  # for each taxon: the ways to come up to it
    for r in box:
        ways = starts_below * ((r.start <= taxa) & (taxa < r.stop))
        starts_below = ways.cumsum() - ways
    return int(ways.sum())


def grid(box: Box) -> list[Indices]:
    """The taxa of each place, along an axis of their own."""
    return [
        np.arange(r.start, r.stop).reshape(-1, *[1] * (len(box) - 1 - place))
        for place, r in enumerate(box)
    ]


def increasing(box: Box) -> NDArray[np.bool_]:
    """Which cells are sets."""
    return reduce(and_, (x < y for x, y in pairwise(grid(box))))


def slices(box: Sequence[range], within: Sequence[range]) -> tuple[slice, ...]:
    """Where a box lies in the array of a larger one."""
    return tuple(
        slice(r.start - outer.start, r.stop - outer.start)
        for r, outer in zip(box, within, strict=True)
    )
