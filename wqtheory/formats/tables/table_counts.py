"""From the numbers of a table to counts: whole ones, wherever the numbers determine them."""

from collections.abc import Callable, Sequence
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.errors import FormatError
from wqtheory.formats.tables.table_layout import Layout
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.tables.table_rows import Rows
from wqtheory.formats.text.remarks import Remarks, remark
from wqtheory.values.conventions import as_conventions
from wqtheory.values.counts import Table
from wqtheory.values.locations import locations
from wqtheory.values.taxa import listed

Floats: TypeAlias = NDArray[np.float64]

_FLOAT_NOISE = 1e-13  # R and spreadsheets keep 15 digits
SUM_TOLERANCE = 0.016  # three shares, each rounded to two places

_NO_GENES = "{source} has no column ngenes, so every set of four taxa counts as one gene"
_NOT_WHOLE = (
    "the factors of {source} do not determine whole numbers of genes (they are rounded or "
    "estimated), so ties and lengths follow the numbers as written"
)
_REPEATS = (
    "some sets of four taxa have more than one row ({count:,} in all), and the tallies of those "
    "rows are added up; in {source}, {names} is in the lines {first} and {second}"
)


def row_counts(rows: Rows, layout: Layout, source: str | None, options: TableOptions) -> Table:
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
    name, genes = source or "the table", options.genes
    omit = as_conventions(options.conventions).unresolved == "omit"

    if layout.column_taxa:
        thirds = _whole_thirds(given, _FLOAT_NOISE * sums, None)
        table = np.column_stack([given, star])
        if thirds is not None and not (star % 1).any():
            table = _counts(thirds, thirds[:, 0] % 3)
            table[:, 3] += star.astype(np.int64)
    else:
        wrong = (abs(sums - 1) > SUM_TOLERANCE) & np.where(np.isnan(n), sums > 0, n > 0)
        refuse(wrong, lambda row: f"the three factors add up to {sums[row]:.6g}, not to 1")
        if layout.genes_column is None and genes is None:
            refuse(
                (np.count_nonzero(given, axis=1) == 1),
                lambda _: (
                    "a factor of 1 has no length unless the number of genes is known; add a "
                    "column ngenes, or give --ngenes (genes= in Python)"
                ),
            )
            remark(options.remarks, _NO_GENES, name)
            return np.column_stack([given, star * 0])
        n = n if layout.genes_column is not None else np.where(sums > 0, float(genes or 0), 0)
        thirds = _whole_thirds(given * n[:, None], _FLOAT_NOISE * n, n)
        if thirds is None:
            thirds = _whole_thirds(given * n[:, None], _rounding(given) * n, n)
        if thirds is None:
            remark(options.remarks, _NOT_WHOLE, name)
            if options.rescale:
                given = given / np.where(sums > 0, sums, 1)[:, None]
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


def summed(names: Sequence[str], sets: NDArray[np.int32], counts: Table) -> tuple[list[str], Table]:
    """The sorted taxa, and the table in which the counts of each set are added up.

    A row of `sets` has the places of three or four taxa among the `names`, in any order.
    """
    taxa = sorted(names)
    places = np.array([taxa.index(name) for name in names], np.intp)[sets]
    numbers, columns = locations(places.T, len(taxa))
    table = np.zeros((comb(len(taxa), sets.shape[1]), 4), counts.dtype)
    for given, stored in enumerate(columns):
        np.add.at(table.reshape(-1), 4 * numbers + stored, counts[:, given])
    return taxa, table


def warn_of_repeats(rows: Rows, source: str | None, remarks: Remarks | None) -> None:
    """SNPs2CF writes a row for each choice of individuals, under the names of their species."""
    numbers, _ = locations(rows.places.T.astype(np.intp), len(rows.taxa))
    order = np.argsort(numbers, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(numbers[order]) == 0)):
        first, second = order[repeats[0] : repeats[0] + 2]
        remark(
            remarks,
            _REPEATS,
            source or "the table",
            len(np.unique(numbers[order[repeats]])),
            names=listed(rows.taxa[i] for i in rows.places[first]),
            first=rows.lines[first],
            second=rows.lines[second],
        )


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
