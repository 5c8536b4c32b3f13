"""The NumPy twin of `dominant_distances_by_definition`. On whole counts it agrees to the bit."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum
from typing import TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.paper.dominant import dominant_distances_by_definition, weight_on
from wqtheory.paper.ties import choose, require_seed
from wqtheory.values import DistanceMatrix, QuartetCounts
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase, require_counts, table_of
from wqtheory.values.subsets import Indices, subset_blocks

Floats: TypeAlias = NDArray[np.float64]


@frozen(eq=False)
class DominantBlock:
    """Working arrays for a run of rows. A row with no dominant tree has weight 0."""

    taxa: list[Indices]  # one array for each place in the sorted set
    first: Indices  # the first column with the greatest count
    last: Indices  # the last such column: another one only in a tie
    weight: Floats


def dominant_distances(
    counts: QuartetCounts, *, conventions: ConventionsLike = "paper", seed: int = 0
) -> DistanceMatrix:
    """Step 2 of Algorithm 5.2 and step 1 of Algorithm 5.1: what WQDC gives to M. O(N^4).

    >>> dominant_distances(QuartetCounts("abcd", [(1, 4, 1)]))["a", "b"]  # 2 + log 2
    2.693...
    """
    require_counts(counts, QuartetCounts)
    require_seed(seed)
    if table_of(counts).dtype == object:
        return dominant_distances_by_definition(counts, conventions=conventions, seed=seed)
    n = len(counts.taxa)
    sums: defaultdict[int, Floats] = defaultdict(lambda: np.zeros(n * n))
    for block in dominant_blocks(counts, as_conventions(conventions)):
        pairs = _separated_pairs(block.taxa, chosen_columns(block, counts.taxa, seed), n)
        for level, part in enumerate(_exactly_summable_parts(block.weight)):
            for pair in pairs:
                sums[level] += np.bincount(pair, part, n * n)
    parts = np.reshape([np.zeros(n * n), *sums.values()], (-1, n, n))
    cells = (parts + parts.transpose(0, 2, 1)).transpose(1, 2, 0).tolist()
    return DistanceMatrix(
        counts.taxa,
        [[2 + fsum(cells[i][j]) if i != j else 0.0 for j in range(n)] for i in range(n)],
    )


def dominant_blocks(counts: CountsBase, conventions: Conventions) -> Iterator[DominantBlock]:
    size = 4 if isinstance(counts, QuartetCounts) else 3
    for rows, taxa in subset_blocks(len(counts.taxa), size, 1 << 14):
        p, q, r, unresolved = np.ascontiguousarray(table_of(counts)[rows].T, dtype=np.float64)
        low, high = np.minimum(p, q), np.maximum(p, q)
        most, others = np.maximum(high, r), low + np.minimum(high, r)
        # Three times the genes that disagree; then exp(x) - 1 is one division of whole numbers.
        dissent = 3 * others + (2 * unresolved if conventions.unresolved == "thirds" else 0)
        unanimous = (dissent == 0) & (most > 0)
        lead = 4 * most - 3 if conventions.unanimous == "half" else 2 * most - 1
        with np.errstate(over="ignore", invalid="ignore"):
            excess = np.where(unanimous, lead, 2 * most - others) / np.where(dissent, dissent, 3)
            weight = np.log1p(excess)
        refused = unanimous & ((most < 1) | (conventions.unanimous == "refuse"))
        for i in np.flatnonzero(refused | ~np.isfinite(weight)):  # the definition says why
            names = tuple(counts.taxa[column[i]] for column in taxa)
            weight[i] = weight_on(names, counts[names], conventions)
        first = (p != most) * (1 + (q != most))
        last = 2 - (r != most) * (1 + (q != most))
        yield DominantBlock(taxa, first, np.where(weight > 0, last, first), weight)


def chosen_columns(block: DominantBlock, taxa: tuple[str, ...], seed: int) -> Indices:
    columns = block.first.copy()
    tied = np.flatnonzero(block.first != block.last)
    ties = np.column_stack([array[tied] for array in (block.first, block.last, *block.taxa)])
    columns[tied] = [choose(tie[:2], seed, [taxa[i] for i in tie[2:]]) for tie in ties.tolist()]
    return columns


def _separated_pairs(taxa: list[Indices], column: Indices, n: int) -> list[Indices]:
    """The cells of an n by n matrix for the four pairs that a,partner|u,v separates."""
    a, b, c, d = taxa
    u, v = np.where(column == 0, c, b), np.where(column == 2, c, d)
    partner = b + c + d - u - v
    return [x + y for x in (a * n, partner * n) for y in (u, v)]


def _exactly_summable_parts(weights: Floats) -> Iterator[Floats]:
    """Parts that add up to the weights, each on a grid so coarse that no sum of it is rounded.

    A weight is below 2^10, and a part has 34 bits, which leaves 19 for up to 1,025 taxa.
    """
    grid, rest = 2.0**-24, weights
    while rest.any():
        part = np.rint(rest / grid) * grid
        yield part
        grid, rest = max(grid * 2.0**-34, 5e-324), rest - part
