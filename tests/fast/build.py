"""Compiles the fast WQDC in this folder. `python -m tests.fast.build FOLDER` prints its path."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).with_name("main.cpp")
NO_COMPILER = "there is no C++ compiler: install g++ or clang++, or set CXX"


def compiler():
    """The command of a C++ compiler, as a list, or None."""
    commands = [shlex.split(os.environ.get("CXX", "")), ["g++"], ["clang++"]]
    return next((command for command in commands if command and shutil.which(command[0])), None)


def build(folder):
    """Compiles the program into `folder`, and returns its path."""
    command = compiler()
    if command is None:
        raise RuntimeError(NO_COMPILER)
    program = Path(folder).resolve() / "fast"
    program.parent.mkdir(parents=True, exist_ok=True)
    flags = ["-std=c++17", "-O2", *(["-mpopcnt"] if _takes(command, "-mpopcnt") else [])]
    subprocess.run([*command, *flags, SOURCE, "-o", program], check=True)
    return program


def build_or_skip(folder):
    """`build` for a test, which is skipped where there is no compiler."""
    import pytest

    if compiler() is None:
        pytest.skip(NO_COMPILER)
    return build(folder)


def faults(program):
    """Each fault's name, and where it shows: in "plain" WQDC, or only in the "recursion"."""
    listing = subprocess.run([program, "--list-faults"], check=True, capture_output=True, text=True)
    return dict(line.split("\t")[:2] for line in listing.stdout.splitlines())


def _takes(command, flag):
    trial = [*command, flag, "-Werror", "-fsyntax-only", "-x", "c++", "-"]
    return subprocess.run(trial, input=b"", capture_output=True).returncode == 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m tests.fast.build FOLDER")
    print(build(sys.argv[1]))
