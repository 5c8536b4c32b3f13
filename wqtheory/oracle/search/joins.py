"""Every order of joins that NJ or UPGMA may take on some matrix of a box.

A *forest* is the nodes that are left after some joins, each with its subtree. A node is a vector u
of weights on the taxa, and B(u, v) = u D v is linear in the matrix D. In these terms, with r nodes,
S(u) the sum of B(u, v) over the other nodes, and h(u) half of B between the two children of u (0
for a taxon):

           the join of u and v    the *criterion*             the edge above u
    NJ     (u + v) / 2            (r-2) B(u,v) - S(u) - S(v)  B(u,v)/2 - h(u) + (S(u)-S(v)) / 2(r-2)
    UPGMA  uniform on its taxa    B(u,v)                      B(u,v)/2 - h(u)

So what comes next depends on the forest built so far, and not on the order it was built in.
"""

from collections.abc import Hashable, Iterator
from functools import cache, cached_property, partial
from typing import TypeAlias

import numpy as np
from attrs import frozen

from wqtheory.oracle.search.certificates import Refuter
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import Box, Floats, Form, Linear
from wqtheory.oracle.search.symmetry import images, interchangeable_taxa
from wqtheory.oracle.search.target import Path, Span, Target, resolved


@frozen(eq=False)
class Node:
    mask: int
    weights: Floats
    children: tuple["Node", ...] = ()


Forest: TypeAlias = tuple[Node, ...]  # empty once the tree is finished
Pair: TypeAlias = tuple[Node, Node]
Conditions: TypeAlias = dict[int, Condition]  # by edge


class JoinSearch:
    """Working state: the forests met on one box, shared by all the targets tried on it."""

    def __init__(self, box: Box, rooted: bool, effort: Effort) -> None:
        self.box, self.rooted, self.effort = box, rooted, effort
        self.leaves = tuple(Node(1 << i, row) for i, row in enumerate(np.eye(len(box.centre))))
        self.parents: dict[Pair, Node] = {}
        self.shortlists: dict[Forest, list[Pair]] = {}
        self.outcomes: dict[tuple[Forest, Pair], dict[int, Span] | None] = {}

    @cached_property
    def twins(self) -> list[int]:
        return interchangeable_taxa(self.box)

    def paths(self, target: Target, refuter: Refuter | None = None) -> Iterator[Path]:
        """Paths that meet the target: none only if no matrix of the box has one.

        With a refuter, the lengths of a path are also tested together, and not only one by one.
        """
        kinds: list[Hashable] = [
            (twin, target.role(i) if self.twins.count(twin) > 1 else None)
            for i, twin in enumerate(self.twins)
        ]
        is_listing = target.lists_all and self.box.is_point
        paths = self._up_to_swaps(target, kinds, is_listing, refuter)
        return images(paths, kinds, target, self.box) if is_listing else paths

    def _up_to_swaps(
        self, target: Target, kinds: list[Hashable], is_listing: bool, refuter: Refuter | None
    ) -> Iterator[Path]:
        """The walk of section 3 of the proof, with its rules by number."""
        box, scale = self.box, target.scale
        shapes_fixing = cache(partial(_Shapes, self.leaves, kinds))
        seen: set[Hashable] = set()
        pending: list[tuple[Forest, Pair, Path, Conditions]] = [
            (self.leaves, pair, Path((), {}), {}) for pair in reversed(self.shortlist(self.leaves))
        ]
        while pending:
            forest, (u, v), path, conditions = pending.pop()
            if not (self.is_last(forest) or target.admits(u.mask | v.mask)):
                continue  # rule 3
            memory = target.memory(path.lengths, box) if box.is_point else None
            fixed = frozenset(resolved(path.lengths, box.slack) if is_listing else ())
            shapes = shapes_fixing(fixed)
            owed = frozenset(condition.key for condition in conditions.values())
            if (key := (shapes.of(forest), shapes.of((u, v)), memory, owed)) in seen:
                continue  # rule 4
            seen.add(key)
            if (spans := self._outcome(forest, (u, v))) is None:
                continue  # rule 1
            spans = {mask: span for mask, span in spans.items() if scale.factor(mask)}
            if not all(target.allows(mask, span, box.slack) for mask, span in spans.items()):
                continue  # rule 2
            if refuter:
                self.effort.spend(box.cost)
                new = self.length_conditions(forest, (u, v), target)
                conditions = conditions | {e: c for e, c in new.items() if c.can_fail}
                if any(map(refuter.refutes_one, new.values())) or (
                    self.is_last(forest) and refuter.refutes(conditions)
                ):
                    continue  # rule 5
            added = {scale.edge(mask): span[0] / scale.factor(mask) for mask, span in spans.items()}
            path = Path((*path.joins, (u.mask, v.mask)), {**path.lengths, **added})
            if forest := self.after(forest, (u, v)):
                pairs = reversed(self.shortlist(forest))
                pending += [(forest, pair, path, conditions) for pair in pairs]
            elif not box.is_point or target.is_met_by(path.lengths, box.slack):
                yield path

    def is_last(self, forest: Forest) -> bool:
        return len(forest) == (2 if self.rooted else 3)

    def after(self, forest: Forest, pair: Pair) -> Forest:
        if self.is_last(forest):
            return ()
        if pair not in self.parents:
            u, v = pair
            size = (u.mask | v.mask).bit_count()
            weights = (
                ((u.weights + v.weights) > 0) / size if self.rooted else (u.weights + v.weights) / 2
            )
            self.parents[pair] = Node(u.mask | v.mask, weights, pair)
        rest = [node for node in forest if node not in pair]
        return tuple(sorted([*rest, self.parents[pair]], key=lambda node: node.mask))

    def shortlist(self, forest: Forest) -> list[Pair]:
        """The pairs that a rough bound cannot rule out, the best at the centre first."""
        if self.is_last(forest):
            return [(forest[0], forest[1])]  # for NJ, all three pairs give the same lengths
        if forest not in self.shortlists:
            r, weights = len(forest), np.array([node.weights for node in forest])
            score = weights @ self.box.centre @ weights.T
            doubt = 0 * score if self.box.is_point else weights @ self.box.reach @ weights.T
            if not self.rooted:
                sums, sum_doubts = (m.sum(axis=1) - m.diagonal() for m in (score, doubt))
                score = (r - 2) * score - sums - sums[:, None]
                doubt = (r - 2) * doubt + sum_doubts + sum_doubts[:, None]
            score[np.tri(r, dtype=bool)] = np.inf
            i, j = np.nonzero(score - doubt <= (score + doubt).min() + self.tie_slack(forest))
            order = np.argsort(score[i, j], kind="stable")
            pairs = zip(i[order].tolist(), j[order].tolist(), strict=True)
            self.shortlists[forest] = [(forest[a], forest[b]) for a, b in pairs]
        return self.shortlists[forest]

    def tie_slack(self, forest: Forest) -> float:
        """The allowance for rounding in a criterion."""
        return self.box.slack * (1 if self.rooted else len(forest))

    def criteria(self, forest: Forest, pairs: list[Pair]) -> dict[Pair, Linear]:
        whole, r = _whole(forest), len(forest)

        def form(u: Floats, v: Floats) -> Form:
            if self.rooted:
                return [(1, u, v)]
            return [(r - 2, u, v), (-1, u, whole - u), (-1, v, whole - v)]

        return {(u, v): self.box.linear(form(u.weights, v.weights)) for u, v in pairs}

    def length_conditions(self, forest: Forest, pair: Pair, target: Target) -> Conditions:
        """That each length which this join fixes is within the target's bounds."""
        return {
            target.scale.edge(mask): Condition(
                self.box.linear(form), *target.span_of(mask), self.box.slack
            )
            for mask, form in self._lengths(forest, pair)
            if target.scale.factor(mask)
        }

    def _outcome(self, forest: Forest, pair: Pair) -> dict[int, Span] | None:
        """The span of each length that this join fixes; None if another pair always beats it."""
        if (forest, pair) not in self.outcomes:
            self.effort.spend(self.box.cost)
            rivals = [] if self.box.is_point else self.shortlist(forest)[:3]
            rivals = [rival for rival in rivals if rival != pair]
            criteria = self.criteria(forest, [pair, *rivals]) if rivals else {}
            leads = (criteria[pair] - criteria[rival] for rival in rivals)
            if any(lead.span[0] > self.tie_slack(forest) for lead in leads):
                self.outcomes[forest, pair] = None
            else:
                spans = {mask: self.box.span(form) for mask, form in self._lengths(forest, pair)}
                self.outcomes[forest, pair] = spans
        return self.outcomes[forest, pair]

    def _lengths(self, forest: Forest, pair: Pair) -> Iterator[tuple[int, Form]]:
        ends, whole = [pair, pair[::-1]], _whole(forest)
        if len(forest) == 3 and not self.rooted:
            ends.append((forest[2], forest[0]))
        for node, partner in ends:
            u, v = node.weights, partner.weights
            form = [(1 / 2, u, v)]
            if node.children:
                form.append((-1 / 2, node.children[0].weights, node.children[1].weights))
            if not self.rooted:
                share = 1 / (2 * (len(forest) - 2))
                form += [(share, u, whole - u), (-share, v, whole - v)]
            yield node.mask, form


def _whole(forest: Forest) -> Floats:
    """The sum of the nodes. It is exact, for no taxon is in two of them."""
    return np.asarray(np.sum([node.weights for node in forest], axis=0))


class _Shapes:
    """Working state: names for forests, equal where swapping like taxa makes one the other."""

    def __init__(self, leaves: Forest, kinds: list[Hashable], fixed: frozenset[int]) -> None:
        """A swap has to leave each `fixed` edge as it is."""
        self.numbers: dict[Hashable, int] = {}
        self.known = {
            leaf: self._number((kind, *(bool(edge & leaf.mask) for edge in fixed), "taxon"))
            for leaf, kind in zip(leaves, kinds, strict=True)
        }

    def of(self, nodes: tuple[Node, ...]) -> tuple[int, ...]:
        for node in nodes:
            if node not in self.known:
                self.known[node] = self._number(self.of(node.children))
        return tuple(sorted(map(self.known.__getitem__, nodes)))

    def _number(self, shape: Hashable) -> int:
        return self.numbers.setdefault(shape, len(self.numbers))
