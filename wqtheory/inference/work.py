"""Sharing out the blocks of a long job, within a limit of memory. No result depends on it."""

from collections.abc import Callable, Iterable, Iterator
from math import prod
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from attrs import frozen

from wqtheory.inference.blocks import Box, cells, divided, number_of_sets
from wqtheory.inference.packed_genes import PackedGenes
from wqtheory.values.memory import MAX_MEMORY, scratch_bytes

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Progress: TypeAlias = Callable[[float], object]
Result = TypeVar("Result")

WIDTHS = {4: (96, 128, 32, 96), 3: (128, 128, 128)}  # of a block, at most
_LARGEST_BLOCK = 256 << 20  # bytes; a larger one would gain little
_LEAST_TASK = 1 << 24  # in the units of `cost`: a tenth of a second
_BLOCKS_FOR_EACH_WORKER = 4
_MOST_IN_FLIGHT = 4096


@frozen(kw_only=True)
class Work:
    """How a job may be done. `progress` is told of each amount of genes that has been counted."""

    executor: "Executor | None" = None
    max_memory: int = MAX_MEMORY
    progress: Progress | None = None
    workers: int | None = None  # of the executor, if that is known
    least_shared: int = 0  # a job of a lower `cost` is not worth the executor


def cost(sets: int, genes: PackedGenes) -> int:
    """The time for these sets, in the time that one set takes for one group of 64 genes."""
    return sets * (len(genes.times) + 5)


def block_by_block(
    task: Callable[[PackedGenes, Box], Result],
    genes: PackedGenes,
    box: Box,
    work: Work,
    *,
    taken: int,
    kept_for_a_cell: int = 0,
) -> Iterator[Result]:
    """The task's results on blocks that make up the box, in any order.

    `taken` is the memory that the caller needs, and `kept_for_a_cell` the size of a result.
    """
    sets, done = number_of_sets(box), 0
    executor = work.executor if cost(sets, genes) >= work.least_shared else None
    workers = 1 if executor is None else work.workers or 4
    room = work.max_memory - taken
    blocks, size = _blocks(genes, box, room, workers, kept_for_a_cell)
    if executor is None:
        results: Iterable[tuple[Box, Result]] = ((b, task(genes.on(b), b)) for b in blocks)
    else:
        in_flight = min(room // size, 2 * work.workers if work.workers else _MOST_IN_FLIGHT)
        results = _shared(executor, task, genes, blocks, max(1, in_flight))
    told = 0.0
    for block, result in results:
        yield result
        if work.progress:  # in 1024ths of a gene, which floats add up exactly
            done += number_of_sets(block)
            before, told = told, 1024 * genes.total * done // sets / 1024
            work.progress(told - before)
    if work.progress and not sets:
        work.progress(genes.total)


def _blocks(
    genes: PackedGenes, box: Box, room: int, workers: int, kept_for_a_cell: int
) -> tuple[list[Box], int]:
    """The blocks, largest first, and the bytes for one. Wide blocks repeat the least work."""
    widths = [max(1, min(len(r), most)) for r, most in zip(box, WIDTHS[len(box)], strict=True)]

    def size() -> int:
        taxa, (words, _, stored) = min(sum(widths), len(genes.places)), genes.holders.shape
        depths = min(sum(widths[:-1]), taxa) * min(sum(widths[1:]), taxa) * (1 + (taxa > 255))
        triples = widths[0] * (widths[-2] + 16) * widths[-1] * 3 // 8 if len(box) == 4 else 0
        for_a_gene = 3 * 8 * words * taxa + depths + triples
        return stored * for_a_gene + kept_for_a_cell * prod(widths) + scratch_bytes(taxa)

    def narrow_the_widest() -> None:
        widths[widths.index(max(widths))] = max(widths) * 3 // 4

    share = min(_LARGEST_BLOCK, room // workers)
    while max(widths) > 1 and size() > (share if max(widths) > 16 else room):
        narrow_the_widest()
    fair = max(_LEAST_TASK, cost(number_of_sets(box), genes) // (_BLOCKS_FOR_EACH_WORKER * workers))
    while True:
        blocks = sorted(divided(box, widths), key=cells, reverse=True)
        largest = max(map(number_of_sets, blocks[:16]), default=0)
        if workers == 1 or max(widths) <= 16 or cost(largest, genes) <= fair:
            return blocks, size()
        narrow_the_widest()


def _shared(
    executor: "Executor",
    task: Callable[[PackedGenes, Box], Result],
    genes: PackedGenes,
    blocks: list[Box],
    in_flight: int,
) -> Iterator[tuple[Box, Result]]:
    from concurrent.futures import FIRST_COMPLETED, wait

    running: dict[Future[Result], Box] = {}
    waiting = blocks[::-1]
    try:
        while waiting or running:
            while waiting and len(running) < in_flight:
                block = waiting.pop()
                running[executor.submit(task, genes.on(block), block)] = block
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:  # after an error or Ctrl-C, the caller's executor is not left with our work
        for future in running:
            future.cancel()
