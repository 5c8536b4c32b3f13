"""An invalid value cannot be made, and a wrong argument is named."""

from math import inf, nan

import networkx as nx
import numpy as np
import pytest
import sympy

import wqtheory as wq
from wqtheory import formats
from wqtheory.errors import LimitError
from wqtheory.inference import coalescent_weight, composite_counts, join_trees

TREE = wq.parse_tree("((a:1,b:1):1,c:1,d:1);")
ROOTED = wq.parse_rooted_tree("((a:1,b:1):1,c:1);")
AB_CD = wq.Quartet("a", "b", "c", "d")
COUNTS = wq.QuartetCounts("abcd", [(2, 1, 0)])

CASES = {
    "'a' appears more than once": lambda: wq.Quartet("a", "b", "a", "c"),
    "'b' appears more than once": lambda: wq.Triple("b", "b", "c"),
    "'c' appears more than once": lambda: wq.Split("ac", "cd"),
    "'d' appears more than once": lambda: TREE.rename({"a": "d"}),
    "a taxon on each side": lambda: wq.Split("", "ab"),
    "must be a string": lambda: wq.Tree([1, 2, 3]),
    "at least one taxon": lambda: wq.Tree([]),
    "not a split of the taxa": lambda: wq.Tree("abcde", {wq.Split("ab", "cd"): 1}),
    "incompatible": lambda: wq.RootedTree("abc", {frozenset("ab"): 1, frozenset("bc"): 1}),
    "some of the taxa but not all": lambda: wq.RootedTree("abc", {frozenset("abc"): 1}),
    "finite number, not nan": lambda: wq.Tree("abcd", {wq.Split("ab", "cd"): nan}),
    "finite number, not '1'": lambda: wq.Tree("abcd", {wq.Split("ab", "cd"): "1"}),
    "finite number, not inf": lambda: wq.wqds({AB_CD: inf}),
    "no taxon 'z'": lambda: TREE.restrict("az"),
    "no taxon 'y'": lambda: wq.path_distances(TREE)["a", "y"],
    "no taxon 'x'": lambda: composite_counts(COUNTS, "x"),
    "not symmetric": lambda: wq.DistanceMatrix("ab", [[0, 1], [2, 0]]),
    "to itself is 1": lambda: wq.DistanceMatrix("ab", [[1, 1], [1, 0]]),
    "a row and a column": lambda: wq.DistanceMatrix("ab", [[0, 1]]),
    "not negative": lambda: wq.QuartetCounts("abcd", [(1, -1, 0)]),
    "must be finite": lambda: wq.QuartetCounts("abcd", np.array([[1, nan, 0, 0]])),
    "need 5 rows": lambda: wq.QuartetCounts("abcde", [(1, 1, 0)]),
    "sorted order": lambda: wq.QuartetCounts("dcba", [(1, 1, 0)]),
    "two rows": lambda: wq.TripleCounts("abc", {tuple("abc"): (1, 0, 0), tuple("cba"): (1, 0, 0)}),
    "three counts": lambda: wq.QuartetCounts("abcd", [(1, 1)]),
    "not a tree": lambda: wq.Tree.from_networkx(nx.cycle_graph("abc")),
    "needs a DiGraph": lambda: wq.RootedTree.from_networkx(TREE.to_networkx()),
    "c,d has no length": lambda: wq.weighted_quartets(TREE.topology()),
    "expected a RootedTree, not Tree": lambda: wq.wrtdc([TREE]),
    "expected gene trees": lambda: wq.wqdc("genes.nwk"),
    "no gene trees": lambda: wq.wqdc([]),
    "no quartets": lambda: wq.wqds({}),
    "a weight for each Quartet": lambda: wq.wqds([AB_CD]),
    "negative weight": lambda: wq.wqds({AB_CD: -1}),
    "its weight must be 0": lambda: wq.wqds({wq.Quartet(*"abcd", resolved=False): 1}),
    "cannot be symbols": lambda: wq.wqds({AB_CD: sympy.Symbol("x")}),
    "or a function": lambda: wq.wqdc(COUNTS, method="fastme"),
    "must return a tree, not list": lambda: wq.wqdc(COUNTS, method=lambda _: []),
    "lost the taxa d": lambda: wq.wqdc(COUNTS, method=lambda _: ROOTED),
    "gives a root": lambda: wq.wrtdc([ROOTED], method=wq.neighbor_joining),
    "conventions must be": lambda: wq.wqdc(COUNTS, conventions="ape"),
    "unanimous must be one of": lambda: wq.Conventions(unanimous="all"),
    "seed must be": lambda: wq.wqdc(COUNTS, seed=None),
    "threshold must be": lambda: wq.recursive_wqdc(COUNTS, threshold=nan),
    "from a third to all": lambda: coalescent_weight(1, 4),
    "overflows": lambda: wq.wqdc(wq.QuartetCounts("abcd", [(1.0, 1e-320, 0)])),
    "expected a Quartet": lambda: COUNTS.of("abcd"),
    "expected a Split": lambda: wq.metrization.quartet_factor(TREE),
    "between two taxa": lambda: wq.path_distances(TREE)["a"],
    "parse_tree reads that": lambda: wq.Tree("((a,b),c,d);"),
    "not QuartetCounts": lambda: wq.wrtdc(COUNTS),
    "a DistanceMatrix, not numpy.ndarray": lambda: wq.neighbor_joining(np.zeros((3, 3))),
    "both trees hold c,d": lambda: join_trees(TREE, TREE, leaves=("a", "b"), length=1),
}


@pytest.mark.parametrize("cause", CASES)
def test_the_error_names_the_cause(cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        CASES[cause]()


def test_counts_too_large_for_memory_are_refused_before_they_are_made():
    with pytest.raises(LimitError, match=r"1,000 taxa needs about .* GiB.*--max-memory"):
        wq.count_quartets([wq.Tree(f"t{i}" for i in range(1000))])


def test_a_table_is_copied_in_and_out():
    array = np.array([[2, 1, 0, 0]], dtype=np.uint16)
    counts = wq.QuartetCounts("abcd", array)
    array[0, 0] = counts.to_numpy()[0, 1] = 9
    assert counts == COUNTS


def test_a_quartet_is_the_same_from_any_end():
    orders = ["abcd", "bacd", "abdc", "badc", "cdab", "dcab", "cdba", "dcba"]
    assert {wq.Quartet(*order) for order in orders} == {AB_CD}
    assert wq.Quartet(*"acbd") != AB_CD != wq.Quartet(*"abcd", resolved=False)


@pytest.mark.parametrize("reader", [name for name in formats.__all__ if name.startswith("read_")])
@pytest.mark.parametrize("path", [None, 3, "", ["genes.nwk"]], ids=repr)
def test_what_is_no_path_is_not_named_as_a_place(reader, path):
    with pytest.raises(wq.WqtheoryError) as caught:
        getattr(formats, reader)(path)
    assert str(caught.value) == f"expected the path of a file, not {path!r}"
