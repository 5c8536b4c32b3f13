"""Any kind of table as columns of cells, with the labels that it carries."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values import Quartet, Split, Triple

Foreign: TypeAlias = Any  # Any: whatever the caller has, from any library
Cells: TypeAlias = NDArray[Any]  # Any: numbers as they were given, so exact ones stay exact

_TAXON_TITLE = re.compile(r"(?:t|tx|tax|taxon)[ _]?[1-4]|[a-d]", re.IGNORECASE)


@frozen
class Frame:
    """`index` labels the rows and `titles` the columns. Either is None if there are no labels."""

    index: Sequence[Foreign] | None
    titles: Sequence[Foreign] | None
    columns: Sequence[Sequence[Foreign]]

    @property
    def name_columns(self) -> list[int]:
        """The columns that hold names and not numbers. If all cells are text, none stands out."""
        places = [i for i, column in enumerate(self.columns) if column and is_label(column[0])]
        return places if len(places) < len(self.columns) else []

    def indexed_by(self, places: Sequence[int]) -> "Frame":
        """The frame with these columns as its index. Titles like t1 and t2 give their order."""
        titles, rest = self.titles, [i for i in range(len(self.columns)) if i not in places]
        if titles and all(_TAXON_TITLE.fullmatch(str(titles[i])) for i in places):
            places = sorted(places, key=lambda i: str(titles[i]))
        labels = [self.columns[i] for i in places]
        return Frame(
            labels[0] if len(labels) == 1 else list(zip(*labels, strict=True)),
            titles and [titles[i] for i in rest],
            [self.columns[i] for i in rest],
        )

    def by_sets(self, size: int) -> "Frame":
        """The frame with the taxa of each row as its index, where a row is about `size` taxa."""
        if self.name_columns:
            return self.indexed_by(self.name_columns)
        if self.index and is_label(self.index[0]):
            return self
        # The names may be whole numbers.
        return self.indexed_by(range(size)) if len(self.columns) > size else self


def frame_of(value: Foreign) -> Frame | None:
    """A data frame, a mapping, a series, or rows that hold names. None for bare rows of numbers."""
    if is_of_pandas(value):
        return _pandas_frame(value)
    if hasattr(value, "coords"):  # xarray
        return _pandas_frame(value.to_pandas())
    if hasattr(value, "row_name_iter"):  # DendroPy's DataTable
        index, names = list(value.row_name_iter()), list(value.column_name_iter())
        return Frame(index, names, [[value[x, y] for x in index] for y in names])
    if hasattr(value, "items"):
        items = list(value.items())
        return Frame([key for key, _ in items], None, [[cell for _, cell in items]])
    # NumPy's structured arrays, Arrow and Polars
    for holder, attribute in [("dtype", "names"), ("schema", "names"), ("", "columns")]:
        titles = getattr(getattr(value, holder, value), attribute, None)
        if isinstance(titles, list | tuple):
            return Frame(None, titles, [np.asarray(value[title]).tolist() for title in titles])
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        value = value.tolist()
    return _frame_of_rows(value) if isinstance(value, list | tuple) and value else None


def is_of_pandas(value: object) -> bool:
    """Ask this first: pandas offers each label as an attribute, whatever a taxon is called."""
    return hasattr(value, "iloc")


def _pandas_frame(value: Foreign) -> Frame:
    levels = value.index.names
    if len(levels) > 2 and all(_TAXON_TITLE.fullmatch(str(level)) for level in levels):
        value = value.reset_index()
    if value.ndim == 1:
        return Frame(_labels(value.index), None, [value.tolist()])
    columns = [column.tolist() for _, column in value.items()]
    return Frame(_labels(value.index), _labels(value.columns), columns)


def _labels(axis: Foreign) -> list[Foreign] | None:
    is_default = getattr(axis, "start", None) == 0 and axis.step == 1
    return None if is_default else list(axis)


def _frame_of_rows(rows: Sequence[Foreign]) -> Frame | None:
    if any(hasattr(row, "items") for row in rows):
        return frame_of_records(rows)
    if not any(map(is_label, rows[0])):
        return None
    if any(isinstance(row, str) or len(row) != len(rows[0]) for row in rows):
        raise WqtheoryError("the rows of the table are not lists of one length")
    columns = [[row[i] for row in rows] for i in range(len(rows[0]))]
    if len(columns) == 2:
        return Frame(columns[0], None, columns[1:])  # pairs of a key and its value
    return Frame(None, None, columns)


def frame_of_records(rows: Sequence[Foreign]) -> Frame:
    """Rows that carry their own titles: mappings, or series, which may have a name as well."""
    titles = [title for title, _ in rows[0].items()]
    if any(len(row) != len(titles) or set(row.keys()) != set(titles) for row in rows):
        raise WqtheoryError("the rows of the table do not all have the same labels")
    names = [getattr(row, "name", None) for row in rows]
    columns = [[row[title] for row in rows] for title in titles]
    return Frame(None if None in names else names, titles, columns)


def gathered(value: Foreign) -> Foreign:
    """What can be read only once, or has no positions, as a list."""
    is_table = isinstance(value, Sequence) or hasattr(value, "items") or hasattr(value, "shape")
    return list(value) if isinstance(value, Iterable) and not is_table else value


def is_label(cell: object) -> bool:
    return isinstance(cell, str | tuple | list | set | frozenset | Quartet | Triple | Split)


def names_of(labels: Iterable[Foreign], taxa: Sequence[str]) -> dict[Foreign, str]:
    """The taxon that each label means.

    A whole number is a name too. But if none of them is the name of one of `taxa`, and all are
    positions among `taxa`, then they are positions.
    """
    names = {label: _name(label) for label in labels}
    are_positions = all(isinstance(x, Integral) and 0 <= int(x) < len(taxa) for x in names)
    if are_positions and set(taxa).isdisjoint(names.values()):
        return {label: taxa[label] for label in names}
    return names


def _name(label: Foreign) -> str:
    name = getattr(label, "label", label)  # DendroPy's Taxon
    if not isinstance(name, str | Integral) or name == "":
        raise WqtheoryError(f"the label {label!r:.60} is not the name of a taxon")
    return str(name)


def cells_of(rows: Foreign) -> Cells:
    """An array of the cells. One that NumPy has masked is not a number."""
    if np.ma.is_masked(rows):
        return np.ma.filled(rows.astype(np.float64), np.nan)
    try:
        return np.asarray(rows)
    except ValueError:
        raise WqtheoryError("this is not a table of numbers with rows of one length") from None


@contextmanager
def reading(value: object, expected: str) -> Iterator[None]:
    """An object that lacks what a reader asks of it is bad input, like any other."""
    try:
        yield
    except WqtheoryError:
        raise
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
        raise WqtheoryError(f"expected {expected}, which this {type_name(value)} is not") from error
