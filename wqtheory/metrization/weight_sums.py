"""Distances from weights alone: the right sides of Theorems 3.1 and 4.2."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

from wqtheory.errors import WqtheoryError
from wqtheory.values import DistanceMatrix, Number, Quartet, Triple
from wqtheory.values.numbers import checked_number, largest, surely_less, total
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples, checked_weights
from wqtheory.values.taxa import with_further


def quartet_distances(quartets: WeightedQuartets, *, taxa: Iterable[str] = ()) -> DistanceMatrix:
    """Theorem 4.2: d(x, y) = 2 + the weights of the quartets that separate x and y.

    `taxa` adds taxa that are on no quartet. The cost is linear in the number of quartets.

    >>> quartet_distances({Quartet("a", "b", "c", "d"): 5})
    <DistanceMatrix a: 0 2 7 7; b: 2 0 7 7; c: 7 7 0 2; d: 7 7 2 0>
    """
    names = set[str]()
    separating: defaultdict[frozenset[str], list[Number]] = defaultdict(list)
    for quartet, weight in checked_weights(quartets, Quartet):
        names.update(quartet.taxa)
        if quartet.resolved:
            for pair in product(*quartet.cherries):
                separating[frozenset(pair)].append(weight)
    return DistanceMatrix.from_function(
        with_further(names, taxa), lambda x, y: 2 + total(separating[frozenset((x, y))])
    )


def triple_distances(
    triples: WeightedTriples, *, height: Number | None = None, taxa: Iterable[str] = ()
) -> DistanceMatrix:
    """Theorem 3.1: d(x, y) = 2 (the height - the weights of the triples xy|z).

    `height` is the paper's M. It must exceed every sum, and by default it is the largest plus 1.

    >>> triple_distances({Triple("a", "b", "c"): 5})
    <DistanceMatrix a: 0 2 12; b: 2 0 12; c: 12 12 0>
    """
    names = set[str]()
    joining: defaultdict[tuple[str, ...], list[Number]] = defaultdict(list)
    for triple, weight in checked_weights(triples, Triple):
        names.update(triple.taxa)
        if triple.resolved:
            joining[triple.cherry].append(weight)
    sums = {pair: total(weights) for pair, weights in joining.items()}
    every_sum = [0, *sums.values()]
    m = largest(every_sum) + 1 if height is None else checked_number(height, "the height M")
    if any(surely_less(m, x, or_equal=True) for x in every_sum):
        raise WqtheoryError(f"the height M is {m}, but must be greater than {largest(every_sum)}")
    return DistanceMatrix.from_function(
        with_further(names, taxa), lambda x, y: 2 * (m - sums.get((x, y), 0))
    )
