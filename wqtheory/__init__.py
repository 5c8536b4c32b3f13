"""Metric trees from weighted quartets: the reference core for Yourdkhani and Rhodes (2020).

`wqdc` and `recursive_wqdc` estimate a species tree from gene trees, which `read_trees` reads from a
file. `wqds` builds a tree from quartets with known weights. `wrtdc` and `wrtds` are the rooted
versions, and `to_newick` writes any result. The same algorithms stand in `wqtheory.paper` in a slow
form that is made to be read, and `wqtheory.oracle` judges the results of another program.

The numbers of theorems and algorithms are the paper's. In a cost such as O(N^3 n), N is the number
of taxa and n the number of genes. A 4-set is a set of four taxa.
"""

from wqtheory.builders import balanced_minimum_evolution, neighbor_joining, upgma
from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.formats import (
    parse_rooted_tree,
    parse_tree,
    read_rooted_trees,
    read_trees,
    to_newick,
)
from wqtheory.inference import (
    Conventions,
    count_quartets,
    count_triples,
    recursive_wqdc,
    wqdc,
    wqds,
    wrtdc,
    wrtds,
)
from wqtheory.metrization import (
    path_distances,
    quartet_distances,
    quartet_metrization,
    triple_distances,
    triple_metrization,
    weighted_quartets,
    weighted_triples,
)
from wqtheory.values import (
    DistanceMatrix,
    Quartet,
    QuartetCounts,
    RootedTree,
    Split,
    Tree,
    Triple,
    TripleCounts,
)

__version__ = "0.1.0"

__all__ = [
    "Conventions",
    "DistanceMatrix",
    "Quartet",
    "QuartetCounts",
    "RootedTree",
    "Split",
    "Tree",
    "Triple",
    "TripleCounts",
    "WqtheoryError",
    "WqtheoryWarning",
    "balanced_minimum_evolution",
    "count_quartets",
    "count_triples",
    "neighbor_joining",
    "parse_rooted_tree",
    "parse_tree",
    "path_distances",
    "quartet_distances",
    "quartet_metrization",
    "read_rooted_trees",
    "read_trees",
    "recursive_wqdc",
    "to_newick",
    "triple_distances",
    "triple_metrization",
    "upgma",
    "weighted_quartets",
    "weighted_triples",
    "wqdc",
    "wqds",
    "wrtdc",
    "wrtds",
]
