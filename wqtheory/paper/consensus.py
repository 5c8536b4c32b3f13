"""Algorithm 5.2, WQDC, and its rooted twin WRTDC (Remark 5.4)."""

from collections.abc import Iterable

from wqtheory.formats.trees.objects import TreeLike
from wqtheory.paper.counting import count_quartets, count_triples
from wqtheory.paper.dominant import dominant_quartets, dominant_triples
from wqtheory.paper.methods import MethodLike, neighbor_joining, upgma
from wqtheory.paper.supertree import wqds, wrtds
from wqtheory.values import QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike


def wqdc(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Tree:
    """Algorithm 5.2, Weighted Quartet Distance Consensus: a species tree from gene trees.

    Given counts in place of gene trees, it starts at step 2.

    >>> wqdc(["((a,b),c,d);", "((a,b),c,d);", "((a,c),b,d);"])  # log 2
    <Tree (a:1,b:1,(c:1,d:1):0.693...);>
    """
    # (1) For each four taxa, count the gene trees that display each of the three quartets.
    counts = (
        genes
        if isinstance(genes, QuartetCounts)
        else count_quartets(genes, conventions=conventions)
    )
    # (2) For each four taxa, choose the most frequent quartet and estimate its weight.
    quartets = dominant_quartets(counts, conventions=conventions, seed=seed)
    # (3) Apply Algorithm 5.1 to these weighted quartets.
    return wqds(quartets, method=method, taxa=counts.taxa)


def wrtdc(
    genes: Iterable[TreeLike] | TripleCounts,
    *,
    method: MethodLike = upgma,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> RootedTree:
    """Remark 5.4: Algorithm 5.2 for rooted gene trees, with rooted triples in place of quartets.

    >>> wrtdc(["((a,b),c);", "((a,b),c);", "((a,c),b);"])  # log 2
    <RootedTree ((a:1,b:1):0.693...,c:1);>
    """
    # (1) For each three taxa, count the gene trees that display each of the three rooted triples.
    counts = (
        genes if isinstance(genes, TripleCounts) else count_triples(genes, conventions=conventions)
    )
    # (2) For each three taxa, choose the most frequent triple and estimate its weight.
    triples = dominant_triples(counts, conventions=conventions, seed=seed)
    # (3) Apply WRTDS to these weighted triples.
    return wrtds(triples, method=method, taxa=counts.taxa)
