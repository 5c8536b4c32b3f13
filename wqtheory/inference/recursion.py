"""Algorithm 5.6, recursive WQDC. A list of pending tables stands in for the call stack."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from wqtheory.builders import neighbor_joining
from wqtheory.formats.trees.objects import (
    TreeLike,
)
from wqtheory.inference.composite import composite_counts
from wqtheory.inference.consensus import tree_of
from wqtheory.inference.dominant import weighed
from wqtheory.inference.gathering import tally_of
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Progress, Work
from wqtheory.paper.checks import require_threshold
from wqtheory.paper.composite import join_trees
from wqtheory.paper.methods import MethodLike
from wqtheory.paper.recursion import has_only_short_edges, longest_edge, star_tree
from wqtheory.paper.ties import draw
from wqtheory.values import DistanceMatrix, Number, QuartetCounts, Split, Tree
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.memory import MAX_MEMORY

if TYPE_CHECKING:
    from concurrent.futures import Executor


@frozen
class RecursionStep:
    """One use of step 2 of Algorithm 5.6: its tree, and the split that it divided at, if it did.

    Below a split, each side is a composite taxon with the name of its first member.
    """

    tree: Tree
    split: Split | None


def recursive_wqdc(
    genes: Iterable[TreeLike] | QuartetCounts | Tally,
    *,
    threshold: Number = 2,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Tree:
    """Algorithm 5.6: keep the longest edge of WQDC's tree, and estimate each side of it anew.

    It stops where every internal edge is below `threshold`, the paper's L. The threshold and the
    method hold at every level. `seed` breaks the ties. O(N^5) at worst, after the counting.
    It needs the table of all 4-sets, and the last three options are those of `count_quartets`.

    >>> from wqtheory import parse_tree
    >>> tree = recursive_wqdc([parse_tree("((a,b),c,(d,e));")] * 30)
    >>> tree.topology()
    <Tree (a,b,(c,(d,e)));>
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    return assembled(
        [step for step, _ in levels(genes, threshold, method, conventions, seed, work)]
    )


def recursion_steps(
    genes: Iterable[TreeLike] | QuartetCounts | Tally,
    *,
    threshold: Number = 2,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> Iterator[RecursionStep]:
    """The steps of `recursive_wqdc`: each one, then all of its first side, then its second."""
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    yield from (step for step, _ in levels(genes, threshold, method, conventions, seed, work))


def levels(
    genes: Iterable[TreeLike] | QuartetCounts | Tally,
    threshold: Number,
    method: MethodLike,
    conventions: ConventionsLike,
    seed: int,
    work: Work,
) -> Iterator[tuple[RecursionStep, DistanceMatrix]]:
    """Each step, with the distances that it started from."""
    require_threshold(threshold)
    rules, is_first = as_conventions(conventions), True
    pending = [(tally_of(genes, Tree, rules, work, "recursion").counts(work), seed)]  # step 1
    while pending:
        counts, seed = pending.pop()
        assert isinstance(counts, QuartetCounts)
        found = weighed(tally_of(counts, Tree, rules, work), rules, seed, work)
        if is_first:
            found.warn_of_unseen(rules)
            is_first = False
        if len(counts.taxa) <= 3:
            yield RecursionStep(star_tree(counts.taxa), None), found.distances
            continue
        tree = tree_of(found.distances, method)  # (a)
        is_done = has_only_short_edges(tree, threshold, rules)  # (b)
        split = None if is_done else longest_edge(tree, seed)  # (c)
        yield RecursionStep(tree, split), found.distances
        for group in split.sides if split else ():  # (d) and (e); each side draws its ties afresh
            pending.append((composite_counts(counts, group), draw(seed, sorted(group))))


def assembled(steps: list[RecursionStep]) -> Tree:
    """Step 2(f), from the last step back to the first."""
    trees: list[Tree] = []
    for step in reversed(steps):
        if step.split is None:
            trees.append(step.tree)
            continue
        y0, y1 = map(min, step.split.sides)
        length = step.tree.internal_lengths[step.split]
        trees.append(join_trees(trees.pop(), trees.pop(), leaves=(y1, y0), length=length))
    return trees.pop()
