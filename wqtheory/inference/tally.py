"""The counts of all the sets, without the need for a table of them."""

from collections.abc import Iterator
from functools import partial
from math import comb

import numpy as np
from attrs import evolve, frozen

from wqtheory.inference.blocks import Block, Sets, all_sets, halves, is_small, pieces
from wqtheory.inference.gene_sets import counts_in
from wqtheory.inference.packed_genes import PackedGenes
from wqtheory.inference.work import Work, block_by_block
from wqtheory.values import QuartetCounts, TripleCounts
from wqtheory.values.counts import Table, counts_from_table, narrowest, table_of
from wqtheory.values.memory import keep_freed_memory
from wqtheory.values.subsets import Indices, row_of, rows_of, subset_blocks

_ROWS_AT_A_TIME = 1 << 22


@frozen(eq=False, repr=False)
class Tally:
    """A table, or genes that are counted when their counts are needed, or the sum of both.

    Beside genes, the table is of whole numbers and may lack some of the taxa.
    """

    taxa: tuple[str, ...]
    size: int  # of a set: 4, or 3
    table: QuartetCounts | TripleCounts | None
    genes: PackedGenes | None

    @property
    def memory(self) -> int:
        table = 0 if self.table is None else table_of(self.table).nbytes
        return table + (0 if self.genes is None else self.genes.holders.nbytes)

    def counts_in(self, block: Block) -> Iterator[tuple[Sets, Table]]:
        """The sets of the block, some at a time, with their counts as [column, ...].

        A table alone is not shared out, so its block has all the sets.
        """
        if self.genes is None and is_small(block, 1 / 32):  # rows are quickly looked up
            table = table_of(self.counts(Work()))
            for rows, taxa in subset_blocks(len(self.taxa), self.size, 1 << 13):
                yield taxa, np.ascontiguousarray(table[rows].T)
        elif self.genes is None:
            keep_freed_memory()
            yield from ((sets, self._looked_up(sets)) for sets, _ in pieces(block))
        elif self.table is None:
            yield from counts_in(self.genes, block)
        else:
            for sets, counts in counts_in(self.genes, block):
                yield sets, counts + self._looked_up(sets).astype(np.int64)

    def counts(self, work: Work) -> QuartetCounts | TripleCounts:
        """The whole table. Whoever made the tally has seen to it that there is room."""
        if self.genes is None:
            assert self.table is not None
            return self.table
        table = self._rows(all_sets(len(self.taxa), self.size), work)
        if self.size == 4:
            return counts_from_table(QuartetCounts, self.taxa, table)
        return counts_from_table(TripleCounts, self.taxa, table)

    def rows(self, work: Work) -> Iterator[Table]:
        """The table from top to bottom, a part at a time."""
        if self.genes is None:
            yield table_of(self.counts(work))
            return
        n, tell = len(self.taxa), work.progress
        most = min(_ROWS_AT_A_TIME, (work.max_memory - self.memory) // 128)
        for block in _runs_of_rows(all_sets(n, self.size), n, max(most, n)):
            rows = self._rows(block, evolve(work, progress=None))
            for start in range(0, len(rows), 1 << 16):
                yield (part := rows[start : start + (1 << 16)])
                if tell:
                    tell(self.genes.total * len(part) / comb(n, self.size))

    def _rows(self, block: Block, work: Work) -> Table:
        """The sets of the block must be consecutive rows."""
        assert self.genes is not None
        n, earlier = (
            len(self.taxa),
            0 if self.table is None else table_of(self.table).max(initial=0),
        )
        span = _rows_between(block, n)
        table = np.empty((len(span), 4), narrowest(self.genes.total + int(earlier)))
        for found in block_by_block(
            partial(_counted_sets, evolve(self, genes=None)),
            self.genes,
            block,
            work,
            taken=self.memory + table.nbytes,
            kept_for_a_set=8 * table.itemsize,
        ):
            for sets, counts in found:
                rows = rows_of(sets, n) - span.start
                for column, values in zip(table.T, counts, strict=True):
                    column[rows] = values
        return table

    def _looked_up(self, sets: Sets) -> Table:
        assert self.table is not None
        table, n = table_of(self.table), len(self.table.taxa)
        if n == len(self.taxa):
            found = table.take(rows_of(sets, n), axis=0)
        else:
            places = np.array(np.broadcast_arrays(*map(self.places_in_table().take, sets)))
            known = places.min(axis=0) >= 0
            found = np.zeros((*known.shape, 4), table.dtype)
            found[known] = table[rows_of(list(places[:, known]), n)]
        return np.ascontiguousarray(found.transpose(-1, *range(found.ndim - 1)))

    def places_in_table(self) -> Indices:
        """For each taxon, its number in the table, or -1."""
        index = {taxon: i for i, taxon in enumerate(() if self.table is None else self.table.taxa)}
        return np.array([index.get(taxon, -1) for taxon in self.taxa], np.intp)


def _counted_sets(rest: Tally, genes: PackedGenes, block: Block) -> list[tuple[Sets, Table]]:
    return list(evolve(rest, genes=genes).counts_in(block))


def _rows_between(block: Block, n: int) -> range:
    if not all(block):
        return range(0)
    return range(row_of([r[0] for r in block], n), row_of([r[-1] for r in block], n) + 1)


def _runs_of_rows(block: Block, n: int, most: int) -> Iterator[Block]:
    """Halve the first range that can be halved, until the blocks are small enough."""
    if len(_rows_between(block, n)) <= most:
        yield block
        return
    for half in halves(block, next(place for place, r in enumerate(block) if len(r) > 1)):
        yield from _runs_of_rows(half, n, most)
