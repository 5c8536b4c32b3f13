"""Theorem 3.1, Lemma 4.1 and Theorem 4.2 on every tree shape, with a symbol for each length."""

from collections import Counter
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import wqtheory as wq
from wqtheory.metrization.displayed import quartets_across
from wqtheory.teaching import rooted_tree_shapes, tree_shapes, with_symbols
from wqtheory.teaching.symbols import expression_text, symbol

# By the number of taxa: all shapes, and the binary ones. OEIS A007827 and A000672.
UNROOTED = {3: (1, 1), 4: (2, 1), 5: (3, 1), 6: (7, 2), 7: (13, 2), 8: (32, 4), 9: (73, 6)}
UNROOTED[10] = (190, 11)
# OEIS A000669 and A001190.
ROOTED = {2: (1, 1), 3: (2, 1), 4: (5, 2), 5: (12, 3), 6: (33, 6), 7: (90, 11), 8: (261, 23)}
ROOTED[9] = (766, 46)


def shape_of(tree):
    """Equal for two trees exactly when one is the other renamed: the least way to write it."""
    graph = tree.to_networkx()

    def hung_from(node, parent):
        return sorted(hung_from(child, node) for child in graph[node] if child != parent)

    tops = [n for n in graph if not graph.pred[n]] if graph.is_directed() else graph
    return str(min(hung_from(top, None) for top in tops))


@pytest.mark.parametrize(
    ("shapes", "known"), [(tree_shapes, UNROOTED), (rooted_tree_shapes, ROOTED)]
)
def test_the_shapes_differ_and_are_as_many_as_is_known(shapes, known):
    for taxa, (every, binary) in known.items():
        trees = shapes(taxa)
        assert {len(tree.taxa) for tree in trees} == {taxa}
        assert len(trees) == len(set(map(shape_of, trees))) == every
        assert sum(tree.is_binary for tree in trees) == binary


@pytest.mark.parametrize("taxa", UNROOTED)
def test_theorem_4_2_on_every_shape(taxa):
    for tree in map(with_symbols, tree_shapes(taxa)):
        assert len(set(tree.internal_lengths.values())) == len(tree.edges) - taxa
        left = wq.path_distances(wq.quartet_metrization(tree))
        assert left == wq.quartet_distances(wq.weighted_quartets(tree), taxa=tree.taxa)


@pytest.mark.parametrize("taxa", UNROOTED)
def test_lemma_4_1_on_every_shape(taxa):
    for tree in tree_shapes(taxa):
        for edge in (edge for edge in tree.edges if not edge.is_trivial):
            m, n = map(len, edge.sides)
            separated = Counter(
                frozenset(pair) for q in quartets_across(edge) for pair in product(*q.cherries)
            )
            on_path = map(frozenset, product(*edge.sides))
            assert separated == dict.fromkeys(on_path, (m - 1) * (n - 1))


@pytest.mark.slow
@pytest.mark.parametrize("taxa", ROOTED)
def test_theorem_3_1_on_every_shape(taxa):
    height = symbol("M")
    for tree in map(with_symbols, rooted_tree_shapes(taxa)):
        assert len(set(tree.internal_lengths.values())) == len(tree.edges) - taxa
        left = wq.path_distances(wq.triple_metrization(tree, height=height))
        assert left == wq.triple_distances(wq.weighted_triples(tree), height=height, taxa=tree.taxa)


@given(
    st.lists(st.tuples(st.sampled_from("xyz1"), st.integers(-2, 2), st.booleans()), max_size=6),
    st.integers(1, 3),
)
def test_our_symbols_calculate_as_sympys_do(terms, divisor):
    def calculated(make):
        value = make("x")
        for name, factor, from_left in terms:
            term = factor * (1 if name == "1" else make(name))
            value = term - value if from_left else value - term * 2 + term
        return value + make("w") / divisor - make("w") / divisor * 2

    assert expression_text(calculated(symbol)) == expression_text(calculated(sympy.Symbol))


def test_symbols_are_equal_only_if_they_are_the_same_sum():
    x, y = symbol("x"), symbol("y")
    assert x + y + 1 == 1 + y + x
    assert x - x + 2 == 2
    assert len({0, x, y, 2 * x, x + 1, x + y, x - y}) == 7


@pytest.mark.parametrize(("taxa", "cause"), [(2, "3 or more"), (4.0, "3 or more"), (13, "up to")])
def test_a_size_that_cannot_be_listed_is_refused(taxa, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        tree_shapes(taxa)
