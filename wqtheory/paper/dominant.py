"""Step 2 of Algorithm 5.2: the dominant quartet of each 4-set, and its weight."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from sys import float_info
from typing import TypeVar

from wqtheory.errors import WqtheoryError
from wqtheory.metrization import quartet_distances
from wqtheory.paper.ties import choose, require_seed
from wqtheory.values import DistanceMatrix, Number, Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase, Row, require_counts
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import checked_number, logarithm
from wqtheory.values.quartet import quartets_on, triples_on
from wqtheory.values.taxa import listed

Small = TypeVar("Small", bound=Quartet | Triple)


def dominant_quartets(
    counts: QuartetCounts, *, conventions: ConventionsLike = "paper", seed: int = 0
) -> Mapping[Quartet, float]:
    """The most frequent quartet of each four taxa, with its `coalescent_weight`.

    `seed` breaks a tie of two. Three equal counts give the unresolved quartet, with weight 0.
    Four taxa that are on no gene together give nothing.

    >>> dominant_quartets(QuartetCounts("abcd", [(1, 4, 1)]))
    {<Quartet a,c|b,d>: 0.693...}
    """
    require_counts(counts, QuartetCounts)
    return FrozenMap(_dominant(counts, quartets_on, as_conventions(conventions), seed))


def dominant_triples(
    counts: TripleCounts, *, conventions: ConventionsLike = "paper", seed: int = 0
) -> Mapping[Triple, float]:
    """`dominant_quartets` for rooted triples, whose probabilities have the same formula."""
    require_counts(counts, TripleCounts)
    return FrozenMap(_dominant(counts, triples_on, as_conventions(conventions), seed))


def _dominant(
    counts: CountsBase,
    trees_on: Callable[..., tuple[Small, ...]],  # the quartets on four taxa, or triples on three
    conventions: Conventions,
    seed: int,
) -> Iterator[tuple[Small, float]]:
    require_seed(seed)
    for taxa, row in counts.items():
        *trees, star = trees_on(*taxa)
        resolved = resolved_counts(row, conventions)
        if sum(resolved) == 0:
            continue
        # Choose the most frequent of the three trees, and at random if there is a tie. A tie of
        # all three has the weight 0, which Section 2 allows only for the unresolved tree.
        best = [tree for tree, n in zip(trees, resolved, strict=True) if n == max(resolved)]
        dominant = star if len(best) == 3 else choose(best, seed, taxa)
        # Estimate its weight from its share of the genes.
        yield dominant, weight_on(taxa, row, conventions)


def resolved_counts(row: Row, conventions: Conventions) -> list[Fraction]:
    """The counts of the three resolved trees, which are all that the paper's genes display.

    Real genes may leave the taxa unresolved. By default such a gene gives a third to each tree, as
    if it were resolved at random. With `unresolved="omit"` it is left out.
    """
    *resolved, unresolved = (Fraction(count) for count in row)
    share = unresolved / 3 if conventions.unresolved == "thirds" else 0
    return [count + share for count in resolved]


def weight_on(taxa: tuple[str, ...], row: Row, conventions: Conventions) -> float:
    """The weight for one row of counts. An error names the row.

    The paper's n is the sum of the row. So it counts only the genes that hold these taxa, and with
    a composite taxon of Algorithm 5.6 it counts each gene once for each member.
    """
    resolved = resolved_counts(row, conventions)
    n_dom, n = max(resolved), sum(resolved)
    try:
        return coalescent_weight(n_dom, n, conventions=conventions)
    except WqtheoryError as error:
        raise WqtheoryError(f"on {listed(taxa)} {error}") from None


def coalescent_weight(
    dominant: Number, genes: Number, *, conventions: ConventionsLike = "paper"
) -> float:
    """The x that solves 1 - (2/3) exp(-x) = dominant / genes. Exact up to the logarithm.

    >>> from math import isclose, log
    >>> isclose(coalescent_weight(2, 3), log(2))
    True
    >>> isclose(coalescent_weight(30, 30), log(4 * 30 / 3))  # Remark 5.5
    True
    """
    n_dom, n = (Fraction(checked_number(x, "a count")) for x in (dominant, genes))
    if not 0 < n / 3 <= n_dom <= n:
        raise WqtheoryError(f"a dominant count is from a third to all, unlike {n_dom} of {n}")
    if n_dom == n:
        rule = as_conventions(conventions).unanimous
        if rule == "refuse" or n < 1:
            raise WqtheoryError(f"all {n} genes agree, so the weight would be infinite")
        if rule == "half":  # Remark 5.5, and the default
            n_dom = n - Fraction(1, 2)
        else:  # as in MSCquartets, the R package of the paper's authors
            n = n + 1
    exp_x = Fraction(2, 3) / (1 - n_dom / n)
    if exp_x > float_info.max:
        raise WqtheoryError("the genes agree so nearly that the weight overflows")
    return logarithm(exp_x)


def dominant_distances_by_definition(
    counts: QuartetCounts, *, conventions: ConventionsLike = "paper", seed: int = 0
) -> DistanceMatrix:
    """Step 2 and then step 1 of Algorithm 5.1, which the fast twin `dominant_distances` fuses."""
    quartets = dominant_quartets(counts, conventions=conventions, seed=seed)
    return quartet_distances(quartets, taxa=counts.taxa)
