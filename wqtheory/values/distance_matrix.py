"""Distances between taxa."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import combinations
from math import isfinite
from typing import Self

import numpy as np
from attrs import frozen
from numpy.typing import DTypeLike, NDArray

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values.closeness import TOLERANCE, differing
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import Number, checked_number, is_symbolic, number_text, require_copy
from wqtheory.values.taxa import require_known, sorted_taxa


@frozen(init=False, repr=False)
class DistanceMatrix:
    """A symmetric matrix with a zero diagonal, kept in the sorted order of its taxa.

    One float among the entries makes floats of all. As an array does, it has a `len`, gives its
    rows when iterated, and goes into `numpy.asarray`. A taxon, or a pair of them, is `in` it.

    >>> distances = DistanceMatrix("ba", [[0, 3], [3, 0]])
    >>> distances["a", "b"], distances
    (3, <DistanceMatrix a: 0 3; b: 3 0>)
    """

    taxa: tuple[str, ...]
    rows: tuple[tuple[Number, ...], ...]

    def __init__(self, taxa: Iterable[str], rows: Iterable[Iterable[Number]]) -> None:
        given = list(taxa)
        names = sorted_taxa(given)
        table = [_checked_row(list(row)) for row in rows]
        if not names or [len(row) for row in table] != [len(names)] * len(names):
            raise WqtheoryError("a distance matrix needs taxa, and a row and a column for each")
        for i, x in enumerate(given):
            if table[i][i] != 0:
                raise WqtheoryError(f"the distance from {x!r} to itself is {table[i][i]}, not 0")
            for j, y in enumerate(given[:i]):
                if table[i][j] != table[j][i]:
                    raise WqtheoryError(
                        f"the matrix is not symmetric: {x!r} to {y!r} is {table[i][j]}, "
                        f"and the way back is {table[j][i]}"
                    )
        kinds = {type(x): x for row in table for x in row}
        if float in kinds and len(kinds) > 1 and not any(map(is_symbolic, kinds.values())):
            table = [[float(x) for x in row] for row in table]
        order = sorted(range(len(given)), key=given.__getitem__)
        object.__setattr__(self, "taxa", names)
        object.__setattr__(self, "rows", tuple(tuple([table[i][j] for j in order]) for i in order))

    @classmethod
    def from_function(cls, taxa: Iterable[str], distance: Callable[[str, str], Number]) -> Self:
        """The matrix of `distance(x, y)`, which is called once for each pair x < y."""
        names = sorted_taxa(taxa)
        rows: list[list[Number]] = [[0] * len(names) for _ in names]
        for (i, x), (j, y) in combinations(enumerate(names), 2):
            rows[i][j] = rows[j][i] = distance(x, y)
        return cls(names, rows)

    @cached_property
    def _index(self) -> FrozenMap[str, int]:
        return FrozenMap((taxon, i) for i, taxon in enumerate(self.taxa))

    def __getitem__(self, pair: tuple[str, str]) -> Number:
        if not (isinstance(pair, tuple) and len(pair) == 2):
            raise WqtheoryError(f"a distance is between two taxa, as in d[x, y], not {pair!r}")
        try:
            return self.rows[self._index[pair[0]]][self._index[pair[1]]]
        except KeyError:
            require_known(pair, self.taxa)
            raise

    def to_numpy(self) -> NDArray[np.float64]:
        """A new array of floats, in the order of `taxa`."""
        return np.array(self.rows, dtype=np.float64)

    def isclose(self, other: "DistanceMatrix", *, tolerance: float = TOLERANCE) -> bool:
        """Whether `other` has the same taxa, and each distance to within `tolerance`."""
        if not isinstance(other, DistanceMatrix):
            raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(other)}")
        mine, theirs = ({xy: d[xy] for xy in combinations(d.taxa, 2)} for d in (self, other))
        return self.taxa == other.taxa and not differing(mine, theirs, tolerance)

    def __array__(
        self, dtype: DTypeLike | None = None, copy: bool | None = None
    ) -> NDArray[np.generic]:
        require_copy(copy)
        return np.array(self.rows, dtype=np.float64 if dtype is None else dtype)

    def __len__(self) -> int:
        return len(self.taxa)

    def __iter__(self) -> Iterator[tuple[Number, ...]]:
        return iter(self.rows)

    def __contains__(self, key: object) -> bool:
        names = key if isinstance(key, tuple) and len(key) == 2 else (key,)
        return all(name in self.taxa for name in names)

    def __repr__(self) -> str:
        rows = (" ".join(number_text(x, exact=True) for x in row) for row in self.rows)
        return f"<DistanceMatrix {'; '.join(map('{}: {}'.format, self.taxa, rows))}>"


def _checked_row(row: list[Number]) -> list[Number]:
    if set(map(type, row)) == {float} and all(map(isfinite, row)):
        return row
    return [checked_number(x, "a distance") for x in row]
