"""Where sets of taxa, each named in any order, stand in a table of counts."""

from itertools import combinations

import numpy as np

from wqtheory.values.subsets import Indices, rows_of


def locations(sets: Indices, n: int) -> tuple[Indices, list[Indices | int]]:
    """The twin of `CountsBase._locate`: each set's row, and where each of its columns is stored.

    `sets` has a row for each of the three or four positions, and holds places among n taxa.
    """
    a, b, c = (sets < sets[:3, None]).sum(axis=1, dtype=np.uint8).astype(np.intp)
    ordered = list(sets)
    for i, j in combinations(range(len(sets)), 2):  # quicker than NumPy's sort of so few
        ordered[i], ordered[j] = (
            np.minimum(ordered[i], ordered[j]),
            np.maximum(ordered[i], ordered[j]),
        )
    return rows_of(ordered, n), [(a ^ b) - 1, (a ^ c) - 1, (b ^ c) - 1, 3]
