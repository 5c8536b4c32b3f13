"""The edge of the oracle: an ordinary command, which reads gene trees and prints a tree."""

from hashlib import sha256
from pathlib import Path
from tempfile import mkdtemp

from attrs import evolve, frozen

from wqtheory.command_lines import (
    CannotRun,
    TookTooLong,
    filled,
    line_of,
    mentions,
    output_on_genes,
)
from wqtheory.errors import WqtheoryError
from wqtheory.formats import parse_tree
from wqtheory.oracle.checking.protocol import case_from, parsed_object, request_of
from wqtheory.oracle.checking.report import Failure
from wqtheory.oracle.checking.stages import Case, Declaration
from wqtheory.oracle.checking.subjects import NoAnswer, OutOfTime
from wqtheory.oracle.verdict import TOLERANCE
from wqtheory.values.conventions import as_conventions


@frozen
class Command:
    words: tuple[str, ...]

    def answer(self, case: Case, timeout: float) -> object:
        try:
            printed = output_on_genes(
                filled(self.words, case.options), _file_text(case), timeout, own_session=True
            )
        except CannotRun:
            raise
        except TookTooLong as error:
            raise OutOfTime(str(error)) from None
        except WqtheoryError as error:
            raise NoAnswer(str(error), cost=3) from None
        try:
            return parse_tree(printed, lengths="float")
        except WqtheoryError as error:
            start = f"; it starts {printed[:80]!r}" if printed.strip() else ""
            raise NoAnswer(f"the program's output is not one tree: {error}{start}") from None

    def shown(
        self, failure: Failure, folder: Path, declared: Declaration, tolerance: float
    ) -> Failure:
        """Leave the genes in a file, with the line that runs the command and judges its tree."""
        case = case_from(parsed_object(failure.request))
        genes = kept_file(folder, _file_text(case), ".nwk")
        tree = str(Path(genes).with_suffix(".tree")) if mentions(self.words, "output") else "-"
        run = line_of(filled(self.words, {**case.options, "genes": genes, "output": tree}))
        run += "" if mentions(self.words, "genes") else f" < {line_of([genes])}"
        verify = line_of(["wqtheory", "verify", genes, tree, *_flags(case, declared, tolerance)])
        return evolve(failure, file=genes, command=f"{run} {'|' if tree == '-' else '&&'} {verify}")


def kept_file(folder: Path, text: str, suffix: str) -> str:
    """A file named after its text, so that it replaces no other failure."""
    name = f"wqtheory-failure-{sha256(text.encode()).hexdigest()[:8]}{suffix}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    except OSError:  # the failure must not be lost for want of a place
        folder = Path(mkdtemp(prefix="wqtheory-"))
        (folder / name).write_bytes(text.encode())
    return str(folder / name)


def _file_text(case: Case) -> str:
    return "".join(f"{gene}\n" for gene in request_of(case)["genes"])


def _flags(case: Case, declared: Declaration, tolerance: float) -> list[str]:
    """The options of `wqtheory verify` that differ from its defaults."""
    rules = declared.conventions
    name = "mscquartets" if rules.contract_zero_edges or rules.stop_at_threshold else "paper"
    settings = [
        ("--threshold", case.options.get("threshold"), None),
        ("--method", declared.method, "nj"),
        ("--conventions", name, "paper"),
        ("--unresolved", rules.unresolved, as_conventions(name).unresolved),
        ("--unanimous", rules.unanimous, as_conventions(name).unanimous),
        ("--tolerance", tolerance, TOLERANCE),
    ]
    flags = [
        word for flag, value, usual in settings if value != usual for word in (flag, str(value))
    ]
    return ["--recursive"] * ("threshold" in case.options) + flags
