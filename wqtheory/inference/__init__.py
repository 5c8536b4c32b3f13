"""The fast twins of `wqtheory.paper`, and what real data needs besides.

A twin has the name and the arguments of its original, and property tests hold the two equal. A name
that ends in `_by_definition` is another name for the original.
"""

from wqtheory.inference.composite import composite_counts
from wqtheory.inference.consensus import wqdc, wrtdc
from wqtheory.inference.counting import count_quartets, count_triples
from wqtheory.inference.dominant import dominant_distances
from wqtheory.inference.recursion import RecursionStep, recursion_steps, recursive_wqdc
from wqtheory.inference.species import collapse_to_species
from wqtheory.inference.supertree import build_rooted_tree, build_tree, wqds, wrtds
from wqtheory.metrization import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    quartet_distances,
    triple_distances,
)
from wqtheory.paper import composite_counts as composite_counts_by_definition
from wqtheory.paper import count_quartets as count_quartets_by_definition
from wqtheory.paper import count_triples as count_triples_by_definition
from wqtheory.paper.composite import join_trees
from wqtheory.paper.dominant import (
    coalescent_weight,
    dominant_distances_by_definition,
    dominant_quartets,
    dominant_triples,
)
from wqtheory.values.conventions import Conventions

__all__ = [
    "Conventions",
    "RecursionStep",
    "build_rooted_tree",
    "build_tree",
    "coalescent_weight",
    "collapse_to_species",
    "composite_counts",
    "composite_counts_by_definition",
    "count_quartets",
    "count_quartets_by_definition",
    "count_triples",
    "count_triples_by_definition",
    "dominant_distances",
    "dominant_distances_by_definition",
    "dominant_quartets",
    "dominant_triples",
    "inverse_quartet_metrization",
    "inverse_triple_metrization",
    "join_trees",
    "quartet_distances",
    "recursion_steps",
    "recursive_wqdc",
    "triple_distances",
    "wqdc",
    "wqds",
    "wrtdc",
    "wrtds",
]
