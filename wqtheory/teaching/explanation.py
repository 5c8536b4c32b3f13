"""Theorem 4.2 or 3.1 for one pair of taxa: both sides, term by term."""

from collections.abc import Iterable
from itertools import combinations

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.metrization import (
    quartet_factor,
    quartet_metrization,
    shared_path_length,
    triple_factor,
    triple_metrization,
    weighted_quartets,
    weighted_triples,
)
from wqtheory.teaching.derivation import derivation
from wqtheory.teaching.symbols import default_height, with_symbols
from wqtheory.values import Number, Quartet, RootedTree, Tree, Triple
from wqtheory.values.numbers import total
from wqtheory.values.taxa import require_known


@frozen
class PathEdge:
    """An internal edge of the path. `behind` is the taxa on the side where the path starts."""

    behind: frozenset[str]
    ahead: frozenset[str]
    factor: int
    length: Number


@frozen(repr=False)
class Explanation:
    """What `explain` found. Printed, it is the derivation.

    `weights` has the quartets that separate x and y, or the triples xy|z. `edges` runs from x to y,
    or from the root to MRCA(x, y). `height` is that of Theorem 3.1, and None for Theorem 4.2.
    """

    tree: Tree | RootedTree
    x: str
    y: str
    weights: tuple[tuple[Quartet | Triple, Number], ...]
    edges: tuple[PathEdge, ...]
    height: Number | None
    distance_from_weights: Number
    distance_on_tree: Number

    def to_text(self, *, whole: bool = False) -> str:
        """The derivation. Unless it is wanted `whole`, it is cut to under 80 lines."""
        return derivation(self, whole=whole)

    def __str__(self) -> str:
        return self.to_text()

    __repr__ = __str__


def explain(tree: TreeLike, x: str, y: str, *, height: Number | None = None) -> Explanation:
    """Theorem 4.2 worked through for x and y, or for a `RootedTree` Theorem 3.1 at this `height`.

    Lengths may be SymPy symbols. An internal edge with no length gets a symbol: l1, l2, and so on.

    >>> found = explain("((a,b),c,(d,e));", "a", "e")
    >>> [f"{quartet}: {weight}" for quartet, weight in found.weights]
    ['a,b|c,e: l1', 'a,b|d,e: l1 + l2', 'a,c|d,e: l2']
    >>> found.distance_from_weights, found.distance_on_tree
    (2 + 2 l1 + 2 l2, 2 + 2 l1 + 2 l2)
    """
    tree = with_symbols(tree)
    for name in (x, y):
        if not isinstance(name, str):
            raise WqtheoryError(f"a taxon is given by its name, a string, not by {name!r}")
    require_known((x, y), tree.taxa)
    if x == y:
        raise WqtheoryError(f"the theorems are about two different taxa, not {x!r} twice")
    if isinstance(tree, RootedTree):
        return _theorem_3_1(tree, x, y, default_height(tree, height))
    if height is not None:
        raise WqtheoryError("a height belongs to Theorem 3.1, which needs a rooted tree")
    return _theorem_4_2(tree, x, y)


def _theorem_4_2(tree: Tree, x: str, y: str) -> Explanation:
    weights = tuple(
        (quartet, weight)
        for two in combinations([z for z in tree.taxa if z not in (x, y)], 2)
        for quartet, weight in weighted_quartets(tree.restrict({x, y, *two})).items()
        if quartet.separates(x, y)
    )
    edges = [
        PathEdge(behind, split.taxa - behind, quartet_factor(split), length)
        for split, length in tree.internal_lengths.items()
        for behind in split.sides
        if x in behind and y not in behind
    ]
    remetrized = quartet_metrization(tree).lengths
    on_tree = total(length for split, length in remetrized.items() if split.separates(x, y))
    from_weights = 2 + total(weight for _, weight in weights)
    return Explanation(tree, x, y, weights, _in_order(edges), None, from_weights, on_tree)


def _theorem_3_1(tree: RootedTree, x: str, y: str, height: Number | None) -> Explanation:
    weights = tuple(
        (triple, weight)
        for z in tree.taxa
        if z not in (x, y)
        for triple, weight in weighted_triples(tree.restrict({x, y, z})).items()
        if triple == Triple(x, y, z)
    )
    edges = [
        PathEdge(frozenset(tree.taxa) - cluster, cluster, triple_factor(tree, cluster), length)
        for cluster, length in tree.internal_lengths.items()
        if {x, y} <= cluster
    ]
    remetrized = triple_metrization(tree, height=height)
    m = shared_path_length(remetrized, x, x) if height is None else height
    on_tree = total(length for c, length in remetrized.lengths.items() if (x in c) != (y in c))
    from_weights = 2 * (m - total(weight for _, weight in weights))
    return Explanation(tree, x, y, weights, _in_order(edges), m, from_weights, on_tree)


def _in_order(edges: Iterable[PathEdge]) -> tuple[PathEdge, ...]:
    return tuple(sorted(edges, key=lambda edge: len(edge.behind)))
