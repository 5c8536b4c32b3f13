"""The counts that the multispecies coalescent gives on average: data with no sampling error."""

from collections.abc import Callable, Iterator, Mapping
from math import exp, expm1
from sys import float_info

from wqtheory.errors import LimitError
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
)
from wqtheory.metrization import weighted_quartets, weighted_triples
from wqtheory.paper.dominant import Small
from wqtheory.study.species_tree import Samples, extended_tree, require_positive
from wqtheory.values import Number, QuartetCounts, TripleCounts
from wqtheory.values.quartet import quartets_on, triples_on
from wqtheory.values.taxa import listed

LONGEST_PATH = 700  # exp(-x) starts to lose digits to underflow just above this


def expected_quartet_counts(
    species: RootedTreeLike, *, genes: Number = 1, samples: Samples = 1
) -> QuartetCounts:
    """`genes` times each quartet's probability, as floats. O(N^5).

    Where the species tree displays ab|cd with weight x, ac|bd and ad|bc each have probability
    exp(-x) / 3, and ab|cd has the rest. A weight over 700 is a `LimitError`.

    >>> from math import log
    >>> species = f"((a,c):{log(2)},b,d);"
    >>> [round(count, 9) for count in expected_quartet_counts(species, genes=6)["a", "b", "c", "d"]]
    [1.0, 4.0, 1.0, 0.0]
    """
    tree = extended_tree(species, samples)
    return QuartetCounts(tree.taxa, _rows(weighted_quartets(tree.unroot()), quartets_on, genes))


def expected_triple_counts(
    species: RootedTreeLike, *, genes: Number = 1, samples: Samples = 1
) -> TripleCounts:
    """`expected_quartet_counts` for rooted triples, whose probabilities have the same formula.

    >>> expected_triple_counts("(a,b,c);", genes=3)
    <TripleCounts a,b,c: 1.0 1.0 1.0 0.0>
    """
    tree = extended_tree(species, samples)
    return TripleCounts(tree.taxa, _rows(weighted_triples(tree), triples_on, genes))


def _rows(
    weights: Mapping[Small, Number], trees_on: Callable[..., tuple[Small, ...]], genes: Number
) -> Iterator[list[float]]:
    require_positive(genes, "the number of genes")
    for displayed, x in weights.items():
        if x > LONGEST_PATH or (by_chance := genes * exp(-x) / 3) < float_info.min:
            raise LimitError(
                f"on {listed(displayed.taxa)} the expected discord is too small for a float; "
                f"paths of up to {LONGEST_PATH} coalescent units fit, for one gene or more"
            )
        # The lineages either merge on the path, or pair up by chance beyond it.
        on_path = genes * -expm1(-x)
        yield [
            by_chance + on_path * (small == displayed) for small in trees_on(*displayed.taxa)[:3]
        ]
