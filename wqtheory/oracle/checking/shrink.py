"""Making a failing case smaller while it still fails.

This works on the case itself, so it serves vectors and replays too, and its work can be bounded
for a program that is slow or hangs.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from attrs import evolve

from wqtheory.errors import WqtheoryError
from wqtheory.oracle.checking.cases.names import letters
from wqtheory.oracle.checking.cases.newick_text import respelled
from wqtheory.oracle.checking.protocol import (
    Json,
    case_from,
    encoded,
    parsed_genes,
    request_line,
    request_of,
)
from wqtheory.oracle.checking.stages import STAGES, Case
from wqtheory.values import DistanceMatrix, Quartet, Triple
from wqtheory.values.frozen_map import FrozenMap

Item = TypeVar("Item")
Change = Callable[[], Case]

_FEW = 8  # taxa; more than these are dropped in runs, and not only one by one


def shrunk(case: Case, still_fails: Callable[[Case], bool], may_go_on: Callable[[], bool]) -> Case:
    """A smaller case: first the fewest taxa and genes that bisection finds, then single changes."""
    tried = {case: True}

    def fails(change: Change, size: tuple[int, int, str]) -> Case | None:
        with suppress(WqtheoryError):  # the change made no valid input
            smaller = change()
            if smaller not in tried and _size(smaller) < size:
                tried[smaller] = still_fails(smaller)
                return smaller if tried[smaller] else None
        return None

    def bisected(case: Case, passing: int, failing: int, cut: Callable[[Case, int], Case]) -> Case:
        while failing - passing > 1 and may_go_on():
            middle = (passing + failing) // 2
            if smaller := fails(partial(cut, case, middle), _size(case)):
                case, failing = smaller, middle
            else:
                passing = middle
        return case

    if len(case.taxa) > _FEW or case.genes > 200:
        case = bisected(case, STAGES[case.stage].least_taxa - 1, len(case.taxa), _first_taxa)
        case = (case.genes and fails(partial(_first_genes, case, 1), _size(case))) or case
        case = bisected(case, 0, case.genes, _first_genes)
    progress, size = True, _size(case)
    while progress:
        progress, place, changes = False, 0, list(_changes(case))
        while place < len(changes) and may_go_on():
            if smaller := fails(changes[place], size):
                case, size, progress = smaller, _size(smaller), True
                changes = list(_changes(case))
            else:
                place += 1
    return case


def _size(case: Case) -> tuple[int, int, str]:
    line = request_line(case)
    return len(case.taxa), len(line), line


def _first_taxa(case: Case, number: int) -> Case:
    return _with_taxa(case, {x: x for x in case.taxa[:number]})


def _first_genes(case: Case, number: int) -> Case:
    return evolve(case, data=case.data[:number], newick=case.newick[:number])


def _without_taxa(case: Case, lost: range) -> Case:
    return _with_taxa(case, {x: x for i, x in enumerate(case.taxa) if i not in lost})


def _changes(case: Case) -> Iterator[Change]:
    taxa, stage = case.taxa, STAGES[case.stage]
    same = {x: x for x in taxa}
    if case.genes:
        yield partial(_with_taxa, case, same, labels=False)
        yield partial(_with_taxa, case, same, lengths=False)
    yield partial(_with_taxa, case, dict(zip(taxa, letters(len(taxa)), strict=True)))
    for lost in _runs(taxa):
        if len(taxa) - len(lost) >= stage.least_taxa and (len(lost) == 1 or len(taxa) > _FEW):
            yield partial(_without_taxa, case, lost)
    request = request_of(case)
    for simpler in _simpler(stage.takes, case, request[stage.takes]):
        yield partial(lambda make: case_from(request | {stage.takes: make()}), simpler)
    for key in sorted(request.keys() & {"height", "threshold"}):
        for value in (0, 1, 2, request[key] // 2):
            yield partial(case_from, request | {key: value})


def _simpler(takes: str, case: Case, given: Json) -> Iterator[Callable[[], Json]]:
    def edited(run: range, edit: Callable[[Json], list[Json]]) -> Json:
        middle = [new for item in given[run.start : run.stop] for new in edit(item)]
        return [*given[: run.start], *middle, *given[run.stop :]]

    edits: list[Callable[[Json], list[Json]]] = []
    if takes == "genes":
        yield lambda: encoded("genes", [gene.topology() for gene in case.data])
        yield lambda: given[::2]
        yield from (
            partial(edited, run, lambda _: []) for run in _runs(given) if len(run) < len(given)
        )
    elif takes == "counts":
        edits = [lambda _: [[1, 0, 0, 0]], lambda row: [[x // 2 for x in row]]]
        edits += [partial(lambda i, row: [[*row[:i], 0, *row[i + 1 :]]], i) for i in range(4)]
    elif takes in ("quartets", "triples"):
        edits = [partial(lambda w, item: [item | {"weight": w}], w) for w in (0.0, 1.0, 2.0)]
    elif takes == "distances":
        yield lambda: [[round(x) for x in row] for row in given]
        for i in range(len(given) if len(given) <= 2 * _FEW else 0):
            for j in range(i):
                for value in (1, given[i][j] // 2, round(given[i][j])):
                    yield partial(_with_distance, given, {i, j}, value)
    else:
        tree = case.data
        for edge in tree.edges:
            for value in (1.0, -1.0, 2.0):
                yield partial(
                    lambda e, x: str(type(tree)(tree.taxa, {**tree.edges, e: x})), edge, value
                )
    yield from (partial(edited, run, edit) for run in _runs(given) for edit in edits)


def _runs(items: Sequence[Item]) -> Iterator[range]:
    """The whole, its halves, its quarters, and so on down to single items, or to 256 runs."""
    length = len(items)
    while length and len(items) <= 256 * length:
        yield from (range(i, min(i + length, len(items))) for i in range(0, len(items), length))
        length = (length + 1) // 2 if length > 1 else 0


def _with_distance(rows: Json, pair: set[int], value: float) -> Json:
    return [
        [value if {i, j} == pair else x for j, x in enumerate(row)] for i, row in enumerate(rows)
    ]


def _with_taxa(
    case: Case, names: dict[str, str], *, lengths: bool = True, labels: bool = True
) -> Case:
    """The case on the keys of `names`, each called by its value."""
    stage, data, kept = STAGES[case.stage], case.data, names.keys()
    newick: tuple[str, ...] = ()
    if stage.takes == "genes":
        spelled = request_of(case)["genes"]
        smaller = {
            text: respelled(text, names, lengths=lengths, labels=labels)
            for text, gene in dict(zip(spelled, data, strict=True)).items()
            if len(kept & gene.taxa) >= stage.least_taxa
        }
        if not smaller:
            raise WqtheoryError("no gene is left")
        newick = tuple(smaller[text] for text in spelled if text in smaller)
        data = parsed_genes(newick)
    elif stage.takes == "counts":
        rows = {tuple(map(names.get, taxa)): row for taxa, row in data.items() if kept >= set(taxa)}
        data = type(data)(names.values(), rows)
    elif stage.takes == "distances":
        data = DistanceMatrix(names.values(), [[data[x, y] for y in kept] for x in kept])
    elif stage.takes == "tree":
        data = data.restrict(kept).rename(names)
    else:
        items = [x for x in request_of(case)[stage.takes] if kept >= set(x["taxa"])]
        kind = Triple if stage.rooted else Quartet
        data = FrozenMap(
            (kind(*(names[t] for t in x["taxa"]), resolved=x["weight"] != 0), x["weight"])
            for x in items
        )
    options = dict(case.options)
    if "group" in options:
        options["group"] = tuple(names[x] for x in options["group"] if x in kept)
        if len(kept) - len(options["group"]) < 3:
            raise WqtheoryError("no 4-set is left")
        if options["name"] <= max(names.values()):  # it has to sort last
            options["name"] = max(names.values()) + "z"
    return Case(case.stage, data, FrozenMap(options), newick)
