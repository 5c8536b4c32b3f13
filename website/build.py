"""Gather the pages, run Sphinx on them, and check the result."""

import io
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from website.link_check import broken_links

Navigation = Mapping[str, Sequence[str]]
_IN_THE_MENU = ("*.md", "docs/**/*.md", "docs/**/*.ipynb")
_REACHED_BY_LINKS = ("benchmarks/**/*.md", "examples/**/*.md", "tests/**/*.md")


def build(
    root: Path, site: Path, navigation: Navigation, generated: Mapping[str, str]
) -> list[str]:
    """Build the pages under `root` and the `generated` files into `site`. Gives what is wrong."""
    shutil.rmtree(site, ignore_errors=True)  # a file of an earlier build would hide a broken link
    with tempfile.TemporaryDirectory() as scratch:
        pages = Path(scratch, "pages").resolve()
        files = {name: _read(root / name) for name in _found(root, _IN_THE_MENU)} | dict(generated)
        menu, problems = _menu(navigation, [name for name in files if not name.endswith(".html")])
        files["index.md"] = files.pop("README.md") + menu
        for name in _found(root, _REACHED_BY_LINKS):
            files[name] = "---\n{orphan: true}\n---\n" + _read(root / name)
        for name, text in files.items():
            _write((site if name.endswith(".html") else pages) / name, text)
        # A page finds its pictures where it does in the repository.
        for name in _found(root, ("docs/**/*.svg", "docs/**/*.png")):
            (pages / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, pages / name)
        problems += _run_sphinx(root, pages, site)
    return problems + broken_links(site)


def _found(root: Path, patterns: Sequence[str]) -> Iterator[str]:
    for pattern in patterns:
        for path in sorted(root.glob(pattern)):
            if not any(part.startswith(".") for part in path.relative_to(root).parts):
                yield path.relative_to(root).as_posix()


def _menu(navigation: Navigation, pages: Sequence[str]) -> tuple[str, list[str]]:
    """The navigation in Sphinx's terms, and a complaint for each page that it lacks or invents."""
    menu, problems, placed = [], [], {"README.md"}
    for caption, entries in navigation.items():
        menu += ["", "```{toctree}", ":hidden:", f":caption: {caption}", ""]
        for entry in entries:
            title, _, pattern = entry.removesuffix(">").rpartition("<")
            wanted = re.escape(pattern).replace(r"\*", "[^/]*")
            matches = sorted(page for page in pages if re.fullmatch(wanted, page))
            if not matches:
                problems.append(f"website/navigation.py names {pattern}, which is not there")
            placed.update(matches)
            menu += [f"{title}<{page}>" if title else page for page in matches]
        menu += ["```", ""]
    problems += [f"{page} is not in website/navigation.py" for page in pages if page not in placed]
    return "\n".join(["", *menu]), problems


def _run_sphinx(root: Path, pages: Path, site: Path) -> list[str]:
    warnings = io.StringIO()
    with docutils_namespace():
        Sphinx(
            srcdir=pages,
            confdir=Path(__file__).parent,
            outdir=site,
            doctreedir=pages.parent / "doctrees",
            buildername="html",
            confoverrides={"repository": str(root)},
            status=None,
            warning=warnings,
        ).build()
    shutil.rmtree(site.parent / "jupyter_execute", ignore_errors=True)  # myst-nb's scratch folder
    text = re.sub(r"\x1b\[[\d;]*m", "", warnings.getvalue())  # colours
    return text.replace(f"{pages}/", "").splitlines()


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
