"""Algorithm 5.1 needs no twin: these are the functions of `wqtheory.paper`, with fast methods."""

from collections.abc import Iterable

from wqtheory import paper
from wqtheory.builders import fast_method, neighbor_joining, upgma
from wqtheory.paper import methods
from wqtheory.paper.methods import MethodLike
from wqtheory.values import DistanceMatrix, Number, RootedTree, Tree
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples


def wqds(
    quartets: WeightedQuartets, *, method: MethodLike = neighbor_joining, taxa: Iterable[str] = ()
) -> Tree:
    """Algorithm 5.1, Weighted Quartet Distance Supertree: a metric tree from weighted quartets.

    From the quartets of a tree it returns that tree exactly, but for pendant lengths of 1.
    `method` is "nj", "bme", or a function from distances to a tree. `taxa` adds taxa that are on
    no quartet. The cost is O(N^4), and that of the distance method.

    >>> from wqtheory import weighted_quartets
    >>> wqds(weighted_quartets("((a,b):0.5,c,(d,e):0.25);"))
    <Tree (a:1,b:1,(c:1,(d:1,e:1):0.25):0.5);>
    """
    return paper.wqds(quartets, method=fast_method(method), taxa=taxa)


def wrtds(
    triples: WeightedTriples,
    *,
    method: MethodLike = upgma,
    height: Number | None = None,
    taxa: Iterable[str] = (),
) -> RootedTree:
    """Remark 5.4, Weighted Rooted Triple Distance Supertree: a rooted tree from weighted triples.

    `height` is as for `triple_distances`. With UPGMA, it does not change the result.

    >>> from wqtheory import weighted_triples
    >>> wrtds(weighted_triples("(((a,b):3,c):1,d);"))
    <RootedTree (((a:1,b:1):3,c:1):1,d:1);>
    """
    return paper.wrtds(triples, method=fast_method(method), height=height, taxa=taxa)


def build_tree(distances: DistanceMatrix, *, method: MethodLike = neighbor_joining) -> Tree:
    """Step 2 of Algorithm 5.1: the method's tree, unrooted, without internal edges of length 0."""
    return methods.build_tree(distances, method=fast_method(method))


def build_rooted_tree(distances: DistanceMatrix, *, method: MethodLike = upgma) -> RootedTree:
    """Step 2 of WRTDS: the method's rooted tree, without internal edges of length 0."""
    return methods.build_rooted_tree(distances, method=fast_method(method))
