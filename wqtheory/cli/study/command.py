"""`wqtheory study`: the simulation study of Section 6."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from attrs import evolve

from wqtheory.cli import options, workers
from wqtheory.cli.dispatch import INTERRUPTED
from wqtheory.cli.notes import notes_of
from wqtheory.cli.output import write_atomically, write_text
from wqtheory.cli.progress import progress_bar
from wqtheory.cli.simulate import add_missing, add_species, species_of
from wqtheory.cli.study.folder import ResultsFolder, opened_folder, read_scores
from wqtheory.cli.study.inputs import gene_trees_in, programs_named
from wqtheory.errors import warn
from wqtheory.formats.text.names import Spellings
from wqtheory.study import MeanScore, Score, Study, experiment, mean_scores
from wqtheory.study.estimators import PAPER_METHODS
from wqtheory.study.species_tree import require_count
from wqtheory.values.frozen_map import FrozenMap

process_pool = partial(
    workers.process_pool,
    advice="the results so far are kept, so run the command again, with fewer --workers",
)


def configure_study(parser: ArgumentParser) -> None:
    add_species(parser)
    add = parser.add_argument
    add(
        "-o",
        "--output",
        dest="folder",
        type=Path,
        default=Path("study-results"),
        metavar="DIR",
        help="the folder for results.csv, settings.json and accuracy.svg (default %(default)s)",
    )
    add(
        "--scales",
        type=float,
        nargs="+",
        metavar="F",
        help="multiply the lengths of the species tree by each F in turn (default 0.5 1 2)",
    )
    add(
        "--genes",
        type=int,
        nargs="+",
        metavar="N",
        help="estimate from the first N genes of each replicate (default 100 400 700 1000)",
    )
    add(
        "--replicates",
        type=int,
        metavar="R",
        help="the number of independent samples of genes at each scale (default 20)",
    )
    add(
        "--methods",
        nargs="*",
        default=PAPER_METHODS,
        metavar="NAME",
        help="the methods to compare: wqdc-nj, qdc-nj, or recursive-nj-L followed by the threshold "
        "of the recursion. In each, bme (balanced minimum evolution) can replace nj (Neighbor "
        "Joining) as the distance method "
        f"(default {' '.join(PAPER_METHODS)})",
    )
    add(
        "--program",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="one more method: a command that reads gene trees from the file {genes}, or else from "
        "standard input, and writes a tree to the file {output}, or else to standard output",
    )
    add(
        "--timeout", type=float, metavar="SECONDS", help="stop if one run of a program takes longer"
    )
    add(
        "--gene-trees",
        action="extend",
        nargs="+",
        metavar="[SCALE=]DIR",
        help="do not simulate: each file in DIR is a replicate at that scale (default 1); all "
        "files and all their genes are used, unless --replicates or --genes says otherwise",
    )
    add_missing(parser)
    options.add_seed(parser, "decides the genes and breaks ties")
    add(
        "--workers",
        type=int,
        metavar="N",
        help="the number of processes (default: one for each core; at most 61 on Windows)",
    )
    parser.epilog = (
        "Standard output gets the mean distances from the true tree, each with its standard error "
        "(SE). RF is the normalised Robinson-Foulds distance, which compares topologies, and KF[2] "
        "is the Kuhner-Felsenstein distance, which compares internal lengths cut off at 2. Run a "
        "command again to go on after an interruption, or with more scales, genes, replicates or "
        "methods to add them."
    )


def run_study(arguments: Namespace) -> int:
    processes = workers.cores() if arguments.workers is None else arguments.workers
    require_count(processes, "workers")
    species = species_of(arguments)
    programs = programs_named(arguments.program, arguments.timeout)
    spellings = Spellings()
    genes = arguments.gene_trees and gene_trees_in(arguments.gene_trees, species, spellings)
    spelled = FrozenMap(notes_of(arguments).spellings | spellings)
    programs = {name: evolve(program, spellings=spelled) for name, program in programs.items()}
    study = Study(
        species,
        scales=arguments.scales,
        genes=arguments.genes,
        replicates=arguments.replicates,
        methods=arguments.methods,
        extra_methods=programs,
        gene_trees=genes,
        missing=arguments.missing,
        seed=arguments.seed,
    )
    with opened_folder(arguments.folder, study, programs) as folder:
        try:
            _fill(folder, study, processes)
        except KeyboardInterrupt:
            stored = read_scores(folder.results)  # it may be a replicate ahead of `folder.scores`
            print(
                f"wqtheory: interrupted; {folder.results} holds {len(stored):,} results, "
                "and the same command goes on from there",
                file=sys.stderr,
            )
            return INTERRUPTED
        folder.sort()
        means = mean_scores(folder.scores)
        _plot(means, folder)
    write_text(None, _table(means))
    return 0


def _fill(folder: ResultsFolder, study: Study, processes: int) -> None:
    to_do = set(study.cases()).difference(score.case for score in folder.scores)
    with process_pool(processes) as pool, progress_bar("study", "estimates", len(to_do)) as advance:

        def keep(scores: tuple[Score, ...]) -> None:
            folder.append(scores)
            advance(len(scores))

        experiment.run_study(study, executor=pool, known=folder.scores, report=keep)


def _plot(means: Sequence[MeanScore], folder: ResultsFolder) -> None:
    if find_spec("matplotlib") is None:
        warn(
            f"{folder.results} is complete, but the plots need Matplotlib: "
            "run 'pip install matplotlib', then this command again"
        )
        return
    from wqtheory.cli.study.plots import accuracy_figure

    plots = folder.path / "accuracy.svg"
    write_atomically(plots, [accuracy_figure(means).to_bytes("svg")])
    print(f"wqtheory: wrote {folder.results} and {plots}", file=sys.stderr)


def _table(means: Sequence[MeanScore]) -> Iterator[str]:
    width = max(len("method"), *(len(mean.method) for mean in means))
    layout = f"{{:>5}}  {{:>6}}  {{:<{width}}}  {{:>10}}  {{:>6}}  {{:>6}}  {{:>6}}  {{:>6}}\n"
    yield layout.format("scale", "genes", "method", "replicates", "RF", "SE", "KF[2]", "SE")
    for m in means:
        figures = (f"{x:.3f}".replace("nan", "-") for x in (m.rf, m.rf_error, m.kf2, m.kf2_error))
        yield layout.format(f"{m.scale:g}", m.genes, m.method, m.replicates, *figures)
