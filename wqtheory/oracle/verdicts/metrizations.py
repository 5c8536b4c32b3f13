"""Verdicts on the stages of Sections 3 and 4, which have one right answer each."""

from collections.abc import Iterable

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.inference.dominant_fast import Floats
from wqtheory.metrization import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    quartet_distances,
    quartet_metrization,
    triple_distances,
    triple_metrization,
)
from wqtheory.oracle.search.family import family_of_matrix
from wqtheory.oracle.verdict import ROUNDING, TOLERANCE, LegalRun, Verdict, require_tolerance
from wqtheory.oracle.verdicts import slips
from wqtheory.oracle.verdicts.candidates import (
    AnyKindOfTree,
    Malformed,
    candidate_array,
    candidate_tree,
    rejecting_malformed,
    require_taxa,
)
from wqtheory.oracle.verdicts.differences import off_by, tree_difference
from wqtheory.values import DistanceMatrix, Number, RootedTree, Tree, Triple
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples, checked_weights
from wqtheory.values.taxa import listed


@rejecting_malformed
def verify_quartet_distances(
    quartets: WeightedQuartets,
    candidate: object,
    *,
    taxa: Iterable[str] = (),
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Step 1 of WQDS. The candidate is a `DistanceMatrix`, or an array in sorted order of taxa.

    >>> from wqtheory import Quartet
    >>> forgot = [[0, 0, 5, 5], [0, 0, 5, 5], [5, 5, 0, 0], [5, 5, 0, 0]]
    >>> verify_quartet_distances({Quartet("a", "b", "c", "d"): 5}, forgot).slip
    'the 2 was forgotten'
    """
    expected = quartet_distances(quartets, taxa=taxa)
    found = _matrix(candidate, expected)
    return _matrix_verdict(found, expected, found + 2 * (1 - np.eye(len(found))), tolerance)


@rejecting_malformed
def verify_triple_distances(
    triples: WeightedTriples,
    candidate: object,
    *,
    height: Number | None = None,
    taxa: Iterable[str] = (),
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Step 1 of WRTDS, with candidates as above. Without `height`, any legal M will do."""
    weighted, names = checked_weights(triples, Triple), tuple(taxa)
    expected = triple_distances(weighted, height=height, taxa=names)
    found = _matrix(candidate, expected)
    if height is None and len(found) > 1 and np.isfinite(found[0, 1]):
        joining = sum(w for triple, w in weighted if triple.cherry == expected.taxa[:2])
        try:
            expected = triple_distances(weighted, height=found[0, 1] / 2 + joining, taxa=names)
        except WqtheoryError as error:
            raise Malformed(f"these distances mean that {error}") from None
    return _matrix_verdict(found, expected, 2 * found, tolerance)


def _matrix(candidate: object, expected: DistanceMatrix) -> Floats:
    if isinstance(candidate, DistanceMatrix):
        require_taxa(candidate.taxa, expected.taxa)
        candidate = candidate.rows
    return candidate_array(candidate, [(len(expected.taxa), len(expected.taxa))])


def _matrix_verdict(
    found: Floats, expected: DistanceMatrix, with_the_two: Floats, tolerance: float
) -> Verdict:
    require_tolerance(tolerance)
    family = family_of_matrix(expected)
    gaps = np.nan_to_num(np.abs(found - family.base), nan=np.inf)
    allowed = tolerance + family.slack
    if gaps.max() <= allowed:
        return Verdict("accepted", "every distance is right", run=LegalRun(expected))
    i, j = divmod(int(gaps.argmax()), len(gaps))
    return Verdict(
        "rejected",
        f"the distance of {listed([expected.taxa[i], expected.taxa[j]])} is "
        f"{off_by(found[i, j], family.base[i, j])}; {(gaps > allowed).sum():,} entries differ",
        slips.NO_TWO if np.abs(with_the_two - family.base).max() <= allowed else None,
    )


@rejecting_malformed
def verify_quartet_metrization(
    tree: Tree, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """The remetrization of Section 4, pendant lengths included."""
    found = candidate_tree(candidate, tree.taxa, rooted=False, pendant=True)
    return _tree_verdict(found, quartet_metrization(tree), 1, tolerance)


@rejecting_malformed
def verify_triple_metrization(
    tree: RootedTree,
    candidate: object,
    *,
    height: Number | None = None,
    tolerance: float = TOLERANCE,
) -> Verdict:
    """The remetrization of Section 3. Without `height`, any legal M will do."""
    expected = triple_metrization(tree, height=height)
    found = candidate_tree(candidate, tree.taxa, rooted=True, pendant=True)
    if height is None and len(tree.taxa) > 1:
        assert isinstance(found, RootedTree)
        depth = sum(x for cluster, x in found.lengths.items() if tree.taxa[0] in cluster)
        try:
            expected = triple_metrization(tree, height=depth)
        except WqtheoryError as error:
            raise Malformed(f"in this tree {error}") from None
    return _tree_verdict(found, expected, 1, tolerance)


@rejecting_malformed
def verify_quartet_rescaling(
    tree: Tree, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """Step 3 of WQDS, from M's tree. Pendant lengths are 1, or left out."""
    found = candidate_tree(candidate, tree.taxa, rooted=False, pendant=False)
    return _tree_verdict(found, inverse_quartet_metrization(tree), -1, tolerance)


@rejecting_malformed
def verify_triple_rescaling(
    tree: RootedTree, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """Step 3 of WRTDS, from M's tree. Pendant lengths are 1, or left out."""
    found = candidate_tree(candidate, tree.taxa, rooted=True, pendant=False)
    return _tree_verdict(found, inverse_triple_metrization(tree), -1, tolerance)


def _tree_verdict(
    found: AnyKindOfTree, expected: AnyKindOfTree, power: int, tolerance: float
) -> Verdict:
    require_tolerance(tolerance)
    candidate_tree(expected, None, rooted=isinstance(expected, RootedTree), pendant=True)
    allowed = tolerance + ROUNDING * max(
        (abs(float(x)) for x in expected.lengths.values()), default=0
    )
    difference = tree_difference(found, expected, allowed)
    if difference is None:
        return Verdict("accepted", "every length is right", run=LegalRun(expected))
    looks = [(slip, fixed, expected) for slip, fixed in slips.undone_factors(found, power)]
    looks.append((slips.CLAMPED, found, slips.clamped(expected)))
    slip = next((slip for slip, a, b in looks if not tree_difference(a, b, allowed)), None)
    return Verdict("rejected", difference, slip)
