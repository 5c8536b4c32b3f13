"""Every algorithm, in the paper's form and as its twin: options, defaults, errors and warnings."""

import inspect
import pickle
import random
from fractions import Fraction
from hashlib import blake2b
from itertools import combinations
from math import log

import pytest

import wqtheory as wq
from tests.details.support import error_of, warnings_of
from tests.support import allow_warnings
from wqtheory import (
    Conventions,
    Quartet,
    QuartetCounts,
    Triple,
    TripleCounts,
    builders,
    inference,
    metrization,
    oracle,
    paper,
)
from wqtheory.paper.methods.minimum_evolution import halves
from wqtheory.paper.ties import draw

both = pytest.mark.parametrize("api", [paper, inference], ids=["paper", "twin"])
CONSENSUS = ["wqdc", "wrtdc", "recursive_wqdc"]
DEFAULTS = {"conventions": "paper", "seed": 0, "threshold": 2, "max_memory": 8 * 2**30}
DEFAULTS |= {"tolerance": 1e-6}


def the_length(tree):
    (length,) = tree.internal_lengths.values()
    return length


def on_one_set(name, *shapes):
    """Genes on the four taxa of a quartet, or the three of a triple. The star is shape 3."""
    rooted = ["((a,b):0,c);", "((a,c):1,b);", "((b,c):1,a);", "(a,b,c);"]
    unrooted = ["((a,b):0,c,d);", "((a,c):1,b,d);", "((b,c):1,a,d);", "(a,b,c,d);"]
    return [(rooted if name == "wrtdc" else unrooted)[shape] for shape in shapes]


def test_an_option_has_one_default_everywhere():
    verdicts = [getattr(oracle, name) for name in oracle.__all__ if name.startswith("verify_")]
    functions = [getattr(api, name) for api in (paper, inference) for name in api.__all__]
    for function in filter(inspect.isfunction, functions + verdicts):
        for name, parameter in inspect.signature(function).parameters.items():
            if name in DEFAULTS:
                assert parameter.default == DEFAULTS[name], (function, name)


@both
@pytest.mark.parametrize("name", CONSENSUS)
def test_each_convention_reaches_the_weight(api, name):
    """The weight is log(2n / 3m), where m of the n genes disagree."""

    def weight(shapes, **rules):
        genes = on_one_set(name, *shapes)
        return the_length(getattr(api, name)(genes, conventions=Conventions(**rules)))

    assert weight([1, 1, 1]) == pytest.approx(log(4))
    assert weight([1, 1, 1], unanimous="plus_one") == pytest.approx(log(8 / 3))
    assert weight([1, 1, 2, 3]) == pytest.approx(log(8 / 5))
    assert weight([1, 1, 2, 3], unresolved="omit") == pytest.approx(log(2))
    assert weight([1, 1, 2, 0]) == pytest.approx(log(4 / 3))
    assert weight([1, 1, 2, 0], contract_zero_edges=True) == pytest.approx(log(8 / 5))


@both
@pytest.mark.parametrize("name", CONSENSUS)
def test_the_seed_breaks_a_tie_by_the_hash_of_the_seed_and_the_taxa(api, name):
    genes, taxa = on_one_set(name, 0, 1), "abc" if name == "wrtdc" else "abcd"
    for seed in range(6):
        hashed = blake2b("\0".join([str(seed), *taxa]).encode(), digest_size=8).digest()
        tree, winner = getattr(api, name)(genes, seed=seed), genes[hashed[-1] % 2]
        parse = wq.parse_rooted_tree if name == "wrtdc" else wq.parse_tree
        assert tree.topology() == parse(winner).topology()


def test_a_name_that_is_no_valid_unicode_can_be_tied():
    taxa = ["a", "b", "c", "\udc80"]
    assert draw(0, taxa) != draw(0, ["a", "b", "c", "\udc81"])
    counts = QuartetCounts(taxa, [(2, 2, 1)])
    assert inference.wqdc(counts) == paper.wqdc(counts)


@both
@pytest.mark.parametrize("name", [*CONSENSUS, "wqds", "wrtds"])
def test_the_method_gets_the_distances_of_the_theorem(api, name):
    rooted, seen = name.startswith("wr"), []

    def method(distances):
        seen.append(distances)
        return "((b,c):6,a);" if rooted else "((b,c):1.5,a,d);"

    weights = {Triple(*"abc") if rooted else Quartet(*"abcd"): log(2)}
    given = weights if name.endswith("ds") else on_one_set(name, 0, 0, 1)
    assert the_length(getattr(api, name)(given, method=method)) == (6 if rooted else 1.5)
    assert [d["a", "b"] for d in seen] == [pytest.approx(2)]
    assert [d["a", "c"] for d in seen] == [pytest.approx(2 + log(2) * (1 + rooted))]


@both
def test_the_height_reaches_the_distances(api):
    seen = []
    api.wrtds({Triple(*"abc"): 5}, height=7, method=lambda d: seen.append(d) or paper.upgma(d))
    assert (seen[0]["a", "b"], seen[0]["a", "c"]) == (4, 14)


@both
@allow_warnings
@pytest.mark.parametrize("name", CONSENSUS)
def test_a_taxon_on_no_set_stays_on_the_tree(api, name):
    assert "z" in getattr(api, name)([*on_one_set(name, 0, 0, 1), "(a,z);"]).taxa


@both
def test_the_recursion_passes_its_options_to_every_level(api):
    genes, sizes = ["(((a,b),c),((d,e),f));"] * 3, []

    def method(distances):
        sizes.append(len(distances.taxa))
        return paper.neighbor_joining(distances)

    tree = api.recursive_wqdc(genes, threshold=0, method=method, conventions="mscquartets")
    # After the middle edge, each cherry meets a composite of 3 taxa: 9 genes out of 9 + 1.
    assert sizes[0] == 6
    assert len(sizes) == 3
    assert sorted(tree.internal_lengths.values())[-1] > log(2 * 4 / 3) + 0.1


@both
def test_an_edge_of_exactly_the_threshold_is_long_unless_the_conventions_say_so(api):
    def levels(**rules):
        calls = []

        def method(distances):
            calls.append(distances)
            return "((a,b):4,c,(d,e):1);" if len(calls) == 1 else paper.neighbor_joining(distances)

        genes = ["((a,b),c,(d,e));", "((a,c),b,(d,e));", "((a,d),c,(b,e));"]
        api.recursive_wqdc(genes, method=method, conventions=Conventions(**rules))
        return len(calls)

    assert (levels(), levels(stop_at_threshold=True)) == (2, 1)


@both
@pytest.mark.parametrize("name", CONSENSUS)
def test_a_bad_seed(api, name):
    said = error_of(getattr(api, name), on_one_set(name, 0, 1), seed=0.5)
    assert said == "the seed must be a whole number, not 0.5"


@both
@pytest.mark.parametrize("threshold", [-0.5, "2", float("nan")])
def test_a_bad_threshold(api, threshold):
    said = error_of(api.recursive_wqdc, on_one_set("wqdc", 0), threshold=threshold)
    assert said == f"the threshold must be a number, 0 or more, not {threshold!r}"


@both
@pytest.mark.parametrize("name", CONSENSUS)
@pytest.mark.parametrize("as_counts", [False, True])
def test_the_warning_counts_the_unseen_sets(api, name, as_counts):
    rooted = name == "wrtdc"
    size, first, noun = (3, "a,b,z", "triple") if rooted else (4, "a,b,c,z", "quartet")
    count = paper.count_triples if rooted else paper.count_quartets
    star = "(a,b,c,z);" if rooted else "(a,b,c,d,z);"

    def said(genes, **options):
        return warnings_of(getattr(api, name), count(genes) if as_counts else genes, **options)

    def message(unseen, how):
        return (
            f"{unseen} of the {size + 1} sets of {size} taxa are {how}on no gene tree ({first} is "
            "one); they add nothing to the distances, so the estimate is biased"
        )

    unplaced = f"; no {noun} holds z, whose place on the tree means nothing"
    genes, omit = on_one_set(name, 1, 1, 2), Conventions(unresolved="omit")
    assert said([*genes, "(a,z);"]) == [message(size, "") + unplaced]
    assert said([*genes, star.replace("a,", "")]) == [message(size - 1, "")]
    assert said([*genes, star], conventions=omit) == [message(size, "resolved ") + unplaced]
    assert said([*genes, star]) == []


@both
@pytest.mark.parametrize(
    ("name", "kind", "noun", "consensus"),
    [("wqds", Quartet, "quartet", "wqdc"), ("wrtds", Triple, "triple", "wrtdc")],
)
def test_the_warning_counts_the_sets_without_exactly_one_tree(api, name, kind, noun, consensus):
    size, supertree = 4 if kind is Quartet else 3, getattr(api, name)
    sets = list(combinations("abcde"[: size + 1], size))
    whole = [(kind(*taxa), 1) for taxa in sets]

    def message(wrong, taxa, times):
        return (
            f"{wrong} of the {size + 1} sets of {size} taxa do not have exactly one {noun} "
            f"({','.join(taxa)} has {times}); the weights are summed as given, so the lengths lose "
            "their meaning"
        )

    advice = f"; if they are counts of genes, give the file to the command {consensus}"
    assert warnings_of(supertree, whole) == []
    assert warnings_of(supertree, whole[:-1]) == [message(1, sets[-1], 0)]
    assert warnings_of(supertree, [*whole, whole[1]]) == [message(1, sets[1], 2) + advice]
    assert warnings_of(supertree, whole[:1], taxa=iter("z")) == [
        message(size, [*sets[0][:-1], "z"], 0)
    ]
    assert error_of(supertree, []) == f"there are no {noun}s"


@both
def test_further_taxa_may_be_read_only_once(api):
    with pytest.warns(wq.WqtheoryWarning):
        assert api.wqds(iter([(Quartet(*"abcd"), 1)]), taxa=iter("z")).taxa == tuple("abcdz")
    with pytest.warns(wq.WqtheoryWarning):
        assert api.wrtds(iter([(Triple(*"abc"), 1)]), taxa=iter("z")).taxa == tuple("abcz")


def test_the_checked_algorithms_can_be_pickled():
    for name in [*CONSENSUS, "wqds", "wrtds"]:
        assert pickle.loads(pickle.dumps(getattr(paper, name))) is getattr(paper, name)


def test_the_ends_of_the_range_of_a_weight():
    weight = inference.coalescent_weight
    assert weight(1, 3) == 0
    assert weight(1, 1) == pytest.approx(log(4 / 3))
    assert weight(Fraction(1, 2), Fraction(3, 4)) == pytest.approx(log(2))
    for dominant, genes in [(0, 0), (1, 4), (4, 3)]:
        said = f"a dominant count is from a third to all, unlike {dominant} of {genes}"
        assert error_of(weight, dominant, genes) == said
    assert error_of(weight, 0.5, 0.5) == "all 1/2 genes agree, so the weight would be infinite"
    assert "overflows" in error_of(weight, 10**400, 10**400)
    assert "a count" in error_of(weight, "many", 3)


@both
@pytest.mark.parametrize("name", CONSENSUS)
def test_a_refused_weight_names_the_first_set(api, name):
    rows = [(2, 1, 0), (0, 3, 0), (0, 0, 4), (2, 1, 0), (2, 1, 0)]
    counts = TripleCounts("abcd", rows[:4]) if name == "wrtdc" else QuartetCounts("abcde", rows)
    said = error_of(getattr(api, name), counts, conventions=Conventions(unanimous="refuse"))
    taxa = "a,b,d" if name == "wrtdc" else "a,b,c,e"
    assert said == f"on {taxa} all 3 genes agree, so the weight would be infinite"


@both
@pytest.mark.parametrize(
    ("function", "method", "said"),
    [
        ("wqds", lambda _: 5, "the method must return a tree, not int"),
        ("wqds", lambda _: "(a,b,c,z);", "the method added or lost the taxa d,z"),
        ("wrtds", lambda _: "(a,b,z);", "the method added or lost the taxa c,z"),
        ("wrtds", "nj", "the rooted algorithms need a method that gives a root, such as upgma"),
        ("wqds", ["nj"], "method must be 'nj', 'bme', 'upgma' or a function such as"),
        ("wqds", "ml", "or a function such as neighbor_joining, not 'ml'"),
    ],
)
def test_a_bad_method(api, function, method, said):
    small = Quartet(*"abcd") if function == "wqds" else Triple(*"abc")
    assert said in error_of(getattr(api, function), {small: 1}, method=method)


@pytest.mark.parametrize("api", [paper, builders], ids=["paper", "twin"])
@pytest.mark.parametrize("name", ["neighbor_joining", "upgma", "balanced_minimum_evolution"])
def test_a_method_on_the_fewest_taxa_and_on_bad_input(api, name):
    method = getattr(api, name)
    for newick in ["(a:3,b:3);", "((a:1,b:1):2,c:3);", "((a:1,b:1):2,(c:2,d:2):1);"]:
        parse = wq.parse_rooted_tree if name == "upgma" else wq.parse_tree
        assert method(wq.path_distances(newick)) == parse(newick)
    assert method(wq.DistanceMatrix("a", [[0]])).taxa == ("a",)
    assert error_of(method, [[0]]) == "expected a DistanceMatrix, not list"


@both
def test_bad_composites_and_joins(api):
    counts = QuartetCounts("abcde", [(1, 2, 3)] * 5)
    assert "at least one member" in error_of(api.composite_counts, counts, [])
    assert "QuartetCounts" in error_of(api.composite_counts, TripleCounts("abc", [(1, 2, 3)]), "a")
    join, trees = inference.join_trees, ("(a,b,y);", "(x,c,d);")
    assert (
        error_of(join, "(a,b,y);", "(x,a,d);", leaves=("y", "x"), length=1) == "both trees hold a"
    )
    assert "'z'" in error_of(join, *trees, leaves=("y", "z"), length=1)
    assert "the length" in error_of(join, *trees, leaves=("y", "x"), length="long")


@pytest.mark.parametrize(
    ("function", "given"),
    [(wq.triple_metrization, "((a,b):5,c);"), (wq.triple_distances, {Triple(*"abc"): 5})],
)
def test_the_height_must_be_greater_than_the_deepest_node(function, given):
    assert error_of(function, given, height=5) == "the height M is 5, but must be greater than 5"
    assert error_of(function, given, height=4) == "the height M is 4, but must be greater than 5"
    assert "the height M" in error_of(function, given, height="tall")
    assert function(given) == function(given, height=6)


def test_the_height_must_be_positive_even_without_a_positive_edge():
    assert wq.triple_metrization("((a,b):-5,c);") == wq.parse_rooted_tree("((a:6,b:6):-5,c:1);")


def test_bad_edges_and_taxa_in_the_lemmas():
    tree, edge = "((a,b):1,c,d);", wq.Split("ac", "bd")
    count = metrization.separating_quartet_count
    assert error_of(count, tree, edge, "a", "b") == f"the tree has no edge {edge}"
    assert "'z'" in error_of(count, tree, wq.Split("ab", "cd"), "a", "z")
    assert "'z'" in error_of(metrization.shared_path_length, tree, "a", "z")
    assert error_of(metrization.quartet_factor, "ab") == "expected a Split, not str"
    assert metrization.shared_path_length(tree, "a", "b") == 1
    assert metrization.shared_path_length("((a:2,b:1):1,c:1);", "a", "a") == 3


@pytest.mark.parametrize("seed", range(4))
def test_the_twins_draw_the_same_ties_on_both_sides_of_a_split(seed):
    """Four taxa on each side are tied among themselves, so each side's seed decides its tree."""
    halves = ["((a,b),(c,d))", "((a,c),(b,d))"]
    genes = [f"({x},{y.upper()});" for x in halves for y in halves]
    counts = inference.count_quartets(genes)
    options = {"seed": seed, "threshold": 1}
    assert paper.recursive_wqdc(counts, **options) == inference.recursive_wqdc(counts, **options)


@pytest.mark.parametrize("seed", range(12))
def test_the_twins_of_minimum_evolution_settle_tied_interchanges_alike(seed):
    rng = random.Random(seed)
    cells = {pair: rng.randint(1, 3) for pair in combinations("abcdefg", 2)}
    distances = wq.DistanceMatrix.from_function("abcdefg", lambda x, y: cells[x, y])
    twin = builders.balanced_minimum_evolution(distances)
    assert paper.balanced_minimum_evolution(distances) == twin


def test_of_two_halves_the_one_with_the_last_name_is_second():
    tree = frozenset(map(frozenset, ["a", "b", "c", "ac", "abc"]))
    assert halves(frozenset("abc"), tree) == ({"b"}, {"a", "c"})


def test_the_name_of_a_method_means_its_fast_twin():
    twins = [builders.neighbor_joining, builders.balanced_minimum_evolution, builders.upgma]
    assert list(map(builders.fast_method, ["nj", "bme", "upgma"])) == twins
