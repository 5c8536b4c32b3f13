"""The distance method M: any function from a `DistanceMatrix` to a tree.

The three here compute exactly, on floats too, which they round once at the end. So a tie is a true
tie, and an edge of length 0 is truly 0; such an internal edge is contracted. Negative lengths are
kept. Tied choices are settled by a fixed rule, and so need no seed.
"""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.trees.objects import TreeLike, as_rooted_tree, as_tree, is_tree_like
from wqtheory.paper.methods.average_linkage import upgma
from wqtheory.paper.methods.minimum_evolution import balanced_minimum_evolution
from wqtheory.paper.methods.nj import neighbor_joining
from wqtheory.values import DistanceMatrix, RootedTree, Tree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.taxa import listed

Method: TypeAlias = Callable[[DistanceMatrix], Tree | RootedTree]
MethodLike: TypeAlias = Callable[[DistanceMatrix], TreeLike] | str

# The one table of the names that may stand for a method, anywhere in wqtheory.
UNROOTED_METHODS: Mapping[str, Method] = FrozenMap(
    {"nj": neighbor_joining, "bme": balanced_minimum_evolution}
)
METHODS: Mapping[str, Method] = FrozenMap({**UNROOTED_METHODS, "upgma": upgma})

__all__ = ["balanced_minimum_evolution", "neighbor_joining", "upgma"]


def build_tree(distances: DistanceMatrix, *, method: MethodLike = neighbor_joining) -> Tree:
    """Step 2 of Algorithm 5.1: the method's tree, unrooted, without internal edges of length 0."""
    tree = as_tree(_apply(method, distances))
    _require_same_taxa(tree, distances)
    return tree.contract_zero_edges()


def build_rooted_tree(distances: DistanceMatrix, *, method: MethodLike = upgma) -> RootedTree:
    """Step 2 of WRTDS: the method's rooted tree, without internal edges of length 0."""
    built = _apply(method, distances)
    if isinstance(built, Tree):
        raise WqtheoryError("the rooted algorithms need a method that gives a root, such as upgma")
    tree = as_rooted_tree(built)
    _require_same_taxa(tree, distances)
    return tree.contract_zero_edges()


def as_function(method: MethodLike) -> Callable[[DistanceMatrix], TreeLike]:
    if callable(method):
        return method
    if isinstance(method, str) and method in METHODS:
        return METHODS[method]
    raise WqtheoryError(
        f"method must be {', '.join(map(repr, METHODS))} or a function such as neighbor_joining, "
        f"not {method!r}"
    )


def _apply(method: MethodLike, distances: DistanceMatrix) -> TreeLike:
    tree = as_function(method)(distances)
    if not is_tree_like(tree):
        raise WqtheoryError(f"the method must return a tree, not {type_name(tree)}")
    return tree


def _require_same_taxa(tree: Tree | RootedTree, distances: DistanceMatrix) -> None:
    if differing := set(tree.taxa) ^ set(distances.taxa):
        raise WqtheoryError(f"the method added or lost the taxa {listed(differing)}")
