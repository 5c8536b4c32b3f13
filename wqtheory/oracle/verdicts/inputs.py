"""The input of a stage as one of our values. It may have any form that a candidate may have.

An input that cannot be read is the caller's mistake, so it raises `WqtheoryError`. A matrix or a
table that names no taxa is about those of the candidate, in sorted order.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice
from math import comb
from numbers import Real
from sys import float_info

import numpy as np

from wqtheory.errors import LimitError, WqtheoryError, type_name
from wqtheory.formats import as_tree
from wqtheory.formats.tables.count_table import looks_like_table
from wqtheory.oracle.forms.frames import Foreign, is_label
from wqtheory.oracle.forms.matrices import matrix_in
from wqtheory.oracle.forms.tables import counts_in
from wqtheory.oracle.forms.weights import weights_in
from wqtheory.values import DistanceMatrix, Number, Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import AnyCounts, CountsBase
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.quartet import Small, checked_weights
from wqtheory.values.taxa import sorted_taxa, with_further


def input_distances(distances: object, candidate: object) -> DistanceMatrix:
    """The matrix that a method was given. The candidate is a tree."""
    if not isinstance(distances, DistanceMatrix):
        on_tree = _taxa_on(candidate)
        taxa, cells = matrix_in(distances, on_tree)
        distances = DistanceMatrix(taxa or _fitted(on_tree, len(cells)), cells.tolist())
    require_floats(x for row in distances.rows for x in row)
    return distances


def input_weights(weighted: object, kind: type[Small]) -> list[tuple[Small, Number]]:
    pairs = checked_weights(weights_in(weighted, kind), kind)
    require_floats(weight for _, weight in pairs)
    return pairs


def input_taxa(weighted: Sequence[tuple[Small, Number]], further: Iterable[str]) -> tuple[str, ...]:
    """The taxa of the quartets or triples, and those of the option `taxa`."""
    named = {taxon for small, _ in weighted for taxon in small.taxa}
    return sorted_taxa(with_further(named, input_names(further)))


def input_names(names: Iterable[str]) -> Sequence[str]:
    """An option that names taxa, fit to be read twice. A string is left whole."""
    if not isinstance(names, Iterable):
        raise WqtheoryError(f"expected names of taxa, not {type_name(names)}")
    given = names if isinstance(names, str) else list(names)
    for name in given:
        sorted_taxa([name])  # which refuses what is no name
    return given


def input_counts(
    counts: object, kind: type[AnyCounts], conventions: Conventions, taxa: Sequence[str] = ()
) -> AnyCounts:
    """`taxa` are those of a table that names none."""
    return _counts(counts, kind, conventions, taxa, fit=False)


def table_or_genes(
    given: Foreign,
    kind: type[QuartetCounts | TripleCounts],
    conventions: Conventions,
    candidate: object,
    *,
    on_species: bool,
) -> Foreign:
    """A table as counts of this kind. Anything else is left for the counting to read as genes.

    The candidate is a tree. If it is `on_species`, its names say nothing about the input's.
    """
    sample = given
    if isinstance(given, Iterator):  # genes may be too many to hold at once
        sample = list(islice(given, 1))
        given = chain(sample, given)
    if not _is_table(sample):
        return given
    taxa = () if on_species or isinstance(given, kind) else _taxa_on(candidate)
    if kind is QuartetCounts:
        return _counts(given, QuartetCounts, conventions, taxa, fit=not on_species)
    return _counts(given, TripleCounts, conventions, taxa, fit=not on_species)


def require_floats(numbers: Iterable[Number]) -> None:
    """The oracle compares in floating point, so every number must have a finite float."""
    given = list(numbers)
    if any(map(is_symbolic, {type(x): x for x in given}.values())):
        raise WqtheoryError("the oracle compares numbers, so they cannot be symbols")
    if not all(-float_info.max <= x <= float_info.max for x in given):
        raise LimitError("a number is too large for the oracle, which compares floats")


def _counts(
    value: object, kind: type[AnyCounts], rules: Conventions, taxa: Sequence[str], *, fit: bool
) -> AnyCounts:
    if isinstance(value, kind):
        return value
    size = 4 if kind is QuartetCounts else 3
    own, cells = counts_in(value, Quartet, rules) if size == 4 else counts_in(value, Triple, rules)
    if not len(cells):
        raise WqtheoryError("the table of counts has no rows")
    number = next(n for n in count(size) if comb(n, size) >= len(cells))
    if comb(number, size) != len(cells):
        raise WqtheoryError(
            f"no number of taxa has {len(cells):,} sets of {size}, one for each row"
        )
    if own is None and not fit and len(taxa) != number:
        raise WqtheoryError(
            "the table of counts names no taxa, and the candidate does not tell them; give "
            f"{kind.__name__}(taxa, rows)"
        )
    if cells.shape[1] == 3 and cells.dtype.kind in "iuf":
        cells = np.column_stack([cells, np.zeros(len(cells), cells.dtype)])
    return kind(own or _fitted(taxa, number), cells)


def _is_table(genes: Foreign) -> bool:
    """Whether these are counts and not gene trees."""
    if isinstance(genes, str):
        return looks_like_table(genes)
    if isinstance(genes, CountsBase) or hasattr(genes, "columns"):
        return True
    if hasattr(type(genes), "items"):  # a mapping, or a series, which may as well hold trees
        first = next((cell for _, cell in genes.items()), "")
    elif isinstance(genes, list | tuple) or getattr(genes, "ndim", 0) > 0:
        first = next(iter(genes), "")
    else:
        return False
    is_row = isinstance(first, np.ndarray | np.void) or hasattr(first, "items")
    is_count = isinstance(first, Real) and hasattr(genes, "items")
    return is_row or is_count or (is_label(first) and not isinstance(first, str))


def _taxa_on(candidate: object) -> tuple[str, ...]:
    try:
        return as_tree(candidate).taxa
    except WqtheoryError:  # the verdict will say so
        return ()


def _fitted(taxa: Sequence[str], number: int) -> tuple[str, ...]:
    """Just so many names, so that a candidate with too few or too many taxa is rejected for it."""
    unnamed = (name for i in count(1) if (name := f"unnamed_{i}") not in taxa)
    return sorted_taxa([*taxa, *islice(unnamed, number)][:number])
