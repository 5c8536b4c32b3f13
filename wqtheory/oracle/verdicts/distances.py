"""Verdicts on the distances of Theorems 3.1 and 4.2."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError
from wqtheory.inference.dominant import Floats
from wqtheory.metrization import quartet_distances, triple_distances
from wqtheory.oracle.verdict import ROUNDING, TOLERANCE, LegalRun, Verdict, require_tolerance
from wqtheory.oracle.verdicts import rounding, slips
from wqtheory.oracle.verdicts.candidates import Malformed, candidate_matrix, rejecting_malformed
from wqtheory.oracle.verdicts.differences import off_by
from wqtheory.oracle.verdicts.inputs import input_taxa, input_weights, require_floats
from wqtheory.values import DistanceMatrix, Number, Quartet, Triple
from wqtheory.values.numbers import total
from wqtheory.values.taxa import listed


@rejecting_malformed
def verify_quartet_distances(
    quartets: object, candidate: object, *, taxa: Iterable[str] = (), tolerance: float = TOLERANCE
) -> Verdict[DistanceMatrix]:
    """Step 1 of WQDS. The candidate is a matrix with names, or one in sorted order of the taxa.

    >>> forgot = [[0, 0, 5, 5], [0, 0, 5, 5], [5, 5, 0, 0], [5, 5, 0, 0]]
    >>> verify_quartet_distances({Quartet("a", "b", "c", "d"): 5}, forgot).slip
    'the 2 was forgotten'
    """
    require_tolerance(tolerance)
    weighted = input_weights(quartets, Quartet)
    expected = quartet_distances(weighted, taxa=input_taxa(weighted, taxa))
    found = _found(candidate, expected)
    without_the_two = expected.to_numpy() - 2 * (1 - np.eye(len(found)))
    return _matrix_verdict(found, expected, without_the_two, 0, tolerance)


@rejecting_malformed
def verify_triple_distances(
    triples: object,
    candidate: object,
    *,
    height: Number | None = None,
    taxa: Iterable[str] = (),
    tolerance: float = TOLERANCE,
) -> Verdict[DistanceMatrix]:
    """Step 1 of WRTDS, with candidates as for `verify_quartet_distances`.

    Without `height`, any legal height will do.
    """
    require_tolerance(tolerance)
    weighted = input_weights(triples, Triple)
    expected = triple_distances(weighted, height=height, taxa=input_taxa(weighted, taxa))
    found, is_uneven = _found(candidate, expected), False
    if height is None and len(found) > 1 and np.isfinite(found).all():
        height, is_uneven = _chosen_height(found, expected, weighted, tolerance)
        try:
            expected = triple_distances(weighted, height=height, taxa=expected.taxa)
            require_floats(map(max, expected.rows))
        except WqtheoryError as error:
            raise Malformed(f"these distances mean that {error}") from None
    verdict = _matrix_verdict(found, expected, expected.to_numpy() / 2, height or 0, tolerance)
    if verdict and is_uneven:
        return rounding.hidden_by_rounding("no one height fits all the distances")
    return verdict


def _found(candidate: object, expected: DistanceMatrix) -> Floats:
    require_floats(x for row in expected.rows for x in row)
    rounding.require_readable(candidate, float(max(map(max, expected.rows))))
    return candidate_matrix(candidate, expected.taxa)


def _chosen_height(
    found: Floats,
    default: DistanceMatrix,
    weighted: Sequence[tuple[Triple, Number]],
    tolerance: float,
) -> tuple[float, bool]:
    """A distance is twice the height, less twice the weights of the triples that join the pair."""
    apart = ~np.eye(len(found), dtype=bool)
    pairs = zip(found[apart].tolist(), default.to_numpy()[apart].tolist(), strict=True)
    lifts = [(Fraction(x) - Fraction(y)) / 2 for x, y in pairs]
    joining = total(weight for triple, weight in weighted if triple.cherry == default.taxa[:2])
    height, is_uneven = rounding.chosen_height(
        default.rows[0][1] / 2 + joining, lifts, tolerance / 2, positive=found[apart].min() > 0
    )
    return float(height), is_uneven


@np.errstate(over="ignore")
def _matrix_verdict(
    found: Floats,
    expected: DistanceMatrix,
    without_the_two: Floats,
    height: Number,
    tolerance: float,
) -> Verdict[DistanceMatrix]:
    right = expected.to_numpy()
    slack = ROUNDING * max(right.max(), float(height))
    excess = np.nan_to_num(np.abs(found - right), nan=np.inf, posinf=np.inf) - float(tolerance)

    def worst(among: NDArray[np.bool_]) -> str:
        i, j = divmod(int(np.where(among, excess, 0).argmax()), len(right))
        pair = listed([expected.taxa[i], expected.taxa[j]])
        return f"the distance of {pair} is {off_by(found[i, j], right[i, j])}"

    if (wrong := excess > slack).any():
        forgot = (np.abs(found - without_the_two) - float(tolerance) <= slack).all()
        reason = f"{worst(wrong)}; {wrong.sum():,} entries differ"
        return Verdict("rejected", reason, slips.NO_TWO if forgot else None)
    if (plain := excess > rounding.PLAIN_TO_SEE * (1 + right)).any():
        return rounding.hidden_by_rounding(worst(plain))
    return Verdict("accepted", "every distance is right", run=LegalRun(expected))
