"""Gene trees as arrays of bits, with each different topology stored once where that saves room."""

from collections.abc import Mapping
from typing import Self, TypeAlias

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from wqtheory.inference.blocks import Block
from wqtheory.values.subsets import Indices
from wqtheory.values.tree_base import TreeBase, masked_edges

GROUP = 128  # genes

Words: TypeAlias = NDArray[np.uint64]
# A gene's taxa, the masks of its clusters from small to large, and whether it is binary.
Topology: TypeAlias = tuple[tuple[str, ...], bytes, bool]


def topology_of(gene: TreeBase, taxa: tuple[str, ...]) -> Topology:
    """`taxa` equals the gene's, and may be shared with other genes. Leaves are no clusters here."""
    width = (len(taxa) + 7) // 8
    clusters = [mask for mask, _ in masked_edges(gene) if mask & (mask - 1)]
    clusters.append((1 << len(taxa)) - 1)
    return taxa, b"".join([mask.to_bytes(width, "little") for mask in clusters]), gene.is_binary


@frozen(eq=False, repr=False)
class PackedGenes:
    """Genes in groups of 128, which are filled up with genes that have no taxa."""

    holders: Words  # [word, taxon, gene]: a bit for each cluster of the gene that holds the taxon
    places: Indices  # the numbers of those taxa
    times: tuple[int, ...]  # for each group, how often each of its genes counts
    total: int
    are_complete: bool
    are_binary: bool

    def on(self, block: Block) -> Self:
        """What a worker needs for this block."""
        kept = np.array(sorted(set[int]().union(*block)))
        if len(kept) == len(self.places):
            return self
        return evolve(
            self, holders=self.holders.take(self.places.searchsorted(kept), axis=1), places=kept
        )


def packed(genes: Mapping[Topology, int], taxa: tuple[str, ...]) -> PackedGenes:
    groups, n = _groups(genes), len(taxa)
    index = {taxon: i for i, taxon in enumerate(taxa)}
    words = -(-max(len(masks) // ((len(own) + 7) // 8) for own, masks, _ in genes) // 64)
    holders = np.zeros((words, n, len(groups), GROUP), np.uint64)
    for g, (_, group) in enumerate(groups):
        holds = np.zeros((len(group), n, 64 * words), np.uint8)
        for layer, (own, masks, _) in zip(holds, group, strict=True):
            rows = np.frombuffer(masks, np.uint8).reshape(-1, (len(own) + 7) // 8)
            places = slice(None) if len(own) == n else np.array([index[taxon] for taxon in own])
            layer[places, : len(rows)] = np.unpackbits(rows, 1, len(own), "little").T
        bits = np.packbits(holds.ravel(), bitorder="little").view(np.uint64)
        holders[:, :, g, : len(group)] = bits.reshape(-1, n, words).T
    return PackedGenes(
        holders.reshape(words, n, -1),
        np.arange(n),
        times=tuple(times for times, _ in groups),
        total=sum(genes.values()),
        are_complete=all(len(own) == n for own, _, _ in genes),
        are_binary=all(is_binary for _, _, is_binary in genes),
    )


def _groups(genes: Mapping[Topology, int]) -> list[tuple[int, list[Topology]]]:
    """A gene that came 13 times is stored once with those that count 8 times, 4 times and once.

    Each power of two starts a new group, so the rarer repeats are simply stored again and again.
    """

    def layers(lowest: int) -> dict[int, list[Topology]]:
        plain = [gene for gene, times in genes.items() for _ in range(times % (1 << lowest))]
        return {1: plain} | {
            1 << k: [gene for gene, times in repeated.items() if times >> k & 1]
            for k in range(lowest, digits)
        }

    def number_of_groups(lowest: int) -> int:
        plain = len(genes) - len(repeated) + sum(t % (1 << lowest) for t in repeated.values())
        return sum(-(-size // GROUP) for size in [plain, *with_digit[lowest:]])

    repeated = {gene: times for gene, times in genes.items() if times > 1}
    digits = max(genes.values()).bit_length()
    with_digit = [sum(times >> k & 1 for times in repeated.values()) for k in range(digits)]
    best = layers(min(range(digits, 0, -1), key=number_of_groups))
    return [
        (times, layer[start : start + GROUP])
        for times, layer in best.items()
        for start in range(0, len(layer), GROUP)
    ]
