"""Newick reads back, here and in DendroPy."""

import re
from itertools import combinations
from operator import length_hint

import dendropy
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

import wqtheory as wq
from tests.samples import name_lists, renamed
from wqtheory.formats.text.decoding import decoded
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.trees.newick_nodes import read_nodes
from wqtheory.formats.trees.newick_plain import plain_nodes
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.strategies import rooted_trees, trees


def parse_like(tree, text, **options):
    return (wq.parse_tree if isinstance(tree, wq.Tree) else wq.parse_rooted_tree)(text, **options)


@given(trees(min_taxa=1) | rooted_trees(min_taxa=1), name_lists)
def test_a_tree_reads_back_exactly(tree, names):
    tree = renamed(tree, names)
    assert parse_like(tree, wq.to_newick(tree, exact=True)) == tree
    assert parse_like(tree, wq.to_newick(tree), lengths="ignore") == tree.topology()


@given(trees(lengths=st.floats(-1e300, 1e300)))
def test_floats_read_back_unchanged(tree):
    assert wq.parse_tree(wq.to_newick(tree), lengths="float") == tree


@given(trees() | rooted_trees())
def test_dendropy_reads_our_newick_and_we_read_its(tree):
    theirs = dendropy.Tree.get(data=wq.to_newick(tree), schema="newick", rooting="force-rooted")
    paths, taxon = theirs.phylogenetic_distance_matrix(), theirs.taxon_namespace.get_taxon
    theirs.ladderize(ascending=False)
    back = parse_like(tree, theirs.as_string("newick"))
    assert back.topology() == tree.topology()
    for d in (wq.path_distances(tree), wq.path_distances(back)):
        for x, y in combinations(tree.taxa, 2):
            assert float(d[x, y]) == pytest.approx(paths.distance(taxon(x), taxon(y)))


@given(trees(), name_lists)
@example(wq.Tree("abcd"), ["a_b", "c d_e", "f=g", "it's"])
def test_dendropy_reads_the_same_names(tree, names):
    # DendroPy takes a name that is one punctuation mark for that mark, even in quotes.
    tree = renamed(tree, [name * 2 if name in "(),:;" else name for name in names])
    assume(len({name.lower() for name in tree.taxa}) == len(tree.taxa))
    theirs = dendropy.Tree.get(data=wq.to_newick(tree), schema="newick")
    assert sorted(taxon.label for taxon in theirs.taxon_namespace) == list(tree.taxa)


def test_underscores_are_quoted_unless_asked():
    tree = wq.parse_tree("(a_1,b,'c d_2');")
    assert wq.to_newick(tree) == "('a_1',b,'c d_2');"
    assert wq.to_newick(tree, quote_underscores=False) == "(a_1,b,'c d_2');"


def test_numbers_as_names_do_not_pass_for_decimal_commas():
    tree = wq.parse_rooted_tree("((1:1,'2'),(3:1,'4'));")
    assert wq.parse_rooted_tree(wq.to_newick(tree)) == tree


@given(trees() | rooted_trees(), st.data())
def test_blanks_and_comments_may_stand_between_any_tokens(tree, data):
    fillers = st.sampled_from(["", " ", "\t", "\r\n ", "[a'b]", "[&x={1,2}:(;]", "[a[b]\n]"])
    *tokens, end = re.findall(r"[(),:;]|[^(),:;]+", wq.to_newick(tree, exact=True))
    assert parse_like(tree, "".join(data.draw(fillers) + x for x in tokens) + end) == tree


@given(rooted_trees(), st.data())
def test_the_fast_reader_is_the_general_one(tree, data):
    text = wq.to_newick(tree.topology()).replace("),", ")95:1.5e-3,").replace("a", "a:2")
    assert plain_nodes(text) == read_nodes(Scanner([text]))
    at, gap = data.draw(st.integers(0, len(text) - 1)), data.draw(st.integers(0, 1))
    damaged = text[:at] + data.draw(st.text("(),:;1.e#'[ ", max_size=2)) + text[at + gap :]
    damaged = damaged[: damaged.find(";") + 1]
    if nodes := plain_nodes(damaged):
        assert nodes == read_nodes(Scanner([damaged]))


@given(
    st.lists(rooted_trees(), min_size=1, max_size=3),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(1, 9),
)
def test_encodings_line_ends_and_block_sizes_do_not_matter(genes, encoding, newline, size):
    genes = [gene.rename({gene.taxa[0]: "é 漢"}) for gene in genes] * 12
    data = "".join(wq.to_newick(gene, exact=True) + newline for gene in genes).encode(encoding)
    blocks = [data[start : start + size] for start in range(0, len(data), size)]
    written = list(written_trees(decoded(blocks), None))
    assert [each.tree(wq.RootedTree, "exact") for each in written] == genes
    assert [each.line for each in written] == list(range(1, len(genes) + 1))


@pytest.mark.parametrize("line", ["((a,b)9:1,c,d);\n", "(('a' , b)[c;]:1,c,d)\n"])
def test_a_long_text_is_read_as_it_comes(line):
    padded = line.replace("d", "d" * 150) + " " * 1000
    pieces = iter([padded[:77], padded[77:]] * 2000)
    written = written_trees(pieces, None)
    first = next(written).tree(wq.Tree, "exact")
    assert length_hint(pieces) > 3000
    assert [each.tree(wq.Tree, "exact") for each in written] == [first] * 1999


@given(trees(min_taxa=2), st.data())
def test_any_edge_roots_a_tree(tree, data):
    split = data.draw(st.sampled_from(list(tree.edges)))
    rooted = tree.root(data.draw(st.sampled_from(split.sides)))
    assert rooted.unroot() == tree
    assert [2 * rooted.lengths[side] for side in split.sides] == [tree.lengths[split]] * 2


def test_any_depth():
    text = "(" * 4999 + "t0" + "".join(f",t{i}):1" for i in range(1, 5000)) + ";"
    tree = wq.parse_rooted_tree(text)
    assert len(tree.taxa) == 5000
    assert wq.parse_rooted_tree(wq.to_newick(tree)) == tree
    assert tree.restrict(["t0", "t1", "t4999"]) == wq.parse_rooted_tree("((t0,t1):4998,t4999);")
