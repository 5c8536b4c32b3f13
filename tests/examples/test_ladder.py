"""The large cases of `check`: what they are like, how a failure shrinks, and slow programs."""

import json
import re
from hashlib import sha256
from itertools import combinations
from types import SimpleNamespace

import pytest

import wqtheory as wq
from tests.plain.implementation import STAGES, VARIANTS, Plain
from tests.plain.measure import answer
from tests.support import allow_warnings
from wqtheory.inference import dominant_distances, recursion_steps
from wqtheory.oracle import check
from wqtheory.oracle.checking import trial
from wqtheory.oracle.checking.cases import gene_sets, ties
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.ladder import ladder
from wqtheory.oracle.checking.cases.names import letters, taxon_names
from wqtheory.oracle.checking.cases.newick_text import dressed, respelled
from wqtheory.oracle.checking.cases.small import generated_cases
from wqtheory.oracle.checking.pace import Pace
from wqtheory.oracle.checking.protocol import request_line, request_of
from wqtheory.oracle.checking.stages import Declaration
from wqtheory.oracle.checking.subjects import OutOfTime

pytestmark = allow_warnings

KINDS = """realistic with_a_rare_taxon near_copies complete scattered rivals sparse caterpillars
radiation balanced neck_and_neck mirrored close_edges"""


def tied_rows(genes, taxa, rooted):
    """As the plain implementation counts."""
    rows = (Plain().triple_counts if rooted else Plain().quartet_counts)(taxa, genes)
    return [row for row in rows if row[:3].count(max(row[:3])) == 2]


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("kind", KINDS.split())
def test_a_large_set_of_genes_has_every_taxon_and_no_tie(kind, rooted):
    genes = getattr(gene_sets, kind)(Dice(1), letters(8), 41, rooted)
    assert sorted(set(re.findall("[a-z]", "".join(genes)))) == letters(8)
    assert tied_rows(genes, letters(8), rooted) == []


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("most_added", [3, 1000])
def test_untying_keeps_the_genes_and_leaves_no_tie(monkeypatch, most_added, rooted):
    monkeypatch.setattr(ties, "_MOST_ADDED", most_added)
    genes = ["(((a,b),(c,d)),((e,f),g));", "(((a,e),(c,g)),((b,f),d));"]
    assert len(tied_rows(genes, letters(7), rooted)) > 10
    more = ties.untied(Dice(0), genes, rooted=rooted)
    assert (set(genes) <= set(more), tied_rows(more, letters(7), rooted)) == (True, [])


def test_no_two_choices_of_copies_have_one_sum():
    for total in range(1, 400):
        copies = ties.untying_copies(total)
        sums = [sum(some) for k in range(7) for some in combinations(copies, k)]
        assert len(set(sums)) == len(sums)
        assert total - 6 < sum(copies) <= total


def test_respelling_a_gene_restricts_and_renames_it():
    for number, gene in enumerate(gene_sets.realistic(Dice(2), letters(12), 30, False)):
        text, tree = dressed(Dice(number), gene, labels=True), wq.parse_rooted_tree(gene)
        names = {x: f"{x} é's" for x in tree.taxa[1:]}
        smaller = respelled(text, names, lengths=True, labels=True)
        assert wq.parse_rooted_tree(smaller).topology() == tree.restrict(names).rename(names)
        assert respelled(text, {x: x for x in tree.taxa}, lengths=False, labels=False) == gene


def test_the_longest_edges_can_be_brought_within_a_hair():
    tree = wq.wqdc(gene_sets.close_edges(Dice(0), letters(8), 300, False))
    second, first = sorted(tree.internal_lengths.values())[-2:]
    assert 1e-8 < first - second < 1e-5


def test_the_recursion_on_caterpillars_is_deep():
    steps = recursion_steps(gene_sets.caterpillars(Dice(0), letters(20), 137, False), threshold=0)
    assert sum(min(map(len, step.split.sides)) == 2 for step in steps if step.split) >= 13


def test_in_a_radiation_sisters_are_far_apart():
    names = letters(30)
    genes = gene_sets.radiation(Dice(0), names, 123, False)
    tree = wq.neighbor_joining(dominant_distances(wq.count_quartets(genes)))
    stems = [tree.lengths[wq.Split(x, set(names) - set(x))] for x in (names[:5], names[5:10])]
    assert wq.Split(names[:10], names[10:]) in tree.edges
    assert min(stems) > 2 * max(tree.lengths[wq.Split([x], set(names) - {x})] for x in names)


def test_in_some_large_case_the_first_genes_give_another_tree():
    cases = (rung.make() for rung in ladder("wqdc", 8, 0) if rung.genes == 1024)
    genes = next(cases).data
    assert len({gene.topology() for gene in genes[:128]}) <= 2
    assert wq.wqdc(genes[:256], seed=0).topology() != wq.wqdc(genes).topology()


@pytest.mark.parametrize("pipeline", [False, True])
@pytest.mark.parametrize("part", [slice(0, 20), slice(20, -20), slice(-20, None)])
def test_some_long_names_differ_in_one_part_only(pipeline, part):
    def without_the_part(name):
        kept = list(name)
        del kept[part]
        return "".join(kept), len(name)

    names = taxon_names(Dice(0), 130, longest=140, pipeline=pipeline)
    assert len(set(map(without_the_part, names))) < len(set(names)) == 130


@pytest.mark.parametrize("top", [8, 46, 130, 260])
def test_the_ladder_rises_to_the_very_top(top):
    sizes = [rung.taxa for rung in ladder("wqdc", top, 0)]
    assert (sizes, sizes[-1]) == (sorted(sizes), top)
    assert {size for size in (9, 16, 17, 32, 33, 64, 65, 128, 129) if size <= top} <= set(sizes)


def test_the_protocol_has_only_lower_case_names_and_no_support_labels():
    requests = [request_of(rung.make()) for rung in ladder("wqdc", 15, 0) if rung.genes < 300]
    names = {name for request in requests for name in request["taxa"]}
    text = "".join(gene for request in requests for gene in request["genes"])
    assert all(re.fullmatch("[a-z]+", name) for name in names)
    assert (max(map(len, names)) > 256, "e-06" in text) == (True, True)
    assert not re.search(r"\)[^,):;]", text)


def test_a_seed_gives_these_cases_in_every_installation():
    """The digest was recorded. It holds the cases still, and does not say that they are good."""
    cases = [case for stage in STAGES for case in generated_cases(stage, 8, 5)]
    for stage in ("wqdc", "upgma", "composite_counts", "quartet_rescaling"):
        cases += [rung.make() for rung in ladder(stage, 17, 5) if rung.taxa in (13, 15, 16)]
    text = "\n".join(map(request_line, cases))
    assert sha256(text.encode()).hexdigest()[:16] == "e58024e7e439a5cf"
    assert generated_cases("wqdc", 8, 5) != generated_cases("wqdc", 8, 6)


def one_word_nj(distances):
    """Wrong from 33 taxa on."""
    tree = wq.neighbor_joining(distances)
    return tree.topology() if len(distances.taxa) > 32 else tree


def test_functions_climb_only_when_asked():
    report = check({"neighbor_joining": one_word_nj}, cases=20)
    assert (report.status, report.stages[0].most_taxa) == ("passed", 8)
    assert str(report).count("up to 8 taxa") == 2


def test_a_large_failure_is_shrunk_to_the_size_that_names_the_fault(monkeypatch):
    monkeypatch.setattr(trial, "_SHRINKING_BUDGET", 0)
    rungs = [rung for rung in ladder("neighbor_joining", 41, 0) if rung.taxa == 41]
    report = check({"neighbor_joining": one_word_nj}, replay=[request_line(rungs[0].make())])
    assert "has 33 taxa" in str(report)
    assert json.loads(report.to_json())["stages"][0]["failure"]["taxa"] == 33


def test_the_number_of_genes_is_shrunk_too(monkeypatch):
    def one_byte(genes):
        return wq.count_quartets(genes).to_numpy() * (len(genes) < 256)

    monkeypatch.setattr(trial, "_SHRINKING_BUDGET", 100)
    request = {"stage": "quartet_counts", "taxa": list("abcd"), "genes": ["((a,b),c,d);"] * 1000}
    report = check({"quartet_counts": one_byte}, replay=[json.dumps(request)])
    assert "has 4 taxa and 256 genes" in str(report)


def climbed(monkeypatch, seconds):
    """The report on a right program that takes these seconds, by a clock of our own."""
    clock, late = [0.0], []

    def answer(case, timeout):
        clock[0] += min(seconds(len(case.taxa)), timeout)
        if seconds(len(case.taxa)) > timeout:
            late.append(len(case.taxa))
            raise OutOfTime("too late")
        return wq.quartet_metrization(case.data)

    monkeypatch.setattr(trial, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    subject = SimpleNamespace(answer=answer)
    one = trial.Trial(subject, Declaration(()), 1e-6, 30, frozenset(), lambda: None)
    one.climb(("a large case", rung) for rung in ladder("quartet_metrization", 66, 0))
    return one.report("quartet_metrization"), late


def test_a_slow_program_is_not_given_what_it_cannot_finish(monkeypatch):
    report, late = climbed(monkeypatch, lambda taxa: 1 + (taxa / 15) ** 4)
    assert (report.status, late, report.too_slow > 0) == ("passed", [], True)
    assert 28 <= report.most_taxa <= 34  # 30 seconds at 35


def test_a_program_that_slows_down_unforeseen_is_not_wrong(monkeypatch):
    report, late = climbed(monkeypatch, lambda taxa: 12 if taxa < 20 else 40)
    assert (report.status, report.most_taxa, report.unanswered, late) == ("passed", 19, 1, [20])


def test_a_late_answer_that_the_pace_does_not_explain_is_no_pass(monkeypatch):
    report, _ = climbed(monkeypatch, lambda taxa: 0.1 if taxa < 12 else 6 if taxa < 20 else 40)
    assert (report.status, report.unanswered, report.failure) == ("unchecked", 1, None)


def test_a_slow_start_does_not_hide_a_hang(monkeypatch):
    assert climbed(monkeypatch, lambda taxa: 2 if taxa < 10 else 1e9)[0].status == "failed"


@pytest.mark.parametrize(
    "seconds",
    [
        lambda rung: 0.005 + 2e-9 * rung.genes**2,
        lambda rung: 0.05 + 1e-7 * rung.taxa**5 * rung.different[1],
        lambda rung: 0.05 + 1e-7 * rung.taxa**5 * rung.different[0],
    ],
    ids=["compares each two genes", "merges equal texts", "merges equal topologies"],
)
def test_a_right_program_of_another_cost_is_never_taken_for_stuck(seconds):
    pace = Pace(30)
    for rung in filter(pace.allows, ladder("wqdc", 130, 0)):
        if seconds(rung) < 30:
            pace.taken.append((rung, seconds(rung)))
        else:
            assert pace.why_late(rung) == "slow"
            pace.too_large.append(rung)
    assert max(rung.taxa for rung, _ in pace.taken) > 16


def test_a_quick_program_that_suddenly_never_answers_is_wrong(monkeypatch):
    report, _ = climbed(monkeypatch, lambda taxa: 0.01 if taxa <= 16 else 1e9)
    assert (report.status, report.failure.taxa) == ("failed", 17)


@pytest.mark.parametrize("top", [-1, 3, 261, 9.5, True])
def test_a_top_that_cannot_be_is_refused(top):
    with pytest.raises(wq.WqtheoryError, match="from 4 to 260"):
        check({"upgma": wq.upgma}, max_taxa=top)


def test_a_low_top_holds_for_the_small_cases_too():
    assert check({"upgma": wq.upgma}, cases=30, max_taxa=5).stages[0].most_taxa == 5


@pytest.mark.slow
@pytest.mark.parametrize("stage", STAGES)
def test_no_legal_variant_is_rejected_on_the_ladder(stage):
    rungs = [rung for rung in ladder(stage, 13, 0) if rung.genes < 300]
    for number, case in enumerate(rung.make() for rung in rungs):
        plain = Plain(VARIANTS[number % len(VARIANTS)])
        assert case.verdict(answer(plain, case), Declaration(())).status != "rejected"
