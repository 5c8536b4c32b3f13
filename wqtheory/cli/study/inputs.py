"""What a study takes from outside: folders of gene trees, and other people's programs."""

import re
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path
from subprocess import PIPE, Popen, TimeoutExpired
from tempfile import TemporaryDirectory

from attrs import frozen

from wqtheory.cli.progress import progress_bar
from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats import parse_tree, read_rooted_trees, to_newick
from wqtheory.formats.text.decimals import DECIMAL
from wqtheory.processes import kill_with_descendants
from wqtheory.study import GeneData
from wqtheory.study.design import Genes
from wqtheory.study.estimators import BUILT_IN
from wqtheory.study.experiment import require_same_taxa
from wqtheory.study.species_tree import require_positive
from wqtheory.values import RootedTree, Tree

METHOD_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.+-]*")  # needs no quotes in CSV
_LONGEST_TIMEOUT = 10**6


def gene_trees_in(folders: Iterable[str], species: RootedTree) -> dict[float, list[Genes]]:
    """For each `[SCALE=]DIR`, the trees of each of its files."""
    files: dict[float, list[Path]] = {}
    for entry in folders:
        match = re.fullmatch(rf"({DECIMAL})[xX]?=(.+)", entry)
        scale, folder = (float(match[1]), Path(match[2])) if match else (1.0, Path(entry))
        if scale in files:
            raise WqtheoryError(f"two folders have the scale {scale:g}; write each as SCALE=DIR")
        files[scale] = _replicate_files(folder.expanduser())
    replicates: dict[float, list[Genes]] = {scale: [] for scale in files}
    with progress_bar("reading", "files", sum(map(len, files.values()))) as advance:
        for scale, paths in files.items():
            for path in paths:
                genes = read_rooted_trees(path, lengths="ignore")
                require_same_taxa({x for gene in genes for x in gene.taxa}, species, str(path))
                replicates[scale].append(genes)
                advance(1)
    return replicates


def _replicate_files(folder: Path) -> list[Path]:
    """In natural order, 2 before 10, without hidden files."""

    def natural(path: Path) -> tuple[str, str]:
        return re.sub("[0-9]+", lambda digits: digits[0].zfill(30), path.name), path.name

    paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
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

    def __call__(self, data: GeneData) -> Tree:
        # ASTRAL and ape would keep the quotes as part of a name.
        lines = (to_newick(gene, quote_underscores=False) + "\n" for gene in data.genes)
        newick = "".join(lines).encode()
        with TemporaryDirectory(prefix="wqtheory-") as scratch:
            genes, output = Path(scratch, "genes.nwk"), Path(scratch, "tree.nwk")
            genes.write_bytes(newick)
            command = [
                word.replace("{genes}", str(genes)).replace("{output}", str(output))
                for word in self.words
            ]
            printed = self._run(command, b"" if self._names("{genes}") else newick)
            if self._names("{output}"):
                printed = output.read_bytes() if output.is_file() else b""
        try:
            return parse_tree(printed.decode("utf-8-sig", "replace"), lengths="float")
        except WqtheoryError as error:
            raise WqtheoryError(f"the program's output is not one tree: {error}") from None

    def _names(self, placeholder: str) -> bool:
        return any(placeholder in word for word in self.words)

    def _run(self, command: list[str], stdin: bytes) -> bytes:
        try:  # in our own session, so that Ctrl-C reaches it
            child = Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE)
        except OSError as error:
            raise WqtheoryError(f"cannot run {command[0]}: {error.strerror}") from None
        with child:
            try:
                printed, errors = child.communicate(stdin, self.timeout)
            except TimeoutExpired:
                kill_with_descendants(child)
                raise WqtheoryError(f"the program took over {self.timeout:g} seconds") from None
        if child.returncode:
            last_words = errors.decode(errors="replace").strip().rpartition("\n")[2][-300:]
            raise WqtheoryError(
                f"the program ended with status {child.returncode}"
                + (f", saying {last_words!r}" if last_words else "")
            )
        return printed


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
            words = tuple(shlex.split(command))
        except ValueError as error:
            raise WqtheoryError(f"the command of {name}: {str(error).lower()}") from None
        if not shutil.which(words[0]):
            raise WqtheoryError(f"the command of {name}: there is no program {words[0]!r}")
        programs[name] = Program(words, timeout)
    return programs
