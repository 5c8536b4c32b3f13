"""Balanced minimum evolution (Pauplin 2000; Desper and Gascuel 2002), searched by NNI.

A subtree is the mask of its taxa. Each edge of a binary tree has one on either side.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import nlargest
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from wqtheory.builders.nj import joined_edges
from wqtheory.builders.whole_numbers import DOUBT, in_floats, in_original_units, in_whole_units
from wqtheory.values import DistanceMatrix, Tree

_FEW_TAXA = 16  # on which whole numbers are as quick as floats


def balanced_minimum_evolution(distances: DistanceMatrix) -> Tree:
    """From the NJ tree, make the interchange that shortens the tree most, until none does.

    The criterion is FastME's: the sum over pairs of d(x, y) / 2^(edges between x and y, less 1).
    The result is a local optimum with its balanced lengths. Each interchange costs O(N^2).

    >>> from wqtheory import parse_tree, path_distances
    >>> balanced_minimum_evolution(path_distances(parse_tree("((a:1,b:5):2,c:1,d:7);")))
    <Tree (a:1,b:5,(c:1,d:7):2);>
    """
    matrix, scale = in_whole_units(distances)
    edges = joined_edges(matrix)
    if len(matrix) < 4:
        return in_original_units(Tree, distances, edges, scale)
    tree = local_optimum(matrix, edges)
    return in_original_units(Tree, distances, {e: tree.length(e) for e in tree.edges}, scale)


def local_optimum(matrix: list[list[int]], start: Iterable[int]) -> "BalancedTree":
    everything = (1 << len(matrix)) - 1
    edges = {min(edge, everything ^ edge) for edge in start}
    rough = in_floats(matrix)[0] if len(matrix) > _FEW_TAXA else None
    while True:
        if rough is None or not (best := _clearly_best(rough, edges)):
            tree = BalancedTree(matrix, edges)
            gain, removed, added = max(tree.interchanges())
            if gain <= 0:
                return tree
            best = removed, added
        edges = edges - {best[0]} | {min(best[1], everything ^ best[1])}


def _clearly_best(d: NDArray[np.float64], edges: set[int]) -> tuple[int, int] | None:
    """The edge to lose and the new one, if floats leave no doubt of them."""
    everything, halves = (1 << len(d)) - 1, _halves(edges, len(d))
    share = {1 << i: row for i, row in enumerate(np.eye(len(d)))}  # of each taxon in a subtree
    to_taxon = {1 << i: row for i, row in enumerate(d)}
    for subtree, (a, b) in halves.items():
        share[subtree], to_taxon[subtree] = (
            (share[a] + share[b]) / 2,
            (to_taxon[a] + to_taxon[b]) / 2,
        )
    moves = []
    for edge in edges:
        if edge in halves and everything ^ edge in halves:
            (a, b), (c, e) = halves[edge], halves[everything ^ edge]
            for x, y in (c, e), (e, c):  # b and x change places
                gain = (to_taxon[a] - to_taxon[y]) @ (share[b] - share[x])
                moves.append((gain, edge, a | x))
    (best, removed, added), (second, _, _) = nlargest(2, moves)
    return (removed, added) if best > max(second, 0) + DOUBT else None


def _halves(edges: set[int], n: int) -> dict[int, tuple[int, int]]:
    """The two subtrees that meet at the top of each one. Every subtree comes after its own."""
    everything, halves = (1 << n) - 1, {}
    top: dict[int, int] = {}  # for each taxon, the largest subtree so far of which it is the first
    for edge in sorted(edges):  # all lack the last taxon, and a subset is a smaller integer
        if edge & (edge - 1):
            a, b = sorted((first := top[edge & -edge], edge ^ first))
            halves[edge] = a, b
            for part, sibling in (a, b), (b, a):
                low, high = sorted((sibling, everything ^ edge))
                halves[everything ^ part] = low, high
        top[edge & -edge] = edge
    return dict(sorted(halves.items()))


class BalancedTree:
    """Working state: a binary tree, and the balanced averages between its subtrees."""

    def __init__(self, matrix: list[list[int]], edges: Iterable[int]) -> None:
        self.matrix = matrix
        self.everything = (1 << len(matrix)) - 1
        self.edges = {min(edge, self.everything ^ edge) for edge in edges}
        self.halves = _halves(self.edges, len(matrix))
        # to_taxon[A][x]: the average from the subtree A to a taxon x outside it.
        self.to_taxon = {1 << x: row for x, row in enumerate(matrix)}
        # depth[A][x]: the edges from the top of A down to its taxon x.
        self.depth = {1 << x: {x: 0} for x in range(len(matrix))}
        for subtree, (a, b) in self.halves.items():
            self.to_taxon[subtree] = [
                (p + q) // 2 for p, q in zip(self.to_taxon[a], self.to_taxon[b], strict=True)
            ]
            self.depth[subtree] = {x: k + 1 for x, k in (self.depth[a] | self.depth[b]).items()}

    def average(self, a: int, b: int) -> int:
        """The mean distance between two subtrees, where the halves of a subtree weigh the same."""
        return sum(self.to_taxon[a][x] >> k for x, k in self.depth[b].items())

    def pairings(self, edge: int) -> list[tuple[int, int]]:
        """For AB|CD around an internal edge, then AC|BD and AD|BC: its averages' sum, its edge."""
        (a, b), (c, d) = self.halves[edge], self.halves[self.everything ^ edge]
        return [
            (self.average(w, x) + self.average(y, z), w | x)
            for w, x, y, z in [(a, b, c, d), (a, c, b, d), (a, d, b, c)]
        ]

    def is_internal(self, edge: int) -> bool:
        return edge in self.halves and self.everything ^ edge in self.halves

    def interchanges(self) -> Iterator[tuple[int, int, int]]:
        """For each NNI: four times what it takes off the tree's length, the edge lost, the new."""
        for edge in filter(self.is_internal, self.edges):
            (now, _), *others = self.pairings(edge)
            yield from ((now - then, edge, new_edge) for then, new_edge in others)

    def length(self, edge: int) -> Fraction:
        if self.is_internal(edge):
            (within, _), (across, _), (crosswise, _) = self.pairings(edge)
            return Fraction(across + crosswise - 2 * within, 4)
        leaf = edge if edge.bit_count() == 1 else self.everything ^ edge
        to_a, to_b, between = (
            self.average(*pair)
            for pair in combinations((leaf, *self.halves[self.everything ^ leaf]), 2)
        )
        return Fraction(to_a + to_b - between, 2)
