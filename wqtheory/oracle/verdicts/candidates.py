"""Candidates as people have them: our values, Newick text, other libraries' trees, arrays."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import ParamSpec, TypeAlias

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.formats import as_rooted_tree, as_tree
from wqtheory.inference.dominant_fast import Floats
from wqtheory.oracle.verdict import Verdict
from wqtheory.values import RootedTree, Tree
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.taxa import listed
from wqtheory.values.tree_base import masked_edges

Arguments = ParamSpec("Arguments")
AnyKindOfTree: TypeAlias = Tree | RootedTree


class Malformed(Exception):
    """The candidate is no possible output, whatever its numbers. The message says why."""


def rejecting_malformed(verify: Callable[Arguments, Verdict]) -> Callable[Arguments, Verdict]:
    @wraps(verify)
    def verdict(*arguments: Arguments.args, **options: Arguments.kwargs) -> Verdict:
        try:
            return verify(*arguments, **options)
        except Malformed as reason:
            return Verdict("rejected", str(reason))

    return verdict


def candidate_tree(
    candidate: object, taxa: Iterable[str] | None, *, rooted: bool, pendant: bool
) -> AnyKindOfTree:
    """The tree, on these taxa, with every length that matters: `pendant` ones too, if set."""
    tree = as_rooted_tree(candidate) if rooted else as_tree(candidate)
    require_taxa(tree.taxa, tree.taxa if taxa is None else taxa)
    if any(is_symbolic(length) for _, length in masked_edges(tree)):
        raise WqtheoryError("the oracle compares numbers, so they cannot be symbols")
    try:
        tree.lengths if pendant else tree.internal_lengths  # noqa: B018 (each raises if one lacks)
    except WqtheoryError as error:
        raise Malformed(str(error)) from None
    return tree


def candidate_array(candidate: object, shapes: list[tuple[int, int]]) -> Floats:
    try:
        array = np.asarray(candidate, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise Malformed("the result is not a table of numbers with rows of one length") from None
    if array.size == 0 and shapes[0][0] == 0:
        return array.reshape(shapes[0])
    if array.shape not in shapes:
        wanted = " or ".join(map(str, shapes))
        raise Malformed(f"the table has the shape {array.shape}, and should have {wanted}")
    return array


def candidate_pairs(candidate: object, kind: type) -> list[tuple[object, float]]:
    try:
        items = candidate.items() if isinstance(candidate, Mapping) else candidate
        pairs = [(small, float(x)) for small, x in items] if isinstance(items, Iterable) else None
    except (TypeError, ValueError, OverflowError):
        pairs = None
    if pairs is None or not all(isinstance(small, kind) for small, _ in pairs):
        raise Malformed(f"the result is not a weight for each {kind.__name__}")
    return pairs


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
    ordered = sorted(names)
    return listed(ordered[:6]) + (f" and {len(ordered) - 6} more" if len(ordered) > 6 else "")
