"""The quartets with one taxon from each of four groups, counted on the genes without listing them.

It is enough to know how many taxa of each group lie in each cluster of a gene. That costs O(N) for
each gene, where the quartets may be O(N^4). `docs/proofs/counting.md` derives the formula.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wqtheory.inference.packed_genes import GROUP, PackedGenes, Words

Groups = Sequence[Sequence[int]]
Integers = NDArray[np.int64]

_CELLS_AT_A_TIME = 1 << 23


def counts_around(genes: PackedGenes, questions: Sequence[Groups]) -> list[list[int]]:
    """For each A, B, C, D: the genes' quartets AB|CD, AC|BD and AD|BC, and the unresolved ones.

    Three groups ask for AB|C, AC|B and BC|A, which are the quartets with the root as D.
    """
    words, taxa, _ = genes.holders.shape
    questions = list(map(_smaller_end_first, questions))
    masks = [_masks(groups, taxa) for groups in questions]
    totals = np.zeros((len(questions), 4), object)
    step = GROUP * max(1, _CELLS_AT_A_TIME // (GROUP * taxa * 64 * words))
    for start in range(0, GROUP * len(genes.times), step):
        times = np.repeat(genes.times[start // GROUP : (start + step) // GROUP], GROUP)
        clusters = _Clusters(genes.holders[:, :, start : start + step], times)
        for total, groups, mask in zip(totals, questions, masks, strict=True):
            total += clusters.counts(mask, [*groups[0], *groups[1]])
    found: list[list[int]] = totals.tolist()
    return found


class _Clusters:
    """Working state: the clusters of some genes, in one list, with their members and parents."""

    def __init__(self, holders: Words, times: Integers) -> None:
        self.holders, self.times = np.ascontiguousarray(holders.transpose(1, 2, 0)), times
        self.absent = np.where(np.bitwise_or.reduce(holders)[:, :, None], 0, ~np.uint64(0))
        holds = _unpacked(self.holders).transpose(1, 0, 2)  # [gene, taxon, cluster]
        genes, _, self.each = holds.shape
        members = np.ascontiguousarray(holds.transpose(0, 2, 1))
        self.members = np.ascontiguousarray(_packed(members).reshape(genes * self.each, -1).T)
        self.whole = np.bitwise_or.reduce(self.members.reshape(-1, genes, self.each), axis=2)
        # Clusters go from small to large, so a parent is the next one to hold some member. The
        # whole gene has none, nor has a place that is not used: they point past the list.
        later = holds[np.arange(genes)[:, None], members.argmax(axis=2)]
        later &= ~np.tri(self.each, dtype=np.bool_)
        parent = later.argmax(axis=2)
        is_child = (parent > 0) & self.members.any(axis=0).reshape(parent.shape)
        first = self.each * np.arange(genes)[:, None]
        self.parent = np.where(is_child, first + parent, parent.size).ravel()

    def counts(self, groups: Words, near: list[int]) -> list[int]:
        """`near` are the taxa of the first two groups."""
        is_node = np.append(self._parting(near), False)
        is_child = is_node.take(self.parent)
        chosen = np.flatnonzero(is_node[:-1] | is_child)
        renumbered = np.empty(len(is_node), np.intp)
        renumbered[chosen] = np.arange(len(chosen))
        nodes, children = (
            np.flatnonzero(is_node.take(chosen)),
            np.flatnonzero(is_child.take(chosen)),
        )
        parent = renumbered.take(self.parent.take(chosen.take(children)))
        inside, whole = (
            _sizes(self.members.take(chosen, axis=1), groups),
            _sizes(self.whole, groups),
        )
        if len(groups) == 3:  # the root is on every gene, and in no cluster
            inside, whole = np.vstack([inside, 0 * inside[0]]), np.vstack([whole, 0 * whole[0] + 1])
        gene = chosen // self.each
        outside, times = whole.take(gene, axis=1) - inside, self.times.take(gene)
        resolved = []
        for a, b, c, d in [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)]:
            ab, cd = inside[a] * inside[b], inside[c] * inside[d]
            ab_outside, cd_outside = outside[a] * outside[b], outside[c] * outside[d]
            ab_in_children = np.zeros_like(ab)
            np.add.at(ab_in_children, parent, ab.take(children))
            # The paths to a and b part at a node, and c and d lie above it, or in one child.
            above = times * cd_outside * (ab - ab_in_children)
            parting = (ab_outside + ab).take(children) - (ab_outside + ab_in_children).take(parent)
            below = (times * cd).take(children) @ parting
            resolved.append(int(above.take(nodes).sum() + below))
        return [*resolved, int(self.times @ whole.prod(axis=0)) - sum(resolved)]

    def _parting(self, taxa: list[int]) -> NDArray[np.bool_]:
        """The nodes on the paths between these taxa. At any other, the formula gives 0."""
        holders = self.holders[taxa]
        with_all = np.bitwise_and.reduce(holders | self.absent[taxa])
        on_a_path = _unpacked(np.bitwise_or.reduce(holders) & ~with_all)
        on_a_path[np.arange(len(with_all)), _unpacked(with_all).argmax(axis=1)] = True
        return on_a_path.ravel()


def _smaller_end_first(groups: Groups) -> Groups:
    """C, D, A, B have the same three resolutions as A, B, C, D, and may be less work."""
    if len(groups) == 4 and len(groups[2]) + len(groups[3]) < len(groups[0]) + len(groups[1]):
        return [*groups[2:], *groups[:2]]
    return groups


def _masks(groups: Groups, taxa: int) -> Words:
    holds = np.zeros((len(groups), taxa), np.bool_)
    for row, group in zip(holds, groups, strict=True):
        row[list(group)] = True
    return _packed(holds)


def _unpacked(words: Words) -> NDArray[np.bool_]:
    bits = np.unpackbits(words.view(np.uint8).ravel(), bitorder="little")
    return bits.view(np.bool_).reshape(*words.shape[:-1], -1)


def _packed(holds: NDArray[np.bool_]) -> Words:
    """The last axis as words."""
    padded = np.zeros((*holds.shape[:-1], -(-holds.shape[-1] // 64) * 64), np.bool_)
    padded[..., : holds.shape[-1]] = holds
    return np.packbits(padded.ravel()).view(np.uint64).reshape(*holds.shape[:-1], -1)


def _sizes(members: Words, groups: Words) -> Integers:
    """[group, cluster]: how many taxa they share."""
    shared = np.bitwise_count(members & groups[:, :, None])
    sizes: Integers = shared.sum(axis=1, dtype=np.uint16).astype(np.int64)
    return sizes
