"""The site's build finds each kind of broken link, and its reference has every public name."""

import re
from importlib import import_module

import pytest

from tests.support import ROOT
from website.link_check import broken_links
from website.reference import MODULES, reference_pages, with_links

FRONT = """\
# Front

[page](docs/a.md) [heading](docs/a.md#remark-55-in-short) [`kept`](code/x.py) [folder](code/)
[`lemma_1`](code/Spec.v) [line](code/x.py#L1) [outside](https://example.org/paper)

[gone](docs/gone.md) [retitled](docs/a.md#remark-5-5-in-short) [moved](code/y.py)
[far](code/x.py#L9) [above](../secret.txt)
"""
PAGE = """\
# A page

[home](../README.md#front) costs $x_1^2$.

## Remark 5.5: in `short`

```math
y = 2
```

<details><summary>Hint</summary>

| One | Two |
|---|---|
| **bold** | 2 |

</details>
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    from website.build import build  # Sphinx is slow to import

    folder = tmp_path_factory.mktemp("website")
    files = {
        "README.md": FRONT,
        "docs/a.md": PAGE,
        "docs/forgotten.md": "# Forgotten\n\n![a figure](none.svg)\n",
        "code/x.py": "\n# def kept\ndef kept_too(): ...\ndef kept(): ...\n",
        "code/Spec.v": "(* lemma_1 *)\nLemma lemma_1 : True.\n",
    }
    write(folder / "clone", files)
    write(folder, {"secret.txt": "not the project's", "site/docs/gone.md": "of an earlier build"})
    problems = build(folder / "clone", folder / "site", {"All": ["docs/a.md", "docs/b*.md"]}, {})
    return folder / "site", problems


@pytest.mark.slow
def test_the_build_reports_the_broken_links_and_no_others(built):
    assert [problem for problem in built[1] if problem.startswith("index.html")] == [
        "index.html: the link docs/gone.md leads to no file",
        "index.html: the link docs/a.html#remark-5-5-in-short leads to no heading or line",
        "index.html: the link code/y.py leads to no file",
        "index.html: the link files/code/x.py.html#L9 leads to no heading or line",
        "index.html: the link ../secret.txt leads to no file",
    ]
    assert [problem for problem in built[1] if problem.startswith(("docs/a.", "files/"))] == []


@pytest.mark.slow
def test_the_build_reports_a_page_outside_the_menu_and_a_missing_page_or_figure(built):
    assert "docs/forgotten.md is not in website/navigation.py" in built[1]
    assert "website/navigation.py names docs/b*.md, which is not there" in built[1]
    assert any("none.svg" in problem for problem in built[1])


@pytest.mark.slow
def test_a_link_to_a_name_leads_to_the_line_that_defines_it(built):
    front = (built[0] / "index.html").read_text()
    assert 'href="files/code/x.py.html#L4"' in front
    assert 'href="files/code/Spec.v.html#L2"' in front


@pytest.mark.slow
def test_formulas_tables_and_folded_text_are_rendered(built):
    page = (built[0] / "docs" / "a.html").read_text()
    assert r"\(x_1^2\)" in page
    assert re.search(r"\\\[\s*y = 2\s*\\\]", page)
    assert re.search(r"<details>.*<table.*<strong>bold.*</details>", page, flags=re.DOTALL)


@pytest.mark.parametrize(
    "html",
    [
        '<script src="https://example.org/a.js"></script>',
        '<link rel="stylesheet" href="//example.org/a.css">',
        '<img src="http://example.org/a.png">',
        "<style>@font-face { src: url('https://example.org/a.woff') }</style>",
        '<style>@import "https://example.org/a.css";</style>',
    ],
)
def test_nothing_may_load_from_outside(html, tmp_path):
    write(tmp_path, {"a.html": f'<a href="https://example.org/read">read</a>{html}'})
    (problem,) = broken_links(tmp_path)
    assert re.fullmatch(r"a\.html: it loads \S+/a\.\w+ from outside the site", problem)


@pytest.mark.slow
def test_the_reference_has_every_public_name_and_the_source_of_the_papers_algorithms():
    pages = reference_pages(ROOT)
    public = {module: vars(import_module(module)).get("__all__", ()) for module in MODULES}
    for module, names in public.items():
        for name in names:
            assert re.search(rf"\{{py:\w+\}}( {name}\b|`{name} <)", pages[module]), (module, name)
    assert "def wqdc(" in pages["wqtheory.paper"]
    assert "{py:property} edges" in pages["wqtheory"]  # attrs hides the cached ones
    overview = (ROOT / "docs" / "reference.md").read_text().partition("## Subpackages")[2]
    listed = re.findall(r"^\| `(\w+)` \|", overview, flags=re.MULTILINE)
    assert listed
    assert {f"wqtheory.{name}" for name in listed} <= set(MODULES)


def test_only_a_public_name_outside_code_and_links_becomes_a_link():
    kept = "`seed` [`wqdc`](a.md) `wqdc GENES`\n```python\n# `wqdc`\n```\n"
    assert with_links(kept + "`wqdc`") == kept + "{py:obj}`wqdc <wqtheory.wqdc>`"
    assert with_links("`wqdc`", "wqtheory.paper") == "{py:obj}`wqdc <wqtheory.paper.wqdc>`"
