"""A *target* is what the distance method's tree has to be like, if it is to explain the candidate.

A *span* is the least and the greatest value of something. M is the distance method.
"""

from collections.abc import Hashable, Mapping
from math import inf
from typing import TypeAlias

from attrs import frozen

from wqtheory.oracle.search.matrices import Box
from wqtheory.values import RootedTree, Tree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.tree_base import masked_edges

Span: TypeAlias = tuple[float, float]
Lengths: TypeAlias = Mapping[int, float]  # by edge, in the units of the output


@frozen
class Scale:
    """How the edges of M's tree, which are masks of taxa, become the edges of the output."""

    size: int
    rooted: bool
    rescaled: bool  # step 3 follows, so pendant lengths are thrown away

    def edge(self, mask: int) -> int:
        """The mask as a tree stores it."""
        return mask if self.rooted or not mask & 1 else mask ^ ((1 << self.size) - 1)

    def factor(self, mask: int) -> int:
        """What step 3 divides by; 0 for a length that it throws away."""
        if not self.rescaled:
            return 1
        inside, outside = mask.bit_count(), self.size - mask.bit_count()
        return outside * (inside > 1) if self.rooted else (inside - 1) * (outside - 1)


@frozen
class Target:
    """Bounds on lengths. An edge that a tree lacks has length 0."""

    scale: Scale
    bounds: Mapping[int, Span] = FrozenMap()
    needed: tuple[int, ...] = ()  # edges that the tree must have
    elsewhere: Span = (-inf, inf)  # the bounds on every other edge
    longest: int | None = None  # an edge that no other may exceed
    reaching: float = -inf  # what the longest edge must reach
    lists_all: bool = False  # one run is not enough: each different tree is wanted

    def admits(self, mask: int) -> bool:
        """Whether a tree can have this edge as well as the needed ones."""
        edge = self.scale.edge(mask)
        return all(edge & other in (0, edge, other) for other in self.needed)

    def span_of(self, mask: int) -> Span:
        """The bounds on an edge, in M's units."""
        low, high = self.bounds.get(self.scale.edge(mask), self.elsewhere)
        return low * self.scale.factor(mask), high * self.scale.factor(mask)

    def allows(self, mask: int, span: Span, slack: float) -> bool:
        """Whether some length in this span, which is in M's units, is within bounds."""
        low, high = self.span_of(mask)
        return span[0] - slack <= high and low <= span[1] + slack

    def is_met_by(self, lengths: Lengths, slack: float) -> bool:
        """The conditions that tie edges together, for a finished tree within the bounds."""
        greatest = max(lengths.values(), default=-inf)
        if self.longest is not None and lengths[self.longest] < greatest - slack:
            return False
        return greatest >= self.reaching

    def memory(self, lengths: Lengths, box: Box) -> Hashable:
        """All that will matter later about the lengths so far, to well within rounding."""
        slack, grain = box.slack, box.grain
        if self.lists_all:
            return frozenset((e, round(x / grain)) for e, x in resolved(lengths, slack).items())
        if self.reaching == -inf:
            return None
        greatest = max([self.reaching - grain, *lengths.values()])
        return round(greatest / grain, 0), round(lengths.get(self.longest or 0, 0) / grain, 0)

    def role(self, taxon: int) -> Hashable:
        """Two taxa with the same role can swap places without this target noticing."""
        pendant = {self.scale.edge(1 << i) for i in range(self.scale.size)}
        sides = tuple(edge >> taxon & 1 for edge in self.bounds if edge not in pendant)
        return sides, self.bounds.get(self.scale.edge(1 << taxon))


@frozen
class Path:
    """A *path* is a way through M that meets a target. Unless on a point, it only may."""

    joins: tuple[tuple[int, int], ...]
    lengths: Lengths


def resolved(lengths: Lengths, slack: float) -> Lengths:
    """Without the edges that are 0 but for rounding."""
    return {edge: length for edge, length in lengths.items() if abs(length) > slack}


def checked_lengths(tree: Tree | RootedTree, scale: Scale) -> dict[int, float]:
    """The lengths that M is answerable for."""
    return {m: float(x or 0) for m, x in masked_edges(tree) if scale.factor(m)}


def matching(lengths: Lengths, scale: Scale, tolerance: float, below: float = inf) -> Target:
    """Every length within the tolerance of the candidate's, and none above `below`."""
    bounds = {edge: (x - tolerance, min(x + tolerance, below)) for edge, x in lengths.items()}
    needed = tuple(edge for edge, x in lengths.items() if abs(x) > tolerance)
    return Target(scale, FrozenMap(bounds), needed, (-tolerance, min(tolerance, below)))
