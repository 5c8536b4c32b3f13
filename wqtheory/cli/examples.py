"""`wqtheory examples`: copy the example files, and the manual, out of the installed package."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from wqtheory.cli.output import write_atomically
from wqtheory.errors import WqtheoryError, warn

_PACKAGE = Path(__file__).resolve().parent.parent
_MOST_NAMED = 5


def configure_examples(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "folder",
        nargs="?",
        default="examples",
        metavar="DIR",
        help="where they go (default %(default)s)",
    )
    add("--docs", metavar="DIR", help="also copy the manual and the lessons, into this folder")
    add("--overwrite", action="store_true", help="replace files that differ from the package's")
    parser.epilog = (
        "A file that is already there with other contents is kept, and named in a warning. "
        "Nothing is deleted."
    )


def run_examples(arguments: Namespace) -> None:
    wanted = {"examples": arguments.folder, "docs": arguments.docs}
    plans = {
        folder: list(_copies(name, folder)) for name, folder in wanted.items() if folder is not None
    }
    if arguments.docs and Path(arguments.docs).resolve() == Path(arguments.folder).resolve():
        raise WqtheoryError("the examples and the manual each need a folder of their own")
    kept = []
    for folder, copies in plans.items():
        written = 0
        for source, target in copies:
            content = source.read_bytes()
            if target.exists() and target.read_bytes() == content:
                continue
            if target.exists() and not arguments.overwrite:
                kept.append(str(target))
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(target, [content])
            written += 1
        rest = f"; {len(copies) - written} already there" * (written < len(copies))
        files = f"{written} file{'s' * (written != 1)}"
        print(f"wqtheory: wrote {files} to {folder}{rest}", file=sys.stderr)
    if kept:
        more = f" and {len(kept) - _MOST_NAMED} more" * (len(kept) > _MOST_NAMED)
        warn(
            f"kept your own version of {', '.join(kept[:_MOST_NAMED])}{more}; "
            "--overwrite would put the package's in its place"
        )


def _copies(name: str, folder: str) -> Iterator[tuple[Path, Path]]:
    """Each bundled file with the place that it goes to, once it is known that it can go there."""
    if not folder:  # as an unset shell variable leaves it
        raise WqtheoryError(f"the name of the folder for the {name} is empty")
    origin = _bundled(name)
    for source in sorted(origin.rglob("*")):
        parts = source.relative_to(origin).parts
        if not source.is_file() or any(p.startswith(".") or p == "__pycache__" for p in parts):
            continue
        target = Path(folder, *parts)
        for parent in target.parents:
            if parent.exists() and not parent.is_dir():
                raise WqtheoryError(f"cannot write {target}: {parent} is not a folder")
        if target.exists() and not target.is_file():
            raise WqtheoryError(f"cannot write {target}: it is there, and is not a file")
        yield source, target


def _bundled(name: str) -> Path:
    """A wheel has the folder inside the package. An editable install has it in the clone."""
    in_a_clone = (_PACKAGE.parent / "pyproject.toml").is_file()
    for folder in [_PACKAGE / "bundled" / name, *[_PACKAGE.parent / name] * in_a_clone]:
        if folder.is_dir():
            return folder
    raise WqtheoryError(f"this copy of wqtheory came without its {name}; install it again")
