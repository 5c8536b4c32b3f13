"""Small problems are always decided, and rightly, also where the candidate is a poor guide."""

import random
from functools import partial
from itertools import combinations, product
from math import inf, log

import numpy as np
import pytest
from attrs import evolve
from hypothesis import assume, given
from hypothesis import strategies as st

import wqtheory as wq
from tests.plain.brute_force import every_output, gap, local_optima
from tests.plain.implementation import Plain
from tests.plain.measure import answer
from tests.planted import matrices_of
from tests.support import allow_warnings, trees_of
from wqtheory import oracle
from wqtheory.inference import collapse_to_species
from wqtheory.oracle.checking.stages import Case
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.every_run import row_choices
from wqtheory.oracle.search.level import Level
from wqtheory.oracle.search.matrices import only_matrix
from wqtheory.oracle.search.subtrees import TooManySubtrees, possible_optima
from wqtheory.oracle.search.target import Scale, Target, checked_lengths
from wqtheory.strategies import rooted_gene_trees
from wqtheory.study import simulate_gene_trees

pytestmark = allow_warnings

STAGE_OF = {"nj": "neighbor_joining", "upgma": "upgma", "bme": "balanced_minimum_evolution"}


def matrix_with_like_taxa(rng):
    kind = {x: rng.randrange(4) for x in "abcdef"}
    between = {frozenset(pair): rng.randint(1, 9) for pair in product(range(4), repeat=2)}
    return wq.DistanceMatrix.from_function(
        kind, lambda x, y: between[frozenset([kind[x], kind[y]])]
    )


def rounded(tree):
    return frozenset((edge, round(x, 7)) for edge, x in tree.edges.items() if abs(x) > 1e-9)


@pytest.mark.parametrize("method", STAGE_OF)
@pytest.mark.parametrize("seed", range(12))
def test_the_search_can_list_every_output(method, seed):
    distances = matrix_with_like_taxa(random.Random(seed))
    scale = Scale(6, rooted=method == "upgma", rescaled=False)
    level = Level(only_matrix(distances), method, scale, (), 1e-9, Effort(inf))
    listed = {rounded(step.tree) for step in level.runs(Target(scale, lists_all=True))}
    assert listed == set(map(rounded, every_output(Case(STAGE_OF[method], distances), 3000)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_no_local_optimum_is_dropped_however_the_ties_fall(seed):
    rng, taxa = random.Random(seed), "abcdef"
    rows = {four: (*rng.sample(range(1, 30), 3), 0) for four in combinations(taxa, 4)}
    rows |= {four: (*rng.sample([9, 9, 0], 3), 0) for four in rng.sample(sorted(rows), 4)}
    matrices = matrices_of(wq.QuartetCounts(taxa, rows))
    target = Target(Scale(6, rooted=False, rescaled=True))
    kept = possible_optima(matrices.box(matrices.starting_with(())), target, 1e-9, Effort(inf))
    optima = {
        frozenset(sum(1 << taxa.index(x) for x in side) for side in tree if 1 < len(side) < 5)
        for choice in product([0.0, 1.0], repeat=4)
        for tree in local_optima(taxa, matrices.box(np.array(choice)).centre)
    }
    assert optima <= set(map(frozenset, kept))
    assert len(kept) < 105  # of all binary trees on six taxa
    for choice in product([0.0, 1.0], repeat=4):  # now with one length to meet
        distances = wq.DistanceMatrix(taxa, matrices.box(np.array(choice)).centre)
        lengths = checked_lengths(wq.balanced_minimum_evolution(distances), target.scale)
        edge = rng.choice(sorted(lengths))
        length = lengths[edge] / target.scale.factor(edge)
        bounded = evolve(target, bounds={edge: (length, length)}, needed=(edge,))
        kept = possible_optima(matrices.box(matrices.starting_with(())), bounded, 1e-9, Effort(inf))
        assert set(lengths) in map(set, kept)


def near_miss(data, outputs):
    """A legal tree with a length from another run, or a nudged one."""
    tree, other = (data.draw(st.sampled_from(outputs)) for _ in range(2))
    edge = data.draw(st.sampled_from(list(tree.edges)))
    nudge = data.draw(st.sampled_from([0, 0, 5e-7, -3e-6, 0.02]))
    return type(tree)(tree.taxa, {**tree.edges, edge: other.edges.get(edge, 0) + nudge})


def without_rounding_errors(tree):
    return type(tree)(tree.taxa, {e: round(x, 11) for e, x in tree.edges.items()})


@pytest.mark.slow
@pytest.mark.parametrize("on_species", [False, True])
@pytest.mark.parametrize("method", ["nj", "bme"])
@given(st.data(), rooted_gene_trees(min_taxa=5, max_taxa=6, max_genes=12))
def test_the_recursion_accepts_exactly_what_some_run_gives(method, on_species, data, genes):
    threshold = data.draw(st.sampled_from([0, 0.3, inf]))
    outputs = every_output(
        Case("recursive_wqdc", genes, {"threshold": min(threshold, 99)}), 60, method
    )
    species = None
    if on_species:
        taxa = data.draw(st.permutations(outputs[0].taxa))
        cut = data.draw(st.sampled_from([2, 3]))
        species = {"X": taxa[:cut], "Y": taxa[cut:4]}
        outputs = [
            collapse_to_species(without_rounding_errors(tree).contract_zero_edges(), species)
            for tree in outputs
        ]
    candidate = near_miss(data, outputs)
    options = {"method": method, "species": species, "seed": 7}
    verdict = (
        oracle.verify_wqdc(genes, candidate, **options)
        if threshold == inf
        else oracle.verify_recursive_wqdc(genes, candidate, threshold=threshold, **options)
    )
    is_legal = min(gap(candidate, legal) for legal in outputs) <= 1e-6
    assert verdict.status == ("accepted" if is_legal else "rejected")
    assert not is_legal or min(gap(verdict.run.output, legal) for legal in outputs) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("species", [{"X": ["a", "b", "c"]}, {"X": ["a", "d"]}])
@pytest.mark.parametrize("seed", range(12))
def test_options_at_several_levels_of_the_recursion(species, seed):
    """Few genes, so that many tables have ties. One map hides an edge; the other scatters X."""
    model = wq.parse_rooted_tree("(((a:1,b:1):0.1,c:1):1,((d:1,e:1):0.1,f:1):0.1);")
    genes = tuple(simulate_gene_trees(model, genes=7, seed=seed))
    case = Case("recursive_wqdc", genes, {"threshold": 0})
    runs = every_output(case, 3000, "bme")
    faulty = Plain("recursive_wqdc/shortest-edge", "bme")
    mistake = wq.parse_tree(answer(faulty, case), lengths="float")
    *outputs, other = (
        collapse_to_species(without_rounding_errors(tree).contract_zero_edges(), species)
        for tree in [*runs, mistake]
    )
    counts = wq.count_quartets(genes)
    for candidate in [*list(dict.fromkeys(outputs))[-4:], other]:
        verdict = oracle.verify_recursive_wqdc(
            counts, candidate, threshold=0, method="bme", species=species
        )
        is_legal = min(gap(candidate, legal) for legal in outputs) <= 1e-6
        assert verdict.status == ("accepted" if is_legal else "rejected")
        assert not is_legal or gap(verdict.run.output, candidate) <= 1e-6


_rows = st.lists(st.tuples(*[st.integers(-3, 3)] * 2), min_size=1, max_size=4, unique=True)


@given(st.lists(_rows, min_size=1, max_size=4), st.data())
def test_every_way_to_add_up_to_a_goal_is_found(rows, data):
    tables = [np.array(table, dtype=float) for table in rows]
    sums = {
        picks: sum(table[pick] for table, pick in zip(tables, picks, strict=True))
        for picks in product(*(range(len(table)) for table in tables))
    }
    goal = sums[data.draw(st.sampled_from(sorted(sums)))] + data.draw(st.sampled_from([0, 1]))
    expected = {picks for picks, total in sums.items() if (total == goal).all()}
    assert set(row_choices(tables, goal, 1e-6, Effort(inf))) == expected


@pytest.mark.slow
@given(st.data(), rooted_gene_trees(min_taxa=5, max_taxa=5, max_genes=12))
def test_a_division_at_an_edge_shorter_than_the_tolerance(data, genes):
    """The tolerance is set about the longest edge, so a star may or may not be near enough."""
    outputs = every_output(Case("recursive_wqdc", genes, {"threshold": 0}))
    star = wq.Tree(outputs[0].taxa, {e: 1 for e in outputs[0].edges if e.is_trivial})
    nearest = min(gap(star, legal) for legal in outputs)
    assume(nearest > 1e-3)
    factor, status = data.draw(st.sampled_from([(0.999, "rejected"), (1.001, "accepted")]))
    verdict = oracle.verify_recursive_wqdc(genes, star, threshold=0, tolerance=factor * nearest)
    assert verdict.status == status


@pytest.mark.slow
def test_a_local_search_on_twelve_taxa_with_a_large_polytomy():
    """The ten taxa of the polytomy have 34 million binary trees, all of them local optima."""
    genes = [wq.parse_tree("((a,b),c,d,e,f,g,h,i,j,k,l);")] * 3
    tree = wq.wqdc(genes)
    ((edge, length),) = tree.internal_lengths.items()
    wrong = wq.Tree(tree.taxa, {**tree.edges, edge: length + 1e-5})
    assert oracle.verify_wqdc(genes, tree, method="bme")
    assert oracle.verify_wqdc(genes, wrong, method="bme").status == "rejected"


@pytest.mark.slow
def test_a_local_search_in_the_recursion_on_ten_taxa():
    species = wq.parse_rooted_tree(
        "((((a:1,b:1):2,c:1):1,(d:1,e:1):1):1,((f:1,g:1):1,(h:1,(i:1,j:1):1):1):1);"
    )
    counts = wq.count_quartets(simulate_gene_trees(species, genes=200, seed=1))
    tree = wq.recursive_wqdc(counts, threshold=0, method=wq.balanced_minimum_evolution)
    edge = wq.Split("ab", "cdefghij")
    wrong = wq.Tree(tree.taxa, {**tree.edges, edge: tree.edges[edge] + 0.02})
    verdict = oracle.verify_recursive_wqdc(counts, wrong, threshold=0, method="bme")
    assert verdict.status == "rejected"


def test_like_taxa_on_both_sides_of_an_edge_that_is_already_fixed():
    rows = ["0121122", "1012111", "2101122", "1210111", "1111011", "2121102", "2121120"]
    distances = wq.DistanceMatrix("abcdefg", [list(map(int, row)) for row in rows])
    scale = Scale(7, rooted=False, rescaled=False)
    level = Level(only_matrix(distances), "nj", scale, (), 1e-9, Effort(inf))
    listed = {rounded(step.tree) for step in level.runs(Target(scale, lists_all=True))}
    assert listed == set(map(rounded, every_output(Case("neighbor_joining", distances), 20_000)))


@pytest.mark.parametrize("seed", range(4))
def test_rounding_does_not_decide_where_a_species_stands(seed):
    """With some seeds, the edge to b,f is 0 in exact arithmetic and 3e-17 in floats."""
    genes = trees_of("((b,(c,a),(d,g),e),f);", "(e,g,b,(a,d),c,f);")
    species = {"X": ["a", "b", "f"]}
    tree = collapse_to_species(wq.wqdc(genes, seed=seed), species)
    assert all(oracle.verify_wqdc(genes, tree, species=species, seed=s) for s in range(4))


@pytest.mark.parametrize("method", ["nj", "bme"])
@pytest.mark.parametrize("shown", ["((a,b):0,c,(d,e):{});", "(a,b,c,(d,e):{});"])
def test_an_edge_of_length_0_meets_the_threshold_0(method, shown):
    """M's tree is a star. With a and b as one taxon, ab,c|d,e has one gene of two: log(4/3)."""
    genes = trees_of("((b,e),c,d);", "((c,a),d,e);", "((d,b),e,a);", "((e,c),a,b);", "((a,d),b,c);")
    verify = partial(oracle.verify_recursive_wqdc, genes, method=method)
    assert verify(shown.format(log(4 / 3)), threshold=0)
    assert verify(shown.format(0.3), threshold=0).status == "rejected"
    assert verify(shown.format(log(4 / 3)), threshold=0.1).status == "rejected"


def test_many_ties_in_a_composite_table(monkeypatch):
    """No count is tied, but 56 sums are, once a and b are one taxon. The search has to end."""
    monkeypatch.setattr("wqtheory.oracle.search.recursion.EFFORT", 500)
    genes = trees_of(
        "((((((((a,c),d),e),f),g),h),i),j);",
        "((((((((c,d),e),f),g),h),i),j),b);",
        *["((a,b),c,d,e,f,g,h,i,j);"] * 3,
    )
    tree = wq.recursive_wqdc(genes, threshold=1, seed=1)
    assert oracle.verify_recursive_wqdc(genes, tree, threshold=1, seed=1)
    monkeypatch.setattr("wqtheory.oracle.verdicts.problem.PROPOSING_EFFORT", 0)
    assert oracle.verify_recursive_wqdc(genes, tree, threshold=1).status == "undecided"


def test_ties_are_fixed_first_where_too_many_subtrees_remain(monkeypatch):
    genes = trees_of(
        "(a,b,c,d,e,f);", "((a,b),c,d);", "((a,c),b,d);", "((c,d),e,f);", "((c,e),d,f);"
    )
    matrices = matrices_of(wq.count_quartets(genes))
    scale = Scale(6, rooted=False, rescaled=True)
    target = Target(scale, lists_all=True)
    monkeypatch.setattr("wqtheory.oracle.search.subtrees.MOST_SUBTREES", 200)
    with pytest.raises(TooManySubtrees):
        possible_optima(matrices.box(matrices.starting_with(())), target, 1e-9, Effort(inf))
    level = Level(matrices, "bme", scale, (), 1e-9, Effort(inf))
    expected = every_output(Case("wqdc", tuple(genes)), 3000, "bme")
    assert {rounded(step.tree) for step in level.runs(target)} == set(map(rounded, expected))
