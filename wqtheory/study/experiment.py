"""Running a study. A replicate is the unit of work, and depends on no other."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from itertools import groupby
from typing import TYPE_CHECKING

from attrs import frozen

from wqtheory.errors import WqtheoryError, type_name, warn
from wqtheory.formats.trees.objects import (
    as_tree,
)
from wqtheory.inference import count_quartets
from wqtheory.paper.ties import draw
from wqtheory.study.coalescent import simulate_gene_trees
from wqtheory.study.design import Case, Genes, Study
from wqtheory.study.edge_lengths import with_quartet_lengths
from wqtheory.study.estimators import Estimator, GeneData
from wqtheory.study.scores import Score
from wqtheory.study.species_tree import scaled
from wqtheory.study.tree_distances import kuhner_felsenstein, robinson_foulds
from wqtheory.values import QuartetCounts, RootedTree
from wqtheory.values.counts import table_of
from wqtheory.values.taxa import listed

if TYPE_CHECKING:
    from concurrent.futures import Executor


@frozen
class _Replicate:
    """All that a worker needs."""

    species: RootedTree  # at this replicate's scale
    cases: tuple[Case, ...]  # in order of their numbers of genes
    methods: Mapping[str, Estimator]
    genes: Genes | None  # None: simulate them
    missing: float
    seed: int


@frozen
class _Outcome:
    scores: tuple[Score, ...]
    biased: tuple[Case, ...]  # those in which some 4-set is on no gene


def run_study(
    study: Study,
    *,
    executor: "Executor | None" = None,
    known: Iterable[Score] = (),
    report: Callable[[tuple[Score, ...]], object] | None = None,
) -> tuple[Score, ...]:
    """The score of every case, sorted. An `executor` shares out the work, and changes no number.

    `report` is given each replicate's new scores as soon as they exist. Pass them as `known` to go
    on after an interruption: they are not made again. A score does not depend on the rest of the
    grid. A method's tree that lacks lengths gets those that QDC would give it.

    >>> from wqtheory import parse_rooted_tree
    >>> species = parse_rooted_tree("((a,b):50,(c,d):50);")
    >>> run_study(Study(species, scales=[1], genes=[10], replicates=1, methods=["wqdc-nj"]))
    (Score(scale=1.0, replicate=1, genes=10, method='wqdc-nj', rf=0.0, kf2=0.0),)
    """
    if not isinstance(study, Study):
        raise WqtheoryError(f"expected a Study, not {type_name(study)}")
    scores = {score.case: score for score in known}
    to_do = [case for case in study.cases() if case not in scores]
    biased: list[Case] = []
    with closing(_outcomes(_replicates(study, to_do), executor)) as outcomes:
        for outcome in outcomes:
            scores |= {score.case: score for score in outcome.scores}
            biased += outcome.biased
            if report:
                report(outcome.scores)
    if biased:
        warn(
            f"in {len(biased):,} estimates some set of 4 taxa is on no gene tree, so they are "
            f"biased ({_place(min(biased))} is one)"
        )
    return tuple(scores[case] for case in sorted(study.cases()))


def _replicates(study: Study, cases: list[Case]) -> Iterator[_Replicate]:
    grouped: defaultdict[tuple[int, float], list[Case]] = defaultdict(list)
    for case in cases:
        grouped[case.replicate, case.scale].append(case)
    for (number, scale), group in sorted(grouped.items()):  # so that the scales advance together
        yield _Replicate(
            scaled(study.species, scale),
            tuple(group),
            study.methods,
            study.gene_trees[scale][number - 1] if study.gene_trees else None,
            study.missing,
            draw(study.seed, ["replicate", repr(scale), str(number)]),
        )


def _outcomes(
    replicates: Iterable[_Replicate], executor: "Executor | None"
) -> Generator[_Outcome, None, None]:
    if executor is None:
        yield from map(_run_replicate, replicates)
        return
    from concurrent.futures import as_completed

    futures = [executor.submit(_run_replicate, replicate) for replicate in replicates]
    try:
        yield from (future.result() for future in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()


def _run_replicate(job: _Replicate) -> _Outcome:
    genes = job.genes or simulate_gene_trees(
        job.species, job.cases[-1].genes, missing=job.missing, seed=job.seed
    )
    scores: list[Score] = []
    biased: list[Case] = []
    counts: QuartetCounts | None = None
    counted = 0
    for size, cases in groupby(job.cases, key=lambda case: case.genes):
        more = count_quartets(genes[counted:size])  # counts add, so no gene is counted twice
        counts, counted = more if counts is None else counts + more, size
        data = GeneData(genes[:size], counts, job.seed)
        complete = table_of(counts).any(axis=1).all()
        for case in cases:
            try:
                scores.append(Score(*case, *_errors(job.methods[case.method], data, job.species)))
            except WqtheoryError as error:
                raise WqtheoryError(f"{_place(case)}: {error}") from None
            biased += [] if complete else [case]
    return _Outcome(tuple(scores), tuple(biased))


def _errors(estimator: Estimator, data: GeneData, species: RootedTree) -> tuple[float, float]:
    require_same_taxa(data.counts.taxa, species, "the gene trees")
    tree = as_tree(estimator(data))
    require_same_taxa(tree.taxa, species, "the estimate")
    if any(length is None for split, length in tree.edges.items() if not split.is_trivial):
        tree = with_quartet_lengths(tree, data.counts, "paper")
    return robinson_foulds(tree, species), kuhner_felsenstein(tree, species, cap=2)


def require_same_taxa(taxa: Iterable[str], species: RootedTree, what: str) -> None:
    found, wanted = set(taxa), set(species.taxa)
    if found - wanted:
        raise WqtheoryError(f"the species tree lacks {listed(found - wanted)}, found in {what}")
    if wanted - found:
        raise WqtheoryError(f"the species tree has {listed(wanted - found)}, not found in {what}")


def _place(case: Case) -> str:
    return f"{case.method} at scale {case.scale:g}, replicate {case.replicate}, {case.genes} genes"
