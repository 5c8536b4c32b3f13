"""The quartets with one taxon from each of four groups, counted on the genes without listing them.

It is enough to know how many taxa of each group lie in each cluster of a gene. That costs O(N) for
each gene, where the quartets may be O(N^4). `docs/proofs/counting.md` derives the formula.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wqtheory.inference.packed_genes import PackedGenes, Words

Groups = Sequence[Sequence[int]]
Integers = NDArray[np.int64]

_CELLS_AT_A_TIME = 1 << 23


def counts_around(genes: PackedGenes, questions: Sequence[Groups]) -> list[list[int]]:
    """For each A, B, C, D: the genes' quartets AB|CD, AC|BD and AD|BC, and the unresolved ones.

    Three groups ask for AB|C, AC|B and BC|A, which are the quartets with the root as D.
    """
    words, taxa, _ = genes.holders.shape
    masks = [_masks(groups, taxa) for groups in questions]
    totals = np.zeros((len(questions), 4), object)
    step = 64 * max(1, _CELLS_AT_A_TIME // (64 * taxa * 64 * words))
    for start in range(0, 64 * len(genes.times), step):
        clusters = _Clusters(genes.holders[:, :, start : start + step])
        times = np.repeat(genes.times[start // 64 : (start + step) // 64], 64)
        for total, groups in zip(totals, masks, strict=True):
            total += clusters.counts(groups, times)
    found: list[list[int]] = totals.tolist()
    return found


class _Clusters:
    """Working state: the clusters of some genes as masks of taxa, each with its parent."""

    def __init__(self, holders: Words) -> None:
        as_bytes = np.ascontiguousarray(holders.T).view(np.uint8)
        holds = np.unpackbits(as_bytes, axis=2, bitorder="little")  # [gene, taxon, cluster]
        members = _packed(holds.transpose(0, 2, 1))  # [gene, cluster, word]
        self.gene, cluster = members.any(axis=2).nonzero()
        self.members = np.ascontiguousarray(members[self.gene, cluster].T)
        self.whole = np.ascontiguousarray(np.bitwise_or.reduce(members, axis=1).T)
        # Clusters go from small to large, so a parent is the next one to hold some member.
        later = holds[self.gene, holds.argmax(axis=1)[self.gene, cluster]]
        later &= np.tri(holds.shape[2], k=-1, dtype=np.uint8).T[cluster]
        steps_up = later.argmax(axis=1) - cluster
        self.parent = np.arange(len(cluster)) + np.maximum(steps_up, 0)
        self.below_root = steps_up > 0

    def counts(self, groups: Words, times: Integers) -> list[int]:
        # A cluster adds nothing unless its parent has a taxon of A or B, and most have none.
        is_near = (self.members & (groups[0] | groups[1])[:, None]).any(axis=0)
        chosen = np.flatnonzero(is_near.take(self.parent))
        renumbered = np.empty_like(self.parent)
        renumbered[chosen] = np.arange(len(chosen))
        parent = renumbered.take(self.parent.take(chosen))
        gene = self.gene.take(chosen)
        inside = _sizes(self.members.take(chosen, axis=1), groups)
        whole = _sizes(self.whole, groups)
        if len(groups) == 3:  # the root is on every gene, and in no cluster
            inside, whole = (
                np.vstack([x, np.full_like(x[0], k)]) for k, x in enumerate([inside, whole])
            )
        outside = whole.take(gene, axis=1) - inside
        weight = times.take(gene) * self.below_root.take(chosen)
        resolved = []
        for a, b, c, d in [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)]:
            ab, cd = inside[a] * inside[b], inside[c] * inside[d]
            ab_outside, cd_outside = outside[a] * outside[b], outside[c] * outside[d]
            in_children = np.bincount(parent, ab * (weight > 0), len(chosen)).astype(np.int64)
            with_ab_below = ab * (cd_outside - cd_outside.take(parent))
            with_only_cd_below = cd * (ab_outside - (ab_outside + in_children).take(parent) + ab)
            resolved.append(int(weight @ (with_ab_below + with_only_cd_below)))
        return [*resolved, int(times @ whole.prod(axis=0)) - sum(resolved)]


def _masks(groups: Groups, taxa: int) -> Words:
    holds = np.zeros((len(groups), taxa), np.uint8)
    for row, group in zip(holds, groups, strict=True):
        row[list(group)] = 1
    return _packed(holds)


def _packed(holds: NDArray[np.uint8]) -> Words:
    """The last axis as words."""
    padded = np.zeros((*holds.shape[:-1], -(-holds.shape[-1] // 64) * 64), np.uint8)
    padded[..., : holds.shape[-1]] = holds
    return np.packbits(padded.ravel()).view(np.uint64).reshape(*holds.shape[:-1], -1)


def _sizes(members: Words, groups: Words) -> Integers:
    """[group, cluster]: how many taxa they share."""
    shared = np.bitwise_count(members & groups[:, :, None])
    sizes: Integers = shared.sum(axis=1, dtype=np.uint16).astype(np.int64)
    return sizes
