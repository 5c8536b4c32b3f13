"""The twin of `paper/dominant.py` and the sums after it. On whole counts it agrees to the bit."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, partial
from math import comb

import numpy as np
from attrs import evolve, frozen

from wqtheory.errors import LimitError, WqtheoryError
from wqtheory.inference.block_sums import BITS, WHOLE_BITS, BlockSums, Digits, Rules, Ties
from wqtheory.inference.blocks import Block, all_sets
from wqtheory.inference.packed_genes import PackedGenes
from wqtheory.inference.tally import Tally
from wqtheory.inference.weights import Floats, row_weights
from wqtheory.inference.work import Work, block_by_block
from wqtheory.paper.checks import warn_of_unseen_sets
from wqtheory.paper.ties import require_seed
from wqtheory.values import DistanceMatrix, QuartetCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import require_counts
from wqtheory.values.memory import in_gib, matrix_bytes

__all__ = ["Floats", "Ties", "Weighed", "dominant_distances", "row_weights", "weighed"]

_BYTES_OF_A_TIE = 64  # while the ties are sorted


def dominant_distances(
    counts: QuartetCounts, *, conventions: ConventionsLike = "paper", seed: int = 0
) -> DistanceMatrix:
    """The distances that WQDC gives to the distance method. N taxa cost O(N^4).

    This is step 2 of Algorithm 5.2, and then step 1 of Algorithm 5.1.

    >>> dominant_distances(QuartetCounts("abcd", [(1, 4, 1)]))["a", "b"]  # 2 + log 2
    2.693...
    """
    require_counts(counts, QuartetCounts)
    return weighed(Tally(counts.taxa, 4, counts, None), conventions, seed, Work()).distances


@frozen(eq=False, repr=False)
class Weighed:
    """What one pass over the sets finds."""

    taxa: tuple[str, ...]
    size: int
    digits: list[Digits]  # for each level: [untied or tied, x, y], for x < y
    ties: Ties  # in the order of the table, if they were to be kept
    unseen: list[int]  # for each taxon, its sets on no gene
    first_unseen: tuple[int, ...]

    @cached_property
    def sums(self) -> Floats:
        """For each pair: the weights of the quartets that part it, or the triples that join it."""
        return self._rounded([untied + tied for untied, tied in self.digits])

    @cached_property
    def untied(self) -> Floats:
        return self._rounded([untied for untied, _ in self.digits])

    @cached_property
    def distances(self) -> DistanceMatrix:
        """Theorem 4.2; or Theorem 3.1, with a height of 1 more than the greatest sum."""
        sums = self.sums
        distances = 2 + sums if self.size == 4 else 2 * (sums.max() + 1 - sums)
        np.fill_diagonal(distances, 0)
        return DistanceMatrix(self.taxa, distances.tolist())

    def warn_of_unseen(self, conventions: ConventionsLike) -> None:
        if self.first_unseen:
            n, example = len(self.taxa), [self.taxa[i] for i in self.first_unseen]
            each = comb(n - 1, self.size - 1)
            unplaced = {x for x, sets in zip(self.taxa, self.unseen, strict=True) if sets == each}
            unseen = sum(self.unseen) // self.size
            warn_of_unseen_sets(unseen, comb(n, self.size), example, conventions, unplaced)

    def _rounded(self, digits: list[Digits]) -> Floats:
        """Python divides whole numbers of any size with one rounding, as `math.fsum` adds."""
        whole = np.zeros((len(self.taxa),) * 2, object)
        for level in digits:
            whole = (whole << BITS) + level.astype(object)
        upper = (whole / (1 << max(0, BITS * len(digits) - WHOLE_BITS))).astype(np.float64)
        return upper + upper.T


def weighed(
    tally: Tally,
    conventions: ConventionsLike,
    seed: int,
    work: Work,
    *,
    keep_ties: bool = False,
    weighted: bool = True,
) -> Weighed:
    """Count what is still to be counted, and weigh every set. The result holds no table."""
    require_seed(seed)
    n = len(tally.taxa)
    rules = Rules(
        conventions=as_conventions(conventions), seed=seed, keep_ties=keep_ties, weighted=weighted
    )
    digits: defaultdict[int, Digits] = defaultdict(lambda: np.zeros((2, n, n), np.int64))
    unseen, first_unseen, first_refused = np.zeros(n, np.int64), [], []
    ties, number_of_ties = list[Ties](), 0
    for found in _weighed_blocks(tally, rules, work):
        for (is_tied, level, i, j), sums in found.sums.items():
            x, y = found.block[i], found.block[j]
            cells = digits[level][int(is_tied), x.start : x.stop, y.start : y.stop]
            cells += sums.reshape(cells.shape)
        unseen += found.unseen
        first_unseen += found.first_unseen
        first_refused += found.first_refused
        ties += found.ties
        number_of_ties += sum(len(part.weights) for part in found.ties)
        if (needed := _BYTES_OF_A_TIE * number_of_ties) > work.max_memory:
            raise LimitError(
                f"at least {number_of_ties:,} sets of taxa are tied, and keeping them needs at "
                f"least {in_gib(needed)}; use more genes or fewer taxa, or raise the limit with "
                "--max-memory (max_memory= in Python)"
            )
    if first_refused:
        raise WqtheoryError(min(first_refused)[1])
    return Weighed(
        tally.taxa,
        tally.size,
        [digits[level] for level in range(len(digits))],
        _in_order(ties, tally.size),
        unseen.tolist(),
        min(first_unseen, default=()),
    )


def _weighed_blocks(tally: Tally, rules: Rules, work: Work) -> Iterable[BlockSums]:
    whole = all_sets(len(tally.taxa), tally.size)
    task = partial(_weighed_block, evolve(tally, genes=None), rules)
    if tally.genes is not None:
        taken = tally.memory + matrix_bytes(len(tally.taxa))
        return block_by_block(task, tally.genes, whole, work, taken=taken)
    return [task(None, whole)] if all(whole) else []


def _weighed_block(rest: Tally, rules: Rules, genes: PackedGenes | None, block: Block) -> BlockSums:
    sums = BlockSums(block, rest.taxa, rules)
    for sets, counts in evolve(rest, genes=genes).counts_in(block):
        sums.add(sets, counts)
    return sums.finished()


def _in_order(parts: list[Ties], size: int) -> Ties:
    sets = np.concatenate([np.empty((0, size), np.uint16), *(part.sets for part in parts)])
    columns = np.concatenate([np.empty((0, 2), np.uint8), *(part.columns for part in parts)])
    weights = np.concatenate([np.empty(0), *(part.weights for part in parts)])
    order = np.argsort(sets @ (1 << 16 * np.arange(size, dtype=np.uint64)[::-1]))
    return Ties(sets[order], columns[order], weights[order])
