"""The species tree of the model: its lengths, its scale, and the samples at its leaves."""

from collections.abc import Mapping
from fractions import Fraction
from math import inf
from numbers import Integral, Real
from typing import TypeAlias

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
    as_rooted_tree,
)
from wqtheory.values import Number, RootedTree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import is_symbolic, number_text
from wqtheory.values.taxa import listed, require_known, sorted_taxa
from wqtheory.values.tree import Cluster
from wqtheory.values.tree_base import Length

# The same number for every species, or the numbers of those species that have more than one.
Samples: TypeAlias = int | Mapping[str, int]


def sample_names(species: RootedTreeLike, *, samples: Samples = 1) -> Mapping[str, tuple[str, ...]]:
    """Each species with the names of its simulated samples: the map for `collapse_to_species`.

    >>> sample_names(RootedTree("ab"), samples={"a": 2})
    {'a': ('a_1', 'a_2'), 'b': ('b',)}
    """
    species = as_rooted_tree(species)
    numbers = samples if isinstance(samples, Mapping) else dict.fromkeys(species.taxa, samples)
    require_known(numbers, species.taxa)
    names = {}
    for taxon in species.taxa:
        require_count(number := numbers.get(taxon, 1), "samples")
        names[taxon] = tuple(f"{taxon}_{i + 1}" for i in range(number)) if number > 1 else (taxon,)
    sorted_taxa(name for group in names.values() for name in group)  # refuses a clash
    return FrozenMap(names)


def extended_tree(species: RootedTreeLike, samples: Samples) -> RootedTree:
    """The tree with a leaf for each sample, on an edge of length 0 (after Theorem 5.3).

    One lineage alone meets no other, so the pendant edge of a single sample needs no length.
    """
    species = as_rooted_tree(species)
    names = sample_names(species, samples=samples)
    taxa = [name for group in names.values() for name in group]
    edges: dict[Cluster, Length] = {frozenset([name]): 0 for name in taxa if len(taxa) > 1}
    for cluster, length in species.edges.items():
        below = frozenset(name for taxon in cluster for name in names[taxon])
        if len(below) == 1:
            continue
        if length is None or is_symbolic(length) or length < 0:
            found = "none" if length is None else number_text(length)
            raise WqtheoryError(
                f"the species tree's edge above {listed(cluster)} needs a length in coalescent "
                f"units, 0 or more, but has {found}"
            )
        edges[below] = length
    return RootedTree(taxa, edges)


def scaled(species: RootedTree, scale: Number) -> RootedTree:
    """Every length times `scale`. A smaller tree has more incomplete lineage sorting."""
    require_positive(scale, "a scale")
    factor = Fraction(scale)
    edges = {cluster: x and x * factor for cluster, x in species.edges.items()}
    return RootedTree(species.taxa, edges)


def require_count(value: object, what: str) -> None:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 1:
        raise WqtheoryError(f"the number of {what} must be whole and at least 1, not {value!r}")


def require_positive(value: object, what: str) -> None:
    if not (isinstance(value, Real) and 0 < float(value) < inf):
        raise WqtheoryError(f"{what} must be a positive number, not {value!r}")
