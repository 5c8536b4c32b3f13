"""How many bytes the large things take, and how many they may. `docs/performance.md` has limits."""

from math import comb

import numpy as np

MAX_MEMORY = 8 << 30


def memory_needed(taxa: int, size: int) -> int:
    """For tables of unknown counts that are added up: two of them and their sum."""
    return 3 * table_bytes(taxa, size, 1 << 16)


def table_bytes(taxa: int, size: int, largest: float) -> int:
    """A table with four counts, none over `largest`, for each set of `size` taxa."""
    return 4 * (2 if largest < 1 << 16 else 4 if largest < 1 << 32 else 8) * comb(taxa, size)


def recursion_bytes(taxa: int, genes: int) -> int:
    """A table and those of its two sides, which together have fewer rows.

    Merging taxa takes rows away, but multiplies counts: by most, if four groups share them evenly.
    """
    return 2 * max(
        table_bytes(taxa - merged, 4, genes * (1 + merged / 4) ** 4) for merged in range(taxa + 1)
    )


def matrix_bytes(taxa: int) -> int:
    """The distances, their exact sums, and the long whole numbers of the distance method."""
    return taxa**2 * (300 + taxa // 4)


def gene_bytes(taxa: int) -> int:
    """A gene that waits to be counted: as it was read, as it is packed, and its part of a block."""
    return 300 + 8 * taxa + 3 * 8 * taxa * -(-taxa // 64) + min(taxa, 32) ** 2


def scratch_bytes(taxa: int) -> int:
    """Room for a block that is not too narrow to be quick."""
    return min(16 << 20, 20 * taxa**4)


def keep_freed_memory() -> None:
    """glibc keeps freed memory up to twice the largest piece, under 32 MiB, that it has seen freed.

    Without this untouched piece, the working arrays of a loop are paged in anew each time round.
    """
    np.empty(30 << 20, np.uint8)


def in_gib(size: int) -> str:
    """Three digits, rounded up, so that the figure will do as a limit."""
    places = max(0, 3 - len(str(size * 10**9 >> 30)) + 9)
    return f"{-(-size * 10**places >> 30) / 10**places:,.{places}f} GiB"
