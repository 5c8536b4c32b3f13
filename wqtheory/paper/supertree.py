"""Algorithm 5.1, WQDS, and its rooted twin WRTDS (Remark 5.4)."""

from collections.abc import Iterable

from wqtheory.metrization import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    quartet_distances,
    triple_distances,
)
from wqtheory.paper.methods import (
    MethodLike,
    build_rooted_tree,
    build_tree,
    neighbor_joining,
    upgma,
)
from wqtheory.values import Number, RootedTree, Tree
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples


def wqds(
    quartets: WeightedQuartets, *, method: MethodLike = neighbor_joining, taxa: Iterable[str] = ()
) -> Tree:
    """Algorithm 5.1, Weighted Quartet Distance Supertree: a metric tree from weighted quartets.

    The taxa X are those on the quartets, and any others in `taxa`.

    >>> from wqtheory import Quartet
    >>> wqds({Quartet("a", "b", "c", "d"): 5})
    <Tree (a:1,b:1,(c:1,d:1):5);>
    """
    # (1) d(x, y) = 2 + the sum of the weights of the quartets that separate x and y.
    distances = quartet_distances(quartets, taxa=taxa)
    # (2) The distance method M builds a tree from d.
    remetrized = build_tree(distances, method=method)
    # (3) The length of an internal edge with the split A|B, the paper's M_e|N_e, is divided by
    #     (|A| - 1)(|B| - 1). Pendant edges get length 1.
    return inverse_quartet_metrization(remetrized)


def wrtds(
    triples: WeightedTriples,
    *,
    method: MethodLike = upgma,
    height: Number | None = None,
    taxa: Iterable[str] = (),
) -> RootedTree:
    """Remark 5.4: Algorithm 5.1 for rooted triples. `height` is the number M of Theorem 3.1.

    The remark says to change steps 1 and 3 of Algorithm 5.2, which is a slip for 5.1.

    >>> from wqtheory import Triple
    >>> wrtds({Triple("a", "b", "c"): 5})
    <RootedTree ((a:1,b:1):5,c:1);>
    """
    # (1) d(x, y) = 2 (height - the sum of the weights of the triples xy|z).
    distances = triple_distances(triples, height=height, taxa=taxa)
    # (2) The distance method builds a rooted tree from d.
    remetrized = build_rooted_tree(distances, method=method)
    # (3) The length of an internal edge is divided by the number of taxa that are not below it.
    return inverse_triple_metrization(remetrized)
