"""The dominant trees of a table, row by row."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.paper.dominant import weight_on
from wqtheory.paper.ties import choose
from wqtheory.values import QuartetCounts
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import CountsBase, table_of
from wqtheory.values.subsets import Indices, subset_blocks

Floats: TypeAlias = NDArray[np.float64]


@frozen(eq=False)
class DominantBlock:
    """Working arrays for a run of rows. A row with no dominant tree has weight 0."""

    taxa: list[Indices]  # one array for each place in the sorted set
    first: Indices  # the first column with the greatest count
    last: Indices  # the last such column: another one only in a tie
    weight: Floats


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
