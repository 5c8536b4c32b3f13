"""The counts of all the sets, without the need for a table of them."""

from collections.abc import Iterator
from functools import partial
from math import comb

import numpy as np
from attrs import evolve, frozen

from wqtheory.inference.blocks import Box, all_sets, chunks, grid, increasing, pieces, tightened
from wqtheory.inference.gene_sets import counts_in
from wqtheory.inference.packed_genes import PackedGenes
from wqtheory.inference.work import Work, block_by_block
from wqtheory.values import QuartetCounts, TripleCounts
from wqtheory.values.counts import Table, counts_from_table, narrowest, table_of
from wqtheory.values.subsets import Indices, row_of, rows_of

_ROWS_AT_A_TIME = 1 << 22


@frozen(eq=False)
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

    def counts_in(self, block: Box) -> Iterator[tuple[Box, Table]]:
        """Each piece with its counts, as [column, a, b, ...]. Cells that are no sets hold 0."""
        if self.genes is None:
            yield from ((piece, self._looked_up(piece)) for piece in pieces(block))
            return
        for piece, counts in counts_in(self.genes, block):
            counts *= increasing(piece)
            if self.table is not None:
                counts = counts + self._looked_up(piece).astype(np.int64)
            yield piece, counts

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
        for box in _runs_of_rows(all_sets(n, self.size), n, max(most, n)):
            rows = self._rows(box, evolve(work, progress=None))
            for start in range(0, len(rows), 1 << 16):
                yield (part := rows[start : start + (1 << 16)])
                if tell:
                    tell(self.genes.total * len(part) / comb(n, self.size))

    def _rows(self, box: Box, work: Work) -> Table:
        """The sets of the box must be consecutive rows."""
        assert self.genes is not None
        n, earlier = (
            len(self.taxa),
            0 if self.table is None else table_of(self.table).max(initial=0),
        )
        span = _rows_between(box, n)
        table = np.empty((len(span), 4), narrowest(self.genes.total + int(earlier)))
        for found in block_by_block(
            partial(_counted_sets, evolve(self, genes=None)),
            self.genes,
            box,
            work,
            taken=self.memory + 2 * table.nbytes,
            kept_for_a_cell=8 * table.itemsize,
        ):
            for piece, counts in found:
                rows = rows_of(grid(piece), n)[increasing(piece)] - span.start
                for column, values in zip(table.T, counts, strict=True):
                    column[rows] = values
        return table

    def _looked_up(self, piece: Box) -> Table:
        assert self.table is not None
        table, known, taxa = table_of(self.table), increasing(piece), grid(piece)
        if len(self.table.taxa) < len(self.taxa):
            places = self.places_in_table()
            taxa = [places[column] for column in taxa]
            for column in taxa:
                known &= column >= 0
        if not len(table):
            return np.zeros((4, *known.shape), table.dtype)
        rows = table.take(rows_of(taxa, len(self.table.taxa)), axis=0, mode="clip")
        counts: Table = np.multiply(np.moveaxis(rows, -1, 0), known, order="C")
        return counts

    def places_in_table(self) -> Indices:
        """For each taxon, its number in the table, or -1."""
        index = {taxon: i for i, taxon in enumerate(() if self.table is None else self.table.taxa)}
        return np.array([index.get(taxon, -1) for taxon in self.taxa], np.intp)


def _counted_sets(rest: Tally, genes: PackedGenes, block: Box) -> list[tuple[Box, list[Table]]]:
    found = []
    for piece, counts in evolve(rest, genes=genes).counts_in(block):
        sets = increasing(piece)
        found.append((piece, [column[sets] for column in counts]))
    return found


def _rows_between(box: Box, n: int) -> range:
    if not all(box):
        return range(0)
    return range(row_of([r[0] for r in box], n), row_of([r[-1] for r in box], n) + 1)


def _runs_of_rows(box: Box, n: int, most: int) -> Iterator[Box]:
    """Halve the first range that can be halved, until the boxes are small enough."""
    if len(_rows_between(box, n)) <= most:
        yield box
        return
    place = next(i for i, r in enumerate(box) if len(r) > 1)
    for half in chunks(box[place], (len(box[place]) + 1) // 2):
        yield from _runs_of_rows(tightened((*box[:place], half, *box[place + 1 :])), n, most)
