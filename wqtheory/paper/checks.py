"""Checks of arguments, and warnings. None of this is in the paper, or changes a result."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import wraps
from inspect import signature
from itertools import combinations
from math import comb
from numbers import Real
from typing import ParamSpec, TypeVar

from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.trees.given import prepared_genes
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.paper.counting import displayed_quartet, displayed_triple
from wqtheory.paper.dominant import resolved_counts
from wqtheory.paper.ties import require_seed
from wqtheory.values import Number, Quartet, QuartetCounts, RootedTree, Tree, Triple, TripleCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples, checked_weights
from wqtheory.values.taxa import a_few, listed, with_further
from wqtheory.values.tree import AnyTree

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def before(
    algorithm: Callable[Arguments, Result], check: Callable[..., dict[str, object]]
) -> Callable[Arguments, Result]:
    """The algorithm behind a check, which gets every argument and returns those it has used up."""

    @wraps(algorithm)
    def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        given = signature(algorithm).bind(*args, **kwargs)
        given.apply_defaults()
        given.arguments.update(check(**given.arguments))
        return algorithm(*given.args, **given.kwargs)

    checked.__module__ = "wqtheory.paper"  # where pickle will find it
    return checked


def one_quartet_for_each_set(
    quartets: WeightedQuartets, taxa: Iterable[str], **_: object
) -> dict[str, object]:
    weighted = checked_weights(quartets, Quartet)
    names = _expect_one_for_each_set([quartet.taxa for quartet, _ in weighted], taxa, "quartet")
    return {"quartets": weighted, "taxa": names}


def one_triple_for_each_set(
    triples: WeightedTriples, taxa: Iterable[str], **_: object
) -> dict[str, object]:
    weighted = checked_weights(triples, Triple)
    names = _expect_one_for_each_set([triple.taxa for triple, _ in weighted], taxa, "triple")
    return {"triples": weighted, "taxa": names}


def every_quartet_seen(
    genes: Iterable[TreeLike] | QuartetCounts,
    conventions: ConventionsLike,
    seed: int,
    threshold: Number = 0,
    **_: object,
) -> dict[str, object]:
    require_seed(seed)
    require_threshold(threshold)
    given = (
        genes if isinstance(genes, QuartetCounts) else [*prepared_genes(genes, Tree, conventions)]
    )
    _expect_every_set(given, 4, displayed_quartet, conventions)
    return {"genes": given}


def every_triple_seen(
    genes: Iterable[TreeLike] | TripleCounts, conventions: ConventionsLike, **_: object
) -> dict[str, object]:
    given = (
        genes
        if isinstance(genes, TripleCounts)
        else [*prepared_genes(genes, RootedTree, conventions)]
    )
    _expect_every_set(given, 3, displayed_triple, conventions)
    return {"genes": given}


def require_threshold(threshold: Number) -> None:
    if not (isinstance(threshold, Real) and threshold >= 0):
        raise WqtheoryError(f"the threshold must be a number, 0 or more, not {threshold!r}")


def warn_of_unseen_sets(
    unseen: int,
    sets: int,
    example: Sequence[str],
    conventions: ConventionsLike,
    unplaced: Collection[str] = (),
) -> None:
    """`unplaced` are the taxa all of whose sets are unseen."""
    omit = as_conventions(conventions).unresolved == "omit"
    message = (
        f"{unseen:,} of the {sets:,} sets of {len(example)} taxa are "
        f"{'resolved ' if omit else ''}on no gene tree ({listed(example)} is one); they add "
        "nothing to the distances, so the estimate is biased"
    )
    if unplaced:
        noun = "quartet" if len(example) == 4 else "triple"
        message += f"; no {noun} holds {a_few(unplaced)}, whose place on the tree means nothing"
    warn(message)


def _expect_every_set(
    genes: list[AnyTree] | CountsBase,
    size: int,
    displayed: Callable[[AnyTree, tuple[str, ...]], Quartet | Triple],
    conventions: ConventionsLike,
) -> None:
    rules = as_conventions(conventions)

    def is_seen(names: tuple[str, ...]) -> bool:
        if isinstance(genes, CountsBase):
            return any(resolved_counts(genes[names], rules))
        holding = (gene for gene in genes if set(names) <= set(gene.taxa))
        return any(rules.unresolved != "omit" or displayed(g, names).resolved for g in holding)

    taxa = genes.taxa if isinstance(genes, CountsBase) else {x for g in genes for x in g.taxa}
    seen = {names: is_seen(names) for names in combinations(sorted(taxa), size)}
    if unseen := [names for names in seen if not seen[names]]:
        unplaced = set(taxa).difference(*(names for names in seen if seen[names]))
        warn_of_unseen_sets(len(unseen), len(seen), unseen[0], rules, unplaced)


def _expect_one_for_each_set(
    sets: Sequence[tuple[str, ...]], further: Iterable[str], noun: str
) -> list[str]:
    """Returns all the taxa."""
    if not sets:
        raise WqtheoryError(f"there are no {noun}s")
    given, size = Counter(sets), len(sets[0])
    taxa = sorted(with_further({taxon for names in given for taxon in names}, further))
    wrong = comb(len(taxa), size) - sum(times == 1 for times in given.values())
    if wrong:
        example = next(names for names in combinations(taxa, size) if given[names] != 1)
        consensus = "wqdc" if size == 4 else "wrtdc"
        advice = f"; if they are counts of genes, give the file to the command {consensus}"
        warn(
            f"{wrong:,} of the {comb(len(taxa), size):,} sets of {size} taxa do not have exactly "
            f"one {noun} ({listed(example)} has {given[example]}); the weights are summed as "
            f"given, so the lengths lose their meaning{advice if max(given.values()) > 1 else ''}"
        )
    return taxa
