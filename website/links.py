"""A Sphinx extension under which a link means on the site what it means in the repository.

A link to a page leads to that page, and a heading has the anchor that GitHub gives it. A link to
any other file or folder leads to a page that shows it. A link whose text is a name, such as
[`wqds`](supertree.py), leads to the line that defines the name.
"""

import posixpath
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from html import escape
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name, get_lexer_for_filename
from pygments.util import ClassNotFound
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

_SHOWN_AS_THEY_ARE = (".svg", ".png", ".gz")
_DEFINES = (
    r"\s*(def|class|Theorem|Lemma|Corollary|Example|Definition|Fixpoint|Inductive|Record)\s+{}\b"
)


def setup(app: Sphinx) -> None:
    linked: set[str] = set()
    app.add_config_value("repository", "", "env")
    app.connect("doctree-read", _name_headings, priority=100)  # before the contents are listed
    app.connect("doctree-read", lambda app, page: linked.update(_resolve_links(app, page)))
    app.connect("html-collect-pages", lambda app: _file_pages(app, linked))


def _name_headings(_: Sphinx, page: nodes.document) -> None:
    seen: Counter[str] = Counter()
    for section in page.findall(nodes.section):
        anchor = re.sub(r"[^\w -]", "", section[0].astext().lower()).replace(" ", "-")
        of_modules = [name for name in section["ids"] if name.startswith("module-wqtheory")]
        section["ids"] = [f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor, *of_modules]
        seen[anchor] += 1


def _resolve_links(app: Sphinx, page: nodes.document) -> Iterator[str]:
    """Point each relative link at its place on the site. Yields the files that need a page."""
    root, here = Path(app.config.repository), app.env.docname
    for link in page.findall(nodes.reference):
        url = urlsplit(link.get("refuri", ""))
        if url.scheme or url.netloc or not url.path:
            continue
        name = posixpath.normpath(posixpath.join(posixpath.dirname(here), unquote(url.path)))
        if (root / name / "README.md").is_file():
            name = posixpath.normpath(f"{name}/README.md")
        stem, suffix = posixpath.splitext("index.md" if name == "README.md" else name)
        anchor = url.fragment
        if suffix in (".md", ".ipynb") and Path(app.srcdir, stem + suffix).is_file():
            target = f"{stem}.html"
        elif (root / name).exists() and not name.startswith(("/", "..")):
            yield name
            target = _place(root, name)
            anchor = anchor or _line_of(link, root / name)
        else:
            continue  # the check of the finished site reports it
        link["refuri"] = quote(relative_uri(here, target)) + f"#{anchor}" * bool(anchor)


def _place(root: Path, name: str) -> str:
    if (root / name).is_dir():
        return f"files/{name}/index.html"
    return f"files/{name}" + ".html" * (not name.endswith(_SHOWN_AS_THEY_ARE))


def _line_of(link: nodes.reference, path: Path) -> str:
    """The anchor of the line that defines the name which is the link's text, if there is one."""
    if path.suffix not in (".py", ".v") or not link.next_node(nodes.literal):
        return ""
    definition = re.compile(_DEFINES.format(re.escape(link.astext())))
    lines = path.read_text(encoding="utf-8").splitlines()
    return next((f"L{n}" for n, line in enumerate(lines, 1) if definition.match(line)), "")


def _file_pages(app: Sphinx, linked: set[str]) -> Iterator[tuple[str, dict[str, str], str]]:
    root, waiting, done = Path(app.config.repository), set(linked), set()
    while waiting:
        done.add(name := waiting.pop())
        path, place = root / name, _place(root, name)
        if path.is_dir():
            inside = [f"{name}/{entry.name}" for entry in sorted(path.iterdir()) if _kept(entry)]
            waiting.update(set(inside) - done)
            body = _listing({Path(n).name: relative_uri(place, _place(root, n)) for n in inside})
        else:
            copy = Path(app.outdir, "files", name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
            if name.endswith(_SHOWN_AS_THEY_ARE):
                continue
            body = f'<p><a href="{quote(path.name)}" download>Download</a></p>{_numbered(path)}'
        title = escape(name)
        context = {"title": title, "body": f'<h1 class="file">{title}</h1>{body}'}
        yield place.removesuffix(".html"), context, "page.html"


def _kept(entry: Path) -> bool:
    """Whether this is a file of the project's, and not what Python or Coq left beside one."""
    return not re.search(r"^\.|^__pycache__$|\.(vo|vok|vos|glob)$", entry.name)


def _listing(places: dict[str, str]) -> str:
    items = (f'<li><a href="{quote(to)}">{escape(name)}</a></li>' for name, to in places.items())
    return f"<ul>{''.join(items)}</ul>"


def _numbered(path: Path) -> str:
    """The file in colour, with GitHub's anchors for its lines: L1, L2 and so on."""
    try:  # Verilog has .v too
        lexer = get_lexer_by_name("coq") if path.suffix == ".v" else get_lexer_for_filename(path)
    except ClassNotFound:
        lexer = TextLexer()
    lexer.stripnl = False
    formatter = HtmlFormatter(linenos="inline", linespans="L", cssclass="highlight")
    code: str = highlight(path.read_text(encoding="utf-8"), lexer, formatter)
    return '<div class="highlight-file">' + code.replace('<span id="L-', '<span id="L') + "</div>"
