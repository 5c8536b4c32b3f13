"""Verdicts on the dominant quartets or triples, and their weights."""

from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError
from wqtheory.inference.dominant import Floats, row_weights
from wqtheory.oracle.forms.frames import gathered
from wqtheory.oracle.forms.tables import column_of, repeated
from wqtheory.oracle.forms.weights import size_of
from wqtheory.oracle.verdict import ROUNDING, TOLERANCE, LegalRun, Verdict, require_tolerance
from wqtheory.oracle.verdicts.candidates import (
    Malformed,
    candidate_weights,
    rejecting_malformed,
    require_taxa,
)
from wqtheory.oracle.verdicts.differences import off_by
from wqtheory.oracle.verdicts.inputs import input_counts
from wqtheory.oracle.verdicts.slips import other_conventions
from wqtheory.paper.ties import choose
from wqtheory.values import Number, Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase, table_of
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.quartet import Small, quartets_on, triples_on
from wqtheory.values.subsets import Indices, rows_of
from wqtheory.values.taxa import listed


@rejecting_malformed
def verify_quartet_weights(
    counts: object,
    candidate: object,
    *,
    conventions: ConventionsLike = "paper",
    tolerance: float = TOLERANCE,
) -> Verdict[Mapping[Quartet, float]]:
    """Step 2 of WQDC. The candidate gives each quartet a weight: a mapping, pairs, a table or text.

    Either of two tied quartets will do. A quartet of weight 0 may be any, or be left out.

    >>> verify_quartet_weights({("a", "b", "c", "d"): (1, 4, 1)}, "a,c|b,d:0.6931472")
    <Verdict accepted: every weight is right>
    """
    rules, candidate = as_conventions(conventions), gathered(candidate)
    if not isinstance(counts, QuartetCounts):
        counts = input_counts(counts, QuartetCounts, rules, _taxa_on(candidate, Quartet))
    return _weights_verdict(counts, candidate, Quartet, rules, tolerance)


@rejecting_malformed
def verify_triple_weights(
    counts: object,
    candidate: object,
    *,
    conventions: ConventionsLike = "paper",
    tolerance: float = TOLERANCE,
) -> Verdict[Mapping[Triple, float]]:
    """Step 2 of WRTDC, with candidates as for `verify_quartet_weights`."""
    rules, candidate = as_conventions(conventions), gathered(candidate)
    if not isinstance(counts, TripleCounts):
        counts = input_counts(counts, TripleCounts, rules, _taxa_on(candidate, Triple))
    return _weights_verdict(counts, candidate, Triple, rules, tolerance)


def _taxa_on(candidate: object, kind: type[Small]) -> list[str]:
    try:
        trees, _ = candidate_weights(candidate, kind)
    except Malformed:  # said later, unless the input is bad too
        return []
    return sorted({taxon for tree in trees for taxon in tree.taxa})


@frozen(eq=False)
class _Answer:
    """What the candidate says of each set of taxa, in the order of the table's rows."""

    place: Indices  # of the set's tree in the candidate, or -1 if it has none
    is_dominant: NDArray[np.bool_]
    weight: Floats

    def wrong(self, legal: Floats, tolerance: float) -> NDArray[np.bool_]:
        """A tree that is not dominant, or no tree, will do only where no weight is to be had."""
        close = np.abs(self.weight - legal) - ROUNDING * legal <= tolerance
        negligible = (np.abs(self.weight) <= tolerance) & (legal <= tolerance)
        return ~np.where(self.is_dominant, close, negligible)


def _weights_verdict(
    counts: CountsBase,
    candidate: object,
    kind: type[Small],
    conventions: Conventions,
    tolerance: float,
) -> Verdict[Mapping[Small, float]]:
    require_tolerance(tolerance)
    legal = row_weights(counts, conventions)
    trees, weights = candidate_weights(candidate, kind, counts.taxa)
    answer = _answer(counts, trees, weights, size_of(kind))
    wrong = answer.wrong(legal, tolerance)
    if not wrong.any():
        output = _legal_output(counts, legal, trees, answer, kind, conventions)
        return Verdict("accepted", "every weight is right", run=LegalRun(output))
    row = int(wrong.argmax())
    taxa = next(islice(counts, row, None))
    if answer.is_dominant[row]:
        fault = f"the weight {off_by(answer.weight[row], legal[row])}"
    else:
        given = trees[answer.place[row]] if answer.place[row] >= 0 else "nothing"
        fault = f"{given}, where {_dominant_tree(taxa, counts[taxa], kind)} is dominant"
    return Verdict(
        "rejected",
        f"{listed(taxa)}, with the counts {counts[taxa]}, has {fault}; "
        f"{wrong.sum():,} of {len(counts):,} sets differ",
        _slip(counts, answer, conventions, tolerance),
    )


def _answer(counts: CountsBase, trees: Sequence[Small], weights: Floats, size: int) -> _Answer:
    names: list[str] = [taxon for tree in trees for taxon in tree.taxa]
    require_taxa({*counts.taxa, *names}, counts.taxa)
    index = {taxon: i for i, taxon in enumerate(counts.taxa)}
    sets = np.array([index[taxon] for taxon in names], np.intp).reshape(-1, size)
    rows = rows_of(list(sets.T), len(counts.taxa))
    if (twice := repeated(rows)) is not None:
        raise Malformed(f"the set {listed(trees[twice].taxa)} has two weights")
    table, columns = table_of(counts), np.array(list(map(column_of, trees)), np.intp)
    answer = _Answer(np.full(len(table), -1), np.zeros(len(table), bool), np.zeros(len(table)))
    answer.place[rows] = range(len(trees))
    answer.is_dominant[rows] = (columns < 3) & (table[rows, columns] == table[rows, :3].max(axis=1))
    answer.weight[rows] = weights
    return answer


def _legal_output(
    counts: CountsBase,
    legal: Floats,
    trees: Sequence[Small],
    answer: _Answer,
    kind: type[Small],
    conventions: Conventions,
) -> Mapping[Small, float]:
    """What `dominant_quartets` or `dominant_triples` gives if ties fall as in the candidate."""
    table = table_of(counts)
    is_seen = (table[:, : 4 if conventions.unresolved == "thirds" else 3] != 0).any(axis=1)
    places = np.where(answer.is_dominant & (legal > 0), answer.place, -1)
    rows = zip(counts, places.tolist(), legal.tolist(), is_seen.tolist(), strict=True)
    return FrozenMap(
        (trees[place] if place >= 0 else _dominant_tree(taxa, table[i].tolist(), kind), weight)
        for i, (taxa, place, weight, seen) in enumerate(rows)
        if seen
    )


def _dominant_tree(taxa: tuple[str, ...], row: Sequence[Number], kind: type[Small]) -> Small:
    best = [column for column in range(3) if row[column] == max(row[:3])]
    if len(best) == 3:
        return kind(*taxa, resolved=False)
    tree = (quartets_on(*taxa) if kind is Quartet else triples_on(*taxa))[choose(best, 0, taxa)]
    assert isinstance(tree, kind)
    return tree


def _slip(
    counts: CountsBase, answer: _Answer, conventions: Conventions, tolerance: float
) -> str | None:
    for slip, rules in other_conventions(conventions):
        try:
            if not answer.wrong(row_weights(counts, rules), tolerance).any():
                return slip
        except WqtheoryError:  # conventions that refuse this input explain nothing
            continue
    return None
