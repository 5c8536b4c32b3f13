"""A stage's case from raw material: its options, and its input where that is made from genes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from wqtheory import inference
from wqtheory.metrization import triple_metrization
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.protocol import parsed_genes
from wqtheory.oracle.checking.stages import STAGES, Case
from wqtheory.values import DistanceMatrix, RootedTree
from wqtheory.values.frozen_map import FrozenMap

THRESHOLDS = (2, 0, 0.5, 1, 3)


def case_of(
    dice: Dice,
    stage: str,
    data: Any,  # Any: what the stage takes
    threshold: float | None = None,
    newick: Sequence[str] = (),
) -> Case:
    """The data, with a value drawn for each of the stage's options."""
    draws: Mapping[str, Callable[[], object]] = {
        "threshold": lambda: dice.pick(THRESHOLDS) if threshold is None else threshold,
        "group": lambda: tuple(
            sorted(dice.shuffled(data.taxa)[: dice.between(2, len(data.taxa) - 3)])
        ),
        "name": lambda: "z" if max(data.taxa) < "z" else max(data.taxa) + "z",
        "height": lambda: least_height(data) + dice.below(4),
    }
    options = FrozenMap({option: draws[option]() for option in STAGES[stage].options})
    return Case(stage, data, options, tuple(newick))


def least_height(data: Any) -> int:  # Any: a rooted tree, or weighted triples
    """Safely over the sums of Theorem 3.1."""
    is_tree = isinstance(data, RootedTree)
    return int(sum((triple_metrization(data).internal_lengths if is_tree else data).values())) + 2


def case_from_genes(
    dice: Dice, stage: str, newick: Sequence[str], threshold: float | None = None
) -> Case:
    """For a stage that takes no tree: the genes, or what the earlier steps make of them.

    Numbers are rounded, as the last bit of a logarithm depends on the machine.
    """
    genes, takes, rooted = parsed_genes(newick), STAGES[stage].takes, STAGES[stage].rooted
    if takes == "genes":
        return case_of(dice, stage, genes, threshold, newick)
    if takes == "distances":
        exact = inference.dominant_distances(inference.count_quartets(genes))
        rows = [[round(float(x), 7) for x in row] for row in exact.rows]
        return case_of(dice, stage, DistanceMatrix(exact.taxa, rows))
    if takes == "counts":
        count = inference.count_triples if rooted else inference.count_quartets
        return case_of(dice, stage, count(genes))
    weighted = (
        inference.dominant_triples(inference.count_triples(genes))
        if rooted
        else inference.dominant_quartets(inference.count_quartets(genes))
    )
    # Every 50th weight is so small that it is written with an exponent.
    weights = (round(x, 9) / (1 if i % 50 else 2**15) for i, x in enumerate(weighted.values()))
    return case_of(dice, stage, FrozenMap(zip(weighted, weights, strict=True)))
