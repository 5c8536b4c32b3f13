"""Sections 3 and 4 of the paper: new lengths for a tree, and its distances from weights alone.

Theorems 3.1 and 4.2 each give one distance in two ways. The left side gives the tree new lengths,
in `remetrize.py`, and measures a path, in `paths.py`. The right side lists the tree's weighted
quartets or triples, in `displayed.py`, and adds up weights, in `weight_sums.py`. The four files
import nothing from one another, so that one mistake cannot make both sides agree.
"""

from wqtheory.metrization.displayed import (
    separating_quartet_count,
    weighted_quartets,
    weighted_triples,
)
from wqtheory.metrization.paths import gromov_product, path_distances, shared_path_length
from wqtheory.metrization.remetrize import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    quartet_factor,
    quartet_metrization,
    triple_factor,
    triple_metrization,
)
from wqtheory.metrization.weight_sums import quartet_distances, triple_distances

__all__ = [
    "gromov_product",
    "inverse_quartet_metrization",
    "inverse_triple_metrization",
    "path_distances",
    "quartet_distances",
    "quartet_factor",
    "quartet_metrization",
    "separating_quartet_count",
    "shared_path_length",
    "triple_distances",
    "triple_factor",
    "triple_metrization",
    "weighted_quartets",
    "weighted_triples",
]
