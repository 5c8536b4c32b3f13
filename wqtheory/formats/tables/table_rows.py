"""The rows of a table of quartet frequencies, as arrays."""

import re
from array import array
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from itertools import compress, pairwise
from math import nan
from operator import itemgetter

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.tables.table_layout import Layout
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.text.cells import cells_of, name_in
from wqtheory.formats.text.decimals import PERHAPS_THOUSANDS, ambiguous_number, float_number
from wqtheory.formats.text.limits import placed, require_memory
from wqtheory.formats.text.remarks import remark
from wqtheory.values.memory import memory_needed

_BYTES_PER_ROW = 300  # a little over the measured peak of turning the rows into counts
_MISSING = ("", "na", "nan", "missing", "#n/a")
_LARGEST_COUNT = 1e12
_DOUBLED = (
    "rows that name a taxon twice are skipped ({count:,} in all), as they hold no quartet of four "
    "taxa; in {source}, line {line} has {name!r} twice"
)


@frozen(eq=False)
class Rows:
    taxa: tuple[str, ...]  # in the order met
    places: NDArray[np.int32]  # for each row, the places of its four taxa among those
    values: NDArray[np.float64]  # for each row: three resolutions, genes, unresolved; or nan
    lines: NDArray[np.int64]


def read_rows(
    lines: Iterator[tuple[int, str]], layout: Layout, source: str | None, options: TableOptions
) -> Rows:
    """The rows that have four different taxa, all of them wanted."""
    only, max_memory = options.only, options.max_memory
    index: dict[str, int] = {}

    @lru_cache(maxsize=1 << 16)
    def place_of(cell: str) -> int:
        if not (name := cell if layout.column_taxa else name_in(cell)):
            raise WqtheoryError("the cell of a taxon is empty; every row needs four taxa")
        if only is not None and name not in only:
            return -1
        index.setdefault(name, len(index))
        needed = memory_needed(len(index), 4)
        require_memory(needed, max_memory, f"counts on at least {len(index):,} taxa")
        return index[name]

    names_in, values_in = _names_reader(layout), _values_reader(layout)
    places, values, numbers = array("i"), array("d"), array("q")
    row_names: bool | None = None
    doubled, first_doubled = 0, (0, "")
    for number, line in lines:
        if line == layout.header:  # again, where files were joined
            continue
        try:
            cells = cells_of(line, layout.delimiter)
            if not "".join(cells).strip():
                continue
            if row_names is None:  # R's write.table gives the row names no title
                row_names = layout.delimiter in " \t" and len(cells) == layout.width + 1
                row_names &= bool(cells[-1].strip())
            cells = cells[1:] if row_names else cells
            if len(cells) != layout.width:
                cells = _fitted(cells, layout)
            four = list(map(place_of, names_in(cells)))
            if -1 in four:
                continue
            if len(set(four)) < 4:
                if not doubled:
                    first_doubled = number, list(index)[max(four, key=four.count)]
                doubled += 1
                continue
            places.extend(four)
            values.extend(values_in(cells))
            numbers.append(number)
            if not len(numbers) % 4096:
                needed = len(numbers) * _BYTES_PER_ROW
                require_memory(needed, max_memory, f"a table of over {len(numbers):,} rows")
        except WqtheoryError as error:
            raise placed(error, source, number) from None
    if doubled:
        number, name = first_doubled
        if not numbers:
            raise FormatError(f"the taxon {name!r} appears more than once", source, number)
        remark(options.remarks, _DOUBLED, source or "the table", doubled, name=name, line=number)
    rows = Rows(
        tuple(index),
        np.frombuffer(places, np.int32).reshape(-1, 4),
        np.frombuffer(values).reshape(-1, 5),
        np.frombuffer(numbers, np.int64),
    )
    if layout.column_taxa and len(numbers):
        _require_original_order(layout.column_taxa, rows)
    return rows


def _fitted(cells: list[str], layout: Layout) -> list[str]:
    """Spreadsheets add and drop empty cells at the end of a row."""
    used = [*layout.taxon_columns, *layout.value_columns, layout.genes_column or 0]
    if len(cells) <= max(*used, layout.unresolved_column or 0):
        cause = "is the file cut off?"
    elif "".join(cells[layout.width :]).strip():
        cause = "a name or a number with the delimiter in it needs double quotes"
    else:
        return cells
    raise WqtheoryError(f"the row has {len(cells)} cells and the header {layout.width}; {cause}")


def _names_reader(layout: Layout) -> Callable[[list[str]], Collection[str]]:
    taxon_cells, taxa = itemgetter(*layout.taxon_columns), layout.column_taxa
    if taxa is None:
        return taxon_cells

    @lru_cache(maxsize=64)
    def mark(cell: str) -> float:
        return _value(cell, None)

    def marked(cells: list[str]) -> list[str]:
        marks = list(map(mark, taxon_cells(cells)))
        if (marks.count(1), marks.count(0)) != (4, len(taxa) - 4):
            raise WqtheoryError("the columns of the taxa need four times 1, and otherwise 0")
        return list(compress(taxa, marks))

    return marked


def _values_reader(layout: Layout) -> Callable[[list[str]], list[float]]:
    decimal_mark = "," if layout.delimiter == ";" else "."
    columns = [*layout.value_columns, layout.genes_column, layout.unresolved_column]
    first_count = 0 if layout.column_taxa else 3
    value_cells = itemgetter(*(column for column in columns if column is not None))

    @lru_cache(maxsize=1 << 16)
    def parsed(cells: tuple[str, ...]) -> list[float]:
        texts = iter(cells)
        return [
            nan
            if column is None
            else cached(next(texts), decimal_mark * (i >= first_count) or None)
            for i, column in enumerate(columns)
        ]

    cached = lru_cache(maxsize=1 << 16)(_value)
    return lambda cells: parsed(value_cells(cells))


def _value(cell: str, decimal_mark: str | None) -> float:
    """A share, or with `decimal_mark` a count, in which the other mark might group thousands."""
    text = cell.strip()
    if text.lower() in _MISSING:
        return nan
    if decimal_mark and PERHAPS_THOUSANDS.fullmatch(text) and decimal_mark not in text:
        raise ambiguous_number(text)
    text = re.sub(r"(?<=[0-9])[\s'](?=[0-9]{3}\b)", "", text)
    digits = text.removesuffix("%").rstrip()
    value = float_number(digits.replace(",", ".") if digits.count(",") == 1 else digits)
    if not 0 <= value <= _LARGEST_COUNT:
        raise WqtheoryError(f"{text[:40]} is not between 0 and {_LARGEST_COUNT:.0e}")
    return value / 100 if text.endswith("%") else value


def _require_original_order(columns: tuple[str, ...], rows: Rows) -> None:
    """12|34 refers to the order of the columns, so moving them would change every row unseen."""
    collations: list[Callable[[str], str]] = [
        str,
        str.casefold,
        lambda name: re.sub(r"[\W_]", "", name.casefold()),
        lambda name: re.sub(r"[\W_]", " ", name.casefold()),
    ]
    if any(all(a <= b for a, b in pairwise(map(key, columns))) for key in collations):
        return
    sets = np.array([columns.index(name) for name in rows.taxa])[rows.places]
    if len(sets) < 5 or (np.diff(np.lexsort(sets.T[::-1])) != 1).any():
        raise WqtheoryError(
            "the columns of the taxa are not sorted, as MSCquartets writes them; 12|34 refers to "
            "their order, so put them back"
        )
