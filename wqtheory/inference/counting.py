"""The twins of `paper/counting.py`. `gene_sets.py` does the counting."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wqtheory.formats.trees.given import prepared_genes
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.inference.gathering import gathered
from wqtheory.inference.work import Progress, Work
from wqtheory.values import QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.memory import MAX_MEMORY

if TYPE_CHECKING:
    from concurrent.futures import Executor


def count_quartets(
    genes: Iterable[TreeLike],
    *,
    conventions: ConventionsLike = "paper",
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> QuartetCounts:
    """Step 1 of Algorithm 5.2: how many genes display each quartet.

    A gene counts for the sets of four taxa that it holds. N taxa and n genes cost O(N^4 n / 64).
    `genes` is read once, and may be a generator. An `executor` shares out the work; without one,
    no process is started. If the counts would need more than `max_memory` bytes, a `LimitError`
    says so before they are made. `progress` is called with the number of genes done since its
    last call, which may have a fraction.

    >>> from wqtheory import parse_tree
    >>> count_quartets(map(parse_tree, ["((a,b),c,d);", "((a,b),c,d);", "(a,b,c,d);"]))
    <QuartetCounts a,b,c,d: 2 0 0 1>
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    counts = gathered(prepared_genes(genes, Tree, conventions), 4, work, "table").counts(work)
    assert isinstance(counts, QuartetCounts)
    return counts


def count_triples(
    genes: Iterable[TreeLike],
    *,
    conventions: ConventionsLike = "paper",
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> TripleCounts:
    """How many genes display each rooted triple. O(N^3 n), with the options of `count_quartets`.

    >>> from wqtheory import parse_rooted_tree
    >>> count_triples(map(parse_rooted_tree, ["((a,b),c);", "(a,(b,c));", "((b,a),c);"]))
    <TripleCounts a,b,c: 2 0 1 0>
    """
    work = Work(executor=executor, max_memory=max_memory, progress=progress)
    counts = gathered(prepared_genes(genes, RootedTree, conventions), 3, work, "table").counts(work)
    assert isinstance(counts, TripleCounts)
    return counts
