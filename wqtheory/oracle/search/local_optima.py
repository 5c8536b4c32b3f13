"""Whether balanced minimum evolution may stop at a given tree, on some matrix of a box.

A local search may stop at any binary tree that no NNI shortens. For a given tree, each length and
each NNI's gain is linear in the matrix.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from math import inf

import numpy as np

from wqtheory.builders.minimum_evolution import local_optimum
from wqtheory.builders.nj import joined_edges
from wqtheory.builders.whole_numbers import in_whole_units
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.matrices import Box, Floats, Form
from wqtheory.oracle.search.subtrees import Edges, branches
from wqtheory.oracle.search.target import Path, Target
from wqtheory.values import DistanceMatrix


class BinaryTree:
    """Some binary tree that has these edges."""

    def __init__(self, edges: Iterable[int], size: int) -> None:
        unions = (node for below in branches(edges, size).values() for node in accumulate(below))
        self.size, self.nodes = size, branches(unions, size)
        self.forms = list(self._forms())

    def path(self, box: Box, target: Target, tolerance: float) -> Path | None:
        """Its lengths; None if on no matrix of the box is it an optimum that meets the target."""
        if not all(map(target.admits, self.nodes)):
            return None
        scale, lengths = target.scale, {}
        for edge, length, gains in self.forms:
            if scale.factor(edge):
                span = box.span(length)
                if not target.allows(edge, span, box.slack):
                    return None
                lengths[edge] = span[0] / scale.factor(edge)
            if any(box.span(gain)[0] > tolerance + box.slack for gain in gains):
                return None
        met = not box.is_point or target.is_met_by(lengths, box.slack)
        return Path((), lengths) if met else None

    def conditions(self, box: Box, target: Target, tolerance: float) -> Iterator[Condition]:
        """That each length is within the target's bounds, and that no NNI gains."""
        for edge, length, gains in self.forms:
            if target.scale.factor(edge):
                yield Condition(box.linear(length), *target.span_of(edge), box.slack)
            yield from (Condition(box.linear(gain), -inf, tolerance, box.slack) for gain in gains)

    def _forms(self) -> Iterator[tuple[int, Form, list[Form]]]:
        """Each edge, its balanced length, and what each of its two NNIs would take off the tree."""
        top, unit = (1 << self.size) - 2, np.eye(self.size)
        down: dict[int, Floats] = {}  # a subtree's weights on its taxa: its halves weigh the same
        for node, below in self.nodes.items():
            down[node] = (
                (down[below[0]] + down[below[1]]) / 2 if below else unit[node.bit_length() - 1]
            )
        beyond = {top: (unit[0], unit[0])}  # the two halves of the far side of each edge
        for node, below in reversed(self.nodes.items()):
            c, d = beyond[node]
            a, b = (down[below[0]], down[below[1]]) if below else (down[node], down[node])
            beyond |= {x: (down[node ^ x], (c + d) / 2) for x in below}
            # A taxon counts as two halves at distance 0, so one formula serves every edge.
            length = [(1 / 4, a + b, c + d), (-1 / 2, a, b), (-1 / 2, c, d)]
            swaps = [(c, d), (d, c)] if below and node != top else []
            now = [(1 / 4, a, b), (1 / 4, c, d)]
            yield node, length, [[*now, (-1 / 4, a, x), (-1 / 4, b, y)] for x, y in swaps]


def descents(distances: Floats, start: BinaryTree) -> Iterator[Edges]:
    """Where our own search stops, from the NJ tree and from this one."""
    names, everything = [f"{i:06}" for i in range(start.size)], (1 << start.size) - 1
    matrix, _ = in_whole_units(DistanceMatrix(names, distances))
    for edges in (joined_edges(matrix), start.nodes):
        found = local_optimum(matrix, edges).edges
        yield tuple(sorted(edge ^ everything if edge & 1 else edge for edge in found))
