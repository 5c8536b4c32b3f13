"""The taxa of a table that are in no counted set."""

from collections.abc import Collection
from itertools import compress

import numpy as np

from wqtheory.values import QuartetCounts
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import AnyCounts, Table, counts_from_table, table_of
from wqtheory.values.subsets import subset_blocks


def taxa_with_counts(counts: AnyCounts, conventions: Conventions) -> list[str]:
    table = table_of(counts)[:, : 3 if conventions.unresolved == "omit" else 4]
    found = np.zeros(len(counts.taxa), bool)
    for rows, sets in subset_blocks(len(counts.taxa), _size(counts)):
        counted = table[rows].any(axis=1)
        for places in sets:
            found[places[counted]] = True
        if found.all():
            break
    return list(compress(counts.taxa, found))


def without(counts: AnyCounts, gone: Collection[str]) -> AnyCounts:
    stays = np.array([taxon not in gone for taxon in counts.taxa])
    table = table_of(counts)
    parts: list[Table] = [
        table[rows][np.all([stays[places] for places in sets], axis=0)]
        for rows, sets in subset_blocks(len(counts.taxa), _size(counts))
    ]
    taxa = tuple(compress(counts.taxa, stays))
    return counts_from_table(type(counts), taxa, np.concatenate([table[:0], *parts]))


def _size(counts: object) -> int:
    return 4 if isinstance(counts, QuartetCounts) else 3
