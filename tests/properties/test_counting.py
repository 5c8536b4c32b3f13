"""Laws of the counts, and the bit-set twin against the definition."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wqtheory as wq
from wqtheory.inference import count_quartets_by_definition, count_triples_by_definition
from wqtheory.inference.gathering import BATCH_SIZE
from wqtheory.strategies import gene_trees, rooted_gene_trees, rooted_trees

TWINS = [
    (wq.count_quartets, count_quartets_by_definition),
    (wq.count_triples, count_triples_by_definition),
]
twins = pytest.mark.parametrize(("fast", "literal"), TWINS)
both_counts = pytest.mark.parametrize("count", [wq.count_quartets, wq.count_triples])


@twins
@given(rooted_gene_trees(min_taxa=1, max_taxa=9, max_genes=12))
def test_the_twin_equals_the_definition(fast, literal, genes):
    assert fast(genes) == literal(genes)


@twins
@pytest.mark.parametrize("conventions", ["paper", "mscquartets"])
@given(st.lists(rooted_trees(max_taxa=6, lengths=st.integers(0, 1)), min_size=1, max_size=4))
def test_the_twin_equals_the_definition_with_zero_lengths(fast, literal, conventions, genes):
    assert fast(genes, conventions=conventions) == literal(genes, conventions=conventions)


@twins
@pytest.mark.parametrize("n", [63, 64, 65, BATCH_SIZE - 1, BATCH_SIZE, BATCH_SIZE + 1])
def test_word_and_batch_boundaries(fast, literal, n):
    texts = ["(((a,b),c),(d,e));", "((a,c),b,(d,e));", "((b,e),(c,d));", "(a,b,c,d);"]
    genes = random.Random(n).choices([wq.parse_rooted_tree(text) for text in texts], k=n - 1)
    genes.append(wq.parse_rooted_tree("((a,f),(A,(c,e)));"))  # new taxa on the very last gene
    assert fast(genes) == literal(genes)


@both_counts
def test_more_genes_than_sixteen_bits_count(count):
    genes = [wq.parse_rooted_tree("((a,b),(c,d));")] * 65_537
    assert next(count(genes).items())[1] == (65_537, 0, 0, 0)


def test_more_taxa_than_eight_bits_count():
    names = [f"t{i:03}" for i in range(260)]
    caterpillar = wq.RootedTree(names, {frozenset(names[:k]): None for k in range(2, 260)})
    # The first two of any three taxa are the cherry.
    assert (wq.count_triples([caterpillar]).to_numpy() == [1, 0, 0, 0]).all()


@given(gene_trees(max_genes=6))
def test_a_quartet_is_displayed_when_its_two_paths_do_not_meet(genes):
    counts = wq.count_quartets(genes)
    graphs = [gene.to_networkx() for gene in genes]

    def apart(graph, a, b, c, d):
        return not set(nx.shortest_path(graph, a, b)) & set(nx.shortest_path(graph, c, d))

    for a, b, c, d in combinations(reversed(counts.taxa), 4):
        holding = [graph for graph in graphs if {a, b, c, d} <= set(graph)]
        orders = [(a, b, c, d), (a, c, b, d), (a, d, b, c)]
        resolved = [sum(apart(graph, *order) for graph in holding) for order in orders]
        assert counts[a, b, c, d] == (*resolved, len(holding) - sum(resolved))


@both_counts
@given(rooted_gene_trees(), rooted_gene_trees(), st.permutations("abcdefg"))
def test_counts_add_over_batches(count, first, second, names):
    second = tuple(gene.rename(dict(zip("abcdefg", names, strict=True))) for gene in second)
    assert count(first) + count(second) == count(first + second)


@both_counts
@pytest.mark.parametrize("workers", [1, 3])
def test_an_executor_changes_nothing(count, workers):
    texts = ["(((a,b),c),(d,e));", "((a,c),b,(d,e));", "((b,e),(c,d));"]
    genes = [wq.parse_rooted_tree(text) for text in texts] * (BATCH_SIZE + 1)
    done = []
    with ThreadPoolExecutor(workers) as executor:
        assert count(genes, executor=executor, progress=done.append) == count(genes)
    assert sum(done) == len(genes)
