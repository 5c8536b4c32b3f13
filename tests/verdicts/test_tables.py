"""Counts and weights in each form, as candidates and as inputs."""

import io
from collections import Counter
from fractions import Fraction

import dendropy
import numpy as np
import pandas as pd
import pytest

import wqtheory as wq
from tests.verdicts.samples import (
    GENE_TEXTS,
    NEWICK,
    QUARTET_COUNTS,
    SAMPLES,
    TRIPLE_COUNTS,
    renamed,
    spelled,
)
from wqtheory import oracle
from wqtheory.formats import count_table_lines, to_weighted_lines
from wqtheory.inference import Conventions
from wqtheory.values.quartet import quartets_on, triples_on

SWAP = {"t1": "t2", "t2": "t1"}
DIGITS = {4: ["12|34", "13|24", "14|23", "1234"], 3: ["12|3", "13|2", "23|1", "123"]}
LETTERS = {
    4: ["ab_cd", "n_ac|bd", "X14.23", "Star"],
    3: ["a,b|c", "count_ac_b", "a|cb", "unresolved"],
}


def size(counts):
    return len(next(iter(counts)))


def by_set(counts):
    """The sets in reverse, each with its taxa in another order, and so its columns too."""
    turned = [(*taxa[1:], taxa[0]) for taxa in counts][::-1]
    return {taxa: counts[taxa] for taxa in turned}


def by_tree(counts):
    trees_on = quartets_on if size(counts) == 4 else triples_on
    return {tree: counts.of(tree) for taxa in counts for tree in trees_on(*taxa)}


def frame(counts, titles=DIGITS):
    rows, levels = by_set(counts), [f"t{i + 1}" for i in range(size(counts))]
    index = pd.MultiIndex.from_tuples(rows, names=levels)
    return pd.DataFrame(list(rows.values()), index, titles and titles[size(counts)])


def marked(counts):
    """As MSCquartets has it."""
    rows = [[*(int(x in taxa) for x in counts.taxa), *row] for taxa, row in counts.items()]
    return pd.DataFrame(rows[::-1], columns=[*counts.taxa, *DIGITS[4]])


def text(counts, **options):
    return "".join(count_table_lines(counts, **options))


def factors(counts):
    header, *rows = (line.split(",") for line in text(counts).split())
    return pd.DataFrame(rows[::-1], columns=header)


COUNTS = {
    "by set": by_set,
    "pairs": lambda c: iter(by_set(c).items()),
    "by frozenset": lambda c: {frozenset(taxa): row for taxa, row in c.items()},
    "by text": lambda c: {", ".join(taxa): row for taxa, row in by_set(c).items()},
    "short rows": lambda c: {taxa: row[: 4 if row[3] else 3] for taxa, row in by_set(c).items()},
    "flat rows": lambda c: [(*taxa, *row) for taxa, row in by_set(c).items()],
    "by tree": lambda c: +Counter(by_tree(c)),
    "by a tree's text": lambda c: pd.Series({str(tree): n for tree, n in by_tree(c).items()}),
    "by set and tree": lambda c: {
        taxa: {tree: n for tree, n in by_tree(c).items() if tree.taxa == taxa} for taxa in c
    },
    "by set and a tree's text": lambda c: {
        taxa: {str(tree): n for tree, n in by_tree(c).items() if set(tree.taxa) == set(taxa)}
        for taxa in by_set(c)
    },
    "by set and title": lambda c: frame(c).iloc[:, ::-1].to_dict("index"),
    "frame": frame,
    "columns moved": lambda c: frame(c).iloc[:, [2, 0, 3, 1]],
    "other titles": lambda c: frame(c, LETTERS).iloc[:, [2, 0, 3, 1]],
    "titles that say nothing": lambda c: frame(c).set_axis(["p", "q", "r", "s"], axis=1),
    "only the star titled": lambda c: (
        frame(c).iloc[:, [3, 0, 1, 2]].set_axis(["polytomies", "p", "q", "r"], axis=1)
    ),
    "no titles": lambda c: frame(c, None),
    "levels moved": lambda c: frame(c).swaplevel(0, 2),
    "levels without names": lambda c: frame(c).rename_axis([None] * size(c)),
    "names in columns": lambda c: frame(c).reset_index().iloc[:, ::-1],
    "records": lambda c: frame(c).reset_index().to_dict("records"),
    "transposed": lambda c: frame(c).T,
    "array": lambda c: c.to_numpy(),
    "rows": lambda c: c.to_numpy().tolist(),
    "default index": lambda c: pd.DataFrame(c.to_numpy()),
    "series of rows": lambda c: pd.Series(list(c.values())),
    "row numbers": lambda c: pd.DataFrame(c.to_numpy(), range(1, len(c) + 1)),
    "default titles, moved": lambda c: pd.DataFrame(c.to_numpy()).iloc[:, [2, 0, 3, 1]],
    "thirds": lambda c: c.to_numpy()[:, :3] + c.to_numpy()[:, 3:] / 3,
}
QUARTETS_ONLY = {
    "SNaQ's text": text,
    "text with the unresolved": lambda c: text(c, keep_unresolved=True),
    "SNaQ's frame": factors,
    "MSCquartets' frame": marked,
    "MSCquartets' text": lambda c: marked(c).to_csv(index=False),
}


def marks(stage, form):
    """The algorithms share their readers with the quicker stages, so a few forms stand for all."""
    few = ("array", "rows", "frame", "pairs", "text", "SNaQ's text", "by tree", "by set", "records")
    return pytest.mark.slow if stage.startswith("w") and form not in few else ()


def forms_for(*stages):
    return pytest.mark.parametrize(
        ("sample", "written"),
        [
            pytest.param(SAMPLES[stage], written, id=f"{stage}, {name}", marks=marks(stage, name))
            for stage in stages
            for name, written in (
                COUNTS if stage.startswith(("triple", "wrt")) else COUNTS | QUARTETS_ONLY
            ).items()
        ],
    )


@forms_for("quartet_counts", "triple_counts", "composite_counts")
def test_counts_as_the_candidate(sample, written):
    assert sample.status(written(sample.right())) == "accepted"
    assert sample.verdict(written(renamed(sample.right(), SWAP))).reason.startswith("the count of")


@forms_for("quartet_weights", "triple_weights", "wqdc", "wrtdc")
def test_counts_as_the_input(sample, written):
    counts = TRIPLE_COUNTS if sample.stage.startswith(("triple", "wrt")) else QUARTET_COUNTS
    right = sample.reference(counts)
    assert sample.status(right, written(counts)) == "accepted"
    assert sample.status(renamed(right, SWAP), written(counts)) == "rejected"


@pytest.mark.parametrize("stage", ["composite_counts", "recursive_wqdc"])
@pytest.mark.parametrize("form", ["frame", "array", "SNaQ's text"])
def test_counts_as_the_input_of_the_recursion(stage, form):
    sample, written = SAMPLES[stage], (COUNTS | QUARTETS_ONLY)[form]
    right = sample.reference(QUARTET_COUNTS, **sample.options)
    if form == "SNaQ's text" and stage == "composite_counts":
        right = text(right)
    assert sample.status(right, written(QUARTET_COUNTS)) == "accepted"
    assert sample.status(right, written(renamed(QUARTET_COUNTS, SWAP))) == "rejected"


def test_a_composite_taxon_with_a_new_name_is_no_taxon_of_the_input():
    sample = SAMPLES["composite_counts"]
    right = iter(by_set(sample.right(name="new")).items())
    assert sample.verdict(right, QUARTET_COUNTS.to_numpy(), name="new", group=iter(["t1", "t10"]))


@pytest.mark.parametrize("stage", ["composite_counts", "quartet_weights"])
def test_somebody_must_name_the_taxa(stage):
    with pytest.raises(wq.WqtheoryError, match=r"names no taxa.*give QuartetCounts\(taxa, rows\)$"):
        SAMPLES[stage].verdict([[1, 2, 3, 0]], QUARTET_COUNTS.to_numpy())


def test_a_tree_on_species_does_not_name_the_taxa_of_a_table():
    species = {taxon: [taxon] for taxon in QUARTET_COUNTS.taxa}
    with pytest.raises(wq.WqtheoryError, match="names no taxa"):
        oracle.verify_wqdc(QUARTET_COUNTS.to_numpy(), wq.wqdc(QUARTET_COUNTS), species=species)


def test_a_tree_that_lacks_a_taxon_of_a_table_without_names_is_rejected():
    verdict = oracle.verify_wqdc(QUARTET_COUNTS.to_numpy(), "((a,unnamed_1):1,c,d);")
    assert verdict.reason == "the result lacks the taxa unnamed_2"


def test_only_a_table_that_keeps_the_unresolved_is_asked_for_them():
    genes, shared = ["(a,b,c,d);"] * 3, wq.QuartetCounts("abcd", [(1, 1, 1, 0)])
    assert oracle.verify_quartet_counts(genes, text(shared))
    assert oracle.verify_quartet_counts(genes, dict.fromkeys(quartets_on(*"abcd")[:3], 1))
    assert not oracle.verify_quartet_counts(genes, text(shared, keep_unresolved=True))
    assert not oracle.verify_quartet_counts(genes, shared)


def test_text_is_read_under_the_conventions():
    omit, table = Conventions(unresolved="omit"), text(wq.QuartetCounts("abcd", [(4, 1, 1, 1)]))
    genes = ["((a,b),c,d);"] * 4 + ["((a,c),b,d);", "((a,d),b,c);", "(a,b,c,d);"]
    frame = pd.read_csv(io.StringIO(table))
    for given in (table, frame, frame.rename(columns=str.lower)):
        assert oracle.verify_quartet_counts(genes, given)
        assert (
            "already shared" in oracle.verify_quartet_counts(genes, given, conventions=omit).reason
        )
        for verify in (oracle.verify_quartet_weights, oracle.verify_wqdc):
            with pytest.raises(wq.WqtheoryError, match="already shared"):
                verify(given, None, conventions=omit)


def test_a_set_that_is_left_out_is_on_no_gene():
    genes = ["((a,b),c,d);", "((a,b),c,e);"]
    assert oracle.verify_quartet_counts(genes, {"abcd": (1, 0, 0), "abce": (1, 0, 0)})
    verdict = oracle.verify_quartet_counts(genes, {"abcd": (1, 0, 0)})
    assert verdict.reason == "the count of a,b|c,e is 0, not 1 (off by 1); 1 of 5 rows differ"


def test_too_few_taxa_have_no_rows():
    for nothing in ([], {}, np.empty((0, 3)), wq.QuartetCounts("abc", [])):
        assert oracle.verify_quartet_counts(["(a,b,c);"], nothing)
    assert oracle.verify_quartet_weights(wq.QuartetCounts("abc", []), [])


def test_sets_may_be_numbers_that_are_names_or_positions():
    rows = pd.DataFrame([[12, 2, 1, 3, 1, 0, 0]])
    assert oracle.verify_quartet_counts(["((12,2),1,3);"], rows)
    assert oracle.verify_quartet_counts(["((12,2),1,3);"], rows.iloc[:, :5])
    assert oracle.verify_quartet_counts(["((a,c),b,d);"], {(0, 2, 1, 3): (1, 0, 0)})
    assert oracle.verify_quartet_weights({"abcd": (1, 4, 1)}, {(0, 2, 1, 3): np.log(2)})
    assert not oracle.verify_quartet_counts(["((a,c),b,d);"], {(0, 2, 1, 4): (1, 0, 0)})
    assert not oracle.verify_quartet_counts(["((a,c),b,d);"], {(0, 2, 1, -1): (1, 0, 0)})


def test_triples_are_no_quartets_though_seven_taxa_have_as_many_of_each():
    genes = ["(a,b,c,d,e,f,g);"]
    verdict = oracle.verify_quartet_counts(genes, wq.count_triples(genes))
    assert verdict.reason.endswith("expected QuartetCounts, not TripleCounts")
    assert oracle.verify_triple_counts(genes, "text").reason.endswith("TripleCounts, not str")


def test_rounded_factors_are_rejected_without_a_warning():
    table = "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\na,b,c,d,0.71,0.15,0.14,1000"
    assert oracle.verify_quartet_counts(["((a,b),c,d);"], table).status == "rejected"


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"abcd": (1, 0, 0), "bacd": (1, 0, 0)}, "the set a,b,c,d has two rows"),
        ({"abce": (1, 0, 0), "abcd": (1, 0, 0), "bacd": (1, 0, 0)}, "e'$|a,b,c,d has two rows$"),
        ({"abca": (1, 0, 0)}, "the set 'abca' names a taxon twice"),
        ({"abc": (1, 0, 0)}, "a row is named by 4 taxa, not by 'abc'"),
        (pd.DataFrame([[1, 0, 0]] * 5, [1, 0, 2, 3, 4]), "a row is named by 4 taxa, not by 1"),
        ({7: (1, 0, 0)}, "a row is named by 4 taxa, not by 7"),
        ({"abcd": (1, 0)}, r"shape \(1, 2\), and should have rows of three counts, or of four"),
        ({"a,b|c,d": 1, "d,c|b,a": 1}, r"a,b\|c,d has two counts"),
        ({"abcd": {wq.Quartet(*"abce"): 1}}, r"a,b\|c,e does not belong to the set a,b,c,d"),
        ({"abcd": {"12|34": 1, "13|24": 0, "p": 0}}, r"columns 12\|34, 13\|24, p are not one for"),
        ({"abcd": {"p": 1, "q": 0, "r": 0, "total": 1}}, "columns p, q, r, total are not one for"),
        ({"abcd": {"p|q": 1, "q": 0, "r": 0}}, "are not one for each resolution"),
        ({"abcd": {"12|34": 1, "34|12": 0, "14|23": 0}}, "are not one for each resolution"),
        (3, "expected a table of quartet counts, which this int is not"),
    ],
)
def test_a_table_that_cannot_be_read(table, cause):
    with pytest.raises(AssertionError, match=f"^rejected: the result cannot be read: .*{cause}"):
        oracle.assert_quartet_counts(["((a,b),c,d);"], table)
    with pytest.raises(wq.WqtheoryError, match=cause):
        oracle.verify_quartet_weights(table, {wq.Quartet(*"abcd"): 1})


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ([], "^the table of counts has no rows$"),
        ([[1, 0, 0]] * 2, "^no number of taxa has 2 sets of 4, one for each row$"),
        ([[1, -1, 0]], "finite and not negative"),
        ([[1, np.nan, 0]], "finite and not negative"),
        (
            dict.fromkeys(zip(*([map(str, range(2000))] * 4), strict=True), (1, 0, 0)),
            "2,000 taxa",
        ),
    ],
)
def test_a_table_that_is_no_input(table, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        oracle.verify_quartet_weights(table, {wq.Quartet(*"abcd"): 1})


def test_fractions_in_a_table_stay_exact():
    nearly = {"abcd": (1 + Fraction(1, 10**30), 1, 0)}
    assert oracle.verify_quartet_weights(nearly, {"ab|cd": np.log(4 / 3)})
    assert not oracle.verify_quartet_weights(nearly, {"ac|bd": np.log(4 / 3)})


def weight_rows(weights):
    return [(*spelled(small), float(weight)) for small, weight in weights.items()][::-1]


def weight_frame(weights):
    rows = weight_rows(weights)
    return pd.DataFrame(rows, columns=[*"abcd"[: len(rows[0]) - 1], "w"])


WEIGHTS = {
    "pairs": lambda w: iter(w.items()),
    "series": lambda w: pd.Series(dict(w)),
    "text": to_weighted_lines,
    "by text": lambda w: {str(small): weight for small, weight in w.items()},
    "by names": lambda w: {row[:-1]: row[-1] for row in weight_rows(w)},
    "by sides": lambda w: {(row[2:-1], frozenset(row[:2])): row[-1] for row in weight_rows(w)},
    "rows": weight_rows,
    "frame": weight_frame,
    "columns moved": lambda w: weight_frame(w).iloc[:, ::-1],
    "index": lambda w: (
        weight_frame(w)
        .set_index(list(weight_frame(w))[:-1])
        .rename_axis([None] * (weight_frame(w).shape[1] - 1))
        .rename(columns={"w": "weight"})
    ),
    "protocol": lambda w: [{"weight": r[-1], "taxa": list(r[:-1])} for r in weight_rows(w)],
}


@pytest.mark.parametrize("stage", ["quartet_weights", "triple_weights"])
@pytest.mark.parametrize("form", WEIGHTS)
def test_weights_as_the_candidate(stage, form):
    sample, written = SAMPLES[stage], WEIGHTS[form]
    assert sample.status(written(sample.right())) == "accepted"
    assert sample.verdict(written(renamed(sample.right(), SWAP))).reason.endswith("sets differ")


@pytest.mark.parametrize("stage", ["quartet_distances", "triple_distances", "wqds", "wrtds"])
@pytest.mark.parametrize("form", WEIGHTS)
def test_weights_as_the_input(stage, form):
    sample, written = SAMPLES[stage], WEIGHTS[form]
    assert sample.status(sample.right(), written(sample.given)) == "accepted"
    assert sample.status(sample.right(), written(renamed(sample.given, SWAP))) == "rejected"


@pytest.mark.parametrize(
    "key",
    ["ac|bd", "((c,a),(b,d));", wq.Split("ac", "bd"), frozenset(map(frozenset, ["ac", "bd"]))],
)
def test_other_ways_to_name_a_quartet(key):
    assert oracle.verify_quartet_weights({"abcd": (1, 4, 1)}, {key: np.log(2)})


@pytest.mark.parametrize("key", ["ac|b", "b|ac", (("a", "c"), "b"), ("b", ("a", "c"))])
def test_other_ways_to_name_a_triple(key):
    assert oracle.verify_triple_weights({"abc": (1, 4, 1)}, {key: np.log(2)})


def test_a_column_called_weight_stands_anywhere_among_numbered_taxa():
    table = pd.DataFrame({"weight": [np.log(2)], "t2": [3], "t1": [1], "t3": [2], "t4": [4]})
    assert oracle.verify_quartet_weights({"1234": (1, 4, 1)}, table)


@pytest.mark.parametrize(
    "key",
    ["abcd", "a,b|c", frozenset("abcd"), tuple("abc"), ("a", tuple("bcd")), wq.Triple(*"abc")],
)
def test_what_names_no_quartet(key):
    verdict = oracle.verify_quartet_weights({"abcd": (4, 1, 1)}, {key: np.log(2)})
    assert verdict.reason == f"the result cannot be read: {key!r} does not name a Quartet"


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (
            [(wq.Quartet(*"abcd"), 1, 2)],
            "expected a weight for each Quartet, as a mapping, as pairs or as text",
        ),
        ({"ab|cd": [1]}, "a weight must be one number"),
        ([[0.5]], "expected a weight for each Quartet, as a mapping, as pairs or as text"),
        (pd.Series([0.5]), "expected a weight for each Quartet, as a mapping, as pairs or as text"),
        (
            [(*"abcd", 1, 2)],
            "expected a weight for each Quartet, as a mapping, as pairs or as text",
        ),
        ([None], "expected a weight for each Quartet, which this list is not"),
    ],
)
def test_weights_that_cannot_be_read(weights, cause):
    verdict = oracle.verify_quartet_weights({"abcd": (4, 1, 1)}, weights)
    assert verdict.reason == f"the result cannot be read: {cause}"


def of_dendropy(newick):
    return dendropy.Tree.get(data=newick, schema="newick")


@pytest.mark.parametrize("stage", [s for s in SAMPLES if s.endswith(("metrization", "rescaling"))])
@pytest.mark.parametrize("written", [str, of_dendropy])
def test_a_tree_as_the_input(stage, written):
    sample = SAMPLES[stage]
    assert sample.verdict(written(wq.to_newick(sample.right())), written(NEWICK))


@pytest.mark.parametrize("stage", [s for s in SAMPLES if SAMPLES[s].given is SAMPLES["wqdc"].given])
@pytest.mark.parametrize(
    "written", [iter, tuple, pd.Series, np.array, lambda g: [*map(of_dendropy, g)]]
)
def test_genes_as_the_input(stage, written):
    assert SAMPLES[stage].verdict(SAMPLES[stage].right(), written(GENE_TEXTS))
