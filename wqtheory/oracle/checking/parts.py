"""The steps of a whole algorithm as cases of their own, each with correct input."""

from collections.abc import Iterator
from typing import Any

from wqtheory.inference import composite_counts, dominant_distances, recursion_steps
from wqtheory.oracle.checking.cases.inputs import least_height
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration
from wqtheory.values.frozen_map import FrozenMap


def parts_of(case: Case, declared: Declaration) -> Iterator[Case]:
    """Those that a message can carry."""
    parts = _recursion(case, declared) if "threshold" in case.options else _once(case, declared)
    return (part for part in parts if len(part.taxa) <= STAGES[part.stage].highest_top)


def _once(case: Case, declared: Declaration) -> Iterator[Case]:
    return _chained(declared.steps_of(case.stage), case.data, declared, case.newick)


def _recursion(case: Case, declared: Declaration) -> Iterator[Case]:
    first, *later = declared.steps_of(case.stage)
    counting = Case(first, case.data, newick=case.newick)
    yield counting
    pending = [counting.expected(declared)]
    for step in recursion_steps(
        pending[0], **case.options, method=declared.method, conventions=declared.conventions
    ):
        counts = pending.pop()
        yield from _chained(later, counts, declared) if len(counts) else ()
        for group in step.split.sides if step.split else ():
            pending.append(composite_counts(counts, group))
            if len(pending[-1]):
                options = {"group": tuple(sorted(group)), "name": max(counts.taxa) + "z"}
                yield Case("composite_counts", counts, FrozenMap(options))


def _chained(
    stages: list[str],
    data: Any,  # Any: what the first stage takes
    declared: Declaration,
    newick: tuple[str, ...] = (),
) -> Iterator[Case]:
    if not stages or (STAGES[stages[0]].gives == "distances" and not data):
        return
    stage, *later = stages
    if STAGES[stage].gives == "quartets" and len(data.taxa) > STAGES[stage].highest_top:
        distances = dominant_distances(data, conventions=declared.conventions)
        yield from _chained(later[1:], distances, declared)  # too many quartets to list
        return
    height = {"height": least_height(data)} if "height" in STAGES[stage].options else {}
    case = Case(stage, data, FrozenMap(height), newick)
    yield case
    yield from _chained(later, case.expected(declared), declared)
