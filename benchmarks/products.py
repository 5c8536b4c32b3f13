"""Why the counting uses bit sets, and not products of matrices. `python benchmarks/products.py`

For a pair a, b, let X[c, gene] be 1 if the gene displays ab|c. Then X times its transpose counts,
for each c and d, the genes with both ab|c and ab|d. That is one of the two terms of one count. This
times it on one thread, beside all that wqtheory does to count a set.
"""

import os
import random
import time
from math import comb

os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import numpy as np

import wqtheory as wq

TAXA, GENES = 100, 1000


def nanoseconds(function, items):
    times = []
    for _ in range(5):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times) / items * 1e9


def random_gene(rng):
    parts = [f"t{i}" for i in range(TAXA)]
    while len(parts) > 1:
        parts.append(f"({parts.pop(rng.randrange(len(parts)))},{parts.pop()})")
    return wq.parse_tree(parts[0] + ";")


def products(displays):
    for _ in range(50):
        x = displays.astype(np.float32)
        x @ x.T


if __name__ == "__main__":
    for taxa in 50, 100, 250:
        displays = np.random.default_rng(0).random((taxa, GENES)) < 1 / 3
        each = nanoseconds(lambda x=displays: products(x), 50 * comb(taxa, 2))
        print(f"Products on {taxa} taxa: {each:.0f} ns for a term, and {6 * each:.0f} for all six")
    rng = random.Random(0)
    genes = [random_gene(rng) for _ in range(GENES)]
    each = nanoseconds(lambda: wq.count_quartets(genes), comb(TAXA, 4))
    print(f"Bit sets on {TAXA} taxa: {each:.0f} ns for all the counts of a set")
