"""The oracle against brute force: it accepts a tree exactly when some run gives it.

The runs come from the plain implementation, made to take every side of every tie.
"""

from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import wqtheory as wq
from tests.plain.brute_force import every_output, gap
from tests.planted import matrices_of
from tests.support import allow_warnings
from wqtheory.oracle.checking.stages import Case, Declaration
from wqtheory.strategies import distance_matrices, quartet_counts, rooted_gene_trees, triple_counts

pytestmark = allow_warnings


def cases_of(stage):
    if stage in ("neighbor_joining", "upgma"):
        return distance_matrices(max_taxa=6).map(lambda d: Case(stage, d))
    genes = rooted_gene_trees(min_taxa=5, max_taxa=5 if stage[0] == "r" else 6, max_genes=12)
    thresholds = st.sampled_from([0, 0.3, 1]).map(lambda x: {"threshold": x})
    return st.builds(Case, st.just(stage), genes, thresholds if stage[0] == "r" else st.just({}))


each_stage = pytest.mark.parametrize(
    "stage", ["neighbor_joining", "upgma", "wqdc", "wrtdc", "recursive_wqdc"]
)


@each_stage
@given(st.data())
def test_no_legal_run_is_rejected(stage, data):
    case = data.draw(cases_of(stage))
    outputs = every_output(case)
    for output in data.draw(st.lists(st.sampled_from(outputs), min_size=1, max_size=4)):
        verdict = case.verdict(output, Declaration(()))
        assert verdict.status == "accepted"
        assert gap(verdict.run.output, output) < 1.001e-6
        assert min(gap(verdict.run.output, legal) for legal in outputs) < 1e-9


@pytest.mark.slow
@each_stage
@given(st.data())
def test_a_tree_is_accepted_only_if_a_run_gives_it(stage, data):
    """Candidates are near misses: a legal tree with a length from another run, or a nudged one."""
    case = data.draw(cases_of(stage))
    outputs = every_output(case)
    tree, other = (data.draw(st.sampled_from(outputs)) for _ in range(2))
    edge = data.draw(st.sampled_from(list(tree.internal_lengths)))
    nudge = data.draw(st.sampled_from([0, 5e-7, -3e-6, 0.02]))
    candidate = type(tree)(tree.taxa, {**tree.edges, edge: other.edges.get(edge, 0) + nudge})
    is_legal = min(gap(candidate, legal) for legal in outputs) <= 1e-6
    assert case.verdict(candidate, Declaration(())).status == (
        "accepted" if is_legal else "rejected"
    )


@pytest.mark.slow
@each_stage
@given(st.data(), st.sampled_from([0.1, 0.5]))
def test_a_wide_tolerance_lets_short_edges_differ(stage, data, tolerance):
    """With a wide tolerance a tree of another shape can match: it must not be rejected."""
    case = data.draw(cases_of(stage))
    outputs = every_output(case)
    tree = data.draw(st.sampled_from(outputs))
    x, y = (data.draw(st.sampled_from(tree.taxa)) for _ in range(2))
    candidate = tree.rename({x: y, y: x})
    nearest = min(gap(candidate, legal) for legal in outputs)
    assume(abs(nearest - tolerance) > 1e-9)
    status = case.verdict(candidate, Declaration(()), tolerance).status
    assert status != ("rejected" if nearest < tolerance else "accepted")


@given(quartet_counts(max_taxa=5) | triple_counts(max_taxa=4), st.randoms(use_true_random=True))
def test_a_span_is_the_least_and_greatest_value_over_all_tie_choices(counts, rng):
    matrices = matrices_of(counts)
    u, v = (np.array([rng.uniform(-1, 1) for _ in counts.taxa]) for _ in range(2))
    values = []
    for choice in product([0.0, 1.0], repeat=len(matrices)):
        matrix = matrices.box(np.array(choice)).centre
        values.append(u @ matrix @ v)
    assert matrices.box(matrices.starting_with(())).span([(1, u, v)]) == pytest.approx(
        (min(values), max(values))
    )


@pytest.mark.parametrize("stage", ["neighbor_joining", "upgma"])
def test_runs_that_tell_like_taxa_apart(stage):
    """a, b and c are alike, and so are d and e, but it is unlike ones that are joined first."""
    kind = dict(zip("abcdef", "AAACCE", strict=True))
    between = {"AA": 7, "AC": 1, "AE": 5, "CC": 9, "CE": 8}
    case = Case(
        stage, wq.DistanceMatrix.from_function(kind, lambda x, y: between[kind[x] + kind[y]])
    )
    outputs = every_output(case, 400)
    assert len(outputs) > 1
    assert all(case.verdict(output, Declaration(())) for output in outputs)
