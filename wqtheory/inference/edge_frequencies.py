"""How the genes divide on each internal edge of a tree."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from math import prod

import numpy as np
from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.inference.around_edges import Groups, counts_around
from wqtheory.inference.tally import Tally
from wqtheory.paper.dominant import resolved_counts
from wqtheory.values import Number, QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import table_of
from wqtheory.values.display.notation import drawn_from_top
from wqtheory.values.locations import locations
from wqtheory.values.masks import children_of, members
from wqtheory.values.subsets import Indices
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
    is_binary: bool

    @property
    def against(self) -> Number:
        """The count of the strongest other resolution. Beside a polytomy: the mean of the two."""
        return max(self.counts[1:]) if self.is_binary else sum(self.counts[1:]) / 2

    @property
    def is_contradicted(self) -> bool:
        """By more than the rounding of a table's shares, whose counts are floats."""
        return self.against - self.counts[0] > sum(self.counts) / 10**14


def edge_frequencies(
    tree: Tree | RootedTree,
    counts: QuartetCounts | TripleCounts | Tally,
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
    size = 3 if rooted else 4
    if isinstance(counts, TripleCounts if rooted else QuartetCounts):
        counts = Tally(counts.taxa, size, counts, None)
    if not isinstance(counts, Tally) or counts.size != size:
        raise WqtheoryError("a Tree goes with QuartetCounts, and a RootedTree with TripleCounts")
    index = {taxon: i for i, taxon in enumerate(counts.taxa)}
    require_known(set(tree.taxa).difference(species or ()), index)
    samples = {name: set((species or {}).get(name, [name])) & index.keys() for name in tree.taxa}

    def places(groups: Iterable[Group]) -> list[int]:
        return sorted(index[x] for group in groups for name in group for x in samples[name])

    def choices(groups: tuple[Group, ...], k: int) -> list[list[list[int]]]:
        """All ways to take k of the groups. Counts add, so the earlier groups go together."""
        if k == 1:
            return [[places(groups)]]
        return [[places(groups[:i]), places([groups[i]])] for i in range(1, len(groups))]

    edges = list(_internal_edges(tree))
    around = [
        [near + far for near, far in product(choices(below, 2), choices(above, size - 2))]
        for below, above, _ in edges
    ]
    rows = iter(_counts_around(counts, [groups for edge in around for groups in edge]))
    for (below, above, length), edge in zip(edges, around, strict=True):
        summed = tuple(map(sum, zip(*islice(rows, len(edge)), strict=True)))
        yield EdgeFrequencies(
            below=below,
            above=above,
            length=length,
            counts=tuple(resolved_counts(summed, rules)),
            is_binary=len(below + above) == size,
        )


def _internal_edges(
    tree: Tree | RootedTree,
) -> Iterator[tuple[tuple[Group, ...], tuple[Group, ...], Length]]:
    rooted = isinstance(tree, RootedTree)
    _, lengths = drawn_from_top(tree.taxa, dict(masked_edges(tree)), rooted=rooted)
    children, everything = children_of(lengths, tree.taxa), (1 << len(tree.taxa)) - 1
    for parent, siblings in children.items():
        for node in filter(children.__getitem__, siblings):
            others = [m for m in siblings if m != node] + [everything ^ parent] * (not rooted)
            below, above = (
                tuple(sorted(tuple(members(mask, tree.taxa)) for mask in masks if mask))
                for masks in (children[node], others)
            )
            yield below, above, lengths[node]


def _counts_around(tally: Tally, questions: Sequence[Groups]) -> list[list[Number]]:
    """For each list of groups, the sum of `counts[a, b, c, d]` over one taxon from each."""
    rows = np.zeros((len(questions), 4), object)
    if tally.genes is not None and questions:
        rows += np.array(counts_around(tally.genes, questions), object)
    if tally.table is not None:
        places = tally.places_in_table()
        for row, groups in zip(rows, questions, strict=True):
            known = [places[list(group)] for group in groups]
            row += np.array(_summed(tally.table, [x[x >= 0] for x in known]), object)
    found: list[list[Number]] = rows.tolist()
    return found


def _summed(counts: QuartetCounts | TripleCounts, groups: Sequence[Indices]) -> list[Number]:
    table, sums = table_of(counts), list[Number]([0, 0, 0, 0])
    exact = object if table.dtype == np.int64 else None  # sums of such counts can overflow
    step = max(1, (1 << 15) // (prod(map(len, groups[1:])) or 1))
    for start in range(0, len(groups[0]), step):
        axes = np.ix_(groups[0][start : start + step], *groups[1:])
        sets = np.empty((len(axes), *(axis.size for axis in axes)), np.intp)
        for taxa, axis in zip(sets, axes, strict=True):
            taxa[...] = axis
        rows, columns = locations(sets.reshape(len(axes), -1), len(counts.taxa))
        for i, column in enumerate(columns):
            sums[i] += table.take(4 * rows + column).sum(dtype=exact, keepdims=True).tolist()[0]
    return sums
