"""Algorithm 5.2, WQDC, and its rooted twin WRTDC (Remark 5.4), with no table of all the sets."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wqtheory.builders import neighbor_joining, upgma
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.inference.dominant import weighed
from wqtheory.inference.gathering import tally_of
from wqtheory.inference.supertree import build_rooted_tree, build_tree
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Progress, Work
from wqtheory.metrization import inverse_quartet_metrization, inverse_triple_metrization
from wqtheory.paper.methods import MethodLike
from wqtheory.values import DistanceMatrix, QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.memory import MAX_MEMORY

if TYPE_CHECKING:
    from concurrent.futures import Executor


def wqdc(
    genes: Iterable[TreeLike] | QuartetCounts | Tally,
    *,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Tree:
    """Algorithm 5.2, Weighted Quartet Distance Consensus: a species tree in coalescent units.

    It takes gene trees, of which only the topologies matter, or their counts. Pendant lengths are
    placeholders of 1. `seed` breaks ties between dominant quartets. The time and the last three
    options are those of `count_quartets`, but no large table is made: each weight goes straight
    into the distances.

    >>> from wqtheory import parse_tree
    >>> wqdc(map(parse_tree, ["((a,b),c,d);", "((a,b),c,d);", "((a,c),b,d);"]))  # log 2
    <Tree (a:1,b:1,(c:1,d:1):0.693...);>
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    found = weighed(tally_of(genes, Tree, conventions, work), conventions, seed, work)
    found.warn_of_unseen(conventions)
    return tree_of(found.distances, method)


def wrtdc(
    genes: Iterable[TreeLike] | TripleCounts | Tally,
    *,
    method: MethodLike = upgma,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> RootedTree:
    """Remark 5.4, Weighted Rooted Triple Distance Consensus: `wqdc` for rooted gene trees.

    >>> from wqtheory import parse_rooted_tree
    >>> wrtdc(map(parse_rooted_tree, ["((a,b),c);", "((a,b),c);", "((a,c),b);"]))  # log 2
    <RootedTree ((a:1,b:1):0.693...,c:1);>
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    found = weighed(tally_of(genes, RootedTree, conventions, work), conventions, seed, work)
    found.warn_of_unseen(conventions)
    return rooted_tree_of(found.distances, method)


def tree_of(distances: DistanceMatrix, method: MethodLike) -> Tree:
    """Steps 2 and 3 of Algorithm 5.1."""
    return inverse_quartet_metrization(build_tree(distances, method=method))


def rooted_tree_of(distances: DistanceMatrix, method: MethodLike = upgma) -> RootedTree:
    return inverse_triple_metrization(build_rooted_tree(distances, method=method))
