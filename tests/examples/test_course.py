"""The lessons run in Jupyter with their exercises unanswered, and their stored outputs are true."""

import re
import runpy
from copy import deepcopy

import nbformat
import pytest

from tests.support import ROOT, public_data

COURSE = ROOT / "docs" / "course"
REFRESH = runpy.run_path(str(COURSE / "refresh.py"))
LESSONS, executed, stale_cells = (REFRESH[name] for name in ("LESSONS", "executed", "stale_cells"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def prose(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


@pytest.fixture(autouse=True)
def _this_wqtheory(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def test_the_first_page_leads_to_five_lessons():
    linked = re.findall(r"\]\((\S+\.ipynb)\)", (COURSE / "README.md").read_text())
    assert linked == [path.name for path in LESSONS]
    assert len(linked) == 5


@pytest.mark.slow
@each_lesson
def test_a_lesson_runs_and_gives_its_stored_outputs(path):
    stored = read(path)
    assert stale_cells(stored, executed(stored)) == [], "run: python docs/course/refresh.py"


@each_lesson
def test_a_lesson_is_stored_clean(path):
    notebook, text = read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert all(words in notebook.cells[0].source for words in ("Aim", "It assumes", "It takes"))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert [o for o in outputs(notebook) if "stderr" in o.values() or "error" in o.values()] == []
    assert any("image/svg+xml" in output.get("data", ()) for output in outputs(notebook))
    assert re.findall(r"image/png|/tmp/|/home/|/Users/|site-packages|\d-\d\dT\d\d:", text) == []
    assert len(text) < 150_000
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose(notebook))
    assert [target for target in targets if not (COURSE / target).exists()] == []


@each_lesson
def test_each_exercise_is_unanswered_and_has_a_hint(path):
    cells = read(path).cells
    places = [i for i, cell in enumerate(cells) if "check_answer(" in cell.source]
    assert len(places) >= 3
    for i in places:
        assert cells[i].metadata.tags == ["exercise"]
        number = re.search(r'check_answer\("(.*?)"', cells[i].source)[1]
        assert "<summary>Hint" in cells[i - 1].source.partition(f"### Exercise {number}")[2]
        assert cells[i].outputs[0].text.startswith("Not answered yet")


@pytest.mark.parametrize(
    ("lesson", "spoiler"),
    [(2, r"4 ?\*? ?n ?/ ?3"), (2, "exp_x ="), (3, r"- ?1\) ?\*? ?\("), (3, "not below|total - ")],
)
def test_no_formula_of_an_exercise_is_in_sight(lesson, spoiler):
    notebook = read(LESSONS[lesson - 1])
    shown = "".join(cell.source + str(cell.get("outputs")) for cell in notebook.cells)
    assert re.findall(spoiler, re.sub(r"<details>.*?</details>", "", shown, flags=re.DOTALL)) == []


@pytest.mark.parametrize(
    ("old", "new", "is_stale"),
    [
        (" 648 ", " 649 ", True),
        ("Not answered", "Not tried", True),
        ("729 of 1000", "728 of 1000", True),  # in a figure
        ("= 0.9 coalescent", "= 0.90000001 coalescent", False),
        ("stroke-width: ", "stroke-width: 1", False),
        (">3.5</text>", ">3.50 units</text>", False),  # the label of a tick
    ],
)
def test_a_stale_output_is_noticed_but_another_drawing_is_not(old, new, is_stale):
    stored = read(LESSONS[0])
    text = nbformat.writes(stored)
    assert old in text
    assert bool(stale_cells(stored, nbformat.reads(text.replace(old, new), 4))) == is_stale


def test_a_lost_output_is_noticed():
    stored = read(LESSONS[0])
    cleared = deepcopy(stored)
    cell = next(cell for cell in cleared.cells if cell.get("outputs"))
    cell.outputs = []
    assert stale_cells(cleared, stored) == [cell.source]


@pytest.mark.slow
def test_lesson_4_gives_what_it_promises_on_the_published_mammals():
    files = {"mammals.nwk": public_data("mammals.nwk")}
    notebook = read(LESSONS[3])
    promised = prose(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    notebook.cells = [code[0], code[-1]]
    (output,) = outputs(executed(notebook, files))
    votes, plain, recursive, qdc = output.text.splitlines()
    assert 0.6 < int(re.search(r"human: (\d+)", votes)[1]) / 424 < 0.7
    for line, length in [(plain, "1.72"), (recursive, "4.32")]:
        assert line.endswith(f"with the galago and lemur ({length})")
        assert f"length {length}" in promised
    assert qdc.endswith("elsewhere")
