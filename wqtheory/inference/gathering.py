"""From a stream of genes to a tally, within a limit of memory.

On many taxa the genes take far less room than the table of their counts, and are kept. On few taxa
it is the other way round, so they are counted in batches, and only the table is kept.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import add
from typing import TYPE_CHECKING, Literal, NoReturn, TypeAlias

from wqtheory.errors import LimitError
from wqtheory.formats.text.limits import MAX_MATRIX_TAXA
from wqtheory.formats.trees.given import prepared_genes
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.inference.packed_genes import GROUP, Topology, packed, topology_of
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import PoolOnDemand, Work
from wqtheory.values import QuartetCounts, RootedTree, Tree, TripleCounts, memory
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.counts import table_of
from wqtheory.values.tree_base import TreeBase

if TYPE_CHECKING:
    from concurrent.futures import Future

Counts: TypeAlias = QuartetCounts | TripleCounts
# What the tally is for, which decides the memory that will be needed.
Goal: TypeAlias = Literal["distances", "table", "recursion"]

BATCH_SIZE = 2048  # different genes, at least
_BATCHES_IN_FLIGHT = 64
_SMALL_TABLE, _TABLE_BESIDE_GENES = 4 << 20, 64 << 20  # bytes: some 60 taxa, and 120
_LEAVES_AFTER_A_REFUSAL = 500_000  # a few seconds of reading, to learn the true size of the input


def tally_of(
    genes: Iterable[TreeLike] | Counts | Tally,
    kind: type[Tree] | type[RootedTree],
    conventions: ConventionsLike,
    work: Work,
    goal: Goal = "distances",
) -> Tally:
    """Genes are read once. A `LimitError` says if the goal would need too much memory."""
    size = 4 if kind is Tree else 3
    if isinstance(genes, Tally):
        return genes
    if isinstance(genes, QuartetCounts if kind is Tree else TripleCounts):
        return Tally(genes.taxa, size, genes, None)
    # mypy cannot call a function that is generic in the kind with either of two kinds.
    trees = prepared_genes(genes, kind, conventions)  # type: ignore[type-var, arg-type]
    return gathered(trees, size, work, goal)


def gathered(
    genes: Iterator[TreeBase], size: int, work: Work, goal: Goal, tables: Sequence[Counts] = ()
) -> Tally:
    """`tables` are added too. They are looked at after the last gene."""
    pile = _Pile(size, goal, work)
    for gene in genes:
        pile.add(gene)
        if len(pile.waiting) > pile.capacity:
            pile.make_room(genes)
    return pile.with_tables(tables)


class _Pile:
    """Working state: the genes that wait, and the table of those that have been counted."""

    def __init__(self, size: int, goal: Goal, work: Work) -> None:
        self.size, self.goal, self.work = size, goal, work
        self.taxa: set[str] = set()
        self.waiting: Counter[Topology] = Counter()
        self.shared: dict[tuple[str, ...], tuple[str, ...]] = {}  # each list of taxa, once
        self.names: dict[str, str] = {}  # and each name
        self.table: Counts | None = None
        self.sent: deque[tuple[int, Future[Counts]]] = deque()  # batches, with their sizes
        self.total = self.capacity = 0

    def add(self, gene: TreeBase) -> None:
        self.total += 1
        if (taxa := self.shared.get(gene.taxa)) is None:
            taxa = tuple(map(self.names.setdefault, gene.taxa, gene.taxa))
            self.shared[taxa] = taxa
        self.waiting[topology_of(gene, taxa)] += 1
        if len(self.names) > len(self.taxa) or self.total.bit_count() == 1:
            self.taxa.update(self.names)
            self.capacity = self._capacity()

    def make_room(self, rest: Iterator[TreeBase]) -> None:
        self.capacity = self._capacity()
        if not self._has_room_for_a_table():
            if len(self.waiting) > self.capacity:
                self._refuse(rest)
            return
        executor, taxa = self.work.executor, tuple(sorted(self.taxa))
        if executor is None or isinstance(executor, PoolOnDemand) or not self._table_is_small():
            self._add_table(_counts_of(self.waiting, taxa, self.size, self.work))
        else:  # a batch on few taxa is a single block, so several are sent off at a time
            future = executor.submit(_counts_of, self.waiting, taxa, self.size, Work())
            self.sent.append((self.waiting.total(), future))
            self._receive(min(_BATCHES_IN_FLIGHT, self.work.max_memory // self._in_batches() - 1))
        self.waiting, self.shared = Counter(), {}

    def _receive(self, left: int) -> None:
        while len(self.sent) > left:
            genes, future = self.sent.popleft()
            self._add_table(future.result())
            if self.work.progress:
                self.work.progress(genes)

    def _add_table(self, counts: Counts) -> None:
        self.table = counts if self.table is None else add(self.table, counts)

    def with_tables(self, tables: Sequence[Counts]) -> Tally:
        self._receive(0)
        self.taxa.update(*(table.taxa for table in tables))
        taxa, limit = tuple(sorted(self.taxa)), self.work.max_memory
        if self.waiting and (self._needed(self.goal) > limit or len(taxa) > MAX_MATRIX_TAXA):
            self._refuse(iter(()))
        parts = [*tables, *([] if self.table is None else [self.table])]
        keeps_genes = bool(self.waiting) and self._keeps_genes(parts)
        adds_up = tables and len(parts) + (bool(self.waiting) and not keeps_genes) > 1
        if adds_up and (needed := memory.memory_needed(len(taxa), self.size)) > limit:
            raise LimitError(_over_the_limit(f"a table on {len(taxa):,} taxa", needed, limit))
        self.table = reduce(add, parts) if parts else None
        if keeps_genes:
            return Tally(taxa, self.size, self.table, packed(self.waiting, taxa))
        if self.waiting:
            self._add_table(_counts_of(self.waiting, taxa, self.size, self.work))
        return Tally(taxa, self.size, self.table, None)

    def _keeps_genes(self, tables: Sequence[Counts]) -> bool:
        """Whether the last genes stay as they are. A table beside them goes with every block."""
        if self._table_is_small() and self.total >= GROUP and self._has_room_for_a_table():
            return False  # the table is soon made, and answers further questions faster
        return (
            all(
                len(table.taxa) < len(self.taxa) and table_of(table).dtype.kind in "iu"
                for table in tables
            )
            and sum(table_of(table).nbytes for table in tables) <= _TABLE_BESIDE_GENES
        )

    def _table_is_small(self) -> bool:
        return self._table_bytes() <= _SMALL_TABLE

    def _has_room_for_a_table(self) -> bool:
        needed = self._for_goal(self.goal) + self._in_batches()
        return needed <= self.work.max_memory and len(self.taxa) <= MAX_MATRIX_TAXA

    def _refuse(self, rest: Iterator[TreeBase]) -> NoReturn:
        leaves, different, is_all = 0, set(map(hash, self.waiting)), True
        for gene in rest:
            self.total += 1
            self.taxa.update(gene.taxa)
            different.add(hash(topology_of(gene, gene.taxa)))
            if (leaves := leaves + len(gene.taxa)) > _LEAVES_AFTER_A_REFUSAL:
                is_all = False
                break
        n, limit, at_least = len(self.taxa), self.work.max_memory, "at least " * (not is_all)
        needed = self._needed(self.goal, len(different))
        if n > MAX_MATRIX_TAXA and (self.goal == "distances" or needed <= limit):
            raise LimitError(
                f"the genes have {at_least}{n:,} taxa, over the limit of {MAX_MATRIX_TAXA:,}; "
                "use fewer taxa"
            )
        doing = {"distances": "counting on", "table": "a table on", "recursion": "the recursion on"}
        message = _over_the_limit(f"{doing[self.goal]} {at_least}{n:,} taxa", needed, limit, is_all)
        if n <= MAX_MATRIX_TAXA and (plain := self._needed("distances", len(different))) <= limit:
            name = "WQDC" if self.size == 4 else "WRTDC"
            message += f". Plain {name} keeps no table, and would fit in {memory.in_gib(plain)}"
        raise LimitError(message)

    def _capacity(self) -> int:
        """How many different genes may wait."""
        if len(self.taxa) > MAX_MATRIX_TAXA:
            return 0
        if self._has_room_for_a_table():
            return self._batch_size()
        room = self.work.max_memory - self._for_goal(self.goal)
        return room // memory.gene_bytes(len(self.taxa))

    def _needed(self, goal: Goal, genes: int | None = None) -> int:
        kept = (len(self.waiting) if genes is None else genes) * memory.gene_bytes(len(self.taxa))
        return self._for_goal(goal) + min(kept, self._in_batches())

    def _for_goal(self, goal: Goal) -> int:
        n = len(self.taxa)
        if goal == "table":
            return memory.scratch_bytes(n) + self._table_bytes()
        tables = memory.recursion_bytes(n, self.total) if goal == "recursion" else 0
        return memory.scratch_bytes(n) + memory.matrix_bytes(n) + tables

    def _in_batches(self) -> int:
        """A batch, its table, the earlier table and their sum."""
        return self._batch_size() * memory.gene_bytes(len(self.taxa)) + 3 * self._table_bytes()

    def _batch_size(self) -> int:
        return max(BATCH_SIZE, self._table_bytes() // memory.gene_bytes(len(self.taxa)))

    def _table_bytes(self) -> int:
        return memory.table_bytes(len(self.taxa), self.size, self.total)


def _counts_of(genes: Counter[Topology], taxa: tuple[str, ...], size: int, work: Work) -> Counts:
    return Tally(taxa, size, None, packed(genes, taxa)).counts(work)


def _over_the_limit(what: str, needed: int, limit: int, is_all: bool = True) -> str:
    return (
        f"{what} needs {'about' if is_all else 'at least'} {memory.in_gib(needed)}, over the limit "
        f"of {limit / 2**30:.3g} GiB; use fewer taxa, or raise the limit with --max-memory "
        "(max_memory= in Python)"
    )
