"""`wqtheory verify`."""

from argparse import ArgumentParser, Namespace

from wqtheory.cli import options
from wqtheory.cli.counting import add_workers, quartet_tally_of, triple_tally_of, working
from wqtheory.cli.genes import add_genes
from wqtheory.cli.taxa import add_map, keep_taxa, species_of
from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats import read_rooted_trees, read_trees
from wqtheory.formats.tables.maps import parse_taxa
from wqtheory.oracle.verdict import require_tolerance
from wqtheory.oracle.verdicts.algorithms import on_genes
from wqtheory.oracle.verdicts.witnesses import read_witness
from wqtheory.values import RootedTree, Tree


def configure_verify(parser: ArgumentParser) -> None:
    add_genes(parser)
    parser.add_argument("candidate", metavar="CANDIDATE", help="a file with one Newick tree")
    parser.add_argument(
        "--witness",
        metavar="FILE",
        help="the distances of the program's run as a PHYLIP matrix, or the quartets that it "
        "chose, in lines like a,b|c,d; the tree is judged together with it",
    )
    options.add_recursion(parser)
    options.add_method(parser)
    parser.add_argument(
        "--rooted", action="store_true", help="the tree is WRTDC's, from rooted genes, by UPGMA"
    )
    parser.add_argument(
        "--outgroup",
        action="append",
        default=[],
        metavar="NAMES",
        help="with --rooted: root the gene trees by a, or by a,b",
    )
    options.add_conventions(parser)
    options.add_seed(parser, "the run to try first")
    add_map(parser)
    options.add_tolerance(parser)
    add_workers(parser)
    parser.epilog = "Exit status: 0 accepted, 1 rejected, 2 bad input or usage, 3 undecided."


def run_verify(arguments: Namespace) -> int:
    threshold, rooted = options.threshold_of(arguments), arguments.rooted
    _require_fitting_options(arguments, threshold)
    outgroup = {x for given in arguments.outgroup for x in parse_taxa(given, source="--outgroup")}
    samples = {name: (species_of(arguments) or {}).get(name, (name,)) for name in sorted(outgroup)}
    candidate = _candidate(arguments.candidate, rooted)
    size = 3 if rooted else 4
    witness = None if arguments.witness is None else read_witness(arguments.witness, size)
    keep_taxa(arguments, candidate.taxa)
    with working(arguments) as work:
        if rooted:
            tally = triple_tally_of(arguments, work, samples)
        else:
            tally = quartet_tally_of(arguments, work, table=threshold is not None)
        verdict = on_genes(
            tally,
            candidate,
            "upgma" if rooted else arguments.method,
            threshold,
            options.conventions_of(arguments),
            arguments.seed,
            species_of(arguments),  # only now is it known whether the genes were renamed by it
            arguments.tolerance,
            witness,
            work,
        )
    if len(arguments.genes) > 1 and not verdict:
        warn(f"all {len(arguments.genes)} files before {arguments.candidate} were read as genes")
    print(verdict)
    return {"accepted": 0, "rejected": 1, "undecided": 3}[verdict.status]


def _require_fitting_options(arguments: Namespace, threshold: float | None) -> None:
    """Before the long work, so that a slip costs no time."""
    require_tolerance(arguments.tolerance)
    species_of(arguments)
    if arguments.rooted and (threshold is not None or arguments.method != "nj"):
        raise WqtheoryError("--rooted means WRTDC with UPGMA, which has no --recursive or --method")
    if arguments.outgroup and not arguments.rooted:
        raise WqtheoryError("--outgroup applies only with --rooted; WQDC's tree needs no root")
    if [*arguments.genes, arguments.candidate, arguments.witness].count("-") > 1:
        raise WqtheoryError("only one of the files can be standard input")


def _candidate(path: str, rooted: bool) -> Tree | RootedTree:
    trees = read_rooted_trees(path) if rooted else read_trees(path)
    if len(trees) > 1:
        raise WqtheoryError(f"{path}: {len(trees)} trees, where one is expected")
    return trees[0]
