"""Large sets of gene topologies, each kind hard on fast code in its own way. None has a tie.

Each function takes the dice, the names, about how many genes to make, and whether they are rooted.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from attrs import evolve

from wqtheory.inference import count_quartets, wqdc
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.simulate import (
    Damage,
    Join,
    gene_on,
    random_topology,
    species_tree,
)
from wqtheory.oracle.checking.cases.ties import untied, untying_copies
from wqtheory.oracle.checking.protocol import parsed_genes
from wqtheory.values import QuartetCounts
from wqtheory.values.frozen_map import FrozenMap

GeneSet: TypeAlias = Callable[[Dice, Sequence[str], int, bool], list[str]]

_DAMAGES = (
    *[Damage(0.05, 0.05, 0.01)] * 5,
    Damage(),
    Damage(missing=0.5),
    Damage(0.05, contracted=0.4),
    Damage(0.05, contracted=0.97),  # one node with very many children
)


def realistic(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Missing and misplaced taxa, and polytomies. Two taxa come late, and some are patchy."""
    joins = species_tree(dice, len(names), "random", [0.02, 0.2, 0.3, 0.4, 0.5, 0.6])
    joins[0] = evolve(joins[0], discord=0.99)  # a cherry with weights of nearly 0
    late = {name: dice.between(genes // 4, genes * 3 // 4) for name in names[:2]}
    # Among few genes, patchy taxa would make too many ties.
    patchy = {name: dice.between(5, 60) / 100 for name in names[2::4] if genes > 280}

    def absent(number: int) -> list[str]:
        return [x for x in late if number < late[x]] + [x for x in patchy if dice.chance(patchy[x])]

    made = [gene_on(dice, joins, names, dice.pick(_DAMAGES), absent(i)) for i in range(genes - 1)]
    return untied(dice, [*made, gene_on(dice, joins, names)], rooted=rooted)


def with_a_rare_taxon(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """`realistic`, and a taxon that only the very last gene has."""
    common = realistic(dice, names[1:], genes // 2, rooted)
    # Two copies of the others, so that the last gene makes no tie.
    return [*common, *common, random_topology(dice, names)]


def near_copies(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Copies of one tree, spelled alike, of which a third have one small change somewhere.

    A hash that reads part of a gene takes them for equal, and a rough test for complete and binary.
    """
    base = gene_on(dice, species_tree(dice, len(names), "random", [0]), names)
    cherries = list(re.finditer(r"\(([^(),]+),([^(),]+)\)", base))

    def changed(number: int) -> str:
        cherry, name = dice.pick(cherries), dice.pick(names)
        if number % 3 == 0:  # two taxa change places
            swap = {cherry[1]: name, name: cherry[1]}
            return re.sub(r"[^(),;]+", lambda word: swap.get(word[0], word[0]), base)
        # A taxon is lost, or an edge is contracted.
        middle = cherry[1] if number % 3 == 1 else cherry[0][1:-1]
        return base[: cherry.start()] + middle + base[cherry.end() :]

    return [base] * (genes - genes // 3) + dice.shuffled(map(changed, range(genes // 3)))


def complete(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Binary, with every taxon, which a program may treat apart. Many sets are unanimous."""
    joins = species_tree(dice, len(names), dice.pick(["random", "balanced"]), [0.01, 0.1, 0.3])
    return untied(dice, [gene_on(dice, joins, names) for _ in range(genes)], rooted=rooted)


def scattered(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Nearly all different, and barely like any one tree: near ties, and work for a hash table."""
    joins = species_tree(dice, len(names), "random", [0.9, 0.99, 1])
    damages = [Damage(misplaced=0.3), Damage(0.05, 0.05, 0.3)]
    made = [gene_on(dice, joins, names, dice.pick(damages)) for _ in range(genes - 1)]
    return untied(dice, [gene_on(dice, joins, names), *made], rooted=rooted)


def rivals(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Exactly this many genes: copies of six that disagree, so the distances fit no tree."""
    joins = species_tree(dice, len(names), "random", [0.5, 0.9])
    damages = [Damage(0, 0, 0.1), Damage(0.1, 0.1, 0.5), Damage(0.4, 0.1, 0.2)] * 2
    return _copied(dice, [gene_on(dice, joins, names, x) for x in damages], names, genes)


def radiation(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Two sister clades on long edges, among taxa in no order, as after a rapid radiation.

    NJ joins the two, although each has many other nodes nearer to it.
    """
    size = max(2, len(names) // 6)

    def gene(are_sisters: bool) -> str:
        clades = [random_topology(dice, names[i : i + size])[:-1] for i in (0, size)]
        units = [f"({','.join(clades)})"] if are_sisters else clades
        return random_topology(dice, [*units, *names[2 * size :]], 0.1)

    return _copied(dice, [gene(number % 2 == 0) for number in range(6)], names, genes)


def sparse(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Like `rivals`, but no gene has every taxon, and many sets of taxa are on none."""
    joins = species_tree(dice, len(names), "random", [0.2, 0.6])
    thirds = [names[i::3] for i in range(3)]
    made = [gene_on(dice, joins, names, Damage(0.15 * (i > 2)), thirds[i % 3]) for i in range(6)]
    return _copied(dice, made, (), genes)


def caterpillars(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """As deep as trees can be, and so is the recursion on them."""
    return _around(dice, species_tree(dice, len(names), "caterpillar", [0.2, 0.3]), names, genes)


def balanced(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """The recursion ends with four large composite taxa, and so with the greatest sums."""
    return _around(dice, species_tree(dice, len(names), "balanced", [0.2, 0.3]), names, genes)


def neck_and_neck(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Copies of two trees, with one more of the first. Where the two agree, one count has all."""
    joins = species_tree(dice, len(names), "caterpillar", [0])
    first, second = (gene_on(dice, joins, x) for x in (names, [*names[:2], *names[:1:-1]]))
    return dice.shuffled([first] * (genes // 2 + 1) + [second] * (genes // 2))


def mirrored(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """Two halves that differ only by one gene on four taxa, so that joins of NJ nearly tie."""
    *half, top = species_tree(dice, len(names) // 2, "random", [0.1, 0.3, 0.5])
    # The nodes of one half get the even numbers, and their twins the odd ones.
    joins = [
        Join(2 * join.left + side, 2 * join.right + side, join.discord)
        for join in [*half, evolve(top, discord=0.9)]
        for side in (0, 1)
    ]
    joins.append(Join(2 * len(names) - 4, 2 * len(names) - 3, 0))
    twin = {name: names[i ^ 1] for i, name in enumerate(names)}
    made = []
    for _ in range(20):
        gene = gene_on(dice, joins, names, Damage(misplaced=0.03))
        image = re.sub(r"[^(),;]+", lambda name: twin[name[0]], gene)
        made += [gene, image] * dice.between(1, genes // 20)
    made.append(random_topology(dice, dice.shuffled(names)[:4]))
    return untied(dice, dice.shuffled(made), rooted=rooted)


def close_edges(dice: Dice, names: Sequence[str], genes: int, rooted: bool) -> list[str]:
    """`mirrored`, and genes on four taxa that bring the two longest edges within a hair.

    NJ gives twin edges different lengths, as it reaches one first, so symmetry is not enough.
    """
    for _ in range(4):  # it fails where the added genes change the order of the joins
        made, gap = _with_closer_edges(dice, mirrored(dice, names, genes, rooted), names)
        if abs(gap) < 1e-5:
            break
    return untied(dice, dice.shuffled(made), rooted=rooted)


def _with_closer_edges(
    dice: Dice, genes: list[str], names: Sequence[str]
) -> tuple[list[str], float]:
    """More genes, and the gap that is left between the two edges that were the longest."""
    counts = count_quartets(parsed_genes(genes))
    lengths = wqdc(counts).internal_lengths
    first, second = sorted(lengths, key=lambda edge: -lengths[edge])[:2]

    def gap_in(counts: QuartetCounts) -> float:
        now = wqdc(counts).internal_lengths
        return round(float(now.get(first, 0) - now.get(second, 0)), 10)

    gap, added = gap_in(counts), list[str]()
    small = [random_topology(dice, dice.shuffled(names)[:4]) for _ in range(16)]
    effects = {gene: gap_in(counts + count_quartets([gene])) - gap for gene in small}
    for attempt in range(8):
        most = 2 + (len(genes) // 5 >> attempt)  # few enough that the effects still hold
        options = [
            (abs(gap + copies * effect), gene, copies)
            for gene, effect in effects.items()
            for copies in range(most)
        ]
        # Not so close that a right program's rounding could decide.
        _, gene, copies = min((x for x in options if x[0] > 3e-8), default=(0, "", 0))
        if copies:
            added += [gene] * copies
            counts += count_quartets(parsed_genes([gene] * copies))
            gap = gap_in(counts)
    return genes + added, gap


def sorted_into_runs(genes: Sequence[str]) -> list[str]:
    """Copies stand together, and the commonest come last, so no part is a fair sample of the whole.

    Real files are in order too: by chromosome, or by the kind of locus.
    """
    copies = Counter(genes)
    return sorted(genes, key=lambda gene: (copies[gene], gene))


# About how many different topologies a kind has, where it repeats a few.
TOPOLOGIES: Mapping[GeneSet, int] = FrozenMap[GeneSet, int](
    [
        *((kind, 6) for kind in (rivals, radiation, sparse, caterpillars, balanced)),
        *((kind, 40) for kind in (near_copies, mirrored, close_edges)),
        (neck_and_neck, 2),
    ]
)


def _around(dice: Dice, joins: list[Join], names: Sequence[str], genes: int) -> list[str]:
    """Copies of the species tree itself, and of five genes on it."""
    exact = gene_on(dice, [evolve(join, discord=0) for join in joins], names)
    return _copied(dice, [exact, *(gene_on(dice, joins, names) for _ in range(5))], (), genes)


def _copied(dice: Dice, kinds: list[str], names: Sequence[str], genes: int) -> list[str]:
    """Stars on `names` make up the number, as they favour no quartet."""
    copies = zip(kinds, untying_copies(genes), strict=False)
    made = [gene for gene, times in copies for _ in range(times)]
    stars = [f"({','.join(names)});"] * (genes - len(made)) if names else []
    return dice.shuffled(made + stars)
