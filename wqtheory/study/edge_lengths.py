"""Lengths for a given topology, each from the quartets around its own edge."""

from collections.abc import Iterator
from itertools import combinations, product

from wqtheory.inference import coalescent_weight
from wqtheory.metrization import quartet_metrization
from wqtheory.paper.dominant import resolved_counts
from wqtheory.values import QuartetCounts, Split, Tree
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.numbers import total


def with_quartet_lengths(tree: Tree, counts: QuartetCounts, conventions: ConventionsLike) -> Tree:
    """The same topology, with maximum-likelihood lengths for single edges and pendant lengths 1."""
    rules = as_conventions(conventions)
    internal = {s: _length(tree, s, counts, rules) for s in tree.edges if not s.is_trivial}
    placeholders = quartet_metrization(Tree(tree.taxa)).edges
    return Tree(tree.taxa, {**placeholders, **internal})


def _length(tree: Tree, edge: Split, counts: QuartetCounts, conventions: Conventions) -> float:
    """The weight of the mean counts, or 0 if no more than a third of the genes support the edge.

    The mean is over the 4-sets that some gene holds, which the sums of `edge_frequencies` hide.
    """
    near, far = (list(_pairs_that_meet_at_the_top(tree, side)) for side in edge.sides)
    rows = (counts[a, b, c, d] for (a, b), (c, d) in product(near, far))
    held = [row for row in rows if any(row[: 3 if conventions.unresolved == "omit" else 4])]
    if not held:
        return 0.0
    summed = resolved_counts(tuple(map(total, zip(*held, strict=True))), conventions)
    support, genes = summed[0] / len(held), sum(summed) / len(held)
    return (
        coalescent_weight(support, genes, conventions=conventions) if 3 * support > genes else 0.0
    )


def _pairs_that_meet_at_the_top(tree: Tree, side: frozenset[str]) -> Iterator[tuple[str, str]]:
    """The pairs of taxa on one side of an edge whose path touches that edge's end."""
    subtrees: list[frozenset[str]] = []
    inside = (part for split in tree.edges for part in split.sides if part < side)
    for part in sorted(inside, key=len, reverse=True):
        if not any(part < subtree for subtree in subtrees):
            subtrees.append(part)
    for first, second in combinations(subtrees, 2):
        yield from product(first, second)
