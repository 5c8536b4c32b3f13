"""Where a result goes. A file is replaced whole or not at all, and never if it is an input."""

import errno
import os
import stat
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from wqtheory.errors import WqtheoryError

# The arguments, of any command, that name files.
_INPUTS = ("genes", "quartets", "triples", "candidate", "species", "tree", "map", "taxa")
_OUTPUTS = ("output", "plot", "edges", "distances", "write_map", "html")


def write_lines(lines: Iterable[str], arguments: Namespace) -> None:
    write_text(arguments.output, lines)


def write_text(path: str | None, lines: Iterable[str]) -> None:
    """To a file, or to standard output if the path is None or `-`."""
    if path is not None and path != "-":
        write_atomically(path, (line.encode() for line in lines))
    elif sys.stdout is None:
        raise WqtheoryError("standard output is closed")
    else:
        sys.stdout.writelines(lines)


def write_atomically(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write beside the file, then rename. After an error or Ctrl-C the file is as it was."""
    try:
        if _is_stream(path):
            with open(path, "ab") as stream:
                stream.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def require_distinct_files(arguments: Namespace) -> None:
    """Refuse an output that is an input or another output, under whatever name."""
    for name in (*_INPUTS, *_OUTPUTS):
        if getattr(arguments, name, None) == "":  # as an unset shell variable leaves it
            raise WqtheoryError(f"the {name.replace('_', '-')} argument is empty")
    taken = {_identity(path): f"the input {path}" for path in _paths(arguments, _INPUTS)}
    for path in _paths(arguments, _OUTPUTS):
        if path == "-" or _is_stream(path):
            continue
        if (identity := _identity(path)) in taken:
            raise WqtheoryError(f"writing {path} would overwrite {taken[identity]}")
        taken[identity] = "another result"


def require_writable(arguments: Namespace) -> None:
    """Fail before the work, not after it."""
    for path in _paths(arguments, _OUTPUTS):
        target = Path(os.path.realpath(path))
        if path == "-":
            continue
        if target.is_dir() or path.endswith((os.sep, "/")):
            raise WqtheoryError(f"cannot write {path!r}: it is a folder")
        if _is_stream(path):
            continue
        if not target.parent.is_dir():
            raise WqtheoryError(f"cannot write {path}: there is no folder {Path(path).parent}")
        if not all(os.access(p, os.W_OK) for p in (target, target.parent) if p.exists()):
            raise WqtheoryError(f"cannot write {path}: permission denied")


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            with suppress(OSError):  # there may be no old file, or no modes on this disk
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def _is_stream(path: str | os.PathLike[str]) -> bool:
    """A device, a pipe or an open descriptor: written into, since it cannot be replaced."""
    descriptor = os.fspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return descriptor or (os.path.exists(path) and not os.path.isfile(path))


def _paths(arguments: Namespace, names: Iterable[str]) -> Iterator[str]:
    for name in names:
        value = getattr(arguments, name, None)
        for path in value if isinstance(value, list) else [value]:
            if isinstance(path, str | Path):
                yield str(path)


def _identity(path: str) -> object:
    with suppress(OSError):
        status = os.fstat(0) if path == "-" else os.stat(path)
        if status.st_ino:  # some network drives give every file the number 0
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))
