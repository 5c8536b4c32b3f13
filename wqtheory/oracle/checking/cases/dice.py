"""Random numbers that depend on the seed alone, so a seed gives the same cases everywhere."""

from collections.abc import Iterable, Sequence
from hashlib import shake_128
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from wqtheory.paper.ties import draw

Item = TypeVar("Item")


class Dice:
    """Working state: the high bits of Knuth's 64-bit linear congruential generator."""

    def __init__(self, seed: int, *subject: object) -> None:
        self.state = draw(seed, map(str, subject))

    def below(self, limit: int) -> int:
        self.state = (self.state * 6364136223846793005 + 1442695040888963407) % (1 << 64)
        return self.state * limit >> 64

    def between(self, least: int, most: int) -> int:
        return least + self.below(most - least + 1)

    def chance(self, probability: float) -> bool:
        return probability > 0 and self.below(1 << 30) < probability * (1 << 30)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        result = list(items)
        for i in range(len(result) - 1, 0, -1):
            j = self.below(i + 1)
            result[i], result[j] = result[j], result[i]
        return result

    def table(self, rows: int, columns: int, limit: int) -> NDArray[np.int64]:
        """Many numbers below `limit` at once."""
        stream = shake_128(self.below(1 << 64).to_bytes(8)).digest(4 * rows * columns)
        return np.frombuffer(stream, "<u4").astype(np.int64).reshape(rows, columns) % limit
