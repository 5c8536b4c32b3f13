"""From the stream of gene trees to their counts: the workers, the memory and the progress."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from attrs import evolve

from wqtheory.cli.genes import max_memory_of, number_of_genes, rooted_genes, unrooted_genes
from wqtheory.cli.options import conventions_of
from wqtheory.cli.progress import LateBar, progress_bar
from wqtheory.errors import WqtheoryError
from wqtheory.inference.gathering import Counts, Goal, gathered
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import PoolOnDemand, Work
from wqtheory.values import QuartetCounts, TripleCounts
from wqtheory.values.tree_base import TreeBase

if TYPE_CHECKING:
    from concurrent.futures import Executor

_BYTES_OF_A_WORKER = 64 << 20  # below this share of --max-memory, a further process is not started


def add_workers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--workers",
        type=int,
        metavar="N",
        help="processes for a long count (default: one for each core); the result is the same",
    )


@contextmanager
def working(arguments: Namespace) -> Iterator[Work]:
    """When this ends, for whatever reason, no worker is left."""
    max_memory, asked = max_memory_of(arguments), getattr(arguments, "workers", None)
    if asked is not None and asked < 1:
        raise WqtheoryError(f"--workers must be 1 or more, not {asked}")
    with ExitStack() as stack:

        def start() -> tuple["Executor | None", int]:
            from wqtheory.cli.block_pool import BlockPool  # a short run is spared these imports
            from wqtheory.cli.workers import cores

            workers = min(asked or cores(), max_memory // _BYTES_OF_A_WORKER)
            return stack.enter_context(BlockPool(workers)) if workers > 1 else None, workers

        bar = stack.enter_context(LateBar("counting"))
        yield Work(executor=PoolOnDemand(start), max_memory=max_memory, progress=bar)


def quartet_tally_of(arguments: Namespace, work: Work, *, table: bool = False) -> Tally:
    """All the files together, whether they hold trees or tables. `table` is for the recursion."""
    tables: list[QuartetCounts] = []
    goal: Goal = "recursion" if table else "distances"
    return _tally(unrooted_genes(arguments, tables), tables, 4, goal, arguments, work)


def triple_tally_of(
    arguments: Namespace, work: Work, outgroup: Mapping[str, Collection[str]] | None = None
) -> Tally:
    tables: list[TripleCounts] = []
    genes = rooted_genes(arguments, outgroup, tables)
    return _tally(genes, tables, 3, "distances", arguments, work)


def _tally(
    genes: Iterator[TreeBase],
    tables: Sequence[Counts],
    size: int,
    goal: Goal,
    arguments: Namespace,
    work: Work,
) -> Tally:
    contract = conventions_of(arguments).contract_zero_edges
    with progress_bar("reading", "genes", number_of_genes(arguments.genes)) as advance:

        def prepared(gene: TreeBase) -> TreeBase:
            advance(1)
            return gene.contract_zero_edges() if contract else gene

        tally = gathered(map(prepared, genes), size, evolve(work, progress=None), goal, tables)
    if isinstance(work.progress, LateBar) and tally.genes is not None:
        work.progress.expect(tally.genes.total)
    return tally
