"""A candidate as the verdicts compare it. One that cannot be read is rejected, with the reason."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from math import comb
from typing import ParamSpec, TypeAlias

import numpy as np

from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.formats import as_rooted_tree, as_tree
from wqtheory.inference.dominant import Floats
from wqtheory.oracle.forms.frames import Cells, cells_of
from wqtheory.oracle.forms.matrices import matrix_in
from wqtheory.oracle.forms.tables import counts_in
from wqtheory.oracle.forms.weights import size_of, weights_in
from wqtheory.oracle.verdict import Output, Verdict
from wqtheory.oracle.verdicts.inputs import require_floats
from wqtheory.values import RootedTree, Tree
from wqtheory.values.conventions import Conventions
from wqtheory.values.quartet import Small
from wqtheory.values.taxa import a_few
from wqtheory.values.tree_base import masked_edges

Arguments = ParamSpec("Arguments")
AnyKindOfTree: TypeAlias = Tree | RootedTree


class Malformed(Exception):
    """The candidate is no possible output, whatever its numbers. The message says why."""


def rejecting_malformed(
    verify: Callable[Arguments, Verdict[Output]],
) -> Callable[Arguments, Verdict[Output]]:
    @wraps(verify)
    def verdict(*arguments: Arguments.args, **options: Arguments.kwargs) -> Verdict[Output]:
        try:
            return verify(*arguments, **options)
        except Malformed as reason:
            return Verdict("rejected", str(reason))

    return verdict


def candidate_tree(
    candidate: object, taxa: Iterable[str] | None, *, rooted: bool, pendant: bool
) -> AnyKindOfTree:
    """The tree, on these taxa, with every length that matters: `pendant` ones too, if set."""
    with _readable():
        tree = as_rooted_tree(candidate) if rooted else as_tree(candidate)
        require_floats(length or 0 for _, length in masked_edges(tree))
    require_taxa(tree.taxa, tree.taxa if taxa is None else taxa)
    try:
        tree.lengths if pendant else tree.internal_lengths  # noqa: B018 (each raises if one lacks)
    except WqtheoryError as error:
        raise Malformed(str(error)) from None
    return tree


def candidate_matrix(candidate: object, taxa: Sequence[str]) -> Floats:
    """The distances between these taxa, in their sorted order. They may be NaN or infinite."""
    with _readable():
        own, cells = matrix_in(candidate, taxa)
        require_taxa(own or taxa, taxa)
        return _floats(cells, len(taxa))


def candidate_counts(
    candidate: object, kind: type[Small], taxa: Sequence[str], conventions: Conventions
) -> Floats:
    """A row of three or four counts for each set of these taxa, in their sorted order."""
    with _readable(), warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
        own, cells = counts_in(candidate, kind, conventions, taxa)
        require_taxa(own or taxa, taxa)
        return _floats(cells, comb(len(taxa), size_of(kind)))


def candidate_weights(
    candidate: object, kind: type[Small], taxa: Sequence[str] = ()
) -> tuple[list[Small], Floats]:
    """The quartets or triples in the order given, and their weights."""
    with _readable():
        pairs = weights_in(candidate, kind, taxa)
        weights = cells_of([weight for _, weight in pairs])
        if weights.ndim != 1:
            raise WqtheoryError("a weight must be one number")
        return [small for small, _ in pairs], _floats(weights, len(pairs))


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except WqtheoryError as error:
        raise Malformed(f"the result cannot be read: {error}") from None


def _floats(cells: Cells, rows: int) -> Floats:
    if len(cells) != rows:
        raise Malformed(f"the table has {len(cells):,} rows, and should have {rows:,}")
    if cells.dtype.kind in "cmM":  # NumPy would drop an imaginary part, or a unit of time
        raise WqtheoryError(f"expected real numbers, not {cells.dtype}")
    try:
        with np.errstate(over="ignore"):
            return cells.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise WqtheoryError("it holds something that is no number, or too large a one") from None


def require_taxa(found: Iterable[str], expected: Iterable[str]) -> None:
    has, needs = set(found), set(expected)
    if needs - has and has - needs:
        raise Malformed(
            f"the result lacks the taxa {some(needs - has)}, and has {some(has - needs)}"
        )
    if needs - has:
        raise Malformed(f"the result lacks the taxa {some(needs - has)}")
    if has - needs:
        raise Malformed(f"the result has taxa that the input has not: {some(has - needs)}")


def some(names: Iterable[str]) -> str:
    return a_few(list(names), 6)
