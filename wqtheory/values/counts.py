"""How many gene trees display each quartet, or each rooted triple."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, islice
from math import comb
from typing import Any, ClassVar, Literal, Self, TypeAlias, TypeVar

import numpy as np
from attrs import field, frozen
from numpy.typing import DTypeLike, NDArray

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values.numbers import Number, checked_number, is_symbolic, require_copy
from wqtheory.values.quartet import Quartet, Triple, quartets_on, triples_on
from wqtheory.values.subsets import row_of, rows_of, subset_blocks
from wqtheory.values.taxa import listed, some_of, sorted_taxa

Row: TypeAlias = tuple[Number, ...]
Table: TypeAlias = NDArray[Any]  # Any: integers of the narrowest width, floats, or Fractions


@frozen(init=False, repr=False, eq=False)
class CountsBase:
    """A table with a row for each set of taxa, and four columns: three resolutions and the star."""

    taxa: tuple[str, ...]
    _table: Table = field(alias="rows")

    _size: ClassVar[int]

    def __init__(
        self,
        taxa: Iterable[str],
        rows: Mapping[tuple[str, ...], Sequence[Number]] | Iterable[Sequence[Number]] | Table,
    ) -> None:
        given = tuple(taxa)
        names = sorted_taxa(given)
        if isinstance(rows, Mapping):
            rows = self._in_order(names, rows)
        elif given != names:
            raise WqtheoryError("a list of rows needs its taxa in sorted order; or give a mapping")
        self._store(names, _checked_table(rows, comb(len(names), self._size)))

    def _store(self, taxa: tuple[str, ...], table: Table) -> Self:
        table.flags.writeable = False
        object.__setattr__(self, "taxa", taxa)
        object.__setattr__(self, "_table", table.view())  # a view cannot be made writable again
        return self

    def _in_order(
        self, taxa: tuple[str, ...], rows: Mapping[tuple[str, ...], Sequence[Number]]
    ) -> list[Sequence[Number]]:
        table: dict[int, Sequence[Number]] = {}
        for names, row in rows.items():
            number, columns = self._locate(names, taxa)
            if number in table:
                raise WqtheoryError(f"the set {listed(names)} has two rows")
            padded = _padded(row)
            table[number] = [padded[columns.index(column)] for column in range(4)]
        return [table.get(number, (0, 0, 0, 0)) for number in range(comb(len(taxa), self._size))]

    def _locate(self, names: Sequence[str], taxa: tuple[str, ...]) -> tuple[int, list[int]]:
        """The row of these taxa, and the stored column of each column in the order as named."""
        names = some_of(names, taxa)
        ordered = sorted_taxa(names)
        if len(names) != self._size:
            raise WqtheoryError(f"a row is named by {self._size} taxa, not by {listed(names)}")
        # The cherry of sorted places {0,1} or {2,3} is column 0, {0,2} or {1,3} column 1, and
        # {0,3} or {1,2} column 2: always the exclusive or of the places, less one.
        a, b, c = (ordered.index(name) for name in names[:3])
        columns = [(a ^ b) - 1, (a ^ c) - 1, (b ^ c) - 1, 3]
        return row_of([taxa.index(name) for name in ordered], len(taxa)), columns

    def __getitem__(self, names: Sequence[str]) -> Row:
        number, columns = self._locate(names, self.taxa)
        return tuple(self._table[number, columns].tolist())

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return combinations(self.taxa, self._size)

    def __contains__(self, names: object) -> bool:
        """Whether these taxa, in any order, have a row. A quartet or triple stands for its taxa."""
        if isinstance(names, Quartet | Triple):
            names = names.taxa
        if not isinstance(names, Collection):
            return False
        return len(names) == self._size == sum(taxon in list(names) for taxon in self.taxa)

    def keys(self) -> Iterator[tuple[str, ...]]:
        """Each sorted set of taxa, in lexicographic order."""
        return iter(self)

    def values(self) -> Iterator[Row]:
        """The row of counts of each set of taxa, in the order of `keys`."""
        return (row for _, row in self.items())

    def items(self) -> Iterator[tuple[tuple[str, ...], Row]]:
        """Each sorted set of taxa with its row, in lexicographic order."""
        blocks = (self._table[start : start + 4096].tolist() for start in range(0, len(self), 4096))
        return zip(self, (tuple(row) for block in blocks for row in block), strict=True)

    def to_numpy(self) -> Table:
        """A new array of the rows, ordered as `keys`: int64, float64, or objects for fractions."""
        return self._table.astype(np.int64 if self._table.dtype.kind in "iu" else self._table.dtype)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Table:
        require_copy(copy)
        return np.asarray(self.to_numpy(), dtype)

    def __radd__(self, other: Literal[0]) -> Self:
        """So that `sum` works."""
        return self if isinstance(other, int) and other == 0 else NotImplemented

    def __add__(self, other: Self) -> Self:
        """The counts of two batches of genes together, on the taxa of both."""
        if type(other) is not type(self):
            return NotImplemented
        taxa = tuple(sorted({*self.taxa, *other.taxa}))
        dtype = np.result_type(self._table, other._table)
        if dtype.kind in "iu":
            dtype = narrowest(int(self._table.max(initial=0)) + int(other._table.max(initial=0)))
        table = np.zeros((comb(len(taxa), self._size), 4), dtype)
        for part in (self, other):
            if part.taxa == taxa:
                np.add(table, part._table, out=table, casting="unsafe")
                continue
            place = np.array([taxa.index(taxon) for taxon in part.taxa], dtype=np.intp)
            for rows, subsets in subset_blocks(len(part.taxa), self._size):
                moved = rows_of([place[column] for column in subsets], len(taxa))
                table[moved] += part._table[rows].astype(dtype)
        return object.__new__(type(self))._store(taxa, table)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self.taxa == other.taxa and bool(np.array_equal(self._table, other._table))

    def __hash__(self) -> int:
        return hash((self.taxa, *islice(self.items(), 64)))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.taxa, self._table)

    def __repr__(self) -> str:
        first = islice(self.items(), 15)
        shown = [f"{listed(names)}: {' '.join(map(str, row))}" for names, row in first]
        rest = [f"and {len(self) - len(shown)} more rows"] if len(self) > len(shown) else []
        return f"<{type(self).__name__} {'; '.join(shown + rest) or listed(self.taxa)}>"


@frozen(init=False, repr=False, eq=False)
class QuartetCounts(CountsBase):
    """For each 4-set, the gene trees that display ab|cd, ac|bd, ad|bc, and the unresolved quartet.

    `rows` maps four taxa to three or four counts, absent sets being zero, or lists all rows in
    lexicographic order. Counts may be fractions or floats, as expected frequencies are.

    >>> counts = QuartetCounts("abcd", {("a", "b", "c", "d"): (7, 2, 1)})
    >>> counts["a", "c", "b", "d"], counts.of(Quartet("a", "d", "b", "c"))
    ((2, 7, 1, 0), 1)
    >>> counts + counts
    <QuartetCounts a,b,c,d: 14 4 2 0>
    """

    _size: ClassVar[int] = 4

    def of(self, quartet: Quartet) -> Number:
        """How many genes display this quartet, which may be the unresolved one."""
        if not isinstance(quartet, Quartet):
            raise WqtheoryError(f"expected a Quartet, not {quartet!r}")
        return self[quartet.taxa][quartets_on(*quartet.taxa).index(quartet)]


@frozen(init=False, repr=False, eq=False)
class TripleCounts(CountsBase):
    """For each 3-set, the gene trees that display ab|c, ac|b, bc|a, and the unresolved triple.

    >>> TripleCounts("abc", [(7, 2, 1, 0)])["c", "b", "a"]
    (1, 2, 7, 0)
    """

    _size: ClassVar[int] = 3

    def of(self, triple: Triple) -> Number:
        """How many genes display this triple, which may be the unresolved one."""
        if not isinstance(triple, Triple):
            raise WqtheoryError(f"expected a Triple, not {triple!r}")
        return self[triple.taxa][triples_on(*triple.taxa).index(triple)]


AnyCounts = TypeVar("AnyCounts", QuartetCounts, TripleCounts)


def counts_from_table(kind: type[AnyCounts], taxa: tuple[str, ...], table: Table) -> AnyCounts:
    """Counts that take over a table which the package made itself. Nothing is checked or copied."""
    return object.__new__(kind)._store(taxa, table)


def require_counts(counts: object, kind: type[CountsBase]) -> None:
    if not isinstance(counts, kind):
        raise WqtheoryError(f"expected {kind.__name__}, not {type_name(counts)}")


def table_of(counts: CountsBase) -> Table:
    """The stored, read-only array, for the package's own fast paths. It may be narrow."""
    return counts._table


def narrowest(largest: int) -> np.dtype[np.integer]:
    """The integer type in which a table of counts up to `largest` takes least room."""
    if largest >= 1 << 49:  # sums of a row, times three, must still be exact as floats
        raise WqtheoryError(f"a count of {largest} is too large")
    return np.dtype(
        np.uint16 if largest < 1 << 16 else np.uint32 if largest < 1 << 32 else np.int64
    )


def _padded(row: Sequence[Number]) -> list[Number]:
    if not hasattr(row, "__len__") or len(row) not in (3, 4):
        raise WqtheoryError(f"a row has three counts, or four with the unresolved, not {row!r}")
    return [*row, 0][:4]


def _checked_table(rows: Iterable[Sequence[Number]] | Table, expected: int) -> Table:
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf" and rows.shape[1:] == (4,):
        table = rows
    else:
        cells = [checked_number(x, "a count") for row in rows for x in _padded(row)]
        if any(map(is_symbolic, cells)):
            raise WqtheoryError("a count cannot be a symbol")
        table = np.array(cells, dtype=object).reshape(-1, 4)
        if any(isinstance(x, float) for x in cells):
            table = table.astype(np.float64)
    if len(table) != expected:
        raise WqtheoryError(f"these taxa need {expected} rows of counts, not {len(table)}")
    if not (table.min(initial=0) >= 0 and table.max(initial=0) < np.inf):
        raise WqtheoryError("a count must be finite and not negative")
    if table.dtype.kind == "f":
        return table.astype(np.float64)
    if table.dtype.kind == "O" and any(Fraction(x).denominator > 1 for x in table.flat):
        return table.copy()
    return table.astype(narrowest(int(table.max(initial=0))))
