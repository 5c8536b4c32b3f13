"""A distance matrix in any form."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.formats import parse_phylip
from wqtheory.oracle.forms.frames import (
    Cells,
    Foreign,
    Frame,
    cells_of,
    frame_of,
    gathered,
    is_label,
    is_of_pandas,
    names_of,
    reading,
)
from wqtheory.values import DistanceMatrix
from wqtheory.values.taxa import listed, sorted_taxa

Matrix: TypeAlias = tuple[tuple[str, ...] | None, Cells]


def matrix_in(value: Foreign, taxa: Sequence[str]) -> Matrix:
    """The matrix's own taxa, or None if it names none, and its square of cells in sorted order.

    `taxa` are those that labels stand for if they are only positions. The cells need not be
    symmetric.
    """
    with reading(value, "a matrix of distances"):
        if isinstance(value, str):
            value = parse_phylip(value)
        if isinstance(value, DistanceMatrix):
            return value.taxa, cells_of(value.rows)
        if not is_of_pandas(value) and hasattr(value, "taxon_iter"):  # DendroPy
            pairs = product(value.taxon_iter(), repeat=2)
            return _by_pair([(pair, value.distance(*pair)) for pair in pairs], taxa)
        if not is_of_pandas(value) and (labels := _own_labels(value)):
            return _square(labels, labels, _own_rows(value), taxa)
        value = gathered(value)
        frame = frame_of(value)
        return _in_frame(frame, taxa) if frame else _square(None, None, value, taxa)


def _own_labels(value: Foreign) -> list[Foreign]:
    """The names that a matrix of scikit-bio, of Biopython or of the caller's own class holds."""
    held = (getattr(value, name, None) for name in ("ids", "names", "taxa", "labels"))
    labels = next((list(x) for x in held if isinstance(x, list | tuple | np.ndarray)), [])
    numbers = list(range(len(labels)))
    return numbers if labels == list(map(str, numbers)) else labels  # scikit-bio's default


def _own_rows(value: Foreign) -> Foreign:
    if hasattr(value, "redundant_form"):  # scikit-bio, which may store a triangle
        return value.redundant_form()
    return value.data if hasattr(value, "ids") and hasattr(value, "data") else value


def _in_frame(frame: Frame, taxa: Sequence[str]) -> Matrix:
    width, height = len(frame.columns), len(frame.columns[0])
    if width == 3 and (len(frame.name_columns) == 2 or height > 3):  # a row for each pair
        frame = frame.by_sets(2)
    elif width == height + 1:  # the names stand in a column
        frame = frame.indexed_by(frame.name_columns[:1] or [0])
    if len(frame.columns) > 1 or not frame.index:
        return _square(frame.index, frame.titles, cells_of(frame.columns).T, taxa)
    items = list(zip(frame.index, frame.columns[0], strict=True))
    if any(hasattr(row, "items") for _, row in items):
        nested = [((x, y), cell) for x, row in items for y, cell in row.items()]
        return _by_pair(nested, taxa, frame.index)
    if is_label(frame.index[0]) and not isinstance(frame.index[0], str):
        return _by_pair(items, taxa)
    rows = cells_of(frame.columns[0])
    return _square(frame.index, frame.titles, rows.reshape(len(rows), -1), taxa)


def _square(
    index: Sequence[Foreign] | None,
    titles: Sequence[Foreign] | None,
    rows: Foreign,
    taxa: Sequence[str],
) -> Matrix:
    cells = cells_of(rows)
    size = len(index or titles or cells)
    if cells.shape != (size, size):
        raise WqtheoryError(
            f"the table has the shape {cells.shape}, and should have {(size, size)}"
        )
    if not (labels := index or titles):
        return None, cells
    (names, down), (others, across) = _sorting(labels, taxa), _sorting(titles or labels, taxa)
    if names != others:
        odd = min(set(names) ^ set(others))
        raise WqtheoryError(f"the taxon {odd!r} does not have both a row and a column")
    # An axis without labels follows the other, unless the zeros show that it is sorted already.
    if (index is None or titles is None) and (np.diagonal(cells) != 0).any():
        half_sorted = cells[:, across] if index is None else cells[down]
        if (np.diagonal(half_sorted) == 0).all():
            return names, half_sorted
    return names, cells[down][:, across]


def _sorting(labels: Sequence[Foreign], taxa: Sequence[str]) -> tuple[tuple[str, ...], list[int]]:
    """The names in sorted order, and the place of each among the labels."""
    name = names_of(labels, taxa)
    names = [name[label] for label in labels]
    return sorted_taxa(names), sorted(range(len(names)), key=names.__getitem__)


def _by_pair(
    items: Sequence[tuple[Foreign, Foreign]], taxa: Sequence[str], further: Iterable[Foreign] = ()
) -> Matrix:
    """A pair may be given in one order or in both, and the diagonal may be left out."""
    for pair, _ in items:
        if isinstance(pair, str) or len(pair) != 2:
            raise WqtheoryError(f"a distance is between two taxa, unlike {pair!r:.60}")
    name = names_of([*further, *(label for pair, _ in items for label in pair)], taxa)
    names = sorted_taxa(set(name.values()))
    given: dict[tuple[str, str], Foreign] = {}
    for (first, second), cell in items:
        x, y = name[first], name[second]
        if (x, y) in given:
            raise WqtheoryError(f"the pair {listed([x, y])} has two distances")
        given[x, y] = cell
    cells = {(x, x): 0 for x in names} | {(y, x): cell for (x, y), cell in given.items()} | given
    if missing := next((pair for pair in product(names, repeat=2) if pair not in cells), None):
        raise WqtheoryError(f"the pair {listed(missing)} has no distance")
    return _square(names, names, [[cells[x, y] for y in names] for x in names], taxa)
