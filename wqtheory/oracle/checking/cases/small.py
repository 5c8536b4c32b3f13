"""Cases of up to 8 taxa, rich in what is awkward: ties, unanimity, polytomies and round numbers."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from math import comb

from wqtheory.formats import parse_rooted_tree, to_newick
from wqtheory.metrization import path_distances, weighted_quartets, weighted_triples
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.inputs import case_from_genes, case_of
from wqtheory.oracle.checking.cases.names import letters, taxon_names
from wqtheory.oracle.checking.cases.newick_text import dressed, respelled
from wqtheory.oracle.checking.cases.simulate import random_topology
from wqtheory.oracle.checking.stages import STAGES, Case, Stage
from wqtheory.values import DistanceMatrix, Quartet, QuartetCounts, RootedTree, Triple, TripleCounts
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.quartet import quartets_on, triples_on

MOST_TAXA = 8


def generated_cases(
    stage: str, number: int, seed: int, *, max_taxa: int = MOST_TAXA, pipeline: bool = False
) -> list[Case]:
    """At most `number` different cases, the smallest first. `pipeline` is as for the ladder."""
    kind = STAGES[stage]
    least = kind.least_taxa + ("group" in kind.options)
    most = min(max_taxa, MOST_TAXA - (kind.takes in ("counts", "quartets", "triples")))
    found: dict[Case, None] = {}
    for index in range(number if least <= most else 0):
        dice = Dice(seed, stage, index)
        names = letters(dice.between(least, min(most, least + index // 3)))
        if kind.takes != "genes":
            found[case_of(dice, stage, _INPUTS[kind.takes](dice, names, kind))] = None
            continue
        genes = _genes(dice, names, least)
        if pipeline:
            longer = taxon_names(dice, len(names), longest=dice.pick([4, 40]), pipeline=True)
            genes = _as_in_a_pipeline(dice, genes, dict(zip(names, longer, strict=True)))
        found[case_from_genes(dice, stage, genes)] = None
    return list(found)


def _genes(dice: Dice, names: list[str], least: int) -> list[str]:
    """Copies of a tree with every taxon, and of a few others that resemble it more or less."""
    base, most = _topology(dice, names), dice.pick([30, 150])
    genes, incomplete = [base], dice.chance(0.5)
    for _ in range(dice.below(dice.pick([3, 11]))):
        x, y = dice.pick(names), dice.pick(names)
        gene = base.rename({x: y, y: x}) if dice.chance(0.5) else _topology(dice, names)
        lost = dice.between(0, min(len(names) // 2, len(names) - least)) if incomplete else 0
        genes.append(gene.restrict(dice.shuffled(names)[lost:]))
    if dice.chance(0.25):  # lengths, which must not matter, or only where they are 0
        genes = [
            RootedTree(g.taxa, {c: dice.pick([1, 0.25, 0]) if len(c) > 1 else 1 for c in g.edges})
            for g in genes
        ]
    copies = [x for x in map(to_newick, genes) for _ in range(_copies(dice, most))][:most]
    return copies[::-1] if dice.chance(0.5) else copies


def _copies(dice: Dice, most: int) -> int:
    return dice.between(1, dice.pick([3, most // 2]))


def _as_in_a_pipeline(dice: Dice, genes: list[str], names: Mapping[str, str]) -> list[str]:
    renamed = [respelled(gene, names, lengths=True, labels=False) for gene in genes]
    if ":" in genes[0] or dice.chance(0.3):
        return renamed
    return [dressed(dice, gene, labels=True) for gene in renamed]


def _topology(dice: Dice, names: list[str]) -> RootedTree:
    return parse_rooted_tree(random_topology(dice, names, dice.pick([0, 0, 0.5])))


def _length(dice: Dice) -> int:
    """In thousandths, so that sums are exact, and tie where they should."""
    return dice.pick([1000, 2000, 500, 3000]) if dice.chance(0.5) else dice.between(1, 5000)


def _measured(dice: Dice, names: list[str]) -> RootedTree:
    return RootedTree(names, {edge: _length(dice) for edge in _topology(dice, names).edges})


def _tree(dice: Dice, names: list[str], stage: Stage) -> object:
    rooted = _topology(dice, names)
    shape = rooted if stage.rooted else rooted.unroot()
    signs = [1, -1] if stage.negative_lengths else [1]
    edges = {edge: dice.pick(signs) * _length(dice) / 1000 for edge in shape.edges}
    return type(shape)(names, edges)  # type: ignore[arg-type]  # the edges are of its own kind


def _counts(dice: Dice, names: list[str], stage: Stage) -> object:
    """Any rows, whether or not genes could give them. Some are unanimous, and some all zero."""
    most = dice.pick([3, 30, 1000, 100_000])
    rows = [
        [dice.between(0, most) * dice.below(2) for _ in range(4)]
        for _ in range(comb(len(names), stage.least_taxa))
    ]
    return (TripleCounts if stage.rooted else QuartetCounts)(names, rows)


def _weights(dice: Dice, names: list[str], stage: Stage) -> object:
    """A tree's weighted quartets or triples, some of them replaced by wrong ones."""
    tree = _measured(dice, names)
    right = weighted_triples(tree) if stage.rooted else weighted_quartets(tree.unroot())
    trees_on: Callable[..., Sequence[Quartet | Triple]] = (
        triples_on if stage.rooted else quartets_on
    )
    rows, spoiled = [], dice.pick([0, 0.2, 0.8])
    for small, weight in right.items():
        if dice.chance(spoiled):
            small, weight = dice.pick(trees_on(*small.taxa)), _length(dice)
        rows.append((small, float(weight) / 1000 if small.resolved else 0.0))
    return FrozenMap(rows)


def _distances(dice: Dice, names: list[str], _: Stage) -> object:
    """A tree metric or an ultrametric, with none, some or all of its distances made longer."""
    tree, noise = _measured(dice, names), dice.pick([0, 0.5, 1])
    exact, lengths = path_distances(tree), tree.lengths
    depth = {x: sum(length for edge, length in lengths.items() if x in edge) for x in names}
    levelled = dice.chance(0.5)
    extra = {x: levelled * (max(depth.values()) - depth[x]) for x in names}
    longer = {
        (x, y): exact[x, y] + extra[x] + extra[y] + dice.chance(noise) * _length(dice)
        for x, y in combinations(names, 2)
    }
    rows = [[float(longer.get((min(x, y), max(x, y)), 0)) / 1000 for y in names] for x in names]
    return DistanceMatrix(names, rows)


_INPUTS: Mapping[str, Callable[[Dice, list[str], Stage], object]] = {
    "tree": _tree,
    "counts": _counts,
    "quartets": _weights,
    "triples": _weights,
    "distances": _distances,
}
