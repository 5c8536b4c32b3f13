"""The NumPy twin of `wqtheory.paper.composite_counts`."""

from collections.abc import Iterable
from math import comb

import numpy as np

from wqtheory.paper.composite import composite_taxa
from wqtheory.values import QuartetCounts
from wqtheory.values.counts import Table, counts_from_table, narrowest, table_of
from wqtheory.values.subsets import Indices, rows_of, subset_blocks


def composite_counts(
    counts: QuartetCounts, group: Iterable[str], *, name: str | None = None
) -> QuartetCounts:
    """Step 2(d) of Algorithm 5.6: the counts with one composite taxon in place of `group`.

    A row with the composite taxon is the sum of the rows with each member in its place. It is
    called `name`, or else by the name of its first member. O(N^4).

    >>> counts = QuartetCounts("abcde", {tuple("abcd"): (5, 1, 0), tuple("abce"): (3, 0, 2)})
    >>> composite_counts(counts, {"d", "e"}, name="y")
    <QuartetCounts a,b,c,y: 8 1 2 0>
    """
    stands_for = composite_taxa(counts, group, name)
    taxa, old, n = tuple(stands_for), table_of(counts), len(counts.taxa)
    composite = max(taxa, key=lambda taxon: (len(stands_for[taxon]), taxon == name))
    members = [counts.taxa.index(taxon) for taxon in stands_for[composite]]
    y = taxa.index(composite)
    was = np.array([counts.taxa.index(stands_for[taxon][0]) for taxon in taxa])
    whole = old.dtype.kind in "iu"
    dtype = narrowest(int(old.max(initial=0)) * len(members)) if whole else old.dtype
    table = np.empty((comb(len(taxa), 4), 4), dtype)
    others = np.delete(np.arange(len(taxa)), y)
    for _, subsets in subset_blocks(len(others), 4):
        four = [others.take(column) for column in subsets]
        table[rows_of(four, len(taxa))] = old.take(rows_of([was.take(i) for i in four], n), axis=0)
    for _, subsets in subset_blocks(len(others), 3):
        three = [others[column] for column in subsets]
        summed: Table = np.zeros((len(three[0]), 4), dtype)
        for member in members:
            summed += old[_cells([was[i] for i in three], member, n)].astype(dtype)
        table[_cells(three, y, len(taxa))] = summed
    return counts_from_table(QuartetCounts, taxa, table)


def _cells(three: list[Indices], x: int, n: int) -> tuple[Indices, Indices]:
    """For each a < b < c, where a table keeps xa|bc, xb|ac, xc|ab and the star."""
    a, b, c = three
    ordered = [np.minimum(a, x), np.clip(x, a, b), np.clip(x, b, c), np.maximum(c, x)]
    # By the place of x in the sorted 4-set.
    columns = np.array([[0, 1, 2, 3], [0, 2, 1, 3], [1, 2, 0, 3], [2, 1, 0, 3]])
    return rows_of(ordered, n)[:, None], columns[(a < x).astype(np.intp) + (b < x) + (c < x)]
