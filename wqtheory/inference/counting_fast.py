"""The NumPy twin of `paper/counting.py`, for one batch of genes: one bit for each gene.

However a tree is rooted, it displays ab|cd exactly when it displays both ab|c and ab|d, or both
cd|a and cd|b. So the genes that display a quartet follow from those that display each triple.
"""

from collections.abc import Callable, Sequence
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wqtheory.values import QuartetCounts, TripleCounts
from wqtheory.values.counts import counts_from_table, narrowest
from wqtheory.values.subsets import rows_of, subset_blocks
from wqtheory.values.tree_base import TreeBase, masked_edges

GeneSets: TypeAlias = NDArray[np.uint64]  # a row of words for each set of genes

_WORDS_IN_CACHE = 1 << 14


def count_quartet_batch(
    genes: Sequence[TreeBase], progress: Callable[[float], object] | None = None
) -> QuartetCounts:
    """O(N^3 n + N^4 n / 64) for N taxa and n genes."""
    taxa = taxa_of(genes)
    n = len(taxa)
    # Of the three taxa in sorted order, x is the genes with 12|3, y with 13|2, z with 23|1.
    x, y, z, held = _triple_sets(genes, taxa)
    complete = all(len(gene.taxa) == n for gene in genes)
    table = np.empty((comb(n, 4), 4), narrowest(len(genes)))

    def both(
        first: GeneSets, i: NDArray[np.intp], second: GeneSets, j: NDArray[np.intp]
    ) -> GeneSets:
        sets = first.take(i, axis=0)
        sets &= second.take(j, axis=0)
        return sets

    for rows, (a, b, c, d) in subset_blocks(n, 4, _WORDS_IN_CACHE // x.shape[1] + 4096):
        abc, abd, acd, bcd = (rows_of(t, n) for t in [(a, b, c), (a, b, d), (a, c, d), (b, c, d)])
        ab_cd = _sizes(both(x, abc, x, abd) | both(z, acd, z, bcd))
        ac_bd = _sizes(both(y, abc, x, acd) | both(z, abd, y, bcd))
        ad_bc = _sizes(both(y, abd, y, acd) | both(z, abc, x, bcd))
        holding = len(genes) if complete else _sizes(both(held, abc, held, bcd))
        table[rows] = np.column_stack([ab_cd, ac_bd, ad_bc, holding - ab_cd - ac_bd - ad_bc])
        if progress:
            progress(len(genes) * len(a) / len(table))
    return counts_from_table(QuartetCounts, taxa, table)


def count_triple_batch(
    genes: Sequence[TreeBase], progress: Callable[[float], object] | None = None
) -> TripleCounts:
    """O(N^3 n) for N taxa and n genes."""
    taxa = taxa_of(genes)
    ab_c, ac_b, bc_a, holding = map(_sizes, _triple_sets(genes, taxa))
    table = np.column_stack([ab_c, ac_b, bc_a, holding - ab_c - ac_b - bc_a])
    if progress:
        progress(len(genes))
    return counts_from_table(TripleCounts, taxa, table.astype(narrowest(len(genes))))


def taxa_of(genes: Sequence[TreeBase]) -> tuple[str, ...]:
    return tuple(sorted(set[str]().union(*{gene.taxa for gene in genes})))


def _triple_sets(genes: Sequence[TreeBase], taxa: tuple[str, ...]) -> GeneSets:
    """For each a < b < c, the genes with ab|c, with ac|b, with bc|a, and with all three taxa."""
    n = len(taxa)
    depth = _meeting_depths(genes, taxa)
    sets = np.empty((4, comb(n, 3), depth.shape[2] // 64), np.uint64)
    present = _packed(depth[range(n), range(n)] > 0)
    for rows, (a, b, c) in subset_blocks(n, 3, 512):
        ab, ac, bc = depth[a, b], depth[a, c], depth[b, c]
        sets[:, rows] = present[a] & present[b] & present[c]
        sets[0, rows] &= _packed(ab > ac)
        sets[1, rows] &= _packed(ac > ab)
        sets[2, rows] &= _packed(bc > ab)
    return sets


def _meeting_depths(genes: Sequence[TreeBase], taxa: tuple[str, ...]) -> NDArray[np.integer]:
    """[a, b, gene]: how many clusters of the gene hold both a and b, counting the whole tree."""
    n, index = len(taxa), {taxon: i for i, taxon in enumerate(taxa)}
    depth = np.zeros((-(-len(genes) // 64) * 64, n, n), np.min_scalar_type(n + 1))
    for layer, gene in zip(depth, genes, strict=False):
        size = len(gene.taxa)
        clusters = [mask for mask, _ in masked_edges(gene) if mask & (mask - 1)]
        packed = b"".join([mask.to_bytes((size + 7) // 8, "little") for mask in clusters])
        holds = np.unpackbits(np.frombuffer(packed, np.uint8), bitorder="little")
        inside = holds.reshape(len(clusters), (size + 7) // 8 * 8)[:, :size].astype(np.float32)
        shared = inside.T @ inside + 1
        if size == n:
            layer[:] = shared
        else:
            places = np.array([index[taxon] for taxon in gene.taxa])
            layer[places[:, None], places] = shared
    return np.ascontiguousarray(depth.transpose(1, 2, 0))


def _packed(bits: NDArray[np.bool_]) -> GeneSets:
    return np.packbits(bits.ravel()).view(np.uint64).reshape(len(bits), -1)


def _sizes(sets: GeneSets) -> NDArray[np.uint32]:
    sizes: NDArray[np.uint32] = np.einsum("ij->i", np.bitwise_count(sets), dtype=np.uint32)
    return sizes
