"""Sharing out the blocks of a long job, within a limit of memory. No result depends on it."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, combinations, islice
from math import comb
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from attrs import frozen

from wqtheory.inference.blocks import SETS_OF_A_PIECE, Block, halves, number_of_sets
from wqtheory.inference.packed_genes import PackedGenes
from wqtheory.values.memory import MAX_MEMORY

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future
else:  # to import it would slow a short run
    Executor = object

Progress: TypeAlias = Callable[[float], object]
Result = TypeVar("Result")

_LARGEST_BLOCK = 512  # MiB; less on few taxa and more on very many. A larger block gains little
# In the units of `cost`, of which a second has about 2^26.
_LEAST_TASK, _LEAST_SHARED, _LONGEST_TASK = 1 << 22, 1 << 24, 1 << 29
_BLOCKS_FOR_EACH_WORKER = 4
_WORKERS_IF_UNKNOWN, _MOST_IN_FLIGHT = 4, 4096  # for a caller's executor


@frozen(kw_only=True, eq=False, repr=False)
class Work:
    """How a job may be done. `progress` is told of each amount of genes that has been counted."""

    executor: Executor | None = None
    max_memory: int = MAX_MEMORY
    progress: Progress | None = None


class PoolOnDemand(Executor):
    """Stands for an executor that is started only for a job long enough to gain by it."""

    def __init__(self, start: Callable[[], tuple[Executor | None, int]]) -> None:
        """`start` gives the executor, and the number of its workers. It is called once at most."""
        self.started = cache(start)


def cost(sets: int, genes: PackedGenes) -> int:
    """The time for these sets, in the time that one set takes for one group of 128 genes."""
    return sets * (len(genes.times) + 3)


def block_by_block(
    task: Callable[[PackedGenes, Block], Result],
    genes: PackedGenes,
    whole: Block,
    work: Work,
    *,
    taken: int,
    kept_for_a_set: int = 0,
) -> Iterator[Result]:
    """The task's results on blocks that make up the whole, in any order.

    `taken` is the memory that the caller needs, and `kept_for_a_set` the size of a result.
    """
    sets, done, told = number_of_sets(whole), 0, 0.0
    executor, workers, in_flight = work.executor, _WORKERS_IF_UNKNOWN, _MOST_IN_FLIGHT
    if isinstance(executor, PoolOnDemand):
        executor, workers = executor.started() if cost(sets, genes) >= _LEAST_SHARED else (None, 1)
        in_flight = 2 * workers
    workers = 1 if executor is None else workers
    room = work.max_memory - taken
    fair = cost(sets, genes) // (_BLOCKS_FOR_EACH_WORKER * workers if workers > 1 else 1)
    limits = _Limits(
        genes, kept_for_a_set, room, workers, max(_LEAST_TASK, min(fair, _LONGEST_TASK))
    )
    blocks = limits.blocks(whole) if sets else iter(())
    if executor is None:
        results: Iterable[tuple[Block, Result]] = ((b, task(genes.on(b), b)) for b in blocks)
    else:
        # If there are few blocks, a long one must not come last.
        blocks = chain(sorted(islice(blocks, 256), key=number_of_sets, reverse=True), blocks)
        results = _shared(executor, task, blocks, limits, in_flight)
    for block, result in results:
        yield result
        if work.progress:  # in 1024ths of a gene, which floats add up exactly
            done += number_of_sets(block)
            before, told = told, 1024 * genes.total * done // sets / 1024
            work.progress(told - before)
    if work.progress and not sets:
        work.progress(genes.total)


@frozen(eq=False, repr=False)
class _Limits:
    """How large a block may be. The larger it is, the more sets share each of its triples."""

    genes: PackedGenes
    kept_for_a_set: int
    room: int  # bytes, for all the blocks that run at once
    workers: int
    cost: int

    def blocks(self, block: Block) -> Iterator[Block]:
        # What is stored grows with the first range, but so does the use of a triple b, c, d.
        widths = [len(r) * (2 if place == 0 and len(r) > 1 else 1) for place, r in enumerate(block)]
        size = self.memory(block)
        if max(widths) <= 16:  # narrower blocks would lose more than further workers gain
            fits = size <= self.room or max(widths) <= 4
        else:
            taxa = len(self.genes.places)
            largest = max(min(_LARGEST_BLOCK, taxa**2 // 48), taxa) << 20
            fits = size <= min(largest, self.room // self.workers)
            fits &= cost(number_of_sets(block), self.genes) <= self.cost
        if fits:
            yield block
        else:
            for half in halves(block, widths.index(max(widths))):
                yield from self.blocks(half)

    def memory(self, block: Block) -> int:
        """The genes as they are sent, their depths, their triples, a piece, and the result."""

        def pairs(ranges: Block) -> int:
            each = (len(x) * len(y) for x, y in combinations(ranges, 2))
            return min(sum(each), comb(len(set[int]().union(*ranges)), 2))

        taxa, (words, n, stored) = len(set[int]().union(*block)), self.genes.holders.shape
        triples = (len(block[0]) + 2) * pairs(block[1:]) * 3 // 8 if len(block) == 4 else 0
        sets = number_of_sets(block)
        piece = min(sets, SETS_OF_A_PIECE)
        for_a_gene = (
            3 * 8 * words * taxa + pairs(block) * n.bit_length() // 8 + triples + piece // 16
        )
        pair_numbers = 10 * block[-1].stop ** 2
        return int(stored * for_a_gene + pair_numbers + 300 * piece + self.kept_for_a_set * sets)


def _shared(
    executor: Executor,
    task: Callable[[PackedGenes, Block], Result],
    blocks: Iterator[Block],
    limits: _Limits,
    in_flight: int,
) -> Iterator[tuple[Block, Result]]:
    from concurrent.futures import FIRST_COMPLETED, wait

    running: dict[Future[Result], tuple[Block, int]] = {}

    def finished() -> Iterator[tuple[Block, Result]]:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            yield running.pop(future)[0], future.result()

    try:
        for block in blocks:
            size = limits.memory(block)
            while running and (
                len(running) >= in_flight
                or size + sum(x for _, x in running.values()) > limits.room
            ):
                yield from finished()
            running[executor.submit(task, limits.genes.on(block), block)] = block, size
        while running:
            yield from finished()
    finally:  # after an error or Ctrl-C, the caller's executor is not left with our work
        for future in running:
            future.cancel()
