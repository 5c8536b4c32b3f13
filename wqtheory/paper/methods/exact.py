"""Into exact arithmetic and out of it, so that rounding neither makes nor breaks a tie."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values import DistanceMatrix, Number, RootedTree, Split, Tree
from wqtheory.values.numbers import is_symbolic

Cluster: TypeAlias = frozenset[str]  # a node, or the edge above it, as the set of taxa below


def require_numbers(distances: DistanceMatrix) -> None:
    if not isinstance(distances, DistanceMatrix):
        raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(distances)}")
    if any(is_symbolic(x) for row in distances.rows for x in row):
        raise WqtheoryError("building a tree compares distances, so they cannot be symbols")


def exact_distances(distances: DistanceMatrix) -> dict[Cluster, dict[Cluster, Fraction]]:
    """`d[i][j]` for the nodes that a method starts from: one for each taxon."""
    require_numbers(distances)
    return {
        frozenset([x]): {frozenset([y]): Fraction(distances[x, y]) for y in distances.taxa}
        for x in distances.taxa
    }


def unrooted_tree(lengths: Mapping[Cluster, Fraction], distances: DistanceMatrix) -> Tree:
    taxa = frozenset(distances.taxa)
    edges = {Split(side, taxa - side): _rounded(x, distances) for side, x in lengths.items()}
    return Tree(taxa, edges).contract_zero_edges()


def rooted_tree(lengths: Mapping[Cluster, Fraction], distances: DistanceMatrix) -> RootedTree:
    edges = {cluster: _rounded(length, distances) for cluster, length in lengths.items()}
    return RootedTree(distances.taxa, edges).contract_zero_edges()


def _rounded(length: Fraction, distances: DistanceMatrix) -> Number:
    return float(length) if isinstance(distances.rows[0][0], float) else length
