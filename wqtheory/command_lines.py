"""Another person's command: its words, its line for a shell, and one run of it on gene trees.

`study --program` and `check --program` share this, so one command line serves both.
"""

import os
import re
import shlex
import shutil
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import Popen, TimeoutExpired, list2cmdline
from tempfile import TemporaryDirectory

from wqtheory.errors import WqtheoryError
from wqtheory.processes import kill_with_descendants

ON_WINDOWS = os.name == "nt"

_MOST_OUTPUT = 1 << 28  # bytes; a program that prints without end must not fill the disk
_WINDOWS_PIECE = re.compile(r'(\\*)"|([ \t]+)|(.)', re.DOTALL)


class TookTooLong(WqtheoryError):
    pass


class CannotRun(WqtheoryError):
    pass


def words_of(line: str, *, windows: bool = ON_WINDOWS) -> tuple[str, ...]:
    r"""The words of a command line. On Windows a backslash belongs to a path, and escapes nothing.

    >>> words_of(r'"C:\My Tools\wqdc.exe" -i {genes}', windows=True)
    ('C:\\My Tools\\wqdc.exe', '-i', '{genes}')
    """
    try:
        return tuple(_windows_words(line) if windows else shlex.split(line))
    except ValueError as error:
        raise WqtheoryError(str(error).lower()) from None


def line_of(words: Sequence[str], *, windows: bool = ON_WINDOWS) -> str:
    """The inverse of `words_of`: a line to paste into a POSIX shell, or into cmd on Windows."""
    return " ".join(map(_windows_word, words)) if windows else shlex.join(words)


def runnable_words(line: str) -> tuple[str, ...]:
    words = words_of(line)
    if not (words and shutil.which(words[0])):
        raise WqtheoryError(f"there is no program {words[0] if words else ''!r}")
    return words


def startable(words: Sequence[str]) -> list[str]:
    """The words for `Popen`. Windows finds a .bat or a .cmd only by its whole name."""
    return [(ON_WINDOWS and shutil.which(words[0])) or words[0], *words[1:]]


def mentions(words: Sequence[str], placeholder: str) -> bool:
    return any(f"{{{placeholder}}}" in word for word in words)


def filled(words: Sequence[str], values: Mapping[str, object]) -> list[str]:
    """The words, with each value in place of its `{name}`. Other braces are the command's own."""
    return [re.sub(r"\{(\w+)\}", lambda m: str(values.get(m[1], m[0])), word) for word in words]


def output_on_genes(
    words: Sequence[str], newick: str, timeout: float | None, *, own_session: bool = False
) -> str:
    """What the command writes to `{output}` or prints, given these genes as `{genes}` or as input.

    No shell runs it. In a session of its own, Ctrl-C does not reach it, but orphans can be ended.
    """
    with TemporaryDirectory(prefix="wqtheory-", ignore_cleanup_errors=True) as scratch:
        genes, output, printed, errors = (
            Path(scratch, name) for name in ("genes.nwk", "tree.nwk", "printed", "errors")
        )
        genes.write_bytes(newick.encode())
        command = filled(words, {"genes": genes, "output": output})
        with (
            open(os.devnull if mentions(words, "genes") else genes, "rb") as stdin,
            printed.open("wb") as stdout,
            errors.open("wb") as stderr,
        ):
            try:
                child = Popen(
                    startable(command),
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    start_new_session=own_session,
                )
            except OSError as error:
                raise CannotRun(f"cannot run {command[0]}: {error.strerror}") from None
        try:
            status = _status(child, timeout, [output, printed, errors])
        finally:
            if own_session or child.poll() is None:
                kill_with_descendants(child)
        if status:
            last_words = _text(errors).strip().rpartition("\n")[2][-300:]
            raise WqtheoryError(
                f"the program ended with status {status}"
                + (f", saying {last_words!r}" if last_words else "")
            )
        return _text(output if mentions(words, "output") else printed)


def _status(child: Popen[bytes], timeout: float | None, files: list[Path]) -> int:
    start = time.monotonic()
    while timeout is None or time.monotonic() - start < timeout:
        with suppress(TimeoutExpired):
            return child.wait(0.05)
        if sum(path.stat().st_size for path in files if path.is_file()) > _MOST_OUTPUT:
            raise WqtheoryError(f"the program wrote over {_MOST_OUTPUT >> 20} MiB")
    raise TookTooLong(f"the program took over {timeout:g} seconds")


def _text(path: Path) -> str:
    return path.read_bytes().decode("utf-8-sig", "replace") if path.is_file() else ""


def _windows_words(line: str) -> list[str]:
    """The rules of Microsoft's C runtime: backslashes are special only before a double quote."""
    words: list[str] = []
    word: str | None = None
    quoted = False
    for piece in _WINDOWS_PIECE.finditer(line + " "):
        slashes, blanks, _ = piece.groups()
        if slashes is not None:
            word = (word or "") + slashes[: len(slashes) // 2] + '"' * (len(slashes) % 2)
            quoted ^= len(slashes) % 2 == 0
        elif quoted or not blanks:
            word = (word or "") + piece[0]
        elif word is not None:
            words.append(word)
            word = None
    if quoted:
        raise ValueError("no closing quotation")
    return words


def _windows_word(word: str) -> str:
    # `list2cmdline` quotes only for a blank, but cmd would act on these characters too.
    return (
        list2cmdline([" " + word]).replace(" ", "", 1)
        if set(word) & set("&|<>^()")
        else (list2cmdline([word]))
    )
