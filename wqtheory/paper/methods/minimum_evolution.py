"""Balanced minimum evolution (Pauplin 2000; Desper and Gascuel 2002), the criterion of FastME.

A binary tree is held as the set of its subtrees: the taxa on either side of each edge. A nearest
neighbour interchange turns the four subtrees AB|CD around an edge into AC|BD or AD|BC.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import TypeAlias

from wqtheory.paper.methods.exact import Cluster, unrooted_tree
from wqtheory.paper.methods.nj import joined_edges, neighbor_joining
from wqtheory.values import DistanceMatrix, Tree

Subtrees: TypeAlias = frozenset[Cluster]


def balanced_minimum_evolution(distances: DistanceMatrix) -> Tree:
    """From the NJ tree, make the interchange that shortens the tree most, until none does.

    The result is a local optimum of `tree_length`, with its balanced edge lengths.

    >>> from wqtheory import path_distances
    >>> balanced_minimum_evolution(path_distances("((a:1,b:5):2,c:1,d:7);"))
    <Tree (a:1,b:5,(c:1,d:7):2);>
    """
    start = joined_edges(distances)
    taxa = frozenset(distances.taxa)
    if len(taxa) < 4:
        return neighbor_joining(distances)
    tree = frozenset(start) | {taxa - side for side in start}
    while True:
        best = min(interchanges(tree, taxa), key=lambda other: tree_length(other, distances))
        if tree_length(best, distances) >= tree_length(tree, distances):
            break
        tree = best
    return unrooted_tree({side: edge_length(side, tree, distances) for side in tree}, distances)


def tree_length(tree: Subtrees, distances: DistanceMatrix) -> Fraction:
    """Pauplin's formula: the sum over pairs of d(x, y) / 2^(the edges between x and y, less 1)."""
    length = Fraction(0)
    for x, y in combinations(distances.taxa, 2):
        edges_between = sum(x in side and y not in side for side in tree)
        length += Fraction(distances[x, y]) / 2 ** (edges_between - 1)
    return length


def interchanges(tree: Subtrees, taxa: Cluster) -> Iterator[Subtrees]:
    """Every tree that is one interchange away, in the order in which ties are settled."""
    for ab in sorted(tree, key=_by_last_taxa, reverse=True):
        cd = taxa - ab
        if len(ab) > 1 and len(cd) > 1 and max(taxa) in cd:  # each internal edge, once
            (a, b), (c, d) = halves(ab, tree), halves(cd, tree)
            yield (tree - {ab, cd}) | {a | d, b | c}
            yield (tree - {ab, cd}) | {a | c, b | d}


def edge_length(side: Cluster, tree: Subtrees, distances: DistanceMatrix) -> Fraction:
    """The average distance across the edge, less half the average distance within each side."""
    other_side = frozenset(distances.taxa) - side
    within = [average(*halves(s, tree), tree, distances) for s in (side, other_side) if len(s) > 1]
    return average(side, other_side, tree, distances) - sum(within) / Fraction(2)


def average(a: Cluster, b: Cluster, tree: Subtrees, distances: DistanceMatrix) -> Fraction:
    """The balanced average distance between two subtrees: the halves of one weigh the same."""
    if len(a) > 1:
        return sum(average(half, b, tree, distances) for half in halves(a, tree)) / Fraction(2)
    if len(b) > 1:
        return average(b, a, tree, distances)
    return Fraction(distances[min(a), min(b)])


def halves(subtree: Cluster, tree: Subtrees) -> tuple[Cluster, Cluster]:
    """The two subtrees that meet at the top of this one, the one with the last name second."""
    first = next(s for s in tree if s < subtree and subtree - s in tree and max(subtree) not in s)
    return first, subtree - first


def _by_last_taxa(subtree: Cluster) -> list[str]:
    return sorted(subtree, reverse=True)
