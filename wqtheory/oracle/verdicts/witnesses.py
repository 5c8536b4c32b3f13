"""A witness as people have it, and whether some run agrees with it, whatever the tree.

It is the distance matrix of the run, or the quartets that the run chose: all, or only some.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import inf, nan

import numpy as np

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats import parse_phylip
from wqtheory.formats.files import Source, source_name, stream_text
from wqtheory.formats.text.decoding import peeked, plain_text
from wqtheory.inference import Conventions
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Work
from wqtheory.oracle.forms.matrices import matrix_in
from wqtheory.oracle.forms.weights import size_of, trees_named, weights_in
from wqtheory.oracle.search.effort import FEW_TIES, Effort
from wqtheory.oracle.search.matrices import OPEN, Floats, LegalMatrices
from wqtheory.oracle.search.witness import MOST_TIES, Witness
from wqtheory.oracle.verdict import ROUNDING
from wqtheory.oracle.verdicts.candidates import Malformed, some
from wqtheory.oracle.verdicts.chosen import STAR, Chosen, chosen_in, chosen_of
from wqtheory.oracle.verdicts.differences import off_by
from wqtheory.values import DistanceMatrix, Quartet, Triple
from wqtheory.values.counts import Table
from wqtheory.values.quartet import Small
from wqtheory.values.subsets import Indices, rows_of

_PHYLIP_WIDTH = 10


def read_witness(path: Source, size: int) -> DistanceMatrix | Chosen:
    return _in_text(stream_text(path), size, source_name(path))


def _in_text(pieces: Iterable[str], size: int, source: str | None) -> DistanceMatrix | Chosen:
    start, text = peeked(iter(pieces), 1 << 12, "")
    if re.match(r"\s*+[0-9]++[ \t]*+(\n|$)", start):
        return parse_phylip("".join(text), source=source)
    return chosen_in(text, size, source)


def witness_in(value: object, taxa: Sequence[str], size: int) -> Floats | Chosen:
    """A matrix in the order of the taxa, or the chosen trees."""
    if isinstance(value, os.PathLike):
        value = read_witness(value, size)
    elif isinstance(value, str):
        value = _in_text([plain_text(value)], size, None)
    if isinstance(value, Chosen):
        return value
    value = list(value) if isinstance(value, Iterator) else value

    def listed() -> Chosen | None:
        return _listed(value, Quartet, taxa) if size == 4 else _listed(value, Triple, taxa)

    try:
        own, cells = matrix_in(value, taxa)
        matrix = cells.astype(np.float64)
    except (WqtheoryError, TypeError, ValueError, OverflowError) as error:
        if chosen := listed():
            return chosen
        noun = "quartets" if size == 4 else "triples"
        raise WqtheoryError(
            f"a witness is a distance matrix or the chosen {noun}, and this {type_name(value)} is "
            f"neither: {error}"
        ) from None
    # A very short list of trees can also be read as a matrix, as can one whose names are digits.
    is_doubtful = len(matrix) < min(3, len(taxa)) or set(taxa).issuperset(cells.flat)
    if is_doubtful and (chosen := listed()):
        return chosen
    order = _places(own or taxa, taxa)
    if len(matrix) != len(taxa):
        raise Malformed(f"the witness has {len(matrix):,} rows, and should have {len(taxa):,}")
    return matrix[np.ix_(order, order)]


def _listed(value: object, kind: type[Small], taxa: Sequence[str]) -> Chosen | None:
    """Trees with weights, or without; None if the value is neither."""
    with suppress(WqtheoryError, TypeError, ValueError):
        pairs = weights_in(value, kind, taxa)
        weights = np.array([weight for _, weight in pairs], np.float64).reshape(len(pairs))
        return chosen_of([tree for tree, _ in pairs], weights, size_of(kind))
    keys = list(value) if isinstance(value, Iterable) else [None]
    with suppress(WqtheoryError):
        if all(isinstance(key, kind) or _has_only_names(key) for key in keys):
            return chosen_of(trees_named(keys, kind, taxa), np.full(len(keys), nan), size_of(kind))
    return None


def _has_only_names(key: object) -> bool:
    return isinstance(key, str) or (
        isinstance(key, tuple | list | frozenset) and all(map(_has_only_names, key))
    )


def _places(own: Sequence[str], taxa: Sequence[str]) -> list[int]:
    """Where the matrix has each taxon. PHYLIP's own programs cut a name to ten characters."""
    cut = [x if x in own else x[:_PHYLIP_WIDTH].rstrip() for x in taxa]
    if sorted(cut) == sorted(own):
        return list(map(list(own).index, cut))
    if lacking := set(taxa).difference(own):
        raise Malformed(f"the witness lacks the taxa {some(lacking)}")
    raise Malformed(f"the witness has taxa that the input has not: {some({*own} - {*taxa})}")


def printing_error(numbers: Floats) -> Floats:
    """How far each may be from the number that was printed as it, to judge by them all.

    They are taken to have at least 3 decimals, or at least 6 significant digits.
    """
    error, known = np.zeros(numbers.shape), (abs(numbers) > 1e-100) & (abs(numbers) < 1e100)
    if not known.any():
        return error
    given = numbers[known]
    leading = np.floor(np.log10(np.abs(given)))
    for places in ([0 * leading - d for d in range(3, 10)], [leading - d for d in range(5, 12)]):
        for unit in (10.0**place for place in places):
            units = given / unit
            if (np.abs(units - np.rint(units)) <= 1e-15 * np.abs(units)).all():
                error[known] = np.maximum(error[known], unit / 2)
                break
    return error


def distances_witnessed(matrices: LegalMatrices, distances: Floats, tolerance: float) -> Witness:
    """Raises `Malformed` if no legal matrix is that near to these distances."""
    taxa, box = matrices.taxa, matrices.box(matrices.starting_with(()))
    if not np.isfinite(distances).all():
        raise Malformed("the witness has a distance that is not a finite number")
    allowed, off_diagonal = np.maximum(printing_error(distances), tolerance), 1 - np.eye(len(taxa))
    lift = 0 * distances
    if matrices.sets.shape[1] == 3 and len(taxa) > 1:
        # Any height will do. No switch changes the sum of the distances, so that sum tells it.
        if (distances + np.eye(len(taxa))).min() <= 0:
            raise Malformed(
                "the witness has a distance that is not positive: its height is too low"
            )
        lift = off_diagonal * (distances - matrices.base).sum() / off_diagonal.sum()
        allowed += allowed.max() + ROUNDING * np.abs(distances).max()
    witness = Witness(distances - lift - allowed, distances - lift + allowed)
    if not witness.allows(box):
        i, j = np.unravel_index(witness.excess(box).argmax(), distances.shape)
        centre, reach = box.centre[i, j] + lift[i, j], box.reach[i, j]
        nearest = np.clip(distances[i, j], centre - reach, centre + reach)
        raise Malformed(
            f"no legal run has the distances of the witness: that of {taxa[i]},{taxa[j]} is "
            f"{off_by(distances[i, j], nearest)}{', the nearest that its ties allow' * bool(reach)}"
        )
    witness, ties = witness.solved(matrices), len(matrices)
    if witness.choice is None and (
        ties <= FEW_TIES or (ties <= MOST_TIES and witness.is_refuted(box, Effort(inf)))
    ):
        raise Malformed(
            "no legal run has the distances of the witness: each is within the range that the ties "
            "allow, but no way of breaking them gives all the distances together"
        )
    return witness


def choices_witnessed(
    matrices: LegalMatrices,
    chosen: Chosen,
    tally: Tally,
    conventions: Conventions,
    work: Work,
    tolerance: float,
) -> LegalMatrices:
    """The matrices of the runs that choose these trees. Raises `Malformed` if there are none."""
    if foreign := set(chosen.names).difference(matrices.taxa):
        raise Malformed(f"the witness has taxa that the input has not: {some(foreign)}")
    sets, columns = chosen.sets_and_columns(matrices.taxa)
    rows, tied_rows = (rows_of(list(x.T), len(matrices.taxa)) for x in (sets, matrices.sets))
    order = np.argsort(rows, kind="stable")
    legal, is_dominant = np.zeros(len(rows)), np.zeros(len(rows), bool)

    choice, is_tied = matrices.starting_with(()), np.isin(rows, tied_rows)
    ties = np.argsort(tied_rows)[np.searchsorted(np.sort(tied_rows), rows[is_tied])]
    choice[ties] = matrices.columns[ties, 1] == columns[is_tied]
    legal[is_tied] = matrices.weights[ties]
    is_dominant[is_tied] = (matrices.columns[ties] == columns[is_tied, None]).any(axis=1)

    untied, start = order[~is_tied[order]], 0
    untied_rows = rows[untied]
    for table in tally.rows(work) if len(untied) else ():
        here = untied[slice(*np.searchsorted(untied_rows, [start, start + len(table)]))]
        is_dominant[here], legal[here] = _judged(
            table[rows[here] - start], columns[here], conventions
        )
        start += len(table)

    if not is_dominant.all():
        raise Malformed(
            f"the witness has {chosen.shown(int(is_dominant.argmin()))}, which is not dominant "
            f"({(~is_dominant).sum():,} of its {len(rows):,} are not)"
        )
    if (clash := choice[ties] != (matrices.columns[ties, 1] == columns[is_tied])).any():
        twice = chosen.shown(np.flatnonzero(is_tied)[clash.argmax()])
        raise Malformed(f"the witness has {twice}, and also another tree on the same taxa")
    _require_weights(chosen, legal, tolerance)
    return matrices.narrowed(choice) if (choice != OPEN).any() else matrices


def _judged(counts: Table, columns: Indices, conventions: Conventions) -> tuple[Table, Floats]:
    """Whether each column has the greatest count of its row, and the row's weight."""
    least, middle, most = np.sort(counts[:, :3], axis=1).T
    taken = counts[np.arange(len(counts)), columns]
    is_dominant = np.where(columns == STAR, least == most, taken == most)
    third = counts[:, 3].astype(float) / 3 * (conventions.unresolved == "thirds")
    agree, disagree = most.astype(float) + third, least.astype(float) + middle + 2 * third
    unanimous, half = disagree == 0, conventions.unanimous == "half"
    genes = agree + disagree + unanimous * (not half)
    odds = genes / np.where(unanimous, 1 / 2 if half else 1, disagree).astype(float)
    return is_dominant, np.log(np.where(least == most, 1, 2 / 3 * odds.astype(float)))


def _require_weights(chosen: Chosen, legal: Floats, tolerance: float) -> None:
    given = chosen.weights
    if (given == 1).all():  # how a list without weights is often written; no weight is exactly 1
        return
    gaps = np.abs(given - legal) - ROUNDING * (1 + legal)
    if (gaps > tolerance).any() and (
        wrong := gaps > np.maximum(printing_error(given), tolerance)
    ).any():
        i = int(wrong.argmax())
        raise Malformed(
            f"the witness gives {chosen.shown(i)} the weight {off_by(given[i], legal[i])}; "
            f"{wrong.sum():,} of its {len(given):,} weights differ"
        )
