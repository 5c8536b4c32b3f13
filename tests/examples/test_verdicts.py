"""What a verdict says, and `wqtheory verify`."""

import random
import warnings
from fractions import Fraction
from math import log, nan

import dendropy
import pytest

import wqtheory as wq
from tests.plain.implementation import Plain
from tests.plain.measure import VECTORS, answer
from tests.support import RECORDED, public_data, run, trees_of
from wqtheory import oracle
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration
from wqtheory.study import simulate_gene_trees

TIED = trees_of("((a,b),c,d);", "((a,c),b,d);")
GENES = wq.read_trees(RECORDED / "unanimous.nwk")


def lengthened(tree, edge, amount):
    return type(tree)(tree.taxa, {**tree.edges, edge: tree.edges[edge] + amount})


def test_an_accepted_tree_comes_with_its_run():
    verdict = oracle.verify_wqdc(TIED, f"((a,c):{log(4 / 3)},b,d);")
    (step,) = verdict.run.steps
    assert step.ties == (wq.Quartet("a", "c", "b", "d"),)
    assert set(step.joins[0]) in (
        {frozenset("a"), frozenset("c")},
        {frozenset("b"), frozenset("d")},
    )
    assert verdict.run.output.edges[wq.Split("ac", "bd")] == pytest.approx(log(4 / 3))


def test_a_rejection_says_what_where_and_how_much():
    verdict = oracle.verify_wqds({wq.Quartet(*"abcd"): 1}, "((a,b):1.25,c,d);")
    assert not verdict
    assert "the edge to a,b has length 1.25, not 1 (off by 0.25)" in verdict.reason


@pytest.mark.parametrize(
    ("candidate", "cause"),
    [
        ("((a,b):1,c,e);", "lacks the taxa d"),
        ("((a,b):1,c,d,e);", "input has not: e"),
        ("((a,b),c,d);", "has no length"),
        ("((a:1,b:7):1,c,d);", "edge to b has length 7, not 1"),
        ("((a,c):1,b,d);", "should not be there"),
        ("(a,b,c,d);", "is missing"),
    ],
)
def test_a_tree_that_cannot_be_right(candidate, cause):
    verdict = oracle.verify_wqds({wq.Quartet(*"abcd"): 1}, candidate)
    assert (verdict.status, cause in verdict.reason) == ("rejected", True)


def test_a_nan_is_never_accepted():
    quartets, counts = {wq.Quartet(*"abcd"): 1}, wq.QuartetCounts("abcd", [(2, 1, 0)])
    verdicts = [
        oracle.verify_quartet_distances(quartets, [[nan] * 4] * 4),
        oracle.verify_quartet_weights(counts, {wq.Quartet(*"abcd"): nan}),
        oracle.verify_quartet_counts(TIED, [[1, 1, 0, nan]]),
    ]
    assert [verdict.status for verdict in verdicts] == ["rejected"] * 3


@pytest.mark.parametrize(
    ("fault", "stage", "slip"),
    [
        ("quartet_weights/unanimous-rule", "quartet_weights", "n out of n + 1"),
        ("quartet_weights/unresolved-dropped", "quartet_weights", "left out"),
        ("quartet_distances/two-forgotten", "quartet_distances", "2 was forgotten"),
        ("triple_distances/two-forgotten", "triple_distances", "2 was forgotten"),
        ("neighbor_joining/clamped", "neighbor_joining", "clamped"),
        ("quartet_rescaling/clamped", "quartet_rescaling", "clamped"),
        ("quartet_rescaling/sizes-multiplied", "quartet_rescaling", "|M||N|"),
        ("quartet_metrization/sizes-multiplied", "quartet_metrization", "|M||N|"),
        ("triple_rescaling/descendants", "triple_rescaling", "descendants"),
        ("quartet_counts/counter-16-bit", "quartet_counts", "overflowed"),
        ("quartet_counts/polytomy-resolved", "quartet_counts", "polytomies"),
        ("wqds/not-rescaled", "wqds", "factor of each edge was left out"),
        ("quartet_weights/unanimous-rule", "wqdc", "n out of n + 1"),
        ("quartet_rescaling/sizes-multiplied", "wqdc", "|M||N|"),
        ("triple_distances/two-forgotten", "wrtdc", "half as long"),
    ],
)
def test_a_known_slip_is_named(fault, stage, slip):
    whole = Case(stage, wq.read_rooted_trees(RECORDED / "unanimous.nwk"))
    case = VECTORS[fault].case if fault.startswith(stage) else whole
    verdict = case.verdict(answer(Plain(fault), case), Declaration(()))
    assert (verdict.status, slip in verdict.slip) == ("rejected", True)


def test_plain_wqdc_is_not_the_recursion():
    assert "without the recursion" in oracle.verify_recursive_wqdc(GENES, wq.wqdc(GENES)).slip


def test_a_length_that_meets_l_within_rounding_may_go_either_way():
    stopped = wq.wqdc(GENES)
    longest = max(stopped.internal_lengths.values())
    divided = wq.recursive_wqdc(GENES, threshold=longest)

    def statuses(threshold):
        verdicts = (
            oracle.verify_recursive_wqdc(GENES, t, threshold=threshold) for t in (stopped, divided)
        )
        return [verdict.status for verdict in verdicts]

    assert statuses(longest + 1e-14) == statuses(longest - 1e-14) == ["accepted", "accepted"]
    assert statuses(longest + 1e-7) == ["accepted", "rejected"]
    assert statuses(longest - 1e-7) == ["rejected", "accepted"]


@pytest.mark.parametrize(
    ("row", "length", "tolerance"),
    [((1000001, 10**6, 10**6), 1e-7, 1e-6), ((34, 33, 33), 1e-3, 0.05)],
)
@pytest.mark.parametrize("candidate", ["((a,c):{},b,d);", "(a,b,c,d);"])
def test_a_division_at_an_edge_below_the_tolerance(row, length, tolerance, candidate):
    """The legal edge ab|cd is shorter than the tolerance, so any other such edge fits."""
    counts = wq.QuartetCounts("abcd", [row])
    options = {"threshold": 0, "tolerance": tolerance}
    assert oracle.verify_recursive_wqdc(counts, candidate.format(length), **options)


def test_a_wide_tolerance_does_not_make_a_shorter_edge_the_longest():
    tree = wq.recursive_wqdc(GENES, threshold=0)
    first = wq.wqdc(GENES).internal_lengths
    longest, second, *_ = sorted(first, key=first.get, reverse=True)
    verdict = oracle.verify_recursive_wqdc(
        GENES, lengthened(tree, second, 2), threshold=0, tolerance=2.5
    )
    assert verdict.run.steps[0].split == longest


def test_any_legal_height_will_do():
    tree = wq.parse_rooted_tree("(((a,b):3,c):1,d);")
    triples = wq.weighted_triples(tree)
    assert oracle.verify_triple_metrization(tree, "(((a:3,b:3):6,c:9):1,d:10);")
    assert not oracle.verify_triple_metrization(tree, "(((a:0,b:0):6,c:6):1,d:7);")
    assert not oracle.verify_triple_metrization(tree, "(((a:3,b:3):6,c:9):1,d:10);", height=11)
    distances = wq.triple_distances(triples, height=50).to_numpy()
    assert oracle.verify_triple_distances(triples, distances)
    assert not oracle.verify_triple_distances(triples, distances, height=51)


def test_ties_between_fractions_are_exact():
    third = Fraction(1, 3)
    tied = wq.QuartetCounts("abcd", [(4 * third, 4 * third, 0)])
    apart = wq.QuartetCounts("abcd", [(4 * third + Fraction(1, 10**30), 4 * third, 0)])
    candidate = f"((a,c):{log(4 / 3)},b,d);"
    assert [oracle.verify_wqdc(c, candidate).status for c in (tied, apart)] == [
        "accepted",
        "rejected",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("verify", [oracle.verify_wqdc, oracle.verify_recursive_wqdc])
@pytest.mark.parametrize("seed", range(4))
def test_twelve_taxa_and_ten_ties_are_decided(verify, seed):
    rng = random.Random(seed)
    rows = [[*rng.sample(range(200), 3), 0] for _ in range(495)]
    for row in rng.sample(rows, 10):
        row[:] = [300, 300, rng.randrange(200), 0]
    counts = wq.QuartetCounts("abcdefghijkl", rows)
    options = {} if verify is oracle.verify_wqdc else {"threshold": 0.02}
    tree = (wq.recursive_wqdc if options else wq.wqdc)(counts, seed=99, **options)
    assert verify(counts, tree, **options).status == "accepted"
    for edge in list(tree.internal_lengths)[::4]:
        assert verify(counts, lengthened(tree, edge, 1e-5), **options).status == "rejected"


@pytest.mark.slow
@pytest.mark.parametrize("rooted", [False, True])
def test_a_large_polytomy_is_decided(rooted):
    parse, algorithm = (wq.parse_rooted_tree, wq.wrtdc) if rooted else (wq.parse_tree, wq.wqdc)
    verify = oracle.verify_wrtdc if rooted else oracle.verify_wqdc
    genes = [parse("(a,b,c,d,e,f,g,h,i,j,(k,l));")] * 5
    tree = algorithm(genes)
    (edge,) = tree.internal_lengths
    assert verify(genes, tree).status == "accepted"
    assert verify(genes, lengthened(tree, edge, 0.01)).status == "rejected"


def test_a_local_search_must_end_at_a_local_optimum():
    d = VECTORS["balanced_minimum_evolution/no-interchange"].case.data
    unimproved = answer(
        Plain("balanced_minimum_evolution/no-interchange"), Case("balanced_minimum_evolution", d)
    )
    assert oracle.verify_balanced_minimum_evolution(d, unimproved).status == "rejected"
    assert oracle.verify_balanced_minimum_evolution(d, wq.balanced_minimum_evolution(d))


def test_a_tree_on_species():
    genes = trees_of(*["((a1,a2),(b1,b2),(c1,c2));"] * 5, "((a1,b1),(a2,b2),(c1,c2));")
    species = {name: [f"{name}1", f"{name}2"] for name in "abc"}
    tree = wq.inference.collapse_to_species(wq.wqdc(genes), species)
    assert oracle.verify_wqdc(genes, tree, species=species)
    wrong = lengthened(tree, wq.Split("a", "bc"), 0.01)
    assert oracle.verify_wqdc(genes, wrong, species=species).status == "rejected"


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_a_tree_on_species_with_ties(rooted, seed):
    species_tree = wq.parse_rooted_tree("(((a:3,b:3):0.3,c:3):0.3,(d:3,e:3):0.3);")
    genes = list(simulate_gene_trees(species_tree, genes=4, samples=2, seed=seed))
    species = {name: [f"{name}_1", f"{name}_2"] for name in "abcde"}
    algorithm, verify = (wq.wrtdc, oracle.verify_wrtdc) if rooted else (wq.wqdc, oracle.verify_wqdc)
    with warnings.catch_warnings(action="ignore"):
        tree = wq.inference.collapse_to_species(algorithm(genes, seed=9), species)
    assert verify(genes, tree, species=species).status != "rejected"
    wrong = lengthened(tree, next(iter(tree.internal_lengths)), 1)
    assert verify(genes, wrong, species=species).status == "rejected"


def test_a_second_candidate_is_read_as_genes_and_that_is_said(tmp_path):
    (tmp_path / "tree").write_text(wq.to_newick(wq.wqdc(GENES)))
    (tmp_path / "copy").write_text(wq.to_newick(wq.wqdc(GENES)))
    result = run("verify", RECORDED / "unanimous.nwk", "tree", "copy", cwd=tmp_path)
    assert "all 2 files before copy were read as genes" in result.stderr


def test_a_candidate_may_be_another_librarys_tree():
    theirs = dendropy.Tree.get(data=wq.to_newick(wq.wqdc(GENES)), schema="newick")
    assert oracle.verify_wqdc(GENES, theirs)


@pytest.mark.parametrize("stage", STAGES)
def test_the_assert_form_raises_unless_accepted(stage):
    fault, vector = next(item for item in VECTORS.items() if item[0].startswith(f"{stage}/"))
    case, assertion = vector.case, getattr(oracle, f"assert_{stage}")
    assert assertion(case.argument, answer(Plain(), case), **case.options).status == "accepted"
    with pytest.raises(AssertionError, match=r"^rejected: "):
        assertion(case.argument, answer(Plain(fault), case), **case.options)


def test_the_command_exits_with_the_verdict(tmp_path):
    rng, names = random.Random(1), [f"t{i:02}" for i in range(14)]
    genes = []
    for _ in range(4):  # four unrelated caterpillars: hundreds of ties
        order = rng.sample(names, len(names))
        genes.append("(" * 13 + order[0] + "".join(f",{name})" for name in order[1:]) + ";")
    (tmp_path / "genes").write_text("\n".join(genes))
    tree = wq.wqdc(trees_of(*genes), seed=5)
    wrong = lengthened(tree, next(iter(tree.internal_lengths)), 3)

    def verify(candidate, *options):
        result = run("verify", tmp_path / "genes", "-", *options, stdin=wq.to_newick(candidate))
        return result.returncode, result.stdout.partition(":")[0]

    assert verify(tree, "--seed=5") == (0, "accepted")
    assert verify(wrong) == (1, "rejected")
    assert verify(tree) == (0, "accepted")
    assert verify(tree, "--tolerance=-1") == (2, "")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mammals.nwk", "birds.nwk.gz"])
def test_published_gene_trees(name):
    counts = wq.count_quartets(wq.read_trees(public_data(name), lengths="ignore"))
    for seed in range(1, 4):
        tree = wq.wqdc(counts, seed=seed)
        assert oracle.verify_wqdc(counts, tree).status != "rejected"
        edge = random.Random(seed).choice(list(tree.internal_lengths))
        assert oracle.verify_wqdc(counts, lengthened(tree, edge, 0.02)).status == "rejected"
