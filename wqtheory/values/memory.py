"""How much memory a table of counts takes, and how much it may."""

from math import comb

BATCH_SIZE = 1024
MAX_MEMORY = 8 << 30


def memory_needed(taxa: int, size: int) -> int:
    """Bytes at the peak: three tables of 32-bit counts, and one batch's bit sets and depths."""
    return 48 * comb(taxa, size) + BATCH_SIZE * (comb(taxa, 3) // 2 + 4 * taxa**2)
