"""Each kind of output, given with its genes to the programs that users run next.

A program must find the same taxa in the output as in the genes, and the lengths that were written.
What was written is read off the text by `written_lengths`, and not by wqtheory's own readers.
"""

import csv
import re
import shutil
import subprocess
from functools import cache
from io import StringIO
from itertools import combinations
from pathlib import Path

import pytest

from wqtheory.cli import main

pytestmark = pytest.mark.slow

SPECIES = "((({}:1,{}:1):0.6,({}:1,{}:1):0.9):0.4,({}:1,{}:1):1.2);\n"
SHORT = ["Homo_sap", "Pan_pan", "Mus_mus", "Bos-1.b", "007", "gi|12|x"]
LABELS = {
    "bare": ["Homo_sapiens", "Pan_paniscus", "Mus_musculus", "Bos-1.b", "007", "gi|12|x"],
    "quoted": ["'Homo_sapiens'", "'Pan paniscus'", "Mus_musculus", "'Bos'", "007", "'gi|12|x'"],
}
TREE_COMMANDS = ["wqdc", "wqdc --recursive --outgroup Mus_musculus", "wrtdc"]


def wqtheory(command):
    assert main(command.split()) == 0


def simulate(labels, options=""):
    Path("species").write_text(SPECIES.format(*labels))
    wqtheory(f"simulate species --genes 60 -o genes {options}")


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def program(names, package):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"{names[0]} is not installed (Debian's package {package})")


def output_of(*command, stdin=""):
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@cache
def has_ape(rscript):
    return not subprocess.run([rscript, "-e", "library(ape)"], capture_output=True).returncode


def in_r(code):
    if not has_ape(rscript := program(["Rscript"], "r-cran-ape")):
        pytest.skip("R has no ape (Debian's package r-cran-ape)")
    return output_of(rscript, "-e", code).splitlines()


def written_lengths(path):
    return sorted(map(float, re.findall(r":([-+.0-9e]+)", Path(path).read_text())))


def written_rows(path):
    return [[float(x) for x in row.split()[-6:]] for row in Path(path).read_text().splitlines()[1:]]


# Each reader gives, for the first tree of each file, its taxa and its lengths.


def by_ape(*paths):
    lines = in_r(
        f"for (path in c({', '.join(map(repr, paths))})) {{"
        "tree <- ape::read.tree(path, keep.multi = TRUE)[[1]];"
        "writeLines(paste(tree$tip.label, collapse = ';'));"
        "writeLines(paste(tree$edge.length, collapse = ' '))}"
    )
    pairs = zip(lines[::2], lines[1::2], strict=True)
    return [(set(taxa.split(";")), list(map(float, x.split()))) for taxa, x in pairs]


def by_dendropy(*paths):
    dendropy = pytest.importorskip("dendropy")
    trees = [dendropy.Tree.get(path=path, schema="newick") for path in paths]
    return [
        ({leaf.taxon.label for leaf in t.leaf_nodes()}, [e.length for e in t.edges()])
        for t in trees
    ]


def by_scikit_bio(*paths):
    skbio = pytest.importorskip("skbio")
    trees = [skbio.TreeNode.read(path, format="newick") for path in paths]
    return [({tip.name for tip in t.tips()}, [x.length for x in t.traverse()]) for t in trees]


def by_biopython(*paths):
    phylo = pytest.importorskip("Bio.Phylo")
    trees = [next(phylo.parse(StringIO(Path(path).read_text()), "newick")) for path in paths]
    return [
        ({leaf.name for leaf in t.get_terminals()}, [x.branch_length for x in t.find_clades()])
        for t in trees
    ]


READERS = [by_ape, by_dendropy, by_scikit_bio, by_biopython]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("labels", LABELS)
def test_trees(read, labels):
    simulate(LABELS[labels])
    outputs = [f"tree{i}" for i in range(len(TREE_COMMANDS))]
    for command, path in zip(TREE_COMMANDS, outputs, strict=True):
        wqtheory(f"{command} genes -o {path}")
    wqtheory("simulate species --genes 60 --samples 2 -o samples --write-map map")
    wqtheory("wqdc samples --map map -o on_species")
    outputs.append("on_species")
    (species, _), (genes, _), *results = read("species", "genes", *outputs)
    assert (genes, len(species)) == (species, 6)
    for path, (taxa, lengths) in zip(outputs, results, strict=True):
        assert taxa == genes
        found = sorted(x for x in lengths if x is not None)
        assert found == pytest.approx(written_lengths(path), rel=1e-13)


@pytest.mark.parametrize("read", READERS)
def test_those_readers_do_notice_a_change_of_spelling(read):
    simulate(LABELS["bare"])
    wqtheory("wqdc genes --quote-underscores -o tree")
    (genes, _), (taxa, _) = read("genes", "tree")
    assert (taxa == genes) == (read is by_biopython)  # which makes no blank of an underscore


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("command", ["wqdc", "wrtdc"])
def test_iqtree_finds_the_concordance_of_a_tree_with_its_genes(labels, command):
    iqtree = program(["iqtree2", "iqtree3", "iqtree"], "iqtree")
    simulate(LABELS[labels])
    if command == "wqdc":  # IQ-TREE wants the tree and the genes both rooted, or both unrooted
        genes = Path("genes").read_text().splitlines()
        Path("genes").write_text("".join(f"{without_root(gene)}\n" for gene in genes))
    wqtheory(f"{command} genes -o tree")
    output_of(iqtree, "-t", "tree", "--gcf", "genes", "--prefix", "out", "-T", "1")
    lines = [x for x in Path("out.cf.stat").read_text().splitlines() if not x.startswith("#")]
    branches = list(csv.DictReader(lines, delimiter="\t"))
    assert [row["gN"] for row in branches[:3]] == ["60"] * 3  # every gene has every taxon
    found = [x for x in written_lengths("out.cf.tree") if x]  # it gives a root the length 0
    assert found == pytest.approx(written_lengths("tree"), abs=1e-5)


def without_root(newick):
    """The text, less the brackets of the first clade below the top."""
    start, depth = newick.index("(", 1), 0
    for end in range(start, len(newick)):
        if not (depth := depth + (newick[end] == "(") - (newick[end] == ")")):
            break
    return newick[:start] + newick[start + 1 : end] + newick[end + 1 :]


def test_phylips_neighbor_builds_the_tree_of_our_matrix():
    phylip = program(["phylip", "neighbor"], "phylip")
    simulate(SHORT)
    wqtheory("wqdc genes -o tree --distances infile")
    output_of(phylip, *["neighbor"] * Path(phylip).name.startswith("phylip"), stdin="Y\n")
    (genes, _), (taxa, _) = by_dendropy("genes", "outtree")
    assert taxa == genes
    assert internal_edges("outtree", remetrized=True) == pytest.approx(
        internal_edges("tree"), abs=1e-4
    )


def internal_edges(path, remetrized=False):
    """Theorem 4.2 multiplies the edge between the sides A and B by (|A| - 1)(|B| - 1)."""
    tree = pytest.importorskip("dendropy").Tree.get(path=path, schema="newick")
    everything, edges = frozenset(x.label for x in tree.taxon_namespace), {}
    for node in tree.internal_nodes(exclude_seed_node=True):
        side = frozenset(leaf.taxon.label for leaf in node.leaf_nodes())
        factor = (len(side) - 1) * (len(everything - side) - 1) if remetrized else 1
        edges[frozenset([side, everything - side])] = node.edge.length / factor
    return edges


def test_a_matrix_in_scikit_bio_and_pandas():
    skbio, pandas = pytest.importorskip("skbio"), pytest.importorskip("pandas")
    simulate(LABELS["bare"])
    wqtheory("wqdc genes -o tree --distances matrix")
    genes = skbio.TreeNode.read("genes", format="newick", convert_underscores=False)
    matrix = skbio.DistanceMatrix.read("matrix", format="phylip_dm")
    assert set(matrix.ids) == {tip.name for tip in genes.tips()}
    assert matrix.data.tolist() == written_rows("matrix")
    frame = pandas.read_csv("matrix", sep=r"\s+", skiprows=1, header=None, index_col=0)
    assert tuple(frame.index) == matrix.ids
    assert frame.to_numpy() == pytest.approx(matrix.data, rel=1e-13)


def test_tables_in_pandas():
    pandas = pytest.importorskip("pandas")
    simulate(LABELS["bare"])
    wqtheory("count genes --plain-names -o table")
    table = pandas.read_csv("table", dtype=dict.fromkeys(["t1", "t2", "t3", "t4"], str))
    sets = table[["t1", "t2", "t3", "t4"]].itertuples(index=False, name=None)
    assert list(sets) == list(combinations(sorted(LABELS["bare"]), 4))
    assert list(table.filter(like="CF").sum(axis=1)) == pytest.approx([1] * 15)
    assert list(table.ngenes) == [60] * 15
    wqtheory("wqdc genes -o tree --edges edges --plain-names")
    edges = pandas.read_csv("edges")
    assert sorted([*edges.length, *[1] * 6]) == pytest.approx(written_lengths("tree"), rel=1e-13)
    for sides in edges.below + "|" + edges.above:  # a name with a bar has quotes here
        names = re.findall(r"'([^']*)'|([^,|]+)", sides)
        assert sorted(map("".join, names)) == sorted(LABELS["bare"])


def test_a_table_in_r_has_the_taxa_that_ape_finds_in_the_genes():
    simulate(LABELS["bare"])
    wqtheory("count genes --plain-names -o table")
    assert in_r(
        "table <- read.csv('table'); genes <- ape::read.tree('genes');"
        "writeLines(paste(setequal(unlist(table[1:4]), genes[[1]]$tip.label), sum(table$ngenes)))"
    ) == ["TRUE 900"]
