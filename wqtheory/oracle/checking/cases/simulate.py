"""Gene topologies that resemble a species tree: a rough coalescent, with no logarithm to round."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from attrs import frozen

from wqtheory.oracle.checking.cases.dice import Dice

Shape: TypeAlias = Literal["random", "caterpillar", "balanced"]
SHAPES: tuple[Shape, ...] = ("random", "caterpillar", "balanced")


@frozen
class Join:
    """A node of a species tree. The taxa are numbered first, and then the joins in their order."""

    left: int
    right: int
    discord: float  # the chance that two lineages pass the edge above without coalescing


@frozen
class Damage:
    """What sequencing and estimation do to a gene: the chance of each, for each taxon or edge."""

    missing: float = 0
    contracted: float = 0
    misplaced: float = 0


def species_tree(dice: Dice, size: int, shape: Shape, discords: Sequence[float]) -> list[Join]:
    nodes, joins = list(range(size)), list[Join]()
    while len(nodes) > 1:
        nodes = dice.shuffled(nodes) if shape == "random" else nodes
        joins.append(Join(nodes.pop(0), nodes.pop(0), dice.pick(discords)))
        nodes.insert(0 if shape == "caterpillar" else len(nodes), size + len(joins) - 1)
    return joins


def gene_on(
    dice: Dice,
    joins: Sequence[Join],
    names: Sequence[str],
    damage: Damage = Damage(),
    without: Sequence[str] = (),
) -> str:
    """Newick, with the children in any order, and at least four of the taxa if there are four."""
    leaves = list(names)
    for i in range(len(leaves)) if damage.misplaced else ():
        if dice.chance(damage.misplaced):
            j = dice.below(len(leaves))
            leaves[i], leaves[j] = leaves[j], leaves[i]
    lineages = [[] if x in without or dice.chance(damage.missing) else [x] for x in leaves]
    if sum(map(len, lineages)) < 4:
        lineages = [[name] for name in leaves]
    left = sum(map(len, lineages))
    for join in joins:
        here = lineages[join.left] + lineages[join.right]
        discord = 0 if join is joins[-1] else join.discord
        while len(here) > 1 and not dice.chance(discord / (len(here) - 1)):
            pair = f"{here.pop(dice.below(len(here)))},{here.pop(dice.below(len(here)))}"
            left -= 1
            # Without its brackets, the pair's edge is contracted.
            here.append(pair if left > 1 and dice.chance(damage.contracted) else f"({pair})")
        lineages.append(here)
    return lineages[-1][0] + ";"


def random_topology(dice: Dice, names: Sequence[str], contracted: float = 0) -> str:
    joins = species_tree(dice, len(names), dice.pick(SHAPES), [0])
    return gene_on(dice, joins, dice.shuffled(names), Damage(contracted=contracted))
