"""Each verdict as an assertion, for pytest."""

from collections.abc import Callable
from functools import wraps

from wqtheory.oracle.verdict import Output, Verdict
from wqtheory.oracle.verdicts import algorithms, counts, distances, metrizations, weights
from wqtheory.oracle.verdicts.candidates import Arguments


def _asserting(
    verify: Callable[Arguments, Verdict[Output]],
) -> Callable[Arguments, Verdict[Output]]:
    @wraps(verify)
    def assertion(*arguments: Arguments.args, **options: Arguments.kwargs) -> Verdict[Output]:
        __tracebackhide__ = True  # pytest shows the caller's line
        verdict = verify(*arguments, **options)
        if not verdict:
            raise AssertionError(str(verdict))
        return verdict

    assertion.__name__ = assertion.__qualname__ = verify.__name__.replace("verify", "assert")
    assertion.__doc__ = f"`{verify.__name__}`, raising `AssertionError` unless it accepts."
    return assertion


assert_quartet_counts = _asserting(counts.verify_quartet_counts)
assert_triple_counts = _asserting(counts.verify_triple_counts)
assert_quartet_weights = _asserting(weights.verify_quartet_weights)
assert_triple_weights = _asserting(weights.verify_triple_weights)
assert_composite_counts = _asserting(counts.verify_composite_counts)
assert_quartet_distances = _asserting(distances.verify_quartet_distances)
assert_triple_distances = _asserting(distances.verify_triple_distances)
assert_quartet_metrization = _asserting(metrizations.verify_quartet_metrization)
assert_triple_metrization = _asserting(metrizations.verify_triple_metrization)
assert_quartet_rescaling = _asserting(metrizations.verify_quartet_rescaling)
assert_triple_rescaling = _asserting(metrizations.verify_triple_rescaling)
assert_neighbor_joining = _asserting(algorithms.verify_neighbor_joining)
assert_upgma = _asserting(algorithms.verify_upgma)
assert_balanced_minimum_evolution = _asserting(algorithms.verify_balanced_minimum_evolution)
assert_wqds = _asserting(algorithms.verify_wqds)
assert_wrtds = _asserting(algorithms.verify_wrtds)
assert_wqdc = _asserting(algorithms.verify_wqdc)
assert_wrtdc = _asserting(algorithms.verify_wrtdc)
assert_recursive_wqdc = _asserting(algorithms.verify_recursive_wqdc)
