"""Verdicts on the method M and on the five algorithms, where ties allow several right answers."""

from collections.abc import Iterable
from functools import partial
from typing import Literal

from wqtheory.builders import Method, balanced_minimum_evolution, neighbor_joining, upgma
from wqtheory.errors import WqtheoryError
from wqtheory.inference import (
    count_quartets,
    count_triples,
    recursive_wqdc,
    wqdc,
    wqds,
    wrtdc,
    wrtds,
)
from wqtheory.metrization import quartet_distances, triple_distances
from wqtheory.oracle.search.family import family_of_counts, family_of_matrix
from wqtheory.oracle.search.level import MethodName
from wqtheory.oracle.verdict import TOLERANCE, Verdict
from wqtheory.oracle.verdicts.candidates import candidate_tree, rejecting_malformed
from wqtheory.oracle.verdicts.problem import Problem
from wqtheory.oracle.verdicts.species import Species, verdict_on_species
from wqtheory.paper.checks import require_threshold
from wqtheory.values import (
    DistanceMatrix,
    Number,
    Quartet,
    QuartetCounts,
    RootedTree,
    Tree,
    Triple,
    TripleCounts,
)
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples, checked_weights

UnrootedMethod = Method | Literal["nj", "bme"]


def verify_neighbor_joining(
    distances: DistanceMatrix, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """NJ, with any choice among tied pairs. Pendant lengths count, and negative ones are kept."""
    return _method_verdict(distances, candidate, "nj", neighbor_joining, tolerance)


def verify_upgma(
    distances: DistanceMatrix, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """UPGMA, with any choice among tied pairs."""
    return _method_verdict(distances, candidate, "upgma", upgma, tolerance)


def verify_balanced_minimum_evolution(
    distances: DistanceMatrix, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """Any local optimum: the balanced lengths of a topology that no NNI shortens."""
    return _method_verdict(distances, candidate, "bme", balanced_minimum_evolution, tolerance)


def _method_verdict(
    distances: DistanceMatrix, candidate: object, name: MethodName, method: Method, tolerance: float
) -> Verdict:
    problem = Problem(
        family=family_of_matrix(distances),
        method=name,
        rescaled=False,
        tolerance=tolerance,
        reference=partial(method, distances),
    )
    return _verdict(problem, candidate, None)


def verify_wqds(
    quartets: WeightedQuartets,
    candidate: object,
    *,
    method: UnrootedMethod = "nj",
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Algorithm 5.1. Pendant lengths are 1, or left out.

    >>> from wqtheory import parse_tree, weighted_quartets
    >>> quartets = weighted_quartets(parse_tree("((a,b):3,c,(d,e):6);"))
    >>> verify_wqds(quartets, "((a,b):3,c,(d,e):6);")
    <Verdict accepted: a legal run gives this tree to within 1e-06>
    >>> verify_wqds(quartets, "((a,b):1,c,(d,e):2);").slip
    '|M||N| was used for (|M|-1)(|N|-1)'
    """
    weighted, (name, function) = checked_weights(quartets, Quartet), _known(method)
    problem = Problem(
        family=family_of_matrix(quartet_distances(weighted)),
        method=name,
        rescaled=True,
        tolerance=tolerance,
        reference=partial(wqds, weighted, method=function),
    )
    return _verdict(problem, candidate, None)


def verify_wrtds(
    triples: WeightedTriples, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict:
    """WRTDS with UPGMA. Pendant lengths are 1, or left out."""
    weighted = checked_weights(triples, Triple)
    problem = Problem(
        family=family_of_matrix(triple_distances(weighted)),
        method="upgma",
        rescaled=True,
        tolerance=tolerance,
        reference=partial(wrtds, weighted),
    )
    return _verdict(problem, candidate, None)


def verify_wqdc(
    genes: Iterable[Tree | RootedTree] | QuartetCounts,
    candidate: object,
    *,
    method: UnrootedMethod = "nj",
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Algorithm 5.2, however its ties were broken. The run of `seed` is tried first.

    With `species`, the candidate is the tree that `collapse_to_species` makes of the output.

    >>> from wqtheory import parse_tree
    >>> tied = [parse_tree("((a,b),c,d);"), parse_tree("((a,c),b,d);")]  # log(4/3) either way
    >>> candidates = [f"((a,{x}):0.2876821,{y},{z});" for x, y, z in ["bcd", "cbd", "dbc"]]
    >>> [verify_wqdc(tied, candidate).status for candidate in candidates]
    ['accepted', 'accepted', 'rejected']
    """
    problem = _consensus(genes, None, method, conventions, seed, tolerance)
    return _verdict(problem, candidate, species)


def verify_recursive_wqdc(
    genes: Iterable[Tree | RootedTree] | QuartetCounts,
    candidate: object,
    *,
    threshold: Number = 2,
    method: UnrootedMethod = "nj",
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
) -> Verdict:
    """Algorithm 5.6, with the ties of every level, and otherwise as `verify_wqdc`."""
    require_threshold(threshold)
    problem = _consensus(genes, float(threshold), method, conventions, seed, tolerance)
    return _verdict(problem, candidate, species)


def verify_wrtdc(
    genes: Iterable[RootedTree] | TripleCounts,
    candidate: object,
    *,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
) -> Verdict:
    """WRTDC with UPGMA, and otherwise as `verify_wqdc`."""
    rules = as_conventions(conventions)
    counts = genes if isinstance(genes, TripleCounts) else count_triples(genes, conventions=rules)
    problem = Problem(
        family=family_of_counts(counts, rules, seed),
        method="upgma",
        rescaled=True,
        tolerance=tolerance,
        reference=partial(wrtdc, counts, conventions=rules, seed=seed),
        counts=counts,
        conventions=rules,
        seed=seed,
    )
    return _verdict(problem, candidate, species)


def _consensus(
    genes: Iterable[Tree | RootedTree] | QuartetCounts,
    threshold: float | None,
    method: UnrootedMethod,
    conventions: ConventionsLike,
    seed: int,
    tolerance: float,
) -> Problem:
    rules, (name, function) = as_conventions(conventions), _known(method)
    counts = genes if isinstance(genes, QuartetCounts) else count_quartets(genes, conventions=rules)
    algorithm = wqdc if threshold is None else partial(recursive_wqdc, threshold=threshold)
    return Problem(
        family=family_of_counts(counts, rules, seed),
        method=name,
        rescaled=True,
        tolerance=tolerance,
        reference=partial(algorithm, counts, method=function, conventions=rules, seed=seed),
        counts=counts,
        conventions=rules,
        threshold=threshold,
        seed=seed,
    )


@rejecting_malformed
def _verdict(problem: Problem, candidate: object, species: Species | None) -> Verdict:
    rooted, pendant = problem.scale.rooted, not problem.rescaled
    if species is None:
        taxa = problem.family.taxa
        return problem.verdict(candidate_tree(candidate, taxa, rooted=rooted, pendant=pendant))
    on_species = candidate_tree(candidate, None, rooted=rooted, pendant=False)
    return verdict_on_species(problem, species, on_species)


def _known(method: UnrootedMethod) -> tuple[MethodName, Method]:
    if method in ("nj", neighbor_joining):
        return "nj", neighbor_joining
    if method in ("bme", balanced_minimum_evolution):
        return "bme", balanced_minimum_evolution
    raise WqtheoryError(f"the oracle knows the methods 'nj' and 'bme', not {method!r}")
