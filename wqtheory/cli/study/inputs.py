"""What a study takes from outside: folders of gene trees, and other people's programs."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache, partial
from itertools import chain
from pathlib import Path

from attrs import frozen

from wqtheory.cli.progress import progress_bar
from wqtheory.command_lines import output_on_genes, runnable_words
from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats import parse_tree
from wqtheory.formats.files import stream_text
from wqtheory.formats.text.decimals import DECIMAL
from wqtheory.formats.text.names import Spellings
from wqtheory.formats.text.remarks import Remarks
from wqtheory.formats.trees.gene_trees import noting_spellings, noting_undeclared, noting_weights
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.writing import as_spelled, labelled_newick
from wqtheory.formats.trees.written import WrittenTree
from wqtheory.study import GeneData
from wqtheory.study.design import Genes
from wqtheory.study.estimators import BUILT_IN
from wqtheory.study.experiment import require_same_taxa
from wqtheory.study.species_tree import require_positive
from wqtheory.values import RootedTree, Tree
from wqtheory.values.frozen_map import FrozenMap

METHOD_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.+-]*")  # needs no quotes in CSV
_LONGEST_TIMEOUT = 10**6
# Windows and macOS leave these in folders, and hide them without a leading dot.
_HIDDEN = {"desktop.ini", "thumbs.db", "icon\r"}


def gene_trees_in(
    folders: Iterable[str], species: RootedTree, spellings: Spellings
) -> dict[float, list[Genes]]:
    """For each `[SCALE=]DIR`, the trees of each of its files. Notes how they spell the names."""
    files: dict[float, list[Path]] = {}
    for entry in folders:
        match = re.fullmatch(rf"({DECIMAL})[xX]?=(.+)", entry)
        scale, folder = (float(match[1]), Path(match[2])) if match else (1.0, Path(entry))
        if scale in files:
            raise WqtheoryError(f"two folders have the scale {scale:g}; write each as SCALE=DIR")
        files[scale] = _replicate_files(folder.expanduser())
    genes = {str(path): list[RootedTree]() for path in chain(*files.values())}
    for tree in noting_undeclared(noting_weights(noting_spellings(_written(genes), spellings))):
        genes[str(tree.source)].append(tree.tree(RootedTree, "ignore"))
    for path, trees in genes.items():
        require_same_taxa({taxon for gene in trees for taxon in gene.taxa}, species, path)
    return {scale: [tuple(genes[str(x)]) for x in paths] for scale, paths in files.items()}


def _written(paths: Collection[str]) -> Iterator[WrittenTree]:
    remarks = Remarks()
    with progress_bar("reading", "files", len(paths)) as advance:
        for path in paths:
            yield from written_trees(stream_text(path, remarks), path, remarks)
            advance(1)
    remarks.tell()


def _replicate_files(folder: Path) -> list[Path]:
    """In natural order, 2 before 10, without hidden files."""

    def natural(path: Path) -> tuple[str, str]:
        return re.sub("[0-9]+", lambda digits: digits[0].zfill(30), path.name), path.name

    paths = [p for p in folder.iterdir() if p.name[0] != "." and p.name.lower() not in _HIDDEN]
    if inner := [path for path in paths if path.is_dir()]:
        raise FormatError(
            f"expected a file for each replicate, but {min(inner).name} is a folder; "
            "name the folder of each scale, as in 0.5=DIR 1=DIR",
            str(folder),
        )
    if not paths:
        raise FormatError("the folder has no files of gene trees", str(folder))
    return sorted(paths, key=natural)


@frozen
class Program:
    """A command as a method of the study. No shell runs it."""

    words: tuple[str, ...]
    timeout: float | None
    spellings: Mapping[str, str] = FrozenMap()  # of the names, in the genes that it is given

    def __call__(self, data: GeneData) -> Tree:
        label_of = cache(partial(as_spelled, self.spellings))
        lines = (labelled_newick(gene, label_of) + "\n" for gene in data.genes)
        printed = output_on_genes(self.words, "".join(lines), self.timeout)
        try:
            return parse_tree(printed, lengths="float")
        except WqtheoryError as error:
            raise WqtheoryError(f"the program's output is not one tree: {error}") from None


def programs_named(entries: Iterable[str], timeout: float | None) -> dict[str, Program]:
    """A program for each `NAME=COMMAND`."""
    if timeout is not None:
        require_positive(timeout, "--timeout")
        timeout = min(timeout, _LONGEST_TIMEOUT)  # the system's timers take no more
    programs: dict[str, Program] = {}
    for entry in entries:
        name, _, command = entry.partition("=")
        if not METHOD_NAME.fullmatch(name) or not command.strip():
            raise WqtheoryError(
                "--program takes NAME=COMMAND, with a name of letters, digits and _.+- only, "
                f"not {entry!r}"
            )
        if name in programs or BUILT_IN.fullmatch(name):
            raise WqtheoryError(f"the name {name} is taken by another method")
        try:
            programs[name] = Program(runnable_words(command), timeout)
        except WqtheoryError as error:
            raise WqtheoryError(f"the command of {name}: {error}") from None
    return programs
