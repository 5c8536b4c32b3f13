"""The page of `explain --html` in headless Chromium: real clicks, drags and keys.

Its numbers are held against the library's, which are computed from numbers and not from symbols.
"""

import os
import shutil
from fractions import Fraction
from itertools import combinations
from math import hypot

import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput

import wqtheory as wq
from wqtheory.cli import main
from wqtheory.teaching import explain, explanation_page

pytestmark = pytest.mark.slow

UNROOTED = "(((a,b):0.5,c):0.8,d,((e,f):0.3,g,h):1);"
ROOTED = "((((a,b):0.5,c):0.8,d):0.4,((e,f):0.3,g):1);"
ROOTED_TREE = wq.parse_rooted_tree(ROOTED)
LAPTOP, PHONE = (1280, 800), (360, 740)
HOSTILE = [
    "</script><script>document.title='x'</script>",
    "<img src=x onerror=alert(1)>",
    "<!--<script>",
    "$model ${x} &amp;",
    "\"'\\",
    "__proto__",
    "鳥",
]
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not (chromium and (driver := shutil.which("chromedriver"))):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # root cannot have the sandbox
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for flag in [*FLAGS.split(), profile, *["--no-sandbox"] * is_root]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started


class Page:
    def __init__(self, browser, path):
        self.browser, self.path = browser, path

    def open(self, html=None, size=LAPTOP):
        if html is not None:
            self.path.write_text(html, encoding="utf-8")
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.browser.get(self.path.as_uri())

    def one(self, selector):
        return self.browser.find_element("css selector", selector)

    def each(self, selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return self.browser.execute_script(script, selector)

    def numbers(self, selector):
        return [float(text) for text in self.each(selector)]

    def taxon(self, name):
        place = self.each("#tree .taxon title").index(name)
        return self.browser.find_elements("css selector", "#tree .taxon")[place]

    def handle(self, side):
        return self.one(f'.handle[aria-label="Length of the edge to {", ".join(side)}"]')

    def length(self, side):
        return float(self.handle(side).get_attribute("aria-valuenow"))

    def act(self):
        return webdriver.ActionChains(self.browser, duration=0)

    def shows(self, tree, x, y, height=None):
        found = explain(tree, x, y, height=height)

        def near(numbers):
            return pytest.approx([float(number) for number in numbers], rel=1e-5, abs=1e-9)

        def groups(text):
            return frozenset(frozenset(group.strip().split(",")) for group in text.split("|"))

        names, weights = self.each("#terms td:first-child"), self.numbers("#terms td:last-child")
        expected = {groups(str(small)): weight for small, weight in found.weights}
        assert (len(names), set(map(groups, names))) == (len(expected), set(expected))
        assert weights == near(expected[groups(name)] for name in names)
        totals = [found.distance_from_weights, found.distance_on_tree]
        assert self.numbers("#from-weights, #on-tree") == near(totals)
        assert self.each("#relation") == ["="]
        assert self.numbers(".count") == [edge.factor for edge in found.edges if edge.length]
        if isinstance(tree, wq.RootedTree):
            lengths = wq.triple_metrization(tree, height=height).lengths
            path = [length for c, length in lengths.items() if (x in c) != (y in c)]
        else:
            lengths = wq.quartet_metrization(tree).lengths
            path = [length for split, length in lengths.items() if split.separates(x, y)]
        assert sorted(self.numbers("#steps td:last-child")) == near(sorted(path))
        lit = len(path) + len(found.edges) * isinstance(tree, wq.RootedTree)
        assert len(self.each("#tree .lit")) == len(self.each("#remetrized .lit")) == lit
        assert set(self.each("#tree .chosen title")) == {x, y}


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path / "page.html")
    assert browser.get_log("browser") == []  # no error, and nothing that the page tried to fetch


def with_length(text, old, new, parse=wq.parse_tree):
    return parse(text.replace(f":{old}", f":{new}"))


def test_clicking_two_taxa_gives_their_terms(page):
    assert main(["explain", UNROOTED, "a", "e", "--html", str(page.path)]) == 0
    page.open()
    page.shows(wq.parse_tree(UNROOTED), "a", "e")
    for x, y in ["fb", "fc", "cd", "gh", "ba", "ha"]:
        page.act().click(page.taxon(x)).click(page.taxon(y)).perform()
        page.shows(wq.parse_tree(UNROOTED), x, y)


def drawn_lengths(page, sheet):
    """The length on the screen of each edge, from the two last points of its line."""
    last = "[...e.points].slice(-2).flatMap(p => [p.x, p.y])"
    return sorted(hypot(c - a, d - b) for a, b, c, d in page.each(f"{sheet} polyline[style]", last))


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_a_dragged_dot_follows_the_pointer_and_all_else_follows_the_dot(page, size):
    page.open(explanation_page(UNROOTED, "a", "e"), size)
    handle = page.handle("abc")
    page.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", handle)
    start, inward = handle.rect, page.handle("ef").rect
    way = 20 if inward["x"] > start["x"] else -20
    page.act().click_and_hold(handle).move_by_offset(way, 0).perform()
    dragged = page.length("abc")
    assert dragged > 0.9
    assert 10 < (handle.rect["x"] - start["x"]) * way / 20 <= 21
    tree = with_length(UNROOTED, 0.8, dragged)
    page.shows(tree, "a", "e")
    page.act().release().move_by_offset(30, 0).perform()
    page.shows(tree, "a", "e")
    drawn = drawn_lengths(page, "#remetrized")
    true = sorted(map(float, wq.quartet_metrization(tree).lengths.values()))
    assert [x / drawn[0] for x in drawn] == pytest.approx(true, rel=1e-3)

    page.act().click_and_hold(handle).move_by_offset(-4 * way, 0).release().perform()
    assert page.length("abc") == 0
    page.shows(with_length(UNROOTED, 0.8, 0), "a", "e")
    page.one("#reset").click()
    page.shows(wq.parse_tree(UNROOTED), "a", "e")


def test_a_finger_drags_a_dot(page):
    page.open(explanation_page(ROOTED_TREE, "a", "b"), PHONE)
    finger = ActionBuilder(page.browser, mouse=PointerInput("touch", "finger"), duration=0)
    finger.pointer_action.move_to(page.handle("ab")).pointer_down()
    finger.pointer_action.move_by(20, 0).move_by(20, 0).pointer_up()
    finger.perform()
    assert page.length("ab") > 0.8
    page.shows(with_length(ROOTED, 0.5, page.length("ab"), wq.parse_rooted_tree), "a", "b")


def test_the_keyboard_alone_does_it_all(page):
    page.open(explanation_page(UNROOTED, "a", "e"))
    page.act().send_keys(Keys.TAB * 5, Keys.ENTER, Keys.TAB * 5, Keys.SPACE).perform()
    page.shows(wq.parse_tree(UNROOTED), "b", "g")
    page.act().send_keys(Keys.TAB * 2, Keys.RIGHT, Keys.UP, Keys.PAGE_UP, Keys.LEFT).perform()
    assert page.browser.switch_to.active_element == page.handle("ab")
    page.shows(with_length(UNROOTED, 0.5, 1.6), "b", "g")
    page.act().send_keys(Keys.HOME, Keys.DOWN).perform()
    page.shows(with_length(UNROOTED, 0.5, 0), "b", "g")
    page.act().send_keys(Keys.TAB * 4, Keys.ENTER, Keys.TAB, "2.25").perform()
    page.shows(with_length(UNROOTED, 0.5, 2.25), "b", "g")
    page.act().send_keys(Keys.HOME, "-").perform()
    assert page.browser.switch_to.active_element.get_attribute("aria-invalid") == "true"
    page.one("#x").send_keys("g")  # the taxon at the other end, so the two change places
    page.shows(with_length(UNROOTED, 0.5, 2.25), "g", "b")


def test_the_rooted_page_is_theorem_3_1_at_any_height(page):
    arguments = ["explain", ROOTED, "a", "c", "--rooted", "--height", "8", "--html", str(page.path)]
    assert main(arguments) == 0
    page.open()
    assert "Theorem 3.1" in page.browser.title
    for x, y in ["ac", "ba", "ag", "ef"]:
        page.act().click(page.taxon(x)).click(page.taxon(y)).perform()
        page.shows(ROOTED_TREE, x, y, height=8)
    page.act().click_and_hold(page.handle("ab")).move_by_offset(45, 0).release().perform()
    tree = with_length(ROOTED, 0.5, page.length("ab"), wq.parse_rooted_tree)
    assert "The height 8 cannot be used" in page.one("#height-note").text
    page.shows(tree, "e", "f")
    page.one("#height").send_keys(Keys.END, "0.5")
    page.shows(tree, "e", "f", height=Fraction("80.5"))


@pytest.mark.parametrize("parse", [wq.parse_tree, wq.parse_rooted_tree])
@pytest.mark.parametrize(
    "text", ["(a,b,c);", "(a,b,c,d);", "((a,c):0,b,d);", "((a,c):1e-7,b,(d,e):1e8);"]
)
def test_odd_trees(page, parse, text):
    page.open(explanation_page(parse(text), "a", "b"))
    page.shows(parse(text), "a", "b")


def test_two_taxa_are_2_apart(page):
    page.open(explanation_page("(a,b);", "a", "b"))
    assert page.numbers("#from-weights, #on-tree") == [2, 2]


def test_an_edge_without_a_length_starts_at_1(page):
    page.open(explanation_page("((a,b),c,(d,e):3);", "a", "e"))
    page.shows(wq.parse_tree("((a,b):1,c,(d,e):3);"), "a", "e")


def test_a_name_stays_text(page):
    names = sorted(HOSTILE)
    tree = wq.RootedTree(names, {frozenset(names[:i]): 1 for i in range(2, len(names))}).unroot()
    page.open(explanation_page(tree, HOSTILE[0], HOSTILE[1]))
    page.act().click(page.taxon(names[0])).click(page.taxon(names[-1])).perform()
    assert page.each("#x option") == page.each("#tree .taxon title") == names
    assert page.browser.title.startswith("Theorem 4.2")
    assert (len(page.each("script")), page.each("img")) == (2, [])
    assert page.numbers("#on-tree") == [explain(tree, names[0], names[-1]).distance_on_tree]


@pytest.mark.parametrize("rooted", [False, True])
def test_the_largest_tree_fits_a_phone_and_a_laptop(page, rooted):
    names = [f"Genus_species_{i:02}" for i in range(20)]
    tree = wq.RootedTree(names, {frozenset(names[:i]): 1 + i % 3 for i in range(2, 20)})
    html = explanation_page(tree if rooted else tree.unroot(), names[2], names[15])
    for size in (PHONE, LAPTOP):
        page.open(html, size)
        assert page.each("html", "e.scrollWidth <= e.clientWidth") == [True]
        for sheet in ("#tree", "#remetrized"):
            edges = "(r => [r.left, r.top, r.right, r.bottom])(e.getBoundingClientRect())"
            (left, top, right, bottom), *boxes = page.each(f"{sheet}, {sheet} .taxon", edges)
            assert all(left <= a < c <= right and top <= b < d <= bottom for a, b, c, d in boxes)
            for p, q in combinations(boxes, 2):
                assert p[2] <= q[0] or q[2] <= p[0] or p[3] <= q[1] or q[3] <= p[1]
