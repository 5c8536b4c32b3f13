"""Check the finished site: each link leads to a file and an anchor, and nothing loads from outside.

It reads the HTML, so it also covers raw HTML in a page, the outputs of the lessons and the theme.
"""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

_ADDRESSES = ("href", "xlink:href", "src", "data", "poster")
_IN_A_STYLE = re.compile(r"""(?:url\(\s*["']?|@import\s+["'])(?!data:)([^"')\s]+)""")


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {"", "top"}  # which every browser knows
        self.links: list[str] = []  # what a reader may click
        self.loads: list[str] = []  # what the browser fetches unasked
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".css":
            self.loads += _IN_A_STYLE.findall(text)
        else:
            self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and (name == "id" or (tag, name) == ("a", "name")):
                self.anchors.add(value)
            elif value and name in _ADDRESSES:
                (self.links if tag == "a" else self.loads).append(value)

    def handle_data(self, data: str) -> None:
        if self.lasttag == "style":
            self.loads += _IN_A_STYLE.findall(data)


def broken_links(site: Path) -> list[str]:
    """A sentence for each address in the site that leads nowhere, or loads from elsewhere."""
    site = site.resolve()
    pages = {path: _Page(path) for path in sorted([*site.rglob("*.html"), *site.rglob("*.css")])}
    return [
        f"{path.relative_to(site).as_posix()}: {problem}"
        for path in pages
        for problem in dict.fromkeys(_problems(path, pages, site))
    ]


def _problems(path: Path, pages: dict[Path, _Page], site: Path) -> Iterator[str]:
    page = pages[path]
    for address in dict.fromkeys(page.links + page.loads):
        url = urlsplit(address)
        if url.scheme or url.netloc:
            if address in page.loads and url.scheme != "data":
                yield f"it loads {address} from outside the site"
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if not target.is_file() or site not in target.parents:
            yield f"the link {address} leads to no file"
        elif target in pages and unquote(url.fragment) not in pages[target].anchors:
            yield f"the link {address} leads to no heading or line"
