"""The oracle judges another program's result, the *candidate*.

The paper leaves ties open, so one input can have several right outputs. A *legal run* is a run of
the paper's algorithm with some choice at each tie, and a candidate is accepted if a legal run gives
it. A *stage* is one step of an algorithm, or a whole one.

`verify_STAGE(input, candidate)` returns a `Verdict`, and `assert_STAGE` raises unless it accepts.
`check` tries a whole implementation on many inputs.
"""

from wqtheory.oracle.checking.report import Report
from wqtheory.oracle.checking.run import check
from wqtheory.oracle.verdict import LegalRun, RunStep, Verdict
from wqtheory.oracle.verdicts.algorithms import (
    verify_balanced_minimum_evolution,
    verify_neighbor_joining,
    verify_recursive_wqdc,
    verify_upgma,
    verify_wqdc,
    verify_wqds,
    verify_wrtdc,
    verify_wrtds,
)
from wqtheory.oracle.verdicts.assertions import (
    assert_balanced_minimum_evolution,
    assert_composite_counts,
    assert_neighbor_joining,
    assert_quartet_counts,
    assert_quartet_distances,
    assert_quartet_metrization,
    assert_quartet_rescaling,
    assert_quartet_weights,
    assert_recursive_wqdc,
    assert_triple_counts,
    assert_triple_distances,
    assert_triple_metrization,
    assert_triple_rescaling,
    assert_triple_weights,
    assert_upgma,
    assert_wqdc,
    assert_wqds,
    assert_wrtdc,
    assert_wrtds,
)
from wqtheory.oracle.verdicts.counts import (
    verify_composite_counts,
    verify_quartet_counts,
    verify_triple_counts,
)
from wqtheory.oracle.verdicts.distances import verify_quartet_distances, verify_triple_distances
from wqtheory.oracle.verdicts.metrizations import (
    verify_quartet_metrization,
    verify_quartet_rescaling,
    verify_triple_metrization,
    verify_triple_rescaling,
)
from wqtheory.oracle.verdicts.weights import verify_quartet_weights, verify_triple_weights

__all__ = [
    "LegalRun",
    "Report",
    "RunStep",
    "Verdict",
    "assert_balanced_minimum_evolution",
    "assert_composite_counts",
    "assert_neighbor_joining",
    "assert_quartet_counts",
    "assert_quartet_distances",
    "assert_quartet_metrization",
    "assert_quartet_rescaling",
    "assert_quartet_weights",
    "assert_recursive_wqdc",
    "assert_triple_counts",
    "assert_triple_distances",
    "assert_triple_metrization",
    "assert_triple_rescaling",
    "assert_triple_weights",
    "assert_upgma",
    "assert_wqdc",
    "assert_wqds",
    "assert_wrtdc",
    "assert_wrtds",
    "check",
    "verify_balanced_minimum_evolution",
    "verify_composite_counts",
    "verify_neighbor_joining",
    "verify_quartet_counts",
    "verify_quartet_distances",
    "verify_quartet_metrization",
    "verify_quartet_rescaling",
    "verify_quartet_weights",
    "verify_recursive_wqdc",
    "verify_triple_counts",
    "verify_triple_distances",
    "verify_triple_metrization",
    "verify_triple_rescaling",
    "verify_triple_weights",
    "verify_upgma",
    "verify_wqdc",
    "verify_wqds",
    "verify_wrtdc",
    "verify_wrtds",
]
