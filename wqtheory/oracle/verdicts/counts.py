"""Verdicts on counts."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import RootedTreeLike, TreeLike
from wqtheory.inference import composite_counts, count_quartets, count_triples
from wqtheory.inference.dominant import Floats
from wqtheory.oracle.forms.frames import gathered
from wqtheory.oracle.forms.tables import counts_in
from wqtheory.oracle.verdict import ROUNDING, LegalRun, Verdict
from wqtheory.oracle.verdicts.candidates import candidate_counts, rejecting_malformed
from wqtheory.oracle.verdicts.differences import off_by
from wqtheory.oracle.verdicts.inputs import input_counts, input_names, require_floats
from wqtheory.values import Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.counts import AnyCounts, table_of
from wqtheory.values.quartet import quartets_on, triples_on
from wqtheory.values.taxa import with_further


@rejecting_malformed
def verify_quartet_counts(
    genes: Iterable[TreeLike], candidate: object, *, conventions: ConventionsLike = "paper"
) -> Verdict[QuartetCounts]:
    """Step 1 of WQDC. The candidate is `QuartetCounts`, or a table with or without names.

    Rows of four are compared exactly. In rows of three, the unresolved genes are already shared out
    or left out, as the conventions say.

    >>> verify_quartet_counts(["((a,c),b,d);"], [[1, 0, 0, 0]])
    <Verdict rejected: the count of a,b|c,d is 1, not 0 (off by 1); 1 of 1 rows differ; it looks
     like the columns are in another order>
    >>> verify_quartet_counts(["((a,c),b,d);"], {("a", "c", "b", "d"): [1, 0, 0, 0]})
    <Verdict accepted: every count is right>
    """
    rules = as_conventions(conventions)
    expected = count_quartets(genes, conventions=rules)
    found = candidate_counts(candidate, Quartet, expected.taxa, rules)
    return _table_verdict(found, expected, rules)


@rejecting_malformed
def verify_triple_counts(
    genes: Iterable[RootedTreeLike], candidate: object, *, conventions: ConventionsLike = "paper"
) -> Verdict[TripleCounts]:
    """Step 1 of WRTDC, with candidates as for `verify_quartet_counts`."""
    rules = as_conventions(conventions)
    expected = count_triples(genes, conventions=rules)
    found = candidate_counts(candidate, Triple, expected.taxa, rules)
    return _table_verdict(found, expected, rules)


@rejecting_malformed
def verify_composite_counts(
    counts: object,
    candidate: object,
    *,
    group: Iterable[str],
    name: str | None = None,
    conventions: ConventionsLike = "paper",
) -> Verdict[QuartetCounts]:
    """Step 2(d) of Algorithm 5.6. Both tables may be as for `verify_quartet_counts`."""
    rules, group = as_conventions(conventions), input_names(group)
    if not isinstance(counts, QuartetCounts):
        candidate = gathered(candidate)
        taxa = _taxa_before(candidate, group, name, rules)
        counts = input_counts(counts, QuartetCounts, rules, taxa)
    with np.errstate(over="ignore"):
        expected = composite_counts(counts, group, name=name)
    require_floats(table_of(expected).max(axis=0, initial=0))
    found = candidate_counts(candidate, Quartet, expected.taxa, rules)
    return _table_verdict(found, expected, rules)


def _taxa_before(
    candidate: object, group: Iterable[str], name: str | None, conventions: Conventions
) -> list[str]:
    """The input's taxa, as far as the candidate and the group tell them."""
    try:
        after, _ = counts_in(candidate, Quartet, conventions)
        return sorted(with_further(set(after or ()) - {name}, group)) if after else []
    except (WqtheoryError, TypeError):  # said later, by whichever reads the faulty one
        return []


@np.errstate(all="ignore")
def _table_verdict(
    found: Floats, expected: AnyCounts, conventions: Conventions
) -> Verdict[AnyCounts]:
    table = table_of(expected).astype(np.float64)
    if found.shape[1] == 3:
        table = table[:, :3] + (table[:, 3:] / 3 if conventions.unresolved == "thirds" else 0)
        require_floats([table.max(initial=0)])
    allowed = ROUNDING * table
    if table_of(expected).dtype.kind in "iu":  # only a third of a gene can have been rounded
        allowed = np.minimum(allowed, 1 / 6 if found.shape[1] == 3 else 0)
    wrong = ~(np.abs(found - table) <= allowed)
    if not wrong.any():
        return Verdict("accepted", "every count is right", run=LegalRun(expected))
    row, column = divmod(int(wrong.argmax()), wrong.shape[1])
    taxa = next(islice(expected, row, None))
    small = (quartets_on(*taxa) if len(taxa) == 4 else triples_on(*taxa))[column]
    differing = wrong.any(axis=1)
    return Verdict(
        "rejected",
        f"the count of {'' if small.resolved else 'the unresolved '}{small} is "
        f"{off_by(found[row, column], table[row, column])}; "
        f"{differing.sum():,} of {len(table):,} rows differ",
        _slip(found, table),
    )


def _slip(found: Floats, table: Floats) -> str | None:
    if any(np.array_equal(found, table % 2**bits) for bits in (8, 16)):
        return "a counter overflowed"
    lost_stars = table[:, 3:].any() and not found[:, 3:].any()
    if lost_stars and np.array_equal(found.sum(axis=1), table.sum(axis=1)):
        return "polytomies were resolved"
    if np.allclose(np.sort(found), np.sort(table), ROUNDING):
        return "the columns are in another order"
    return None
