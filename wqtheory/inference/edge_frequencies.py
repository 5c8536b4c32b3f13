"""How the genes divide on each internal edge of a tree."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product

import numpy as np
from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.paper.dominant import resolved_counts
from wqtheory.values import Number, QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import table_of
from wqtheory.values.display.notation import drawn_from_top
from wqtheory.values.locations import locations
from wqtheory.values.masks import children_of, members
from wqtheory.values.taxa import require_known
from wqtheory.values.tree_base import Length, masked_edges

Group = tuple[str, ...]


@frozen(kw_only=True)
class EdgeFrequencies:
    """The subtrees at the two ends of an edge, and the genes' verdicts on the sets around it.

    With A and B `below` and C and D `above`, `counts` is for AB|CD, AC|BD and AD|BC, summed over
    all choices of one taxon from each. On a rooted tree it is for AB|C, AC|B and BC|A. In a
    polytomy any two subtrees may be A and B, so only the sum of the last two counts has a meaning.
    """

    below: tuple[Group, ...]
    above: tuple[Group, ...]
    length: Length
    counts: tuple[Number, ...]


def edge_frequencies(
    tree: Tree | RootedTree,
    counts: QuartetCounts | TripleCounts,
    *,
    species: Mapping[str, Iterable[str]] | None = None,
    conventions: ConventionsLike = "paper",
) -> Iterator[EdgeFrequencies]:
    """Each internal edge in turn. With `species`, a taxon of the tree stands for its samples.

    >>> from wqtheory import parse_tree
    >>> (edge,) = edge_frequencies(parse_tree("(a,c,(b,d));"), QuartetCounts("abcd", [(1, 7, 2)]))
    >>> edge.below, edge.above, [int(count) for count in edge.counts]
    ((('b',), ('d',)), (('a',), ('c',)), [7, 1, 2])
    """
    rooted, rules = isinstance(tree, RootedTree), as_conventions(conventions)
    if not isinstance(counts, TripleCounts if rooted else QuartetCounts):
        raise WqtheoryError("a Tree goes with QuartetCounts, and a RootedTree with TripleCounts")
    index = {taxon: i for i, taxon in enumerate(counts.taxa)}
    require_known(set(tree.taxa).difference(species or ()), index)
    samples = {name: set((species or {}).get(name, [name])) & index.keys() for name in tree.taxa}

    def places(group: Group) -> list[int]:
        return sorted(index[sample] for name in group for sample in samples[name])

    _, lengths = drawn_from_top(tree.taxa, dict(masked_edges(tree)), rooted=rooted)
    children, everything = children_of(lengths, tree.taxa), (1 << len(tree.taxa)) - 1
    for parent, siblings in children.items():
        for node in filter(children.__getitem__, siblings):
            others = [m for m in siblings if m != node] + [everything ^ parent] * (not rooted)
            below, above = (
                tuple(sorted(tuple(members(mask, tree.taxa)) for mask in masks if mask))
                for masks in (children[node], others)
            )
            around = product(combinations(below, 2), combinations(above, 1 if rooted else 2))
            rows = [_summed(counts, [*map(places, near + far)]) for near, far in around]
            summed = resolved_counts(tuple(map(sum, zip(*rows, strict=True))), rules)
            yield EdgeFrequencies(
                below=below, above=above, length=lengths[node], counts=tuple(summed)
            )


def _summed(counts: QuartetCounts | TripleCounts, groups: Sequence[list[int]]) -> list[Number]:
    """The sum of `counts[a, b, c, d]` over one taxon from each group."""
    table, sums = table_of(counts), list[Number]([0, 0, 0, 0])
    rest = [axis.ravel() for axis in np.meshgrid(*(np.array(g, np.intp) for g in groups[1:]))]
    for first in groups[0]:
        sets = np.array([np.full_like(rest[0], first), *rest])
        rows, columns = locations(sets, len(counts.taxa))
        for i, column in enumerate(columns):
            sums[i] += table[rows, column].sum(keepdims=True).tolist()[0]
    return sums
