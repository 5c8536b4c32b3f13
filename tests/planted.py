"""Legal runs with random ties, made with `wqtheory.paper` alone, for the oracle to find."""

import wqtheory as wq
from wqtheory.inference.tally import Tally
from wqtheory.oracle.search.matrices import legal_matrices


def matrices_of(counts):
    size = 4 if isinstance(counts, wq.QuartetCounts) else 3
    return legal_matrices(Tally(counts.taxa, size, counts, None), wq.Conventions(), seed=0)
