"""The proofs stay tied to the code: a link whose text is a name leads to that name's definition."""

import ast
import re

import pytest

from tests.support import ROOT

PROOFS = ROOT / "docs" / "proofs"
PAGES = sorted(PROOFS.rglob("*.md"))
LINK = re.compile(r"\[([^\]]*)\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")
NUMBERED = {
    "Theorem": ["3.1", "4.2", "5.3"],
    "Lemma": ["4.1"],
    "Example": ["3.2", "3.3", "4.3", "4.4"],
    "Algorithm": ["5.1", "5.2", "5.6"],
    "Remark": ["5.4", "5.5"],
}


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def name_of(page):
    return page.relative_to(PROOFS).as_posix()


def defined_in(path):
    if path.suffix == ".v":
        code = re.sub(r"\(\*.*?\*\)", "", path.read_text(), flags=re.DOTALL)
        # In Spec.v a link must lead to a claim, since only those are held to a theorem.
        claims = re.findall(r"^Definition (\w+)", code.partition("Module Claim.")[2], re.MULTILINE)
        return {*claims, *re.findall(r"^(?:Theorem|Example) (\w+)", code, re.MULTILINE)}
    kinds = ast.FunctionDef | ast.ClassDef
    return {node.name for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, kinds)}


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def stale_links(page):
    for text, target, anchor in LINK.findall(prose_of(page)):
        path = page.parent / target if target else page
        name = re.fullmatch(r"`(\w+)`", text)
        if (
            not path.exists()
            or (anchor and anchor not in anchors_of(path))
            or (name and path.suffix in (".py", ".v") and name[1] not in defined_in(path))
        ):
            yield text


def index_rows():
    lines = [line for line in prose_of(PROOFS / "README.md").splitlines() if line.startswith("| ")]
    rows = [line.strip("| ").split(" | ") for line in lines]
    return [row for row in rows if row[0] != "Statement"]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_no_link_is_stale(page):
    assert list(stale_links(page)) == []


def test_each_kind_of_stale_link_is_found(tmp_path):
    (tmp_path / "code.py").write_text("def kept(): ...\n# def renamed(): ...\n")
    (tmp_path / "Code.v").write_text(
        "Definition term := 0.\nTheorem proved : True.\n(*\nTheorem dropped : False. *)\n"
        "Module Claim.\nDefinition claimed := True.\n"
    )
    page = tmp_path / "page.md"
    page.write_text(
        "# A proof\n[`kept`](code.py) [`renamed`](code.py) [moved](gone.py) "
        "[here](#a-proof) [retitled](page.md#the-proof) "
        "[`proved`](Code.v) [`claimed`](Code.v) [`dropped`](Code.v) [`term`](Code.v)"
    )
    assert list(stale_links(page)) == ["`renamed`", "moved", "retitled", "`dropped`", "`term`"]


def test_the_index_has_every_numbered_statement_and_every_page():
    statements = " ".join(row[0] for row in index_rows())
    wanted = [f"{kind} {number}" for kind, numbers in NUMBERED.items() for number in numbers]
    assert [name for name in wanted if name not in statements] == []
    linked = {target for _, target, _ in LINK.findall(prose_of(PROOFS / "README.md"))}
    assert set(map(name_of, PAGES)) - linked == {"README.md"}


def test_the_page_on_coq_names_every_claim_and_every_file():
    folder = PROOFS / "coq"
    links = LINK.findall(prose_of(folder / "README.md"))
    assert {text.strip("`") for text, _, _ in links} >= defined_in(folder / "Spec.v")
    assert {target for _, target, _ in links} >= {path.name for path in folder.glob("*.v")}


def test_each_statement_has_a_proof_a_coq_name_or_none_a_function_and_a_test():
    for statement, proof, coq, function, test in index_rows():
        assert re.match(r"\[`\w+`\]\(coq/\w+\.v\)|(Prose|Cited) only$", coq), statement
        assert re.search(r"\]\([\w-]+\.md", proof), statement
        assert re.search(r"\[`\w+`\]\(\.\./\.\./wqtheory/", function), statement
        assert re.search(r"\[`test_\w+`\]\(\.\./\.\./tests/", test), statement


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_markdown_leaves_the_inline_mathematics_alone(page):
    # Markdown is read first: it drops a backslash before punctuation, and acts on * < and }_.
    for line in re.sub(r"`[^`]*`", "", prose_of(page)).splitlines():
        assert line.count("$") % 2 == 0, line
        for formula in line.split("$")[1::2]:
            assert not re.search(r"\\[^A-Za-z]|\*|<\w|\}_", formula), line
            assert not (line.startswith("|") and "|" in formula), line  # it would end the cell
