"""Find the command, run it, and turn errors and warnings into sentences."""

import errno
import gc
import os
import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from io import TextIOWrapper

from wqtheory import __version__
from wqtheory.cli.commands import COMMANDS
from wqtheory.cli.output import require_distinct_files
from wqtheory.errors import WqtheoryError, WqtheoryWarning

BAD_INPUT = 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    gc.freeze()  # the modules live to the end; walking them takes a tenth of a short run
    if isinstance(sys.stdout, TextIOWrapper):  # the same bytes on every system
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        return _run(words)
    except WqtheoryError as error:
        _say(f"error: {error}")
    except MemoryError:
        _say("error: out of memory; use fewer taxa, or a machine with more")
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
    except OSError as error:
        _drop_unwritten_output()
        if _is_closed_pipe(error):
            return PIPE_CLOSED
        _say(f"error: {error.filename or 'output'}: {error.strerror or error}")
    return BAD_INPUT


def _run(words: Sequence[str]) -> int:
    try:
        arguments = _parser(words[0] if words else "").parse_args(words)
        require_distinct_files(arguments)
        with warnings.catch_warnings():
            warnings.simplefilter("always", WqtheoryWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            return int(arguments.run(arguments) or 0)
    finally:
        if sys.stdout:
            sys.stdout.flush()  # so that a full disk is an error of ours, not one at exit


def _is_closed_pipe(error: OSError) -> bool:
    """As after `wqtheory count genes.nwk | head`. Windows calls that an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32")


def _drop_unwritten_output() -> None:
    """Python would try again at exit, and complain."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _parser(chosen: str) -> ArgumentParser:
    parser = ArgumentParser(
        prog="wqtheory",
        description="Metric trees from weighted quartets (Yourdkhani and Rhodes, 2020).",
        epilog="Exit status: 0 done or accepted, 1 rejected, 2 bad input or usage, 3 undecided.",
    )
    parser.add_argument("--version", action="version", version=f"wqtheory {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, module_name, summary in COMMANDS:
        description = f"{summary[0].upper()}{summary[1:]}" + "." * (summary[-1] != "?")
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f"wqtheory.cli.{module_name}")
            getattr(module, f"configure_{name}")(command)
            command.set_defaults(run=getattr(module, f"run_{name}"))
    return parser


def _say(sentence: str) -> None:
    if sys.stderr:
        with suppress(OSError):
            print(f"wqtheory: {sentence}", file=sys.stderr)
