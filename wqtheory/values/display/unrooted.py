"""Where the nodes of a tree go when none of them is a root.

The tree starts as a fan (the equal-angle method), and its subtrees then turn into the free room
(the equal-daylight method).
"""

from cmath import rect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import tau

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from wqtheory.values.display.layout import Branch

_NAME_ROOM = 40
_SHORTEST = 0.01  # an edge of length 0 must still have a direction


def _fanned_out(branches: Sequence[Branch], shares: Mapping[int, float]) -> dict[int, complex]:
    """A direction for each edge, such that no two edges cross whatever their lengths.

    Each leaf gets its share of the full circle, and an edge points to the middle of its leaves'.
    """
    below = defaultdict(float, shares)
    for branch in reversed(branches):
        below[branch.parent] += below[branch.mask]
    whole, passed, directions = sum(shares.values()), 0.0, {}
    for branch in branches:
        directions[branch.mask] = rect(1, tau * (passed + below[branch.mask] / 2) / whole)
        passed += shares.get(branch.mask, 0)
    return directions


def diameter(branches: Sequence[Branch]) -> float:
    """The longest path between two taxa, in the units of `Branch.end`."""
    deepest, longest = dict[int, float](), 0.0
    for branch in reversed(branches):
        reach = deepest.get(branch.mask, 0) + branch.end - branch.start
        longest = max(longest, reach + deepest.get(branch.parent, 0))
        deepest[branch.parent] = max(reach, deepest.get(branch.parent, 0))
    return longest


def first_places(branches: Sequence[Branch], scale: float) -> dict[int, complex]:
    """Equal angles, and then wider ones for the leaves near the middle, where room is short."""
    shares = {b.mask: 1.0 for b in branches if b.name is not None}
    for _ in range(3):
        directions, places = _fanned_out(branches, shares), {branches[0].parent: 0j}
        for b in branches:
            length = max(scale * (b.end - b.start), _SHORTEST)
            places[b.mask] = places[b.parent] + length * directions[b.mask]
        middle = sum(places.values()) / len(places)
        shares = {leaf: 1 / (abs(places[leaf] - middle) + _NAME_ROOM) for leaf in shares}
    return places


def with_more_daylight(
    branches: Sequence[Branch],
    places: Mapping[int, complex],
    outlines: Mapping[int, Sequence[complex]],
) -> dict[int, complex]:
    """The places after one round of equal daylight. A leaf carries the outline of its name."""
    index, points = {node: i for i, node in enumerate(places)}, list(places.values())
    path = [index[branches[0].parent]]
    tour = path.copy()
    for branch in branches:
        while path[-1] != index[branch.parent]:
            path.pop()
            tour.append(path[-1])
        path.append(index[branch.mask])
        outline = outlines.get(branch.mask, ())
        tour += [path[-1], *range(len(points), len(points) + len(outline))]
        tour += path[-1:] if outline else []
        points += outline
    moving, around = np.array(points), np.array([*tour, *reversed(path[1:-1])])
    for node in places:
        if node not in outlines:
            _share_daylight(moving, around, index[node])
    return dict(zip(places, map(complex, moving), strict=False))


def levelled(branches: Sequence[Branch], places: Mapping[int, complex]) -> dict[int, complex]:
    """The same shape, turned so that trees of one topology face the same way.

    With all edges equally long, the long axis would be level and the first taxon at the upper left.
    """
    points, guide = _centred(places), _centred(_equal_edges(branches))
    guide *= np.exp(-0.5j * np.angle(np.sum(guide**2).round(6) + 0j))
    points *= np.exp(1j * np.angle(np.vdot(points, guide)))
    first = guide[list(places).index(1)]
    across, down = (-1 if x > 1e-6 else 1 for x in (first.real, first.imag))
    return dict(zip(places, map(complex, across * points.real, down * points.imag), strict=True))


def fixed_directions(branches: Sequence[Branch]) -> dict[int, complex]:
    """A direction for each edge of a tree whose lengths will change. No two edges ever cross."""
    places = levelled(branches, _equal_edges(branches))
    return {b.mask: places[b.mask] - places[b.parent] for b in branches}


def _equal_edges(branches: Sequence[Branch]) -> dict[int, complex]:
    return first_places([evolve(b, start=0, end=1) for b in branches], 1)


def _centred(places: Mapping[int, complex]) -> NDArray[np.complex128]:
    middle = sum(places.values()) / len(places)
    return np.array([place - middle for place in places.values()])


def _share_daylight(points: NDArray[np.complex128], tour: NDArray[np.intp], node: int) -> None:
    """Turn the subtrees about a node until the gaps that one sees between them are equal.

    `tour` walks once around the tree. Each subtree keeps a sector to itself, so none can cross.
    """
    tour = np.roll(tour, -int(np.argmax(tour == node)))
    subtrees = [part[1:] for part in np.split(tour, np.flatnonzero(tour == node)[1:])]
    sectors = [np.unwrap(np.angle(points[part] - points[node])) for part in subtrees]
    gap = (tau - sum(np.ptp(sector) for sector in sectors)) / len(sectors)
    if gap <= 0:
        return
    start = sectors[0].min()
    for part, sector in zip(subtrees, sectors, strict=True):
        turn = np.exp(1j * (start - sector.min()))
        points[part] = points[node] + turn * (points[part] - points[node])
        start += np.ptp(sector) + gap
