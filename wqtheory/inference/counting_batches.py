"""Counting any number of genes: counts add, so genes go through in batches of a fixed size."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import add
from typing import TYPE_CHECKING, TypeAlias

from wqtheory.errors import LimitError
from wqtheory.formats.trees.given import prepared_genes
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
    TreeLike,
)
from wqtheory.inference.counting_fast import count_quartet_batch, count_triple_batch, taxa_of
from wqtheory.values import QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.counts import AnyCounts
from wqtheory.values.memory import BATCH_SIZE, MAX_MEMORY, memory_needed
from wqtheory.values.tree_base import TreeBase

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Progress: TypeAlias = Callable[[float], object]

_BATCHES_IN_FLIGHT = 64


def count_quartets(
    genes: Iterable[TreeLike],
    *,
    conventions: ConventionsLike = "paper",
    executor: "Executor | None" = None,
    max_memory: int = MAX_MEMORY,
    progress: Progress | None = None,
) -> QuartetCounts:
    """Step 1 of Algorithm 5.2: how many genes display each quartet. O(N^3 n + N^4 n / 64).

    A gene counts for the 4-sets that it holds. `genes` is read once, and may be a generator.
    An `executor` shares out the batches. If the counts would need more than `max_memory` bytes,
    a `LimitError` says so before they are made. `progress` is told of each amount of genes done.

    >>> from wqtheory import parse_tree
    >>> count_quartets(map(parse_tree, ["((a,b),c,d);", "((a,b),c,d);", "(a,b,c,d);"]))
    <QuartetCounts a,b,c,d: 2 0 0 1>
    """
    batches = _batches(prepared_genes(genes, Tree, conventions), 4, max_memory)
    return reduce(add, _counted(count_quartet_batch, batches, 4, executor, max_memory, progress))


def count_triples(
    genes: Iterable[RootedTreeLike],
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
    batches = _batches(prepared_genes(genes, RootedTree, conventions), 3, max_memory)
    return reduce(add, _counted(count_triple_batch, batches, 3, executor, max_memory, progress))


def _batches(genes: Iterator[TreeBase], size: int, max_memory: int) -> Iterator[list[TreeBase]]:
    taxa: set[str] = set()

    def admitted(gene: TreeBase) -> TreeBase:
        before = len(taxa)
        taxa.update(gene.taxa)
        if len(taxa) > before and (needed := memory_needed(len(taxa), size)) > max_memory:
            raise LimitError(
                f"counting on {len(taxa):,} taxa needs about {needed / 2**30:,.1f} GiB, over the "
                f"limit of {max_memory / 2**30:.3g} GiB; use fewer taxa, or raise the limit with "
                "--max-memory (max_memory= in Python)"
            )
        return gene

    while batch := list(islice(map(admitted, genes), BATCH_SIZE)):
        yield batch


def _counted(
    count: Callable[[Sequence[TreeBase], Progress | None], AnyCounts],
    batches: Iterator[list[TreeBase]],
    size: int,
    executor: "Executor | None",
    max_memory: int,
    progress: Progress | None,
) -> Iterator[AnyCounts]:
    if executor is None:
        yield from (count(batch, progress) for batch in batches)
        return
    waiting: deque[tuple[int, Future[AnyCounts]]] = deque()

    def oldest() -> AnyCounts:
        genes, future = waiting.popleft()
        counts = future.result()
        if progress:
            progress(genes)
        return counts

    for batch in batches:
        waiting.append((len(batch), executor.submit(count, batch, None)))
        # Finished tables wait here until they are added, so their number is bounded too.
        room = max_memory // (memory_needed(len(taxa_of(batch)), size) + 1)
        while len(waiting) > min(room, _BATCHES_IN_FLIGHT):
            yield oldest()
    while waiting:
        yield oldest()
