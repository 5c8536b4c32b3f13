"""Verdicts on the remetrizations of Sections 3 and 4, and on the way back."""

from fractions import Fraction

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import RootedTreeLike, TreeLike, as_rooted_tree, as_tree
from wqtheory.metrization import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    quartet_metrization,
    triple_metrization,
)
from wqtheory.oracle.verdict import ROUNDING, TOLERANCE, LegalRun, Verdict, require_tolerance
from wqtheory.oracle.verdicts import rounding, slips
from wqtheory.oracle.verdicts.candidates import (
    AnyKindOfTree,
    Malformed,
    candidate_tree,
    rejecting_malformed,
)
from wqtheory.oracle.verdicts.differences import tree_difference
from wqtheory.oracle.verdicts.inputs import require_floats
from wqtheory.values import Number, RootedTree, Tree
from wqtheory.values.numbers import total
from wqtheory.values.tree import AnyTree
from wqtheory.values.tree_base import masked_edges


@rejecting_malformed
def verify_quartet_metrization(
    tree: TreeLike, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[Tree]:
    """The remetrization of Section 4, pendant lengths included.

    >>> verify_quartet_metrization("((a,b):1,c,(d,e):3);", "((a:1,b:1):2,c:1,(d:1,e:1):6);")
    <Verdict accepted: every length is right>
    """
    require_tolerance(tolerance)
    expected = quartet_metrization(_input(as_tree(tree)))
    return _tree_verdict(_found(candidate, expected, pendant=True), expected, 1, tolerance)


@rejecting_malformed
def verify_triple_metrization(
    tree: RootedTreeLike,
    candidate: object,
    *,
    height: Number | None = None,
    tolerance: float = TOLERANCE,
) -> Verdict[RootedTree]:
    """The remetrization of Section 3. Without `height`, any legal height will do."""
    require_tolerance(tolerance)
    given = _input(as_rooted_tree(tree))
    expected = triple_metrization(given, height=height)
    found, is_uneven = _found(candidate, expected, pendant=True), False
    if height is None and len(given.taxa) > 1:
        height, is_uneven = _chosen_height(found, expected, tolerance)
        try:
            require_floats([height])
            expected = _input(triple_metrization(given, height=height))
        except WqtheoryError as error:
            raise Malformed(f"in this tree {error}") from None
    verdict = _tree_verdict(found, expected, 1, tolerance)
    if verdict and is_uneven:
        return rounding.hidden_by_rounding("the leaves are not all at one height")
    return verdict


@rejecting_malformed
def verify_quartet_rescaling(
    tree: TreeLike, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[Tree]:
    """Step 3 of WQDS, from the distance method's tree. Pendant lengths are 1, or left out."""
    require_tolerance(tolerance)
    expected = inverse_quartet_metrization(_input(as_tree(tree)))
    return _tree_verdict(_found(candidate, expected, pendant=False), expected, -1, tolerance)


@rejecting_malformed
def verify_triple_rescaling(
    tree: RootedTreeLike, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[RootedTree]:
    """Step 3 of WRTDS, from the distance method's tree. Pendant lengths are 1, or left out."""
    require_tolerance(tolerance)
    expected = inverse_triple_metrization(_input(as_rooted_tree(tree)))
    return _tree_verdict(_found(candidate, expected, pendant=False), expected, -1, tolerance)


def _input(tree: AnyTree) -> AnyTree:
    require_floats(tree.internal_lengths.values())
    return tree


def _found(candidate: object, expected: AnyKindOfTree, *, pendant: bool) -> AnyKindOfTree:
    rounding.require_readable(candidate, _longest(expected))
    rooted = isinstance(expected, RootedTree)
    return candidate_tree(candidate, expected.taxa, rooted=rooted, pendant=pendant)


def _longest(tree: AnyKindOfTree) -> float:
    lengths = [length or 0 for _, length in masked_edges(tree)]
    require_floats(lengths)
    return max((abs(float(length)) for length in lengths), default=0)


def _chosen_height(
    found: AnyKindOfTree, default: RootedTree, tolerance: float
) -> tuple[Fraction, bool]:
    """A greater height lengthens every pendant edge alike."""
    assert isinstance(found, RootedTree)
    theirs, ours = found.lengths, default.lengths
    leaves = [frozenset([taxon]) for taxon in default.taxa]
    return rounding.chosen_height(
        total(length for cluster, length in ours.items() if leaves[0] <= cluster),
        [Fraction(theirs[leaf]) - Fraction(ours[leaf]) for leaf in leaves],
        tolerance,
        positive=all(theirs[leaf] > 0 for leaf in leaves),
    )


def _tree_verdict(
    found: AnyKindOfTree, expected: AnyTree, power: int, tolerance: float
) -> Verdict[AnyTree]:
    """`power` is as for `slips.undone_factors`."""
    allowed = tolerance + ROUNDING * _longest(expected)
    if difference := tree_difference(found, expected, allowed):
        return Verdict("rejected", difference, _slip(found, expected, power, allowed))
    share = rounding.PLAIN_TO_SEE
    if difference := tree_difference(found, expected, tolerance + share, relative=share):
        return rounding.hidden_by_rounding(difference)
    return Verdict("accepted", "every length is right", run=LegalRun(expected))


def _slip(found: AnyKindOfTree, expected: AnyKindOfTree, power: int, allowed: float) -> str | None:
    for slip, fixed in slips.undone_factors(found, power):
        if not tree_difference(fixed, expected, allowed):
            return slip
    return None if tree_difference(found, slips.clamped(expected), allowed) else slips.CLAMPED
