"""What the lessons import beside wqtheory. It is no part of wqtheory's public API."""

from collections.abc import Callable
from html import escape
from inspect import getsource

from attrs import frozen
from exercises import feedback
from matplotlib.text import Text

from wqtheory.teaching.figure import Picture


def check_answer(exercise, answer):
    """Say whether `answer` is right for an exercise such as "1.2", without giving it away."""
    print(feedback(exercise, answer))


def show_source(function):
    """Print the code of a function, as it stands in the library."""
    print(getsource(function))


@frozen(repr=False)
class FoldedSource:
    """The code of a function that would give an exercise away. A notebook shows it on a click."""

    function: Callable[..., object]

    def __repr__(self):
        return f"The code of {self.function.__name__}"

    def _repr_html_(self):
        code = escape(getsource(self.function))
        return f"<details><summary>{self!r}</summary><pre>{code}</pre></details>"


def without_spoilers(figure):
    """A picture of `plot_path` or `plot_weights`, less the formulas that the exercises ask for."""

    def height(text):
        return text.get_transform().transform(text.get_position())[1]

    texts = figure.findobj(Text)
    last_rows = [height(text) for text in texts if text.get_text() == "bars under the edge"]
    for text in texts:
        if text.get_text().startswith("never above"):
            text.set_text("the ceiling")
        elif any(height(text) < row - 1 for row in last_rows):
            text.set_visible(False)
    return figure


def chart(xlabel, ylabel):
    """An empty Matplotlib figure that shows itself in a notebook, and its axes."""
    figure = Picture(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes
