"""Run the lessons, and store their outputs in them: `python docs/course/refresh.py [LESSON...]`.

It needs nbclient and ipykernel, which the extra `dev` installs. A lesson whose outputs are still
right is left as it is, unless `--force` is given.
"""

import os
import re
import shutil
from argparse import ArgumentParser
from copy import deepcopy
from math import isclose
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config

FOLDER = Path(__file__).resolve().parent
LESSONS = sorted(FOLDER.glob("[0-9]-*.ipynb"))
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


def executed(notebook, files=None):
    """A copy with new outputs. `files` gives further files for it to find, by their new names.

    It runs in a scratch folder, so that no data lying beside the lessons gets into the outputs.
    """
    notebook = deepcopy(notebook)
    with TemporaryDirectory() as scratch:
        for name, path in ({p.name: p for p in FOLDER.glob("*.py")} | (files or {})).items():
            shutil.copyfile(path, Path(scratch, name))
        # By default Jupyter drops output that is 4 s late, and picks ports that others may take.
        sockets = {"transport": "ipc", "ip": f"{scratch}/kernel"} if os.name == "posix" else {}
        client = NotebookClient(
            notebook,
            config=Config(KernelManager=sockets),
            resources={"metadata": {"path": scratch}},
            timeout=None,
            startup_timeout=600,
            iopub_timeout=600,
            raise_on_iopub_timeout=True,
            record_timing=False,
            coalesce_streams=True,
        )
        client.execute(env=os.environ | {"IPYTHONDIR": scratch})
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "image/svg+xml" in output.get("data", ()):
                output.data["image/svg+xml"] = _compact(output.data["image/svg+xml"])
    return notebook


def stale_cells(stored, fresh):
    """The code of each cell whose stored output says something else than the fresh one.

    Numbers may differ by rounding. Of a figure only the labels count, without those of the ticks,
    because each release of Matplotlib draws a little differently.
    """
    pairs = zip(stored.cells, fresh.cells, strict=True)
    return [old.source for old, new in pairs if not _agree(_said(old), _said(new))]


def _compact(svg):
    return re.sub(r"(?<=\S) *\n(?=[MLCQz\"])", " ", re.sub(r">\s+<", "><", svg))


def _said(cell):
    parts = []
    for output in cell.get("outputs", ()):
        data = output.get("data", {"text/plain": output.get("text", "")})
        if "image/svg+xml" in data:
            parts += ["figure", *sorted(_labels(ElementTree.fromstring(data["image/svg+xml"])))]
        else:
            parts.append(data.get("text/html", data["text/plain"]))
    return "\n".join(parts)


def _labels(element):
    if element.tag.endswith("}text"):
        text = "".join(element.itertext())
        # A formula comes glyph by glyph, in an order of Matplotlib's choosing.
        yield " ".join(sorted("".join(text.split())) if len(element) else text.split())
    elif not element.get("id", "").startswith(("xtick", "ytick")):
        for child in element:
            yield from _labels(child)


def _agree(old, new):
    old, new = NUMBER.split(old), NUMBER.split(new)
    numbers = zip(map(float, old[1::2]), map(float, new[1::2]), strict=True)
    return old[::2] == new[::2] and all(isclose(*pair, abs_tol=1e-6) for pair in numbers)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", type=Path, metavar="LESSON", help="default: all")
    parser.add_argument("--force", action="store_true", help="also where only the drawing changed")
    arguments = parser.parse_args()
    for path in arguments.lessons or LESSONS:
        stored = nbformat.read(path, as_version=4)
        fresh = executed(stored)
        if arguments.force or stale_cells(stored, fresh):
            nbformat.write(fresh, path)
            print(f"refreshed {path.name}")
        else:
            print(f"{path.name} is up to date")


if __name__ == "__main__":
    main()
