"""Verdicts on counts and weights."""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.inference import (
    composite_counts,
    count_quartets,
    count_triples,
    dominant_quartets,
    dominant_triples,
)
from wqtheory.oracle.verdict import ROUNDING, TOLERANCE, LegalRun, Verdict, require_tolerance
from wqtheory.oracle.verdicts.candidates import (
    Malformed,
    candidate_array,
    candidate_pairs,
    rejecting_malformed,
    require_taxa,
)
from wqtheory.oracle.verdicts.differences import off_by
from wqtheory.oracle.verdicts.slips import other_conventions
from wqtheory.values import Quartet, QuartetCounts, RootedTree, Tree, Triple, TripleCounts
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.quartet import quartets_on, triples_on
from wqtheory.values.taxa import listed


@rejecting_malformed
def verify_quartet_counts(
    genes: Iterable[Tree | RootedTree], candidate: object, *, conventions: ConventionsLike = "paper"
) -> Verdict:
    """Step 1 of WQDC. The candidate is `QuartetCounts`, or its rows as a list or an array.

    Rows of four are compared exactly. In rows of three, the unresolved genes are already shared out
    or left out, as the conventions say.

    >>> from wqtheory import parse_tree
    >>> verify_quartet_counts([parse_tree("((a,c),b,d);")], [[1, 0, 0, 0]])
    <Verdict rejected: the count of a,b|c,d is 1, not 0 (off by 1); 1 of 1 rows differ; it looks
     like the columns are in another order>
    """
    rules = as_conventions(conventions)
    return _table_verdict(count_quartets(genes, conventions=rules), candidate, rules)


@rejecting_malformed
def verify_triple_counts(
    genes: Iterable[RootedTree], candidate: object, *, conventions: ConventionsLike = "paper"
) -> Verdict:
    """Step 1 of WRTDC, with candidates as for `verify_quartet_counts`."""
    rules = as_conventions(conventions)
    return _table_verdict(count_triples(genes, conventions=rules), candidate, rules)


@rejecting_malformed
def verify_composite_counts(
    counts: QuartetCounts,
    candidate: object,
    *,
    group: Iterable[str],
    name: str | None = None,
    conventions: ConventionsLike = "paper",
) -> Verdict:
    """Step 2(d) of Algorithm 5.6, with candidates as for `verify_quartet_counts`."""
    expected = composite_counts(counts, group, name=name)
    return _table_verdict(expected, candidate, as_conventions(conventions))


def _table_verdict(
    expected: QuartetCounts | TripleCounts, candidate: object, conventions: Conventions
) -> Verdict:
    if isinstance(candidate, QuartetCounts | TripleCounts):
        require_taxa(candidate.taxa, expected.taxa)
        candidate = candidate.to_numpy()
    found = candidate_array(candidate, [(len(expected), 4), (len(expected), 3)])
    table = expected.to_numpy()
    exact = table.dtype.kind == "i" and found.shape[1] == 4
    table = table.astype(np.float64)
    if found.shape[1] == 3:
        table = table[:, :3] + (table[:, 3:] / 3 if conventions.unresolved == "thirds" else 0)
    wrong = ~(np.abs(found - table) <= (0 if exact else ROUNDING * table))
    if not wrong.any():
        return Verdict("accepted", "every count is right", run=LegalRun(expected))
    row, column = np.argwhere(wrong)[0]
    taxa = next(islice(expected, row, None))
    small = (quartets_on(*taxa) if len(taxa) == 4 else triples_on(*taxa))[column]
    looks = {
        "a counter overflowed": any(np.array_equal(found, table % 2**bits) for bits in (8, 16)),
        "polytomies were resolved": not found[:, 3:].any()
        and table[:, 3:].any()
        and np.array_equal(found.sum(axis=1), table.sum(axis=1)),
        "the columns are in another order": np.allclose(np.sort(found), np.sort(table), ROUNDING),
    }
    return Verdict(
        "rejected",
        f"the count of {'' if small.resolved else 'the unresolved '}{small} is "
        f"{off_by(found[row, column], table[row, column])}; "
        f"{wrong.any(axis=1).sum():,} of {len(table):,} rows differ",
        next((slip for slip, seen in looks.items() if seen), None),
    )


@rejecting_malformed
def verify_quartet_weights(
    counts: QuartetCounts,
    candidate: object,
    *,
    conventions: ConventionsLike = "paper",
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Step 2 of WQDC. The candidate is a mapping or pairs, from `Quartet` to weight.

    Either of two tied quartets will do. A quartet of weight 0 may be any, or be left out.
    """
    return _weights_verdict(
        counts,
        _by_taxa(candidate, Quartet),
        lambda rules: _by_taxa(dominant_quartets(counts, conventions=rules), Quartet),
        as_conventions(conventions),
        tolerance,
    )


@rejecting_malformed
def verify_triple_weights(
    counts: TripleCounts,
    candidate: object,
    *,
    conventions: ConventionsLike = "paper",
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Step 2 of WRTDC, with candidates as for `verify_quartet_weights`."""
    return _weights_verdict(
        counts,
        _by_taxa(candidate, Triple),
        lambda rules: _by_taxa(dominant_triples(counts, conventions=rules), Triple),
        as_conventions(conventions),
        tolerance,
    )


Weights = Mapping[tuple[str, ...], tuple[Quartet | Triple, float]]


def _by_taxa(weighted: object, kind: type) -> Weights:
    rows: dict[tuple[str, ...], tuple[Quartet | Triple, float]] = {}
    for small, weight in candidate_pairs(weighted, kind):
        assert isinstance(small, Quartet | Triple)
        if small.taxa in rows:
            raise Malformed(f"the set {listed(small.taxa)} has two weights")
        rows[small.taxa] = small, weight
    return rows


def _weights_verdict(
    counts: QuartetCounts | TripleCounts,
    found: Weights,
    legal_under: Callable[[Conventions], Weights],
    conventions: Conventions,
    tolerance: float,
) -> Verdict:
    require_tolerance(tolerance)
    legal = legal_under(conventions)
    require_taxa({*counts.taxa, *(taxon for taxa in found for taxon in taxa)}, counts.taxa)

    def is_dominant(small: Quartet | Triple) -> bool:
        row = counts[small.taxa][:3]
        trees = quartets_on(*small.taxa) if len(small.taxa) == 4 else triples_on(*small.taxa)
        return small.resolved and row[trees.index(small)] == max(row)

    def faults(expected: Weights) -> list[str]:
        messages = []
        for taxa in counts:
            small, weight = found.get(taxa, (None, 0.0))
            dominant, right = expected.get(taxa, (None, 0.0))
            if abs(weight) <= tolerance and right <= tolerance:
                continue
            place = f"{listed(taxa)}, with the counts {counts[taxa]},"
            if small is None or not is_dominant(small):
                messages.append(f"{place} has {small or 'nothing'}, where {dominant} is dominant")
            elif not abs(weight - right) <= tolerance + ROUNDING * right:
                messages.append(f"{place} has the weight {off_by(weight, right)}")
        return messages

    if wrong := faults(legal):
        rules = other_conventions(conventions)
        slip = next((slip for slip, other in rules if not faults(_tried(legal_under, other))), None)
        return Verdict(
            "rejected", f"{wrong[0]}; {len(wrong):,} of {len(counts):,} sets differ", slip
        )
    chosen = FrozenMap(
        (found[taxa][0] if weight > tolerance and taxa in found else small, weight)
        for taxa, (small, weight) in legal.items()
    )
    return Verdict("accepted", "every weight is right", run=LegalRun(chosen))


def _tried(legal_under: Callable[[Conventions], Weights], conventions: Conventions) -> Weights:
    try:
        return legal_under(conventions)
    except WqtheoryError:  # conventions that refuse this input explain nothing
        return {}
