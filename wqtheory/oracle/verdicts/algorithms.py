"""Verdicts on the distance methods and the five algorithms, where ties allow several answers."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from attrs import evolve

from wqtheory.builders import name_of_method
from wqtheory.errors import WqtheoryError
from wqtheory.inference.gathering import Goal, tally_of
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Progress, Work
from wqtheory.metrization import quartet_distances, triple_distances
from wqtheory.oracle.search.matrices import legal_matrices, only_matrix
from wqtheory.oracle.verdict import TOLERANCE, Verdict, require_tolerance
from wqtheory.oracle.verdicts.candidates import candidate_tree, rejecting_malformed
from wqtheory.oracle.verdicts.chosen import Chosen
from wqtheory.oracle.verdicts.inputs import (
    input_distances,
    input_taxa,
    input_weights,
    require_floats,
    table_or_genes,
)
from wqtheory.oracle.verdicts.problem import Problem
from wqtheory.oracle.verdicts.species import Species, verdict_on_species
from wqtheory.oracle.verdicts.witnesses import choices_witnessed, distances_witnessed, witness_in
from wqtheory.paper.checks import require_threshold
from wqtheory.paper.methods import METHODS, UNROOTED_METHODS, MethodLike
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
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.numbers import checked_number

if TYPE_CHECKING:
    from concurrent.futures import Executor


def verify_neighbor_joining(
    distances: object, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[Tree]:
    """NJ, with any choice among tied pairs. Pendant lengths count, and negative ones are kept."""
    return _on_distances(input_distances(distances, candidate), candidate, "nj", False, tolerance)


def verify_upgma(
    distances: object, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[RootedTree]:
    """UPGMA, with any choice among tied pairs."""
    matrix = input_distances(distances, candidate)
    return _on_distances(matrix, candidate, "upgma", False, tolerance)


def verify_balanced_minimum_evolution(
    distances: object, candidate: object, *, tolerance: float = TOLERANCE
) -> Verdict[Tree]:
    """Any local optimum: the balanced lengths of a topology that no NNI shortens."""
    return _on_distances(input_distances(distances, candidate), candidate, "bme", False, tolerance)


def verify_wqds(
    quartets: object,
    candidate: object,
    *,
    method: MethodLike = "nj",
    taxa: Iterable[str] = (),
    tolerance: float = TOLERANCE,
) -> Verdict[Tree]:
    """Algorithm 5.1. Pendant lengths are 1, or left out.

    >>> from wqtheory import parse_tree, weighted_quartets
    >>> quartets = weighted_quartets(parse_tree("((a,b):3,c,(d,e):6);"))
    >>> verify_wqds(quartets, "((a,b):3,c,(d,e):6);")
    <Verdict accepted: a legal run gives this tree to within 1e-06>
    >>> verify_wqds(quartets, "((a,b):1,c,(d,e):2);").slip
    '|M||N| was used for (|M|-1)(|N|-1)'
    """
    weighted, name = input_weights(quartets, Quartet), _known(method, rooted=False)
    distances = quartet_distances(weighted, taxa=input_taxa(weighted, taxa))
    return _on_distances(distances, candidate, name, True, tolerance)


def verify_wrtds(
    triples: object,
    candidate: object,
    *,
    method: MethodLike = "upgma",
    height: Number | None = None,
    taxa: Iterable[str] = (),
    tolerance: float = TOLERANCE,
) -> Verdict[RootedTree]:
    """WRTDS with UPGMA. Pendant lengths are 1, or left out. Every legal height gives one tree."""
    weighted, name = input_weights(triples, Triple), _known(method, rooted=True)
    names = input_taxa(weighted, taxa)
    if height is not None:  # it is only checked, for a great one would cost digits
        require_floats([checked_number(height, "the height M")])
        triple_distances(weighted, height=height, taxa=names)
    return _on_distances(triple_distances(weighted, taxa=names), candidate, name, True, tolerance)


def verify_wqdc(
    genes: object,
    candidate: object,
    *,
    method: MethodLike = "nj",
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
    witness: object = None,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Verdict[Tree]:
    """Algorithm 5.2, however its ties were broken. The run of `seed` is tried first.

    `witness` is the distance matrix of the program's run, or the quartets that it chose, in any
    form or as the `Path` of a file. The tree is then accepted only with a run that agrees with it.
    With `species`, the candidate is the tree that `collapse_to_species` makes of the output.
    `executor`, `max_memory` and `progress` are as for `wqdc`.

    >>> tied = ["((a,b),c,d);", "((a,c),b,d);"]  # log(4/3) either way
    >>> candidates = [f"((a,{x}):0.2876821,{y},{z});" for x, y, z in ["bcd", "cbd", "dbc"]]
    >>> [verify_wqdc(tied, candidate).status for candidate in candidates]
    ['accepted', 'accepted', 'rejected']
    >>> [verify_wqdc(tied, candidate, witness="a,c|b,d").status for candidate in candidates]
    ['rejected', 'accepted', 'rejected']
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    options = (conventions, seed, species, tolerance, witness, work)
    return on_genes(genes, candidate, _known(method, rooted=False), None, *options)


def verify_recursive_wqdc(
    genes: object,
    candidate: object,
    *,
    threshold: Number = 2,
    method: MethodLike = "nj",
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
    witness: object = None,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Verdict[Tree]:
    """Algorithm 5.6, with the ties of every level, and otherwise as `verify_wqdc`.

    A witness is that of the first level, on all the taxa.
    """
    require_threshold(threshold)
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    options = (conventions, seed, species, tolerance, witness, work)
    return on_genes(genes, candidate, _known(method, rooted=False), float(threshold), *options)


def verify_wrtdc(
    genes: object,
    candidate: object,
    *,
    method: MethodLike = "upgma",
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    species: Species | None = None,
    tolerance: float = TOLERANCE,
    witness: object = None,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Verdict[RootedTree]:
    """WRTDC with UPGMA, and otherwise as `verify_wqdc`. A matrix as witness may have any height."""
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    options = (conventions, seed, species, tolerance, witness, work)
    return on_genes(genes, candidate, _known(method, rooted=True), None, *options)


@rejecting_malformed
def on_genes(
    genes: object,
    candidate: object,
    method: str,
    threshold: float | None,
    conventions: ConventionsLike,
    seed: int,
    species: Species | None,
    tolerance: float,
    witness: object,
    work: Work,
) -> Verdict:
    """The verdict on WQDC, its recursion, or WRTDC if the method is UPGMA."""
    require_tolerance(tolerance)
    rules, rooted = as_conventions(conventions), method not in UNROOTED_METHODS
    kind = TripleCounts if rooted else QuartetCounts
    given = table_or_genes(genes, kind, rules, candidate, on_species=species is not None)
    goal: Goal = "distances" if threshold is None else "recursion"
    tally = tally_of(given, RootedTree if rooted else Tree, rules, work, goal)
    if threshold is not None:
        tally = Tally(tally.taxa, tally.size, tally.counts(work), None)
    problem = Problem(
        matrices=legal_matrices(tally, rules, seed, work),
        method=method,
        rescaled=True,
        tolerance=tolerance,
        tally=tally,
        work=evolve(work, progress=None),
        conventions=rules,
        threshold=threshold,
        seed=seed,
    )
    tree = candidate_tree(
        candidate, None if species is not None else tally.taxa, rooted=rooted, pendant=False
    )
    if witness is not None:
        problem = _witnessed(problem, tally, witness)
    return problem.verdict(tree) if species is None else verdict_on_species(problem, species, tree)


def _witnessed(problem: Problem, tally: Tally, witness: object) -> Problem:
    shown = witness_in(witness, tally.taxa, tally.size)
    matrices, tolerance = problem.matrices, problem.tolerance
    if not isinstance(shown, Chosen):
        return evolve(
            problem, has_witness=True, witness=distances_witnessed(matrices, shown, tolerance)
        )
    fewer = choices_witnessed(matrices, shown, tally, problem.conventions, problem.work, tolerance)
    return evolve(problem, has_witness=True, matrices=fewer)


@rejecting_malformed
def _on_distances(
    distances: DistanceMatrix, candidate: object, method: str, rescaled: bool, tolerance: float
) -> Verdict:
    problem = Problem(
        matrices=only_matrix(distances),
        method=method,
        rescaled=rescaled,
        tolerance=tolerance,
        exact=distances,
    )
    rooted, pendant = problem.scale.rooted, not rescaled
    return problem.verdict(
        candidate_tree(candidate, distances.taxa, rooted=rooted, pendant=pendant)
    )


def _known(method: MethodLike, *, rooted: bool) -> str:
    known = [name for name in METHODS if (name in UNROOTED_METHODS) != rooted]
    if (name := name_of_method(method)) in known:
        return str(name)
    noun = "the methods" if known[1:] else "only the method"
    raise WqtheoryError(f"the oracle knows {noun} {' and '.join(map(repr, known))}, not {method!r}")
