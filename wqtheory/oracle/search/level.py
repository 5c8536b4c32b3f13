"""A *level* is one use of the distance method: the whole of WQDC, or one step of the recursion.

To *guess* is to look for a run that meets a target, which proves nothing if it fails. To *decide*
is to fix the ties one by one, dropping each box that has no such run. Either way, a run counts only
when the method has been replayed on a single matrix.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain
from math import inf
from typing import TypeAlias, TypeVar

from attrs import frozen

from wqtheory.oracle.search.certificates import Refuter
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import FEW_TIES, Effort, GaveUp
from wqtheory.oracle.search.joins import JoinSearch
from wqtheory.oracle.search.local_optima import BinaryTree, descents
from wqtheory.oracle.search.matrices import Box, Choice, LegalMatrices, as_point
from wqtheory.oracle.search.orders import Orders
from wqtheory.oracle.search.proposals import proposal
from wqtheory.oracle.search.subtrees import TooManySubtrees, branches, possible_optima
from wqtheory.oracle.search.target import Lengths, Path, Scale, Target, resolved
from wqtheory.oracle.search.trials import tried_choices
from wqtheory.oracle.search.witness import Witness
from wqtheory.oracle.verdict import RunStep
from wqtheory.values import RootedTree, Tree
from wqtheory.values.masks import members
from wqtheory.values.tree import tree_from_masks

MOST_BRANCHING = 64  # ties; with more, fixing them one by one would not end
MOST_SLOPES = 4_000_000  # ties times taxa, for conditions to be held in memory


@frozen
class Unknown:
    """Neither a run nor a proof that there is none."""

    why: str
    within_range: bool = False  # no length was ruled out, but the ties were too many to try


Item = TypeVar("Item")
Outcome: TypeAlias = RunStep | Unknown | None  # None: there is no such run
# The paths on a box; if the flag is set, without those that a certificate rules out.
Search: TypeAlias = Callable[[Box, Target, bool], Iterator[Path]]


class _TooManyTies(GaveUp):
    pass


def gave_up(reason: GaveUp) -> Unknown:
    return Unknown(f"no run was found, and none ruled out, because {reason}")


def _with_retries(items: Iterable[Item]) -> Iterator[tuple[int, Item]]:
    """Each item for attempt 0. The first, which is the likeliest, gets three more in between."""
    first, retries = list[Item](), iter(range(1, 4))
    for place, item in enumerate(items):
        yield 0, item
        first = first or [item]
        if place in (0, 4):
            yield next(retries), first[0]
    yield from ((attempt, item) for item in first for attempt in retries)


class Level:
    """Working state: the searches on one set of legal matrices, shared by all the targets tried.

    `outline` is the candidate's edges, where a local search most likely stopped. `proposing` is the
    effort that proposals may take, and a run has to agree with the `witness`, if there is one.
    """

    def __init__(
        self,
        matrices: LegalMatrices,
        method: str,
        scale: Scale,
        outline: Iterable[int],
        tolerance: float,
        effort: Effort,
        proposing: Effort | None = None,
        witness: Witness | None = None,
    ) -> None:
        self.matrices, self.method, self.scale = matrices, method, scale
        self.tolerance, self.effort, self.witness = tolerance, effort, witness
        self.proposing = proposing or Effort(0)
        self.walks: dict[Box, JoinSearch] = {}
        self.boxes: dict[tuple[float, ...], Box] = {}
        self.likely = [BinaryTree(outline, scale.size)] if method == "bme" else []

    @cached_property
    def everything(self) -> Box:
        """The box in which every tie is open."""
        return self._box(())

    @cached_property
    def usual(self) -> list[tuple[Choice, Box]]:
        """The choices that are tried first, with their matrices."""
        choices = [self.witness.choice] if self.witness else self.matrices.usual_choices()
        if not len(self.matrices):
            return [(choice, self.everything) for choice in choices if choice is not None]
        return [(choice, self.matrices.box(choice)) for choice in choices if choice is not None]

    def guess(self, target: Target, *, propose: bool = True) -> RunStep | None:
        return next(self.guesses(target, propose=propose), None)

    def guesses(self, target: Target, *, propose: bool = True) -> Iterator[RunStep]:
        with suppress(GaveUp):
            for search in self._likely_searches(target):
                for choice, box in self.usual:
                    yield from (self._step(choice, path) for path in search(box, target, False))
        if propose and self._has_conditions(self.everything) and not self.witness:
            with suppress(GaveUp):
                yield from self._proposed(target)

    def by_trial(self, target: Target) -> RunStep | None:
        """One more guess, and a costly one, for a target that names its longest edge."""
        if self.method != "nj" or self.witness or not self._has_conditions(self.everything):
            return None
        with suppress(GaveUp):
            for choice in tried_choices(self.everything, target, self.proposing):
                for step in self._replayed(self._by_joins, choice, target):
                    return step
        return None

    def decide(self, target: Target) -> Outcome:
        try:
            return next(self.runs(target), None)
        except _TooManyTies as reason:
            return Unknown(str(reason), within_range=True)
        except GaveUp as reason:
            return gave_up(reason)

    def runs(self, target: Target) -> Iterator[RunStep]:
        """Runs that meet the target: none only if there is none. Raises if it has to give up."""
        ties, witness = len(self.matrices), self.witness
        cover = witness.cover(self.everything) if witness and ties > FEW_TIES else None
        for search in chain(self._likely_searches(target), self._other_searches(target)):
            if cover and not next(search(cover, target, False), None):
                continue
            pending: list[tuple[float, ...]] = [()]
            while pending:
                box = self._box(decided := pending.pop())
                if witness and not witness.allows(box):
                    continue
                paths = search(box, target, False)
                if box.is_point:
                    yield from (self._step(self.matrices.starting_with(decided), p) for p in paths)
                elif next(paths, None) and not self._is_refuted(search, box, target):
                    if ties > MOST_BRANCHING:
                        raise _TooManyTies(
                            f"each length is within the range that the {ties:,} ties of counts "
                            "allow, but no way of breaking them was found that gives them all"
                        )
                    pending += [(*decided, 1.0), (*decided, 0.0)]

    def rough_lengths(self) -> Lengths:
        """The lengths of some run, to tell which targets are worth a guess."""
        box = self.usual[0][1] if self.usual else self.everything
        walk = self._walk(box) if self.method != "bme" else JoinSearch(box, False, Effort(inf))
        with suppress(GaveUp):
            return next(walk.paths(Target(self.scale))).lengths
        return {}

    def _box(self, decided: tuple[float, ...]) -> Box:
        box = self.boxes.get(decided) or self.matrices.box(self.matrices.starting_with(decided))
        if len(decided) < 4:
            self.boxes[decided] = box  # the next target will want these again
        return box

    def _has_conditions(self, box: Box) -> bool:
        """With few ties, to try them all is quicker."""
        return FEW_TIES < len(box.cells) <= MOST_SLOPES / self.scale.size

    def _is_refuted(self, search: Search, box: Box, target: Target) -> bool:
        return self._has_conditions(box) and not next(search(box, target, True), None)

    def _proposed(self, target: Target) -> Iterator[RunStep]:
        box, effort = self.everything, self.proposing
        likely: Iterator[tuple[Search, list[Condition]]]
        if self.method == "bme":
            trees = (tree for tree in self.likely if all(map(target.admits, tree.nodes)))
            likely = (
                (partial(self._at_tree, tree), list(tree.conditions(box, target, self.tolerance)))
                for tree in trees
            )
        else:
            orders = Orders(JoinSearch(box, self.scale.rooted, effort), target, effort)
            likely = ((self._by_joins, conditions) for conditions in orders.conditions())
        possible = (x for x in likely if not Refuter(effort).refutes(dict(enumerate(x[1]))))
        for attempt, (search, conditions) in _with_retries(possible):
            if (choice := proposal(conditions, len(self.matrices), effort, attempt)) is not None:
                yield from self._replayed(search, choice, target)

    def _replayed(self, search: Search, proposed: Choice, target: Target) -> Iterator[RunStep]:
        choice = as_point(proposed)
        paths = search(self.matrices.box(choice), target, False)
        return (self._step(choice, path) for path in paths)

    def _likely_searches(self, target: Target) -> Iterator[Search]:
        """One search covers NJ or UPGMA. A local search needs one for each tree it may stop at."""
        if self.method != "bme":
            yield self._by_joins
            return
        size = self.scale.size
        yield partial(self._at_tree, self.likely[0])
        if self._leaves_a_choice(target):
            if len(self.likely) == 1:
                self.effort.spend(size)
                matrices = (box.centre for _, box in self.usual)
                found = {edges for d in matrices for edges in descents(d, self.likely[0])}
                self.likely += [BinaryTree(edges, size) for edges in sorted(found)]
            yield from (partial(self._at_tree, tree) for tree in self.likely[1:])

    def _other_searches(self, target: Target) -> Iterator[Search]:
        if self.method != "bme" or not self._leaves_a_choice(target):
            return
        pending: list[tuple[float, ...]] = [()]
        while pending:
            box = self._box(decided := pending.pop())
            try:
                for edges in possible_optima(box, target, self.tolerance, self.effort):
                    yield partial(self._at_tree, BinaryTree(edges, self.scale.size))
            except TooManySubtrees:  # a smaller box rules out more
                if box.is_point:
                    raise
                pending += [(*decided, 1.0), (*decided, 0.0)]

    def _leaves_a_choice(self, target: Target) -> bool:
        """Whether any tree but the outline has the edges that the target needs."""
        return branches(target.needed, self.scale.size).keys() != self.likely[0].nodes.keys()

    def _at_tree(self, tree: BinaryTree, box: Box, target: Target, certify: bool) -> Iterator[Path]:
        self.effort.spend(box.cost)
        path = tree.path(box, target, self.tolerance)
        if path and certify:
            refuter = Refuter(self.effort)
            conditions = dict(enumerate(tree.conditions(box, target, self.tolerance)))
            if any(map(refuter.refutes_one, conditions.values())) or refuter.refutes(conditions):
                return
        if path:
            yield path

    def _by_joins(self, box: Box, target: Target, certify: bool) -> Iterator[Path]:
        return self._walk(box).paths(target, Refuter(self.effort) if certify else None)

    def _walk(self, box: Box) -> JoinSearch:
        walk = self.walks.get(box) or JoinSearch(box, self.scale.rooted, self.effort)
        if box in self.boxes.values() or any(box is usual for _, usual in self.usual):
            self.walks[box] = walk
        return walk

    def _step(self, choice: Choice, path: Path) -> RunStep:
        taxa = self.matrices.taxa
        joins = ((frozenset(members(u, taxa)), frozenset(members(v, taxa))) for u, v in path.joins)
        return RunStep(self.matrices.chosen(choice), tuple(joins), self._tree(path.lengths))

    def _tree(self, lengths: Lengths) -> Tree | RootedTree:
        """The output with these lengths. Pendant edges that have none get 1."""
        pendant = {self.scale.edge(1 << i): 1 for i in range(self.scale.size)}
        zeros = dict.fromkeys(lengths, 0.0)
        edges = {**pendant, **zeros, **resolved(lengths, self.matrices.slack)}.items()
        if self.scale.rooted:
            return tree_from_masks(RootedTree, self.matrices.taxa, edges)
        return tree_from_masks(Tree, self.matrices.taxa, edges)
