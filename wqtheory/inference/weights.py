"""The twin of `paper.dominant.coalescent_weight`, for many sets at once."""

from itertools import compress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.paper.dominant import weight_on
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import CountsBase, Table, table_of

Floats: TypeAlias = NDArray[np.float64]


def weights_of(counts: Table, size: int, conventions: Conventions) -> Floats:
    """For counts as [column, ...]. A weight that is not finite is left to the definition.

    That gives it a value or refuses it. It also has all fractions, and triples counted in floats.
    """
    if counts.dtype.kind in "iu":
        counts = counts.astype(np.int32 if counts.itemsize <= 2 else np.int64)
    p, q, r, unresolved = counts
    high = np.maximum(p, q)
    most = np.maximum(high, r)
    if counts.dtype == object or (counts.dtype.kind == "f" and size == 3):
        return np.where(most > 0, np.inf, 0)
    shared = unresolved if conventions.unresolved == "thirds" else 0
    return _weights(most, np.minimum(p, q) + np.minimum(high, r), shared, conventions)


def weights_by_thirds(genes: int, conventions: Conventions) -> Floats:
    """With this many genes: the weight for each dominant count, in thirds of a gene."""
    most, shared = np.divmod(np.arange(3 * genes + 1), 3)
    return np.maximum(_weights(most, genes - most - shared, shared, conventions), 0)


def row_weights(counts: CountsBase, conventions: Conventions) -> Floats:
    """The weight of each row's dominant resolution, and 0 for a set that is on no gene."""
    table, size = table_of(counts), len(next(iter(counts), ()))
    weights = np.empty(len(table))
    for start in range(0, len(table), 1 << 14):
        rows = slice(start, start + (1 << 14))
        weights[rows] = weights_of(np.ascontiguousarray(table[rows].T), size, conventions)
    if not (is_known := np.isfinite(weights)).all():
        left = compress(counts.items(), ~is_known)
        weights[~is_known] = [weight_on(taxa, row, conventions) for taxa, row in left]
    return weights


def _weights(most: Table, others: Table, shared: Table | int, conventions: Conventions) -> Floats:
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        # Three times the genes that disagree; then exp(x) - 1 is one division of whole numbers.
        lead, dissent = (2 * most - others).ravel(), (3 * others + 2 * shared).ravel()
        agreeing = most.take(unanimous := np.flatnonzero(dissent == 0))
        surplus = 4 * agreeing - 3 if conventions.unanimous == "half" else 2 * agreeing - 1
        lead[unanimous], dissent[unanimous] = np.where(agreeing > 0, surplus, 0), 3
        weights: Floats = np.log1p(lead / dissent)
    refused = (agreeing > 0) & ((agreeing < 1) | (conventions.unanimous == "refuse"))
    weights[unanimous[refused]] = np.inf
    if dissent.dtype.kind == "f":
        weights[np.isinf(dissent)] = np.inf  # counts so huge that floats overflow
    return weights.reshape(most.shape)
