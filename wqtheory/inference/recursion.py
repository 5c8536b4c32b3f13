"""Algorithm 5.6, recursive WQDC. A list of pending tables stands in for the call stack."""

from collections.abc import Iterable, Iterator

from attrs import frozen

from wqtheory.builders import neighbor_joining
from wqtheory.formats.trees.objects import (
    TreeLike,
)
from wqtheory.inference.composite_fast import composite_counts
from wqtheory.inference.consensus import counted_quartets, wqdc_of_counts
from wqtheory.paper.checks import require_threshold
from wqtheory.paper.composite import join_trees
from wqtheory.paper.methods import MethodLike
from wqtheory.paper.recursion import has_only_short_edges, longest_edge, star_tree
from wqtheory.paper.ties import draw
from wqtheory.values import Number, QuartetCounts, Split, Tree
from wqtheory.values.conventions import ConventionsLike, as_conventions


@frozen
class RecursionStep:
    """One use of step 2: the tree that it estimated, and the split it divided at, if it did.

    Below a split, each side is a composite taxon with the name of its first member.
    """

    tree: Tree
    split: Split | None


def recursive_wqdc(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    threshold: Number = 2,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Tree:
    """Algorithm 5.6: keep the longest edge of WQDC's tree, and estimate each side of it anew.

    It stops where every internal edge is below `threshold`, the paper's L. The threshold and the
    method hold at every level. `seed` breaks the ties. O(N^5) at worst, after the counting.

    >>> from wqtheory import parse_tree
    >>> tree = recursive_wqdc([parse_tree("((a,b),c,(d,e));")] * 30)
    >>> tree.topology()
    <Tree (a,b,(c,(d,e)));>
    """
    steps = recursion_steps(
        genes, threshold=threshold, method=method, conventions=conventions, seed=seed
    )
    return assembled(list(steps))


def recursion_steps(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    threshold: Number = 2,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Iterator[RecursionStep]:
    """The steps of `recursive_wqdc`: each one, then all of its first side, then its second."""
    require_threshold(threshold)
    rules = as_conventions(conventions)
    pending = [(counted_quartets(genes, rules), seed)]  # step 1
    while pending:
        counts, seed = pending.pop()
        if len(counts.taxa) <= 3:
            yield RecursionStep(star_tree(counts.taxa), None)
            continue
        tree = wqdc_of_counts(counts, method, rules, seed)  # (a)
        is_done = has_only_short_edges(tree, threshold, rules)  # (b)
        split = None if is_done else longest_edge(tree, seed)  # (c)
        yield RecursionStep(tree, split)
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
