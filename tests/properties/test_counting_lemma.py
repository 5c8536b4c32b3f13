"""The two lemmas of docs/proofs/counting.md, on every rooted shape of up to six taxa."""

from itertools import permutations

import pytest

from wqtheory import Quartet, Triple
from wqtheory.paper.counting import displayed_quartet, displayed_triple
from wqtheory.teaching import rooted_tree_shapes


def displays(tree, a, b, c):
    return displayed_triple(tree, (a, b, c)) == Triple(a, b, c)


@pytest.mark.parametrize("taxa", [4, 5, 6])
def test_a_quartet_is_two_triples(taxa):
    for tree in rooted_tree_shapes(taxa):
        unrooted = tree.unroot()
        for a, b, c, d in permutations(tree.taxa, 4):
            one_way = displays(tree, a, b, c) and displays(tree, a, b, d)
            other_way = displays(tree, c, d, a) and displays(tree, c, d, b)
            shown = displayed_quartet(unrooted, (a, b, c, d)) == Quartet(a, b, c, d)
            assert shown == (one_way or other_way)


@pytest.mark.parametrize("taxa", [3, 4, 5, 6])
def test_a_triple_is_a_comparison_of_two_depths(taxa):
    for tree in rooted_tree_shapes(taxa):
        for a, b, c in permutations(tree.taxa, 3):
            ab, ac = (sum({a, z} <= cluster for cluster in tree.edges) for z in (b, c))
            assert displays(tree, a, b, c) == (ab > ac)
