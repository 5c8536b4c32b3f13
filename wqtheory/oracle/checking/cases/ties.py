"""Taking the ties out of a set of genes. With none, a verdict of any size is quick and certain."""

from collections.abc import Sequence
from math import comb

import numpy as np

from wqtheory.inference import count_quartets, count_triples
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.simulate import random_topology
from wqtheory.oracle.checking.protocol import parsed_genes
from wqtheory.values import RootedTree
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.counts import table_of
from wqtheory.values.taxa import quoted

_MOST_ADDED = 1500


def ties_in(
    genes: Sequence[RootedTree], *, rooted: bool, conventions: ConventionsLike = "paper"
) -> list[tuple[int, int]]:
    """Each row whose two greatest counts are equal, with the column of its least count."""
    counts = (count_triples if rooted else count_quartets)(genes, conventions=conventions)
    table, found = table_of(counts), []
    for start in range(0, len(table), 1 << 16):
        p, q, r, _ = table[start : start + (1 << 16)].T
        for loser, tied in enumerate([(q == r) & (p < q), (p == r) & (q < p), (p == q) & (r < p)]):
            found += [(start + row, loser) for row in np.flatnonzero(tied).tolist()]
    return found


def untied(
    dice: Dice, genes: list[str], *, rooted: bool, conventions: ConventionsLike = "paper"
) -> list[str]:
    """The genes, and for each tie one more on just its taxa, so that one side leads by one gene."""
    trees = parsed_genes(genes)
    taxa = [quoted(taxon) for taxon in sorted(set[str]().union(*(tree.taxa for tree in trees)))]
    ties = ties_in(trees, rooted=rooted, conventions=conventions)
    if len(ties) > _MOST_ADDED:
        # Among even counts, one more whole gene makes no new tie, and breaks two in three.
        doubled = [*genes, random_topology(dice, taxa), *genes]
        return untied(dice, doubled, rooted=rooted, conventions=conventions)
    result = list(genes)
    for row, loser in ties:
        names = [taxa[i] for i in _subset(row, len(taxa), 3 if rooted else 4)]
        i, j = [(0, 1), (0, 2), (1, 2)][dice.pick([c for c in range(3) if c != loser])]
        rest = ",".join(name for name in names if name not in (names[i], names[j]))
        result.insert(dice.between(1, len(result)), f"(({names[i]},{names[j]}),{rest});")
    return result


def untying_copies(total: int) -> list[int]:
    """Copies for up to six genes, at most `total` in all, of which no two choices have one sum.

    So however those genes vote, no two quartets tie, though many nearly do. The numbers are
    those of Conway and Guy (1968).
    """
    gaps = [0, 1, 2, 4, 7, 13, 24]
    size = max(k for k in range(1, 7) if k * gaps[k] - sum(gaps[:k]) <= total)
    most = (total + sum(gaps[:size])) // size
    return [most - gap for gap in gaps[:size]]


def _subset(row: int, size: int, members: int) -> list[int]:
    """The set of taxa that has this row, in lexicographic order."""
    chosen: list[int] = []
    for taxon in range(size):
        if len(chosen) < members:
            with_it = comb(size - taxon - 1, members - len(chosen) - 1)
            if row < with_it:
                chosen.append(taxon)
            else:
                row -= with_it
    return chosen
