"""From the numbers of a table to counts: whole ones, wherever the numbers determine them."""

from collections.abc import Callable
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.errors import FormatError, warn
from wqtheory.formats.tables.table_layout import Layout
from wqtheory.formats.tables.table_rows import Rows
from wqtheory.values import QuartetCounts
from wqtheory.values.counts import Table
from wqtheory.values.locations import locations
from wqtheory.values.taxa import listed

Floats: TypeAlias = NDArray[np.float64]

_FLOAT_NOISE = 1e-13  # R and spreadsheets keep 15 digits
_SUM_TOLERANCE = 0.016  # three shares, each rounded to two places


def row_counts(
    rows: Rows, layout: Layout, source: str | None, genes: int | None, omit: bool
) -> Table:
    """For each row, the counts of its three resolutions and of the unresolved quartet."""

    def refuse(bad: NDArray[np.bool_], cause: Callable[[int], str]) -> None:
        if bad.any():
            row = int(bad.argmax())
            raise FormatError(cause(row), source, int(rows.lines[row]))

    given, n, star = rows.values[:, :3], rows.values[:, 3], rows.values[:, 4]
    given = np.where((n == 0)[:, None], 0.0, given)  # a share of no genes may be written as NaN
    absent = np.isnan(given).any(axis=1)
    absent |= np.isnan(n) & (layout.genes_column is not None)
    absent |= np.isnan(star) & (layout.unresolved_column is not None)
    refuse(absent, lambda _: "a number is missing")
    star, sums = np.nan_to_num(star), given.sum(axis=1)
    name = source or "the table"

    if layout.column_taxa:
        thirds = _whole_thirds(given, _FLOAT_NOISE * sums, None)
        table = np.column_stack([given, star])
        if thirds is not None and not (star % 1).any():
            table = _counts(thirds, thirds[:, 0] % 3)
            table[:, 3] += star.astype(np.int64)
    else:
        wrong = (abs(sums - 1) > _SUM_TOLERANCE) & np.where(np.isnan(n), sums > 0, n > 0)
        refuse(wrong, lambda row: f"the three factors add up to {sums[row]:.6g}, not to 1")
        if layout.genes_column is None and genes is None:
            refuse(
                (np.count_nonzero(given, axis=1) == 1),
                lambda _: (
                    "a factor of 1 has no length unless the number of genes is known; add a "
                    "column ngenes, or give --ngenes (genes= in Python)"
                ),
            )
            warn(f"{name} has no column ngenes, so every set of four taxa counts as one gene")
            return np.column_stack([given, star * 0])
        n = n if layout.genes_column is not None else np.where(sums > 0, float(genes or 0), 0)
        thirds = _whole_thirds(given * n[:, None], _FLOAT_NOISE * n, n)
        if thirds is None:
            thirds = _whole_thirds(given * n[:, None], _rounding(given) * n, n)
        if thirds is None:
            warn(
                f"the factors of {name} do not determine whole numbers of genes (they are rounded "
                "or estimated), so ties and lengths follow the numbers as written"
            )
            table = np.column_stack([given * n[:, None] - star[:, None] / 3, star]).clip(0)
        elif layout.unresolved_column is None:
            table = _counts(thirds, thirds[:, 0] % 3)
        else:
            unfit = ((thirds - star[:, None]) % 3 != 0) | (thirds < star[:, None])
            refuse(unfit.any(axis=1), lambda _: "nunresolved does not fit the factors")
            table = _counts(thirds, star.astype(np.int64))
    if omit and layout.unresolved_column is None:
        refuse(
            table[:, 3] > 0,
            lambda _: (
                "the unresolved genes are already shared out in thirds, so they cannot be left "
                "out; count again with --unresolved omit or --keep-unresolved"
            ),
        )
    return table


def in_order(rows: Rows, counts: Table) -> QuartetCounts:
    """The counts, with the rows and the taxa of each row sorted."""
    taxa = sorted(rows.taxa)
    places = np.array([taxa.index(name) for name in rows.taxa], np.intp)[rows.places]
    numbers, columns = locations(places.T, len(taxa))
    order = np.argsort(numbers, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(numbers[order]) == 0)):
        first, second = order[repeats[0] : repeats[0] + 2]
        names = listed(taxa[i] for i in places[first])
        cause = f"the set {names} has a row already, in line {rows.lines[first]}"
        raise FormatError(cause, line=int(rows.lines[second]))
    table = np.zeros((comb(len(taxa), 4), 4), counts.dtype)
    for given, stored in enumerate(columns):
        table[numbers, stored] = counts[:, given]
    return QuartetCounts(taxa, table)


def _whole_thirds(counts: Floats, error: Floats, genes: Floats | None) -> NDArray[np.int64] | None:
    """Three times the counts, if in every row just one tally of genes lies within the error."""
    thirds = np.rint(3 * counts)
    if (3 * error >= 0.5).any() or (abs(thirds - 3 * counts) > 3 * error[:, None]).any():
        return None
    if (thirds % 3 != thirds[:, :1] % 3).any():  # an unresolved gene gives a third to each
        return None
    if genes is not None and (thirds.sum(axis=1) != 3 * genes).any():
        return None
    return thirds.astype(np.int64)


def _rounding(shares: Floats) -> float:
    """Half a unit of the last place. Shares under 0.1 may have more places than the others."""
    large = shares[shares >= 0.1]
    places = next((p for p in range(13) if (abs(large.round(p) - large) < 1e-15).all()), 13)
    return 0.5 * 10.0**-places + _FLOAT_NOISE


def _counts(thirds: NDArray[np.int64], unresolved: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.column_stack([(thirds - unresolved[:, None]) // 3, unresolved])
