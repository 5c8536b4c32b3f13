"""Gene-tree topologies drawn from the multispecies coalescent."""

from collections.abc import Iterator, Mapping
from math import comb, inf, log
from numbers import Real
from random import Random
from sys import float_info

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
)
from wqtheory.paper.ties import draw, require_seed
from wqtheory.study.species_tree import Samples, extended_tree, require_count
from wqtheory.values import RootedTree
from wqtheory.values.masks import children_of
from wqtheory.values.tree import tree_from_masks
from wqtheory.values.tree_base import masked_edges

_FEWEST_LEAVES = 3


def simulate_gene_trees(
    species: RootedTreeLike, genes: int, *, samples: Samples = 1, missing: float = 0, seed: int = 0
) -> tuple[RootedTree, ...]:
    """`genes` rooted topologies, from a species tree in coalescent units. O(N) steps for each.

    Several `samples` of the species a are called a_1, a_2 and so on. Each sample is `missing` from
    a gene with that probability, whatever the topology, except that three always stay. A gene
    depends on the seed and on its own place alone, so a longer run starts with a shorter one.

    >>> from wqtheory import parse_rooted_tree
    >>> species = parse_rooted_tree("((a:50,b:50):50,c:50);")  # long enough for no discord
    >>> simulate_gene_trees(species, 1, samples={"c": 2})
    (<RootedTree ((a,b),(c_1,c_2));>,)
    """
    return tuple(stream_gene_trees(species, genes, samples, missing, seed))


def stream_gene_trees(
    species: RootedTreeLike, genes: int, samples: Samples, missing: float, seed: int
) -> Iterator[RootedTree]:
    """The same genes, one at a time. Bad arguments are refused at once."""
    require_count(genes, "genes")
    require_missing(missing)
    require_seed(seed)
    tree = extended_tree(species, samples)
    durations = {node: float(min(x or 0, float_info.max)) for node, x in masked_edges(tree)}
    children = children_of(durations, tree.taxa)

    def gene(number: int) -> RootedTree:
        # Only `random()` is called: Python keeps its sequence the same from version to version.
        random = Random(draw(seed, ["gene", str(number)]))
        clusters = _gene_clusters(children, durations, random)
        whole = tree_from_masks(RootedTree, tree.taxa, ((cluster, None) for cluster in clusters))
        return _thinned(whole, missing, random) if missing else whole

    return map(gene, range(genes))


def require_missing(missing: float) -> None:
    if not (isinstance(missing, Real) and 0 <= missing < 1):
        raise WqtheoryError(
            f"the chance that a sample is missing must be at least 0 and below 1, not {missing!r}"
        )


def _gene_clusters(
    children: Mapping[int, list[int]], durations: Mapping[int, float], random: Random
) -> Iterator[int]:
    """Up each edge, any two lineages merge at rate 1. A lineage is the mask of its samples."""
    leaving: dict[int, list[int]] = {}
    for node, below in children.items():
        lineages = [lineage for child in below for lineage in leaving.pop(child)] or [node]
        time_left = durations.get(node, inf)  # the population above the root never ends
        while (k := len(lineages)) > 1:
            time_left -= -log(1 - random.random()) / comb(k, 2)
            if time_left <= 0:
                break
            first = lineages.pop(int(random.random() * k))
            second = lineages.pop(int(random.random() * (k - 1)))
            lineages.append(first | second)
            yield first | second
        leaving[node] = lineages


def _thinned(gene: RootedTree, missing: float, random: Random) -> RootedTree:
    luck = sorted(((random.random(), taxon) for taxon in gene.taxa), reverse=True)
    staying = max(_FEWEST_LEAVES, sum(x >= missing for x, _ in luck))
    return gene.restrict(taxon for _, taxon in luck[:staying])
