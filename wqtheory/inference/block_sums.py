"""Step 2 of Algorithm 5.2 on one block: each weight goes into the sums for its pairs of taxa.

A weight is a float, and a sum of weights has to be exact, whatever the blocks and their order.
So it is cut into whole numbers of 42 bits, of which the 2^21 sets with a given pair fit an int64.
"""

from functools import cached_property
from hashlib import blake2b
from itertools import combinations
from typing import TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError
from wqtheory.inference.blocks import Block, Sets
from wqtheory.inference.weights import Floats, weights_by_thirds, weights_of
from wqtheory.paper.dominant import weight_on
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import Table
from wqtheory.values.subsets import Indices

Digits: TypeAlias = NDArray[np.int64]  # [level, ...]: in units of 2^(WHOLE_BITS - (level + 1) BITS)
Flags: TypeAlias = NDArray[np.bool_]

BITS, WHOLE_BITS = 42, 10  # the logarithm of a float is below 2^10


@frozen(eq=False, repr=False)
class Ties:
    """The sets on which exactly two resolutions have the greatest count."""

    sets: NDArray[np.uint16]  # [tie]: the numbers of its taxa
    columns: NDArray[np.uint8]  # [tie]: the seed's column of the count table, and the other one
    weights: Floats


@frozen(kw_only=True, eq=False, repr=False)
class Rules:
    """How to weigh. Unless `weighted`, every dominant resolution has the weight 1."""

    conventions: Conventions
    seed: int
    keep_ties: bool
    weighted: bool


class BlockSums:
    """Working state: what the pieces of a block have come to so far."""

    def __init__(self, block: Block, taxa: tuple[str, ...], rules: Rules) -> None:
        self.block, self.taxa, self.rules = block, taxa, rules
        # For the tied sets or the others, a level of digits and two places: a flat matrix of sums.
        self.sums: dict[tuple[bool, int, int, int], Digits] = {}
        self.ties: list[Ties] = []
        self.unseen = np.zeros(len(taxa), np.int64)  # for each taxon, its sets on no gene
        self.first_unseen: list[tuple[int, ...]] = []
        self.first_refused: list[tuple[tuple[int, ...], str]] = []
        self.known: dict[int, tuple[Floats, Digits]] = {}

    def add(self, piece: Sets, counts: Table) -> None:
        p, q, r, _ = counts
        most = np.maximum(np.maximum(p, q), r)
        self._note_unseen(piece, most, counts[3])
        if most.max() == 0:
            return
        wins = counts[:3] == most
        winners = wins.view(np.uint8).sum(axis=0, dtype=np.uint8)
        digits, weights, keys = self._weights(piece, counts, most)
        self._add(piece, digits, wins, winners == 1, is_tied=False)
        if len(tied := np.flatnonzero(winners == 2)):
            tied_weights = weights.take(tied if keys is None else keys.take(tied))
            losers = wins.reshape(3, -1).take(tied, axis=1).argmin(axis=0)
            self._break_ties(_sets_at(piece, tied), losers, tied_weights)

    def _add(
        self, sets: Sets, digits: Digits, wins: Flags, counted: Flags | bool, is_tied: bool
    ) -> None:
        """A quartet adds to the pairs that are not its cherries, and a triple to its cherry."""
        adds = (wins if len(sets) == 3 else ~wins) & counted
        for column, pairs in enumerate(_CHERRIES[len(sets)]):
            added = digits * adds[column]
            for i, j in pairs:
                x, y = self.block[i], self.block[j]
                cells = sets[i] * len(y) - (x.start * len(y) + y.start) + sets[j]
                # The sets of a whole row, or of a whole column, may have the same pair.
                same = [k for k, size in enumerate(cells.shape, 1) if size < added.shape[k]]
                for level, values in enumerate(added.sum(tuple(same)) if same else added):
                    if (sums := self.sums.get(key := (is_tied, level, i, j))) is None:
                        sums = self.sums[key] = np.zeros(len(x) * len(y), np.int64)
                    np.add.at(sums, cells.ravel(), values.ravel())

    def finished(self) -> "BlockSums":
        """Without what need not be sent back."""
        self.known = {}
        self.first_unseen = sorted(self.first_unseen)[:1]
        self.first_refused = sorted(self.first_refused)[:1]
        return self

    def _weights(
        self, piece: Sets, counts: Table, most: Table
    ) -> tuple[Digits, Floats, Indices | None]:
        """The digits of each cell; and the weights, with each cell's key if they are a list."""
        rules, (p, q, r, unresolved) = self.rules.conventions, counts
        if counts.dtype.kind == "u" and self.rules.weighted and rules.unanimous != "refuse":
            # If all the sets have one number of genes, and they are many, weights are looked up.
            shared = unresolved if rules.unresolved == "thirds" else 0
            genes = np.add(p, q, dtype=np.int32 if counts.itemsize <= 2 else np.int64) + r + shared
            if 8 * (n := int(genes.max())) < genes.size and genes.min() == n:
                if n not in self.known:
                    self.known = {n: (listed := weights_by_thirds(n, rules), _digits(listed))}
                keys = np.multiply(most, 3, dtype=np.intp) + shared
                return self.known[n][1].take(keys, axis=1), self.known[n][0], keys
        weights = weights_of(counts, len(piece), rules)
        if not np.isfinite(weights.max()):
            self._by_definition(piece, counts, weights)
        weights = weights if self.rules.weighted else np.sign(weights)
        return _digits(weights), weights, None

    def _by_definition(self, piece: Sets, counts: Table, weights: Floats) -> None:
        """Put right the weights that are not finite, or note the first that has no value."""
        open_cells = ~np.isfinite(weights)
        weights[open_cells] = 0
        cells = np.flatnonzero(open_cells)
        sets, rows = np.transpose(_sets_at(piece, cells)), counts.reshape(4, -1).T[cells]
        for cell, taxa, row in zip(cells, map(tuple, sets.tolist()), rows.tolist(), strict=True):
            try:
                weight = weight_on(tuple(self.taxa[x] for x in taxa), row, self.rules.conventions)
            except WqtheoryError as error:
                self.first_refused.append((taxa, str(error)))
                return
            weights.flat[cell] = weight

    def _break_ties(self, sets: Sets, losers: Indices, weights: Floats) -> None:
        """`paper.ties.choose`, for many sets at once."""
        subjects = np.array(str(self.rules.seed).encode(), object)
        for taxa in sets:
            subjects = subjects + self._names.take(taxa)
        draws = bytes([blake2b(subject, digest_size=8).digest()[-1] for subject in subjects])
        options = np.array([(1, 2), (0, 2), (0, 1)], np.uint8)
        chosen = options[losers, np.frombuffer(draws, np.uint8) % 2]
        self._add(sets, _digits(weights), chosen == np.arange(3)[:, None], True, is_tied=True)
        if self.rules.keep_ties:
            columns = np.column_stack([chosen, 3 - losers - chosen]).astype(np.uint8)
            self.ties.append(Ties(np.column_stack(sets).astype(np.uint16), columns, weights))

    @cached_property
    def _names(self) -> NDArray[np.object_]:
        return np.array([b"\0" + x.encode(errors="surrogatepass") for x in self.taxa], object)

    def _note_unseen(self, piece: Sets, most: Table, unresolved: Table) -> None:
        if most.min() > 0:
            return
        unseen = most == 0
        if self.rules.conventions.unresolved == "thirds":
            unseen &= unresolved == 0
        if unseen.any():
            first = _sets_at(piece, unseen.argmax(keepdims=True).ravel())
            self.first_unseen.append(tuple(int(taxa[0]) for taxa in first))
            for taxa in piece:
                same = tuple(k for k, size in enumerate(taxa.shape) if size < unseen.shape[k])
                np.add.at(self.unseen, taxa.ravel(), unseen.sum(same).ravel())


# By the size of a set, and for each column of the count table: the places that form a cherry.
_CHERRIES = {
    4: [[(0, 1), (2, 3)], [(0, 2), (1, 3)], [(0, 3), (1, 2)]],
    3: [[pair] for pair in combinations(range(3), 2)],
}


def _digits(weights: Floats) -> Digits:
    digits, rest = np.empty((2, *weights.shape), np.int64), weights * 2.0 ** (BITS - WHOLE_BITS)
    for level in digits:
        level[...] = whole = np.floor(rest)
        rest -= whole
        rest *= 2.0**BITS
    if rest.max() > 0:  # only weights below a millionth have more digits
        return np.concatenate([digits, _digits(rest * 2.0 ** (WHOLE_BITS - BITS))])
    return digits


def _sets_at(piece: Sets, cells: Indices) -> Sets:
    if piece[0].ndim == 1:
        return [taxa.take(cells) for taxa in piece]
    rows, columns = np.divmod(cells, piece[-1].size)
    return [taxa.take(columns if taxa.shape[1] > 1 else rows, mode="clip") for taxa in piece]
