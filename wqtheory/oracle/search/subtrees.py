"""The binary trees at which balanced minimum evolution may stop, built from the leaves up.

A tree hangs from its first taxon. Seen from a subtree, the rest of the tree is a vector w of
weights on the other taxa, and the length and NNI gains of each edge inside are linear in w. A
subtree is dropped when one of them is out of bounds for every w.
"""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations
from math import inf
from typing import TypeAlias

import numpy as np
from attrs import frozen

from wqtheory.oracle.search.effort import Effort, GaveUp
from wqtheory.oracle.search.matrices import Box, Floats
from wqtheory.oracle.search.target import Target
from wqtheory.values.masks import children_of

MOST_BRANCHES = 11  # below one node: all that 12 taxa can have. The work grows like 3 to this power
MOST_SUBTREES = 250_000  # at a time, to bound the memory

Edges: TypeAlias = tuple[int, ...]


class TooManySubtrees(GaveUp):
    pass


def branches(edges: Iterable[int], size: int) -> dict[int, list[int]]:
    """The children of each node of the tree with these edges, children first."""
    nodes = children_of([*edges, (1 << size) - 2], [""] * size)
    return {node: below for node, below in nodes.items() if not node & 1}


@frozen(eq=False)
class Subtrees:
    """Rooted binary trees on the same taxa."""

    mask: int
    edges: list[Edges]  # [tree]: those below its top that have bounds
    halves: Floats  # [tree, half, taxon]: the weights in each half; a taxon is both of its halves
    excess: Floats  # [tree, edge, bound, taxon]: if this times w is positive, the bound is broken


def possible_optima(box: Box, target: Target, tolerance: float, effort: Effort) -> list[Edges]:
    """For each local optimum that meets the target on the box, it or one with the same output."""
    size = len(box.centre)
    nodes = branches(target.needed, size)
    if (most := max(map(len, nodes.values()))) > MOST_BRANCHES:
        raise GaveUp(f"a local search may have resolved a node with {most + 1} edges in any way")
    grower = _Grower(box, target, tolerance)
    grown = {
        1 << i: Subtrees(1 << i, [()], np.array([[unit, unit]]), np.zeros((1, 0, 4, size)))
        for i, unit in enumerate(np.eye(size))
    }
    held = 0
    for below in nodes.values():
        for mask, divisions in _unions(below):
            pairs = [(grown[a], grown[b]) for a, b in divisions if a in grown and b in grown]
            parts, fresh = [], 0
            for a, b in pairs:
                joins = len(a.edges) * len(b.edges)
                if held + fresh + joins > MOST_SUBTREES:
                    raise TooManySubtrees("a local search may have stopped at too many trees")
                effort.spend(1 + joins // 100)
                if (part := grower.joined(a, b)).edges:
                    parts.append(part)
                    fresh += len(part.edges)
            if parts:
                grown[mask] = grower.distinct(parts)
                held += len(grown[mask].edges)
    top = (1 << size) - 2
    return grown[top].edges if top in grown else []


def _unions(parts: list[int]) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """Each union of two or more parts, the smallest first, with the ways to divide it in two."""
    for count in range(2, len(parts) + 1):
        for chosen in combinations(parts, count):
            whole = sum(chosen)
            sides = (sum(side) for k in range(1, count) for side in combinations(chosen[1:], k))
            yield whole, [(side, whole ^ side) for side in sides]


class _Grower:
    def __init__(self, box: Box, target: Target, tolerance: float) -> None:
        self.box, self.target, self.tolerance = box, target, tolerance
        self.matrices = np.array([box.centre, box.reach])
        self.grain = box.grain

    def joined(self, a: Subtrees, b: Subtrees) -> Subtrees:
        """Each tree of `a` joined to each of `b`, but for those that no w keeps within bounds."""
        outside = self._outside(a.mask | b.mask)
        in_a, in_b = self._beside(a, b, outside), self._beside(b, a, outside).swapaxes(0, 1)
        excess = np.concatenate([in_a, in_b], axis=2)
        i, j = np.nonzero((_least(excess[..., outside]) <= 0).all(axis=(2, 3)))
        new_a, new_b = ((x.mask,) if self.target.scale.factor(x.mask) else () for x in (a, b))
        edges = [a.edges[x] + new_a + b.edges[y] + new_b for x, y in zip(i, j, strict=True)]
        halves = np.stack([a.halves[i].mean(axis=1), b.halves[j].mean(axis=1)], axis=1)
        return Subtrees(a.mask | b.mask, edges, halves, excess[i, j])

    def _beside(self, trees: Subtrees, siblings: Subtrees, outside: list[int]) -> Floats:
        """[tree, sibling, edge, bound, taxon]: the excess, now that the sibling is half of w."""
        c = siblings.halves.mean(axis=1)
        known = np.einsum("tebx,sx->tseb", trees.excess, c)
        inside: Floats = (trees.excess[:, None] + known[..., None]) / 2
        if not self.target.scale.factor(trees.mask):
            return inside
        return np.concatenate([inside, self._top_edge(trees, c, outside)[:, :, None]], axis=2)

    def _top_edge(self, trees: Subtrees, c: Floats, outside: list[int]) -> Floats:
        """[tree, sibling, bound, taxon]: the excess of the edge ab|cw, at its least on the box."""
        a, b = trees.halves.swapaxes(0, 1)
        from_a, from_b, from_c = a @ self.matrices, b @ self.matrices, c @ self.matrices
        # Each is the sum of two distances: at the centre of the box, and how far it can move.
        ab_cw = (from_a * b).sum(axis=2)[..., None, None] + from_c[:, None]
        ac_bw = (from_a @ c.T)[..., None] + from_b[:, :, None]
        bc_aw = (from_b @ c.T)[..., None] + from_a[:, :, None]
        gains = (ab_cw[0] - np.array([ac_bw[0], bc_aw[0]])) / 4
        doubts = (ab_cw[1] + np.array([ac_bw[1], bc_aw[1]])) / 4
        length, doubt = -gains.sum(axis=0), doubts.sum(axis=0)

        low, high = self.target.span_of(trees.mask)
        limit = self.tolerance if trees.mask.bit_count() > 1 else inf  # a pendant edge has no NNI
        beyond = [*(gains - doubts - limit), length - doubt - high, low - length - doubt]
        excess: Floats = np.stack(beyond, axis=2) - self.box.slack
        excess[excess == -inf] = 0
        if low <= 0 <= high:  # an edge that is sure to be contracted leaves no trace
            excess[(np.abs(gains) + doubts)[..., outside].max(axis=(0, 3)) < self.grain] = 0
        return excess

    def distinct(self, parts: list[Subtrees]) -> Subtrees:
        """One of each set of trees that the rest cannot tell apart, such as those of a star."""
        mask, edges = parts[0].mask, [edges for part in parts for edges in part.edges]
        halves = np.concatenate([part.halves for part in parts])
        excess = np.concatenate([part.excess for part in parts])
        outside, (a, b) = self._outside(mask), halves.swapaxes(0, 1)
        from_a, from_b = a @ self.matrices, b @ self.matrices
        between = (from_a * b).sum(axis=2, keepdims=True)
        # Adding the same amount to each distance from a half changes nothing above it.
        views = [from_a[0] - from_a[0, :, :1], from_b[0] + from_a[0, :, :1] - between[0]]
        views += [from_a[1], from_b[1], np.broadcast_to(between[1], a.shape)]
        seen_as, traces = (
            np.rint(x[..., outside] / self.grain) + 0.0  # the sum turns -0.0 into 0.0
            for x in (np.stack(views, axis=1), excess)
        )
        kept: dict[Hashable, int] = {}
        for i, trace in enumerate(traces):
            showing = np.flatnonzero(trace.any(axis=(1, 2)))
            marks = frozenset((edges[i][k], trace[k].tobytes()) for k in showing)
            kept.setdefault((seen_as[i].tobytes(), marks), i)
        chosen = list(kept.values())
        return Subtrees(mask, [edges[i] for i in chosen], halves[chosen], excess[chosen])

    def _outside(self, mask: int) -> list[int]:
        return [i for i in range(self.target.scale.size) if not mask >> i & 1]


def _least(values: Floats) -> Floats:
    """The least balanced mean along the last axis: no tree does better than 1/2, 1/4, 1/8, ..."""
    weights = 0.5 ** np.arange(1, values.shape[-1] + 1)
    weights[-1] *= 2
    return np.asarray(np.sort(values, axis=-1) @ weights, dtype=np.float64)
