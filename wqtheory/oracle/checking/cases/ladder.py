"""The large cases. Their sizes are at and just past those where fast code changes its behaviour."""

from collections.abc import Callable, Iterator
from functools import partial
from math import floor

from attrs import evolve, frozen

from wqtheory.inference import wqdc
from wqtheory.oracle.checking.cases import gene_sets as sets
from wqtheory.oracle.checking.cases import tables
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.inputs import case_from_genes, case_of
from wqtheory.oracle.checking.cases.names import taxon_names
from wqtheory.oracle.checking.cases.newick_text import dressed
from wqtheory.oracle.checking.cases.simulate import Shape
from wqtheory.oracle.checking.stages import DEFAULT_TOP, STAGES, Case
from wqtheory.values.frozen_map import FrozenMap


@frozen
class Rung:
    """A large case that has not been made yet, and what its cost can be foretold from."""

    taxa: int
    genes: int
    passes: float  # how many times the work of plain WQDC it may take
    make: Callable[[], Case]
    different: tuple[int, int]  # about how many genes differ in topology, and how many as text


@frozen
class _Plan:
    taxa: int
    genes: int
    kind: sets.GeneSet
    threshold: float | None = 0  # for the recursion; None is a hair from the longest edge
    longest_name: int = 5
    in_runs: bool = False  # the genes are sorted, so that the first ones mislead

    @property
    def may_have_lengths(self) -> bool:
        is_short = self.taxa <= DEFAULT_TOP and self.taxa * self.genes < 60_000
        return is_short and self.kind is not sets.near_copies


DEEP_TOP = 76  # above this, a recursion that may go all the way down takes minutes to judge
_NEVER = 1000  # a threshold that no edge reaches


_MANY_GENES = (
    _Plan(8, 64, sets.rivals),
    _Plan(8, 65, sets.complete, 2, longest_name=40),
    _Plan(8, 256, sets.rivals, 0.5),
    _Plan(8, 1024, sets.rivals, in_runs=True),
    _Plan(8, 2049, sets.neck_and_neck),
    _Plan(8, 4100, sets.mirrored),
    _Plan(8, 33_001, sets.rivals),
    _Plan(8, 131_077, sets.neck_and_neck, in_runs=True),  # each of the two has over 2^16 copies
    _Plan(9, 257, sets.realistic, None, longest_name=270),
    _Plan(10, 1031, sets.scattered),
    _Plan(11, 8209, sets.scattered),
    _Plan(12, 4099, sets.realistic, 0.5),
    _Plan(13, 2101, sets.with_a_rare_taxon, None),
    _Plan(14, 3000, sets.mirrored),
    _Plan(20, 1000, sets.mirrored, in_runs=True),
)
_CLOSE_EDGES = tuple(
    _Plan(taxa, genes, sets.close_edges) for taxa in (8, 12) for genes in (300, 450, 600, 1200)
)
# Every size up to 40, for the remainders of blocks. 37 taxa have 2^16 sets of four.
_IN_TURN = (sets.realistic, sets.rivals, sets.complete, sets.caterpillars, sets.sparse)
_EVERY_SIZE = tuple(
    _Plan(
        taxa,
        genes=(127, 129, 192, 131)[taxa % 4],
        kind=_IN_TURN[taxa % 5],
        threshold=(0, 2, 0, 1, 0, None, 0.5)[taxa % 7],
        longest_name=(5, 40, 5, 70, 5, 20)[taxa % 6],
    )
    for taxa in range(9, 41)
)
# 121 taxa have 2^23 sets of four.
_MANY_TAXA = (
    _Plan(17, 1027, sets.realistic),
    _Plan(18, 131, sets.scattered),
    _Plan(22, 1500, sets.radiation, _NEVER),
    _Plan(25, 521, sets.scattered),
    _Plan(26, 1100, sets.near_copies, 2),
    _Plan(32, 4103, sets.balanced),
    _Plan(33, 2063, sets.caterpillars),
    _Plan(34, 523, sets.realistic, longest_name=40),
    _Plan(41, 263, sets.sparse, _NEVER),
    _Plan(45, 203, sets.near_copies, None, longest_name=20),
    _Plan(47, 2003, sets.radiation, _NEVER, in_runs=True),
    _Plan(49, 2053, sets.realistic),
    _Plan(55, 119, sets.rivals, _NEVER, longest_name=140),
    _Plan(64, 128, sets.rivals, _NEVER),
    _Plan(65, 259, sets.realistic, 1, longest_name=40),
    _Plan(66, 1033, sets.rivals, _NEVER, in_runs=True),
    _Plan(68, 301, sets.with_a_rare_taxon, _NEVER),
    _Plan(71, 141, sets.sparse, _NEVER),
    _Plan(DEEP_TOP, 137, sets.caterpillars),
    _Plan(85, 67, sets.complete, None),
    _Plan(103, 451, sets.radiation, _NEVER, longest_name=40),
    _Plan(128, 64, sets.near_copies, _NEVER),
    _Plan(129, 161, sets.realistic, None),
    _Plan(130, 121, sets.caterpillars, _NEVER, longest_name=140, in_runs=True),
    _Plan(163, 57, sets.rivals, _NEVER),
    _Plan(205, 59, sets.sparse, _NEVER),
    _Plan(260, 61, sets.caterpillars, _NEVER),
)


def ladder(stage: str, top: int, seed: int, *, pipeline: bool = False) -> Iterator[Rung]:
    """The rungs up to `top` taxa, in rising order, the last of them at the top itself.

    With `pipeline`, the genes have a pipeline's names and support labels.
    """
    kind = STAGES[stage]
    plans = [plan for plan in _plans(stage) if plan.taxa <= top]
    if plans and all(plan.taxa < top for plan in plans):
        plans.append(_Plan(top, 123 if top <= DEFAULT_TOP else 57, sets.rivals, _NEVER))
    for plan in sorted(plans, key=lambda plan: (plan.taxa, plan.genes)):
        # With a low threshold, the recursion may take off one taxon at a time.
        is_deep = "threshold" in kind.options and plan.threshold not in (None, _NEVER)
        make = partial(_case, stage, plan, seed, pipeline)
        genes = plan.genes if kind.takes == "genes" else 1
        shapes = min(genes, sets.TOPOLOGIES.get(plan.kind, genes))
        different = shapes, genes if plan.may_have_lengths else shapes
        yield Rung(plan.taxa, genes, 1 + is_deep * plan.taxa / 5, make, different)


def _plans(stage: str) -> list[_Plan]:
    """Where a message has a row for each set of taxa, it is long, so there are fewer."""
    kind = STAGES[stage]
    if not kind.has_row_for_each_set:
        close = _CLOSE_EDGES if "threshold" in kind.options else ()
        return [*_MANY_GENES, *close, *_EVERY_SIZE, *_MANY_TAXA]
    sizes = (17, 33, 65, 130) if kind.default_top > 40 else (17, 33)
    fewer = [plan for plan in (*_EVERY_SIZE, *_MANY_TAXA) if plan.taxa < 24 or plan.taxa in sizes]
    steps = [_Plan(taxa, 131, sets.rivals) for taxa in (28, 43, 53, 100) if taxa < kind.default_top]
    return [*(_MANY_GENES if kind.takes == "genes" else _MANY_GENES[:9]), *fewer, *steps]


def _case(stage: str, plan: _Plan, seed: int, pipeline: bool) -> Case:
    kind = STAGES[stage]
    dice = Dice(seed, kind.takes, plan.taxa, plan.genes)
    # Each quartet or triple of a message repeats its names.
    is_wordy = plan.taxa > 17 and {kind.takes, kind.gives} & {"quartets", "triples"}
    longest = 5 if is_wordy else plan.longest_name
    names = taxon_names(dice, plan.taxa, longest=longest, pipeline=pipeline)
    shape: Shape = "caterpillar" if plan.kind is sets.caterpillars else "random"
    if kind.takes == "counts":
        most = dice.pick([1000, 60_000, 20_000_000]) if plan.taxa < 40 else 5000
        return case_of(dice, stage, tables.large_counts(dice, names, kind, most))
    if kind.takes == "tree":
        return case_of(dice, stage, tables.large_tree(dice, names, kind, shape))
    from_genes = plan.kind in (sets.mirrored, sets.rivals, sets.radiation) and plan.taxa < 120
    if kind.takes == "distances" and not from_genes:
        return case_of(dice, stage, tables.large_distances(dice, names, shape))
    number = plan.genes if kind.takes == "genes" else min(plan.genes, 3000)
    genes = plan.kind(dice, names, number, kind.rooted and kind.takes != "distances")
    genes = sets.sorted_into_runs(genes) if plan.in_runs else genes
    if kind.takes == "genes" and plan.may_have_lengths and dice.chance(0.7):
        genes = [dressed(dice, gene, labels=pipeline) for gene in genes]
    case = case_from_genes(dice, stage, genes, plan.threshold)
    if plan.threshold is None and "threshold" in case.options:
        longest_edge = max(wqdc(case.data).internal_lengths.values())
        near = (floor(longest_edge * 10**5) + (plan.taxa < 50 and dice.chance(0.5))) / 10**5
        return evolve(case, options=FrozenMap({"threshold": near}))
    return case
