"""The counts of a block, from sets of genes with one bit for each gene.

However a tree is rooted, it displays ab|cd exactly when it displays both ab|c and ab|d, or both
cd|a and cd|b. So the genes that display a quartet follow from those that display each triple.
`docs/proofs/counting.md` has the proofs.

A set of genes is an array [group, ..., word]: two words hold the bits of one group of 128 genes.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.inference.blocks import Block, Sets, is_small, pieces, sets_of
from wqtheory.inference.packed_genes import PackedGenes, Words
from wqtheory.values.counts import Table, narrowest
from wqtheory.values.memory import keep_freed_memory
from wqtheory.values.subsets import Indices

Triples: TypeAlias = Words  # [resolution, group, ..., word]: the genes with xy|z, xz|y and yz|x

_BYTES_IN_CACHE = 1 << 18


def counts_in(genes: PackedGenes, block: Block) -> Iterator[tuple[Sets, Table]]:
    """The sets of the block, some at a time, with their counts as [column, ...]."""
    keep_freed_memory()
    counter = _Counter(genes, block)
    if is_small(block, len(genes.times)):
        yield (sets := sets_of(block)), counter.counts_one_by_one(sets)
    elif len(block) == 3:
        yield from ((sets, counter.counts_one_by_one(sets)) for sets, _ in pieces(block))
    else:
        store = _Store(counter, block)
        yield from ((sets, store.counts(sets, pairs)) for sets, pairs in pieces(block))


class _Counter:
    """Working state for one block: how deep in each gene each two of its taxa meet."""

    def __init__(self, genes: PackedGenes, block: Block) -> None:
        self.genes, self.dtype = genes, narrowest(genes.total)
        n, holders = block[-1].stop, genes.holders
        self.present = np.zeros((len(genes.times), genes.places[-1] + 1, 2), np.uint64)
        self.present[:, genes.places] = _bits(np.bitwise_or.reduce(holders) != 0)
        x, y = _pairs(combinations(block, 2), n)
        self.number = np.empty((n, n), np.int32)  # of each pair that the block has
        self.number[x, y] = np.arange(len(x))
        # The depth of a pair is the number of the gene's clusters that hold both of its taxa.
        # depths[k] has, for each pair, the set of the genes on which its binary digit k is 1.
        height = int(np.bitwise_count(holders).sum(axis=0, dtype=np.uint16).max(initial=1))
        self.depths = np.empty((height.bit_length(), len(genes.times), len(x), 2), np.uint64)
        x, y = genes.places.searchsorted(x), genes.places.searchsorted(y)
        for part in _slices(len(x), holders.shape[2]):
            depth = np.zeros((len(x[part]), holders.shape[2]), np.min_scalar_type(height))
            for rows in _slices(len(depth), 8 * holders.shape[2]):
                for word in holders:
                    both = word.take(x[part][rows], axis=0)
                    both &= word.take(y[part][rows], axis=0)
                    depth[rows] += np.bitwise_count(both)
            for k, digits in enumerate(self.depths):
                digits[:, part] = _bits(depth & (1 << k) != 0)

    def triples(self, x: Indices, y: Indices, z: Indices) -> Triples:
        """Of the three depths of a triple two are equal, and the third is that of its cherry."""
        pairs = [self.number[pair].astype(np.intp) for pair in [(x, y), (x, z), (y, z)]]
        sets = np.empty((3, len(self.genes.times), len(z), 2), np.uint64)
        xy_z, xz_y, yz_x = sets
        for part in _slices(len(z), self.depths[:, :, 0].nbytes):
            xy, xz, yz = (self.depths.take(pair[part], axis=2) for pair in pairs)
            # Where xy differs from one of the others. So far, both sets include that of xy|z.
            xz_y[:, part] = np.bitwise_or.reduce(np.bitwise_xor(xy, xz, out=xz))
            yz_x[:, part] = np.bitwise_or.reduce(np.bitwise_xor(xy, yz, out=yz))
        np.bitwise_and(xz_y, yz_x, out=xy_z)
        sets[1:] ^= xy_z
        if not self.genes.are_complete:
            sets &= self.holding([x, y, z])
        return sets

    def holding(self, sets: Sets) -> Words:
        """The genes that have all of these taxa."""
        first, *others = (self.present.take(taxa, axis=1) for taxa in sets)
        for genes in others:
            first = first & genes
        return first

    def counts_one_by_one(self, sets: Sets) -> Table:
        """With no triple shared between sets."""
        taxa = [column.ravel() for column in sets]
        triples = [self.triples(*three) for three in combinations(taxa, 3)]
        displaying = list(triples[0])
        if len(sets) == 4:
            (ab_c, ac_b, bc_a), (ab_d, ad_b, bd_a), (ac_d, ad_c, cd_a), (bc_d, bd_c, cd_b) = triples
            displaying = [
                ab_c & ab_d | cd_a & cd_b,
                ac_b & ac_d | bd_a & bd_c,
                bc_a & bc_d | ad_b & ad_c,
            ]
        if self.holding_is_needed:
            displaying.append(self.holding(taxa))
        counts = np.zeros((4, len(taxa[-1])), self.dtype)
        for column, genes in zip(counts, displaying, strict=False):
            column[:] = self.summed(np.bitwise_count(genes))
        return self.with_unresolved(counts).reshape(4, *sets[-1].shape)

    @property
    def holding_is_needed(self) -> bool:
        return not (self.genes.are_binary or self.genes.are_complete)

    def with_unresolved(self, counts: Table) -> Table:
        """If `holding_is_needed`, the last column has the genes that hold each set."""
        if not self.genes.are_binary:
            holding = counts[3] if self.holding_is_needed else self.genes.total
            counts[3] = holding - counts[0] - counts[1] - counts[2]
        return counts

    def summed(self, sizes: NDArray[np.uint8]) -> Table:
        """From the bits that are set in each word to the number of genes. `sizes` is used up."""
        in_group: Table = sizes.view(np.uint16)[..., 0]
        in_group *= 257  # which adds the two bytes, in the upper one
        in_group >>= 8
        if max(self.genes.times) > 1:
            times = np.array(self.genes.times, self.dtype)
            in_group = in_group * times.reshape(-1, *[1] * (in_group.ndim - 1))
        total: Table = np.add.reduce(in_group, dtype=self.dtype)
        return total


class _Store:
    """Working state: the triples of a block that start with an a. Each serves many sets."""

    def __init__(self, counter: _Counter, block: Block) -> None:
        self.counter, self.first, n = counter, block[0], block[-1].stop
        # The pairs c, d come first, so that those of a piece are a slice.
        c, d = sets_of(block[2:])
        self.number = np.full((n, n), -1, np.int32)
        self.number[c, d] = np.arange(len(c))
        y, z = _pairs([block[1:3], block[1::2]], n)
        is_new = self.number[y, z] < 0
        y, z = np.concatenate([c, y[is_new]]), np.concatenate([d, z[is_new]])
        self.number[y, z] = np.arange(len(y))
        self.triples = np.empty((3, len(counter.genes.times), len(block[0]), len(y), 2), np.uint64)
        rows = np.arange(self.triples[:, :, :, 0, 0].size).reshape(3, -1, len(block[0]), 1)
        self.row_starts = rows * len(y)  # in the flattened array
        for row, a in enumerate(block[0]):
            for part in slice(0, len(c)), slice(len(c), len(y)):  # each is in increasing order
                above = slice(part.start + y[part].searchsorted(a + 1), part.stop)
                self.triples[:, :, row, above] = counter.triples(np.array([a]), y[above], z[above])

    def counts(self, piece: Sets, pairs: slice) -> Table:
        counter, (a, b, c, d) = self.counter, piece
        rows = slice(a[0, 0] - self.first.start, a[-1, 0] - self.first.start + 1)
        if rows.start == 0:  # the next pieces differ from this one only in a
            self._move_on(int(b[0, 0]), c[0], d[0], pairs)
        # The triples a, b, x, where x is still to be chosen as the c or the d of each pair.
        a_b_x = self.triples.reshape(-1, 2).take(self.row_starts[:, :, rows] + self.b_x, axis=0)
        ab_c, ac_b, bc_a = ab_d, ad_b, bd_a = a_b_x
        (ac_d, ad_c, cd_a), (bc_d, bd_c, cd_b) = (
            self.triples[:, :, rows, pairs],
            self.bcd[:, :, None],
        )
        counts = np.zeros((4, len(a), c.size), counter.dtype)
        with np.errstate():
            np.setbufsize(512)  # NumPy would first copy every row that is shorter than this
            counts[0] = self._either(ab_c, ab_d, cd_a, cd_b)
            counts[1] = self._either(ac_b, bd_a, ac_d, bd_c, crosswise=True)
            if counter.genes.are_complete and counter.genes.are_binary:
                counts[2] = counter.genes.total - counts[0] - counts[1]
            else:
                counts[2] = self._either(bc_a, ad_b, bc_d, ad_c, crosswise=True)
            if counter.holding_is_needed:
                counts[3] = self._holding(a)
        return counter.with_unresolved(counts)

    def _either(self, abc: Words, abd: Words, r: Words, s: Words, crosswise: bool = False) -> Table:
        """The sizes of abc & abd | r & s, or of abc & r | abd & s. Most of the time goes here."""
        sizes = np.empty(r.shape if r.size > s.size else s.shape, np.uint8)
        for groups in _slices(len(sizes), 8 * sizes[0].size):
            p, q = abc[groups].take(self.x_of_c, axis=2), abd[groups].take(self.x_of_d, axis=2)
            if crosswise:
                p &= r[groups]
                q &= s[groups]
            else:
                p &= q
                np.bitwise_and(r[groups], s[groups], out=q)
            p |= q
            np.bitwise_count(p, out=sizes[groups])
            del p, q  # so that the next ones take the same place in the cache
        return self.counter.summed(sizes)

    def _holding(self, a: Indices) -> Table:
        with_a, with_bcd = self.counter.present.take(a, axis=1), self.holding_bcd[:, None]
        sizes = np.empty(np.broadcast_shapes(with_a.shape, with_bcd.shape), np.uint8)
        for groups in _slices(len(sizes), 8 * sizes[0].size):
            holding = with_a[groups].repeat(len(self.x_of_c), axis=2)
            holding &= with_bcd[groups]
            np.bitwise_count(holding, out=sizes[groups])
        return self.counter.summed(sizes)

    def _move_on(self, b: int, c: Indices, d: Indices, pairs: slice) -> None:
        is_x = np.zeros(len(self.number), np.bool_)
        is_x[c] = is_x[d] = True
        places = is_x.cumsum() - 1
        self.b_x, self.x_of_c, self.x_of_d = self.number[b, is_x], places.take(c), places.take(d)
        if b in self.first:
            self.bcd = self.triples[:, :, b - self.first.start, pairs]
        else:
            self.bcd = self.counter.triples(np.array([b]), c, d)
        if self.counter.holding_is_needed:
            self.holding_bcd = self.counter.holding([np.array([b]), c, d])


def _pairs(ranges: Iterable[Sequence[range]], n: int) -> Sets:
    """Each x < y from one of these pairs of ranges, once, in increasing order."""
    wanted = np.zeros((n, n), np.bool_)
    for x, y in ranges:
        wanted[x.start : x.stop, y.start : y.stop] = True
    return (wanted & (np.arange(n)[:, None] < np.arange(n))).nonzero()


def _slices(items: int, bytes_of_each: int) -> list[slice]:
    step = max(1, _BYTES_IN_CACHE // bytes_of_each)
    return [slice(start, start + step) for start in range(0, items, step)]


def _bits(holds: NDArray[np.bool_]) -> Words:
    """From [item, gene] to [group, item, word]."""
    return np.packbits(holds.ravel()).view(np.uint64).reshape(len(holds), -1, 2).transpose(1, 0, 2)
