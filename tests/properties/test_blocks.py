"""However the work is cut up or shared out, the results are those of `wqtheory.paper`."""

import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations, product
from math import fsum, log

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wqtheory as wq
from tests.properties.test_twins import conventions, outcome
from wqtheory import paper
from wqtheory.inference import blocks, gathering
from wqtheory.inference.dominant import row_weights, weighed
from wqtheory.inference.edge_frequencies import edge_frequencies
from wqtheory.inference.gathering import gathered, tally_of
from wqtheory.inference.work import Work
from wqtheory.paper.dominant import dominant_distances_by_definition, weight_on
from wqtheory.strategies import quartet_counts, rooted_trees

kinds = pytest.mark.parametrize("kind", [wq.Tree, wq.RootedTree])
few = settings(max_examples=settings().max_examples // 3)
NO_ROOM = Work(max_memory=1)  # for the narrowest blocks


@contextmanager
def cut_up(piece=3, pairs=2, batch=10**6):
    """Small inputs take the routes of large ones."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "FEW_SETS", 0)
        patch.setattr(blocks, "SETS_OF_A_PIECE", piece)
        patch.setattr(blocks, "PAIRS_AT_A_TIME", pairs)
        patch.setattr(gathering, "_SMALL_TABLE", -1)
        patch.setattr(gathering, "BATCH_SIZE", batch)
        yield


def random_genes(rng, kind, taxa, genes, missing=0.0, polytomies=0.0):
    def gene():
        parts = [f"t{i:03}" for i in range(taxa) if rng.random() >= missing] or ["t000"]
        while len(parts) > 1:
            rng.shuffle(parts)
            k = 2 + (rng.random() < polytomies)
            parts[:k] = [f"({','.join(parts[:k])})"]
        return (wq.parse_tree if kind is wq.Tree else wq.parse_rooted_tree)(parts[0] + ";")

    return [gene() for _ in range(genes)]


@st.composite
def samples(draw, kind, most_taxa=8):
    """Complete or not, binary or not, and with repeats or not: each has a route of its own."""
    rng = random.Random(draw(st.integers()))
    options = {x: rng.choice([0, 0.3]) for x in ("missing", "polytomies")}
    genes = random_genes(rng, kind, rng.randint(3, most_taxa), rng.randint(1, 6), **options)
    return genes, [rng.choice([1, 1, 2, 3, 300]) for _ in genes]


def repeated(genes, times):
    return [gene for gene, k in zip(genes, times, strict=True) for _ in range(k)]


def counts_by_definition(genes, times):
    count = paper.count_quartets if type(genes[0]) is wq.Tree else paper.count_triples
    parts = [count([gene]) for gene in genes]
    scaled = [type(c)(c.taxa, c.to_numpy() * k) for c, k in zip(parts, times, strict=True)]
    return sum(scaled[1:], scaled[0])


def distances_by_definition(counts, rules, seed):
    if isinstance(counts, wq.QuartetCounts):
        return dominant_distances_by_definition(counts, conventions=rules, seed=seed)
    triples = paper.dominant_triples(counts, conventions=rules, seed=seed)
    return wq.triple_distances(triples, taxa=counts.taxa)


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(1, 8)), min_size=3, max_size=4))
def test_a_block_has_each_increasing_choice_once(ends):
    ranges = [range(start, start + length) for start, length in ends]
    expected = [x for x in product(*ranges) if list(x) == sorted(set(x))]
    block = blocks.tightened(ranges)
    assert all(block) == bool(expected)
    if expected:
        assert blocks.number_of_sets(block) == len(expected)
        assert list(zip(*blocks.sets_of(block), strict=True)) == expected
        with cut_up():
            pieces = [np.broadcast_arrays(*sets) for sets, _ in blocks.pieces(block)]
        found = [x for piece in pieces for x in zip(*map(np.ravel, piece), strict=True)]
        assert sorted(found) == expected


@kinds
@few
@given(data=st.data(), batch=st.sampled_from([1, 10**6]), piece=st.sampled_from([3, 100]))
def test_counts(kind, data, batch, piece):
    genes, times = data.draw(samples(kind))
    expected = counts_by_definition(genes, times)
    with cut_up(piece, batch=batch):
        tally = tally_of(repeated(genes, times), kind, "paper", Work())
        assert tally.counts(NO_ROOM) == tally.counts(Work()) == expected
        rows = [row for part in tally.rows(NO_ROOM) for row in part.tolist()]
        assert rows == expected.to_numpy().tolist()


@kinds
@few
@given(data=st.data(), rules=conventions, seed=st.integers())
def test_distances_warnings_and_errors(kind, data, rules, seed):
    genes, times = data.draw(samples(kind))
    counts = counts_by_definition(genes, times)
    original = paper.wqdc if kind is wq.Tree else paper.wrtdc
    try:
        expected = distances_by_definition(counts, rules, seed)
    except wq.WqtheoryError as error:
        expected = str(error)
    with cut_up(), ThreadPoolExecutor(2) as pool:
        tally = tally_of(repeated(genes, times), kind, rules, Work())
        for source, work in [(tally, Work(executor=pool, max_memory=1)), (counts, Work())]:
            try:
                found = weighed(tally_of(source, kind, rules, work), rules, seed, work)
            except wq.WqtheoryError as error:
                found = str(error)
            assert getattr(found, "distances", found) == expected
            if not isinstance(found, str):
                warnings = outcome(original, counts, conventions=rules)[1]
                assert outcome(found.warn_of_unseen, rules)[1] == warnings


@pytest.mark.parametrize("polytomies", [0, 0.3])
@pytest.mark.parametrize("unanimous", ["half", "plus_one"])
def test_weights_that_are_looked_up(polytomies, unanimous):
    genes = random_genes(random.Random(1), wq.Tree, 9, 4, polytomies=polytomies)
    rules = wq.Conventions(unanimous=unanimous)
    found = weighed(tally_of(genes, wq.Tree, rules, Work()), rules, 5, Work())
    assert found.distances == distances_by_definition(paper.count_quartets(genes), rules, 5)


def test_weights_of_very_different_sizes_add_exactly():
    rows = [(2**48 - 1 - i, 2**48 - 2 - i, 2**48 - 2 - i) for i in range(10)] + [(2**48, 1, 0)] * 5
    counts = wq.QuartetCounts("abcdef", rows)
    assert wq.inference.dominant_distances(counts) == dominant_distances_by_definition(counts)
    tiny = wq.QuartetCounts("abcd", [(1 + Fraction(1, 10**200), 1, 1)])
    found = weighed(tally_of(tiny, wq.Tree, "paper", Work()), "paper", 0, Work())
    assert found.sums[0, 2] == pytest.approx(1e-200 / 3, rel=1e-15, abs=0)


def test_counts_whose_sums_overflow_a_float():
    counts = wq.QuartetCounts("abcd", [(8e307, 4e307, 4e307)])  # a half: log(4/3)
    assert wq.inference.dominant_distances(counts)["a", "c"] == pytest.approx(2 + log(4 / 3))


@given(quartet_counts(max_taxa=6), st.sampled_from([1, Fraction(7, 3)]))
def test_the_weight_of_each_row(counts, scale):
    counts = wq.QuartetCounts(counts.taxa, [[x * scale for x in row] for _, row in counts.items()])
    rules = wq.Conventions()
    expected = [weight_on(taxa, row, rules) if any(row) else 0 for taxa, row in counts.items()]
    assert row_weights(counts, rules).tolist() == expected


@few
@given(samples(wq.Tree), st.integers())
def test_the_ties_and_the_untied_sums(sample, seed):
    counts = counts_by_definition(*sample)
    with cut_up():
        tally = tally_of(repeated(*sample), wq.Tree, "paper", Work())
        found = weighed(tally, "paper", seed, Work(max_memory=10**4), keep_ties=True)
    tied = {taxa for taxa, row in counts.items() if row[:3].count(max(row[:3])) == 2}
    weights = paper.dominant_quartets(counts, seed=seed)
    listed = []
    for places, (column, _), weight in zip(
        found.ties.sets, found.ties.columns, found.ties.weights, strict=True
    ):
        a, *rest = taxa = tuple(counts.taxa[i] for i in places)
        assert weights[wq.Quartet(a, rest.pop(column), *rest)] == weight
        listed.append(taxa)
    assert listed == sorted(tied)
    for (i, x), (j, y) in combinations(enumerate(counts.taxa), 2):
        parts = (w for q, w in weights.items() if q.separates(x, y) and q.taxa not in tied)
        assert found.untied[i, j] == fsum(parts)


@kinds
@few
@given(data=st.data())
def test_a_table_on_some_of_the_taxa_adds_to_the_genes(kind, data):
    (genes, times), earlier = data.draw(samples(kind)), data.draw(samples(kind, 6))
    table = counts_by_definition(*earlier)
    size = 4 if kind is wq.Tree else 3
    with cut_up():
        tally = gathered(iter(repeated(genes, times)), size, Work(), "distances", [table])
        expected = table + counts_by_definition(genes, times)
        assert tally.counts(NO_ROOM) == expected
        tree = random_genes(random.Random(0), kind, 8, 1)[0].restrict(tally.taxa)
        assert list(edge_frequencies(tree, tally)) == list(edge_frequencies(tree, expected))


@kinds
@few
@given(data=st.data())
def test_the_frequencies_around_edges_follow_from_the_genes_alone(kind, data):
    genes, times = data.draw(samples(kind))
    counts = counts_by_definition(genes, times)
    shape = data.draw(rooted_trees(min_taxa=len(counts.taxa), max_taxa=len(counts.taxa)))
    tree = shape.rename(dict(zip(shape.taxa, counts.taxa, strict=True)))
    tree = tree.unroot() if kind is wq.Tree else tree
    with cut_up():
        tally = tally_of(repeated(genes, times), kind, "paper", Work())
    assert tally.table is None
    assert list(edge_frequencies(tree, tally)) == list(edge_frequencies(tree, counts))


@pytest.mark.slow
@kinds
@pytest.mark.parametrize("gaps", [0, 0.1])
def test_more_taxa_than_a_word_has_bits_and_more_genes_than_a_group(kind, gaps):
    rng = random.Random(2)
    *genes, tree = random_genes(rng, kind, 70, 140, missing=gaps, polytomies=gaps)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gathering, "_SMALL_TABLE", -1)
        tally = tally_of(genes, kind, "paper", Work())
    counts = tally.counts(Work(max_memory=40 << 20))
    some = rng.sample(counts.taxa, 6)
    expected = counts_by_definition([g.restrict({*some} & {*g.taxa}) for g in genes], [1] * 139)
    assert all(counts[taxa] == row for taxa, row in expected.items())
    assert list(edge_frequencies(tree, tally)) == list(edge_frequencies(tree, counts))


def test_a_block_whose_taxa_are_on_no_gene():
    gene, table = wq.parse_tree("((a,b),c,d);"), wq.QuartetCounts("efghijkl", [(3, 2, 1)] * 70)
    tally = gathered(iter([gene]), 4, Work(), "distances", [table])
    assert tally.counts(NO_ROOM) == table + paper.count_quartets([gene])


def test_a_repeated_gene_is_stored_a_few_times_at_most():
    genes = random_genes(random.Random(3), wq.Tree, 8, 3)
    with cut_up():
        tally = tally_of(repeated(genes, [5000, 3000, 1]), wq.Tree, "paper", Work())
    assert len(tally.genes.times) <= 6  # groups of 128, where the 8,001 genes would fill 63


@pytest.mark.parametrize("name", ["neighbor_joining", "upgma", "balanced_minimum_evolution"])
@pytest.mark.parametrize("step", [0.3, 2**-51])
@pytest.mark.parametrize("seed", range(3))
def test_floats_only_shortlist(name, step, seed, monkeypatch):
    """Distances with exact ties, and distances that differ only in their last bits."""
    monkeypatch.setattr(wq.builders.nj, "_FEW_NODES", 3)
    monkeypatch.setattr(wq.builders.minimum_evolution, "_FEW_TAXA", 3)
    rng = random.Random(seed)
    distances = wq.DistanceMatrix.from_function(
        "abcdefghij", lambda *_: 1 + step * rng.randrange(3 + 9 * seed)
    )
    assert repr(getattr(wq.builders, name)(distances)) == repr(getattr(paper, name)(distances))


@pytest.mark.parametrize("name", ["neighbor_joining", "balanced_minimum_evolution"])
@pytest.mark.parametrize("step", [0.1, 2**-52])
def test_the_shortlist_has_room_for_rounding(name, step, monkeypatch):
    """On more taxa than the originals can take, against the twin with its floats switched off."""
    method, taxa = getattr(wq.builders, name), [f"t{i}" for i in range(20)]
    rng = random.Random(0)
    matrices = [
        wq.DistanceMatrix.from_function(taxa, lambda *_: 1.1 + step * rng.randrange(3))
        for _ in range(10)
    ]
    found = list(map(method, matrices))
    monkeypatch.setattr(wq.builders.nj, "_FEW_NODES", 20)
    monkeypatch.setattr(wq.builders.minimum_evolution, "_FEW_TAXA", 20)
    assert found == list(map(method, matrices))
