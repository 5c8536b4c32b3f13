"""`verify --witness`: a program's distances or quartets, judged together with its tree."""

import random
from concurrent.futures import ThreadPoolExecutor
from math import log

import numpy as np
import pandas as pd
import pytest

import wqtheory as wq
from tests.plain.brute_force import gap
from tests.planted import every_choice, lengthened, matrices_of, noisy_genes, printed, tied_counts
from tests.support import allow_warnings, run
from wqtheory import oracle, paper
from wqtheory.formats import to_phylip, to_weighted_lines
from wqtheory.inference import collapse_to_species

pytestmark = allow_warnings

GENES = noisy_genes(12, 2, seed=2)
COUNTS = wq.count_quartets(GENES)
QUARTETS, OTHERS = (dict(paper.dominant_quartets(COUNTS, seed=seed)) for seed in (5, 6))
TREE, DISTANCES = wq.wqds(QUARTETS), wq.quartet_distances(QUARTETS)
TIED = [q for q in QUARTETS if sorted(COUNTS[q.taxa][:3])[1] == COUNTS.of(q) and q.resolved]
ARRAY, TAXA = DISTANCES.to_numpy(), DISTANCES.taxa


@pytest.fixture(autouse=True)
def no_proposals(monkeypatch):
    """So that it is the witness which leads to the run."""
    monkeypatch.setattr("wqtheory.oracle.verdicts.problem.PROPOSING_EFFORT", 0)


def phylip(array, form, taxa=TAXA):
    rows = (
        " ".join([name, *(form % x for x in row)]) for name, row in zip(taxa, array, strict=True)
    )
    return "\n".join([f"  {len(taxa)}", *rows]) + "\n"


FORMS = {
    "our matrix": lambda: DISTANCES,
    "array": lambda: ARRAY,
    "rows": ARRAY.tolist,
    "frame in another order": lambda: pd.DataFrame(ARRAY, TAXA, TAXA).iloc[::-1, ::-1],
    "4 decimals": lambda: phylip(ARRAY, "%.4f"),
    "6 digits": lambda: phylip(ARRAY, "%g"),
    "weighted quartets": lambda: QUARTETS,
    "pairs": lambda: iter(QUARTETS.items()),
    "only the ties": lambda: TIED,
    "tuples": lambda: [sum(q.cherries, ()) for q in TIED],
    "lines": lambda: to_weighted_lines(QUARTETS),
    "lines with 4 decimals": lambda: "".join(f"{q}:{w:.4f}\n" for q, w in QUARTETS.items()),
    "lines without weights": lambda: "\r\n".join(map(str, TIED)),
    "weights of 1": lambda: " ".join(f"{q}:1" for q in TIED),
    "Newick": lambda: "".join("(({},{}),({},{}));\n".format(*sum(q.cherries, ())) for q in TIED),
}


def test_the_tree_alone_is_undecided_here():
    assert len(TIED) == len(matrices_of(COUNTS)) > 64
    assert oracle.verify_wqdc(COUNTS, TREE).status == "undecided"


@pytest.mark.parametrize("form", FORMS)
def test_a_witness_in_any_form_gives_the_verdict(form):
    verdict = oracle.verify_wqdc(GENES, printed(TREE, 6), witness=FORMS[form]())
    assert verdict.status == "accepted"
    assert len(verdict.run.steps[0].ties) == len(TIED)
    seeds_tree = wq.wqdc(COUNTS)  # legal, but not with this witness
    assert oracle.verify_wqdc(COUNTS, seeds_tree, witness=FORMS[form]()).status == "rejected"


@pytest.mark.parametrize("witness", [DISTANCES, TIED])
def test_a_right_witness_excuses_no_wrong_length(witness):
    wrong = lengthened(TREE, next(iter(TREE.internal_lengths)), 3e-6)
    assert oracle.verify_wqdc(COUNTS, wrong, witness=witness).status == "rejected"


def changed(i, j, amount):
    array = ARRAY.copy()
    array[i, j] = array[j, i] = array[i, j] + amount
    return array


REACH = matrices_of(COUNTS).box(matrices_of(COUNTS).starting_with(())).reach
MOST_TIED = np.unravel_index(REACH.argmax(), REACH.shape)
UNTIED = next(q for q in QUARTETS if q not in TIED and q.resolved)
RIVAL = next(q for q in OTHERS if q not in QUARTETS)
(A, B), (C, D) = UNTIED.cherries


@pytest.mark.parametrize(
    ("witness", "cause"),
    [
        (changed(0, 1, 100), "that of t00,t01 is"),
        (changed(*MOST_TIED, 1e-3), "no way of breaking them gives all the distances together"),
        (changed(0, 1, np.nan), "not a finite number"),
        (ARRAY[1:, 1:], "the witness has 11 rows, and should have 12"),
        (phylip(ARRAY[1:, 1:], "%f", TAXA[1:]), "the witness lacks the taxa t00"),
        ([*TIED, wq.Quartet(A, C, B, D)], "which is not dominant"),
        ([*TIED, wq.Quartet(A, C, B, D, resolved=False)], "which is not dominant"),
        ([*TIED, RIVAL], "and also another tree on the same taxa"),
        (QUARTETS | {UNTIED: QUARTETS[UNTIED] + 1e-5}, "(off by 1e-05); 1 of its 495 weights"),
        (QUARTETS | {TIED[0]: 0.5}, "the weight 0.5, not"),
        ("t00,t01|t02,x", "taxa that the input has not: x"),
    ],
)
def test_a_wrong_witness_is_rejected_with_a_right_tree(witness, cause):
    verdict = oracle.verify_wqdc(GENES, TREE, witness=witness)
    assert verdict.status == "rejected"
    assert cause in verdict.reason


@pytest.mark.parametrize("nothing", ["", [], {}, ()])
def test_an_input_without_ties_needs_no_quartets(nothing):
    assert oracle.verify_wqdc(["((a,b),c,d);"], f"((a,b):{log(4 / 3)},c,d);", witness=nothing)


@pytest.mark.parametrize("form", [dict, pd.Series, lambda mapping: list(mapping.items())])
def test_one_quartet_with_its_weight_is_no_matrix(form):
    tied, weight = ["((a,b),c,d);", "((a,c),b,d);"], log(4 / 3)
    assert oracle.verify_wqdc(tied, f"((a,c):{weight},b,d);", witness=form({"a,c|b,d": weight}))


def test_four_quartets_of_numbered_taxa_are_no_matrix():
    genes, quartets = ["((1,2),3,(4,5));"], map(tuple, ["1234", "1235", "1245", "1345"])
    assert oracle.verify_wqdc(genes, wq.wqdc(genes), witness=list(quartets))


def test_a_solver_that_switches_a_tie_twice_is_not_believed(monkeypatch):
    matrices = matrices_of(COUNTS)
    twice = 2.0 * (np.arange(len(matrices)) == 0)
    monkeypatch.setattr("wqtheory.oracle.search.highs.switched", lambda *_: twice)
    distances = wq.DistanceMatrix(TAXA, matrices.box(twice).centre)
    tree = wq.inference.inverse_quartet_metrization(wq.neighbor_joining(distances))
    assert not oracle.verify_wqdc(COUNTS, tree, witness=distances)


def test_the_third_quartet_of_a_tie_is_not_dominant():
    tied = ["((a,b),c,d);", "((a,c),b,d);"]
    verdict = oracle.verify_wqdc(tied, f"((a,b):{log(4 / 3)},c,d);", witness="a,d|b,c")
    assert "a,d|b,c, which is not dominant" in verdict.reason


@pytest.mark.parametrize("conventions", ["paper", "mscquartets", wq.Conventions(unresolved="omit")])
def test_weights_are_judged_by_the_conventions(conventions):
    genes = ["((a,b),c,(d,e));", "((a,b),(c,d,e));", "((a,c),b,d,e,f);", "(a,b,c,f);"]
    counts = wq.count_quartets(genes)
    quartets = paper.dominant_quartets(counts, conventions=conventions, seed=1)
    assert oracle.verify_wqdc(genes, wq.wqds(quartets), witness=quartets, conventions=conventions)


@pytest.mark.parametrize(
    ("witness", "cause"),
    [
        (3, "is neither"),
        ("a,b|c\n", "line 1"),
        ("a,b|c,d\na,a|c,d\n", "line 2"),
        ("4\na 0\n", "row"),
    ],
)
def test_a_witness_that_cannot_be_read_is_an_error(witness, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        oracle.verify_wqdc(["((a,b),c,d);"], "((a,b):1,c,d);", witness=witness)


def test_names_that_phylip_has_cut_to_ten_characters():
    long = {x: f"{x}_of_some_length" for x in TAXA}
    witness = phylip(ARRAY, "%f", [name[:10] for name in long.values()])
    assert oracle.verify_wqdc([g.rename(long) for g in GENES], TREE.rename(long), witness=witness)


@pytest.mark.parametrize("size", [3, 4])
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_a_pair_is_accepted_exactly_if_one_run_gives_both(size, seed):
    counts, rng = tied_counts(6, 3, seed, size), random.Random(seed)
    verify, build = (oracle.verify_wqdc, wq.wqds) if size == 4 else (oracle.verify_wrtdc, wq.wrtds)
    for shown in (choices := every_choice(counts)):
        matrix = wq.quartet_distances(shown) if size == 4 else wq.triple_distances(shown, height=50)
        for tree in (build(shown), build(rng.choice(choices))):
            status = "accepted" if gap(tree, build(shown)) <= 1e-6 else "rejected"
            assert [verify(counts, tree, witness=x).status for x in (shown, matrix)] == [status] * 2


def test_the_witness_of_the_recursion_is_that_of_its_first_level():
    counts = tied_counts(7, 8, seed=1)
    tree = wq.recursive_wqdc(counts, threshold=0, seed=5)
    for seed, status in [(5, "accepted"), (6, "rejected")]:
        quartets = paper.dominant_quartets(counts, seed=seed)
        for witness in (quartets, wq.quartet_distances(quartets)):
            verdict = oracle.verify_recursive_wqdc(counts, tree, threshold=0, witness=witness)
            assert verdict.status == status


@pytest.mark.slow
def test_a_tree_on_species_is_held_to_the_witness_too():
    species = {"X": ["t00", "t01", "t02"]}
    for witness in (TIED, DISTANCES):
        ours, seeds = (collapse_to_species(x, species) for x in (TREE, wq.wqdc(COUNTS)))
        assert oracle.verify_wqdc(COUNTS, ours, species=species, witness=witness)
        assert not oracle.verify_wqdc(COUNTS, seeds, species=species, witness=witness)


def test_lengths_with_too_few_digits_are_named():
    verdict = oracle.verify_wqdc(COUNTS, printed(TREE, 4), witness=TIED)
    assert verdict.slip == "too few digits were printed: print more, or give the tolerance 5e-05"


def test_no_table_of_counts_is_built(monkeypatch):
    monkeypatch.delattr("wqtheory.inference.tally.Tally.counts")
    with ThreadPoolExecutor(2) as executor:
        assert oracle.verify_wqdc(iter(GENES), TREE, witness=QUARTETS, executor=executor)
        assert oracle.verify_wrtdc(iter(GENES), wq.wrtdc(GENES), executor=executor)


@pytest.mark.slow
def test_the_command_prints_the_verdict_and_nothing_else(tmp_path):
    files = {
        "genes": "\n".join(map(wq.to_newick, GENES)),
        "tree": wq.to_newick(TREE),
        "rooted": wq.to_newick(wq.wrtdc(GENES, seed=3)),
        "matrix": to_phylip(DISTANCES),
        "others": to_weighted_lines(OTHERS),
        "junk": "t00,t01|t02,t03\nt00,t01\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    def verify(*arguments):
        result = run("verify", "genes", *arguments, cwd=tmp_path)
        return result.returncode, (result.stdout + result.stderr).splitlines()

    accepted = "accepted: a legal run that agrees with the witness gives this tree to within 1e-06"
    assert verify("tree", "--witness", "matrix", "--workers", "2") == (0, [accepted])
    assert verify("tree", "--witness", "others")[0] == 1
    assert verify("rooted", "--rooted")[0] == 0
    status, (message,) = verify("tree", "--witness", "junk")
    assert (status, "junk" in message, "2" in message) == (2, True, True)


@pytest.mark.slow
def test_the_command_follows_the_candidate_on_taxa_that_are_in_no_quartet(tmp_path):
    genes = ["((a,b),c,(d,e));"] * 3
    (tmp_path / "genes").write_text("\n".join([*genes, "(a,x,y);"]))
    for tree in (wq.wqdc(genes), wq.wqdc([*genes, "(a,x,y);"])):
        assert run("verify", "genes", "-", stdin=wq.to_newick(tree), cwd=tmp_path).returncode == 0


def test_ties_that_outgrow_the_memory_are_refused():
    with pytest.raises(wq.WqtheoryError, match=f"{len(TIED)} tied sets"):
        oracle.verify_wqdc(COUNTS, TREE, max_memory=100 * len(TIED))
