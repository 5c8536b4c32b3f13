"""The public interface of whichever wqtheory is installed, as lines of text.

`python tests/released/interface.py`, run with a release installed, gives that release's list.
"""

import inspect
import re
import subprocess
import sys
from importlib import import_module

PACKAGES = "values metrization builders inference study formats strategies oracle teaching"
COMMANDS = "wqdc wqds wrtdc wrtds count verify check vectors explain simulate study"


def public_objects():
    for package in ["wqtheory", *(f"wqtheory.{name}" for name in PACKAGES.split())]:
        module = import_module(package)
        yield from ((f"{package}.{name}", getattr(module, name)) for name in module.__all__)
    errors = import_module("wqtheory.errors")
    for name in ("FormatError", "LimitError"):
        yield f"wqtheory.errors.{name}", getattr(errors, name)


def arguments(path, function):
    """How each argument can be passed, and its default where that is a plain value."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return
    for place, parameter in enumerate(parameters):
        name, default = parameter.name, parameter.default
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{path}({name} at {place})"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            shown = getattr(default, "__name__", repr(default))
            yield f"{path}({name})" if default is parameter.empty else f"{path}({name}={shown})"


def names():
    for path, value in public_objects():
        yield path
        if inspect.isclass(value) or inspect.isfunction(value):
            yield from arguments(path, value)
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member in dir(value):
                if not member.startswith("_"):
                    yield f"{path}.{member}"
                    if inspect.isroutine(method := getattr(value, member)):
                        yield from arguments(f"{path}.{member}", method)


def flags(help_of):
    for command in COMMANDS.split():
        options = re.findall(r"^  (-\S.*?)(?:  |$)", help_of(command), flags=re.MULTILINE)
        for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*|\{[\w,]+\}", " ".join(options)):
            if flag.startswith("-"):
                yield (last := f"wqtheory {command} {flag}")
            else:
                yield from (f"{last} {choice}" for choice in flag[1:-1].split(","))


def printed_help(command):
    arguments = [sys.executable, "-m", "wqtheory", command, "--help"]
    return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout


if __name__ == "__main__":
    print(*names(), *flags(printed_help), sep="\n")
