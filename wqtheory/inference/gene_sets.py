"""The counts of a block, from sets of genes with one bit for each gene.

However a tree is rooted, it displays ab|cd exactly when it displays both ab|c and ab|d, or both
cd|a and cd|b. So the genes that display a quartet follow from those that display each triple.
`docs/proofs/counting.md` has the proofs.
"""

from collections.abc import Iterator
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from wqtheory.inference.blocks import Box, cells, chunks, middle_widths, pieces, slices, tightened
from wqtheory.inference.packed_genes import PackedGenes, Words
from wqtheory.values.counts import Table, narrowest

# [resolution, group of genes, a, b, c]: the genes with ab|c, with ac|b and with bc|a.
Triples: TypeAlias = Words

Item = TypeVar("Item")

_WORDS_IN_CACHE = 1 << 15


def counts_in(genes: PackedGenes, block: Box) -> Iterator[tuple[Box, Table]]:
    """Each piece with its counts, as [column, a, b, ...]. Cells that are no sets hold anything."""
    counter = _Counter(genes, block)
    if len(block) == 3:
        yield from ((piece, counter.triple_counts(piece)) for piece in pieces(block))
        return
    first, second, third, last = block
    b_width, c_width = middle_widths(block)
    # The triples a, c, d serve every b, and the triples a, b, d every c.
    a_c_d = [tightened((first, second, c, last)) for c in chunks(third, c_width)]
    stored = [(box, counter.triples(_without(1, box))) for box in a_c_d if all(box)]
    for b in chunks(second, b_width):
        if not all(a_b_d := tightened((first, b, third, last))):
            continue
        abd = counter.triples(_without(2, a_b_d))
        for box, acd in stored:
            if all(piece := tightened((first, b, box[2], last))):
                yield (
                    piece,
                    counter.quartet_counts(
                        piece,
                        abd[..., *_without(2, slices(piece, a_b_d))],
                        acd[..., *_without(1, slices(piece, box))],
                    ),
                )


class _Counter:
    """Working state for one block: how deep in each gene each two of its taxa meet."""

    def __init__(self, genes: PackedGenes, block: Box) -> None:
        self.genes, self.dtype = genes, narrowest(genes.total)
        self.times = np.array(genes.times, self.dtype)
        self.present = _bits(genes.holders.any(axis=0))  # [group, taxon]
        # depth[x, y - self.skipped, gene], for x < y: how many clusters hold both x and y.
        self.skipped, rows = self._slice(block[1]).start, self._slice(block[-2]).stop
        holders = genes.holders
        self.depth = np.zeros(
            (rows, holders.shape[1] - self.skipped, holders.shape[2]),
            np.min_scalar_type(np.bitwise_count(holders).sum(axis=0, dtype=np.uint16).max()),
        )
        width = max(1, _WORDS_IN_CACHE // holders.shape[2])
        for x in range(rows):
            for y in range(max(x + 1, self.skipped), holders.shape[1], width):
                depths = self.depth[x, y - self.skipped : y - self.skipped + width]
                for word in holders:
                    depths += np.bitwise_count(word[x] & word[y : y + width])

    def triples(self, box: Box) -> Triples:
        """Of the three depths of a triple two are equal, and the third is that of the cherry."""
        a, b, c = box
        ab, ac, bc = self._depths(a, b)[:, :, None], self._depths(a, c)[:, None], self._depths(b, c)
        sets = np.empty((3, len(self.times), *map(len, box)), np.uint64)
        ab_c, ac_b, bc_a = sets
        step = max(1, 8 * _WORDS_IN_CACHE // bc.size)
        for i in range(0, len(a), step):
            rows = slice(i, i + step)
            ac_b[:, rows] = _bits(ab[rows] != ac[rows])  # so far with ab|c among them
            bc_a[:, rows] = _bits(ab[rows] != bc)
        np.bitwise_and(ac_b, bc_a, out=ab_c)
        sets[1:] ^= ab_c
        if not self.genes.are_complete:
            sets &= self._holding(box)
        return sets

    def triple_counts(self, piece: Box) -> Table:
        counts = np.zeros((4, *map(len, piece)), self.dtype)
        for column, sets in zip(counts, self.triples(piece), strict=False):
            column += self._sizes(sets, slice(None))
        return self._with_unresolved(counts, piece)

    def quartet_counts(self, piece: Box, abd: Triples, acd: Triples) -> Table:
        abc, bcd = self.triples(_without(3, piece)), self.triples(_without(0, piece))
        # Give each an axis for the taxon that it lacks.
        ab_c, ac_b, bc_a = abc[:, :, :, :, :, None]
        ab_d, ad_b, bd_a = abd[:, :, :, :, None]
        ac_d, ad_c, cd_a = acd[:, :, :, None]
        bc_d, bd_c, cd_b = bcd[:, :, None]
        resolutions = [(ab_c, ab_d, cd_a, cd_b), (ac_b, ac_d, bd_a, bd_c), (bc_a, bc_d, ad_b, ad_c)]
        two_suffice = self.genes.are_complete and self.genes.are_binary
        counts = np.zeros((4, *map(len, piece)), self.dtype)
        for g in self._groups(piece):
            for column, (p, q, r, s) in zip(counts, resolutions[: 3 - two_suffice], strict=False):
                sets = p[g] & q[g]
                sets |= r[g] & s[g]
                column += self._sizes(sets, g)
        if two_suffice:
            counts[2] = self.genes.total - counts[0] - counts[1]
        return self._with_unresolved(counts, piece)

    def _with_unresolved(self, counts: Table, piece: Box) -> Table:
        if self.genes.are_binary:
            return counts
        if self.genes.are_complete:
            counts[3] = self.genes.total
        else:
            for g in self._groups(piece):
                counts[3] += self._sizes(self._holding(piece, g), g)
        counts[3] -= counts[0] + counts[1] + counts[2]
        return counts

    def _holding(self, box: Box, groups: slice = slice(None)) -> Words:
        """The genes that have all the taxa of each cell."""
        sets = self.present[groups, self._slice(box[0])]
        for place, r in enumerate(box[1:], 1):
            further = self.present[groups, *[None] * place, self._slice(r)]
            sets = sets[..., None] & further
        return sets

    def _sizes(self, sets: Words, groups: slice) -> Table:
        sizes = np.bitwise_count(sets)
        if max(self.genes.times[groups]) > 1:
            sizes = sizes * self.times[groups].reshape(-1, *[1] * (sets.ndim - 1))
        summed: Table = sizes.sum(axis=0, dtype=self.dtype) if len(sizes) > 1 else sizes[0]
        return summed

    def _groups(self, piece: Box) -> list[slice]:
        step = max(1, _WORDS_IN_CACHE // cells(piece))
        return [slice(start, start + step) for start in range(0, len(self.times), step)]

    def _depths(self, lower: range, upper: range) -> NDArray[np.unsignedinteger]:
        start = self._slice(upper).start - self.skipped
        return self.depth[self._slice(lower), start : start + len(upper)]

    def _slice(self, taxa: range) -> slice:
        start = int(self.genes.places.searchsorted(taxa.start))
        return slice(start, start + len(taxa))


def _bits(holds: NDArray[np.bool_]) -> Words:
    """From [..., gene] to [group, ...]."""
    words = np.packbits(holds.ravel()).view(np.uint64).reshape(*holds.shape[:-1], -1)
    return words.transpose(-1, *range(holds.ndim - 1))


def _without(place: int, box: tuple[Item, ...]) -> tuple[Item, ...]:
    return box[:place] + box[place + 1 :]
