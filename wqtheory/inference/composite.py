"""The NumPy twin of `wqtheory.paper.composite_counts`."""

from collections.abc import Iterable, Iterator
from math import comb

import numpy as np
from numpy.typing import NDArray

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
    others = np.delete(np.arange(len(taxa)), y)
    summed: Table = np.zeros((comb(len(others), 3), 4), np.result_type(old, np.int64))
    for rows, subsets in subset_blocks(len(others), 3):
        three = [was[others[column]] for column in subsets]
        for member in members:
            summed[rows] += old.take(_cells(three, member, n))
    dtype = old.dtype
    if dtype.kind in "iu":
        dtype = narrowest(int(max(old.max(initial=0), summed.max(initial=0))))
    table = np.empty((comb(len(taxa), 4), 4), dtype)
    for (to, free), (source, kept) in zip(
        _without(len(taxa), [y]), _without(n, members), strict=True
    ):
        table[to].ravel()[free] = old[source].ravel()[kept]
    for rows, subsets in subset_blocks(len(others), 3):
        table.ravel()[_cells([others[column] for column in subsets], y, len(taxa))] = summed[rows]
    return counts_from_table(QuartetCounts, taxa, table)


def _without(n: int, left_out: list[int]) -> Iterator[tuple[slice, NDArray[np.bool_]]]:
    """For each other taxon: the rows that it starts, and their cells without those left out."""
    stays = np.ones(n, np.bool_)
    stays[left_out] = False
    three = [stays[a] & stays[b] & stays[c] for _, (a, b, c) in subset_blocks(n, 3)]
    cells = np.concatenate([stays[:0], *three]).repeat(4)
    for x in np.flatnonzero(stays).tolist():  # the rest of its rows are the last of the 3-sets
        rows, stop = comb(n - 1 - x, 3), comb(n, 4) - comb(n - 1 - x, 4)
        yield slice(stop - rows, stop), cells[len(cells) - 4 * rows :]


def _cells(three: list[Indices], x: int, n: int) -> Indices:
    """For each a < b < c, where a flat table keeps xa|bc, xb|ac, xc|ab and the star."""
    a, b, c = three
    ordered = [
        np.minimum(a, x),
        np.minimum(np.maximum(a, x), b),
        np.minimum(np.maximum(b, x), c),
        np.maximum(c, x),
    ]
    # By the place of x in the sorted 4-set.
    columns = np.array([[0, 1, 2, 3], [0, 2, 1, 3], [1, 2, 0, 3], [2, 1, 0, 3]])
    place = (a < x).astype(np.intp) + (b < x) + (c < x)
    cells: Indices = 4 * rows_of(ordered, n)[:, None] + columns.take(place, axis=0)
    return cells
