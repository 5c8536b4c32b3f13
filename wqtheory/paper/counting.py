"""Step 1 of Algorithms 5.2 and 5.6: look at every set of taxa on every gene tree."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations

from wqtheory.formats.trees.given import prepared_genes
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.values import Quartet, QuartetCounts, RootedTree, Tree, Triple, TripleCounts
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.quartet import quartets_on, triples_on


def count_quartets(
    genes: Iterable[TreeLike], *, conventions: ConventionsLike = "paper"
) -> QuartetCounts:
    """For each four taxa a, b, c, d: how many genes display ab|cd, ac|bd, ad|bc, and none of them.

    A gene counts only for the sets whose taxa it holds. N taxa and n genes cost O(N^5 n).

    >>> count_quartets(["((a,b),c,d);", "((a,b),c,d);", "(a,b,c,d);"])
    <QuartetCounts a,b,c,d: 2 0 0 1>
    """
    trees = list(prepared_genes(genes, Tree, conventions))
    seen = Counter(displayed_quartet(t, four) for t in trees for four in combinations(t.taxa, 4))
    taxa = sorted({taxon for tree in trees for taxon in tree.taxa})
    rows = [[seen[quartet] for quartet in quartets_on(*four)] for four in combinations(taxa, 4)]
    return QuartetCounts(taxa, rows)


def displayed_quartet(tree: Tree, four: tuple[str, ...]) -> Quartet:
    """ab|cd if some edge has a and b on one side and c and d on the other; else the star."""
    for split in tree.edges:
        left, right = (side.intersection(four) for side in split.sides)
        if len(left) == 2:
            return Quartet(*left, *right)
    return Quartet(*four, resolved=False)


def count_triples(
    genes: Iterable[TreeLike], *, conventions: ConventionsLike = "paper"
) -> TripleCounts:
    """For each three taxa a, b, c: how many genes display ab|c, ac|b, bc|a, and none of them.

    >>> count_triples(["((a,b),c);", "(a,(b,c));", "((b,a),c);"])
    <TripleCounts a,b,c: 2 0 1 0>
    """
    trees = list(prepared_genes(genes, RootedTree, conventions))
    seen = Counter(displayed_triple(t, three) for t in trees for three in combinations(t.taxa, 3))
    taxa = sorted({taxon for tree in trees for taxon in tree.taxa})
    rows = [[seen[triple] for triple in triples_on(*three)] for three in combinations(taxa, 3)]
    return TripleCounts(taxa, rows)


def displayed_triple(tree: RootedTree, three: tuple[str, ...]) -> Triple:
    """ab|c if some edge has a and b below it, but not c; else the star."""
    for cluster in tree.edges:
        if len(below := cluster.intersection(three)) == 2:
            return Triple(*below, *set(three) - below)
    return Triple(*three, resolved=False)
