"""The Newick text of a tree, which is also how a tree shows itself."""

from collections.abc import Callable, Mapping, Sequence

from wqtheory.values.masks import children_of
from wqtheory.values.numbers import Number, number_text, quotient
from wqtheory.values.taxa import quoted


def drawn_from_top(
    taxa: Sequence[str], edges: Mapping[int, Number | None], *, rooted: bool
) -> tuple[dict[int, list[int]], dict[int, Number | None]]:
    """Each node's children, top node last, and the length of the edge above each node.

    The top of an unrooted tree is the node next to its first taxon.
    """
    lengths = dict(edges)
    if not rooted and len(taxa) == 2:
        half = None if lengths[2] is None else quotient(lengths[2], 2)
        lengths = {1: half, 2: half}
    elif not rooted and len(taxa) > 2:
        lengths[1] = lengths.pop((1 << len(taxa)) - 2)
    return children_of(lengths, taxa), lengths


def newick_text(
    taxa: Sequence[str],
    edges: Mapping[int, Number | None],
    *,
    rooted: bool,
    exact: bool,
    label_of: Callable[[str], str] = quoted,
) -> str:
    children, lengths = drawn_from_top(taxa, edges, rooted=rooted)
    measured = [lengths.get(1 << i) is not None for i in range(len(taxa))]
    some_measured = any(measured)
    names = [
        # After `a:1,` a bare `2` would pass for the rest of a number with a decimal comma.
        quoted(name, always=True)
        if some_measured and not has_length and name[0].isdigit()
        else label_of(name)
        for name, has_length in zip(taxa, measured, strict=True)
    ]
    text: dict[int, str] = {}
    for node, below in children.items():
        inside = ",".join(text.pop(child) for child in below)
        text[node] = f"({inside})" if below else names[node.bit_length() - 1]
        if (length := lengths.get(node)) is not None:
            text[node] += ":" + number_text(length, exact=exact)
    (whole,) = text.values()
    return f"{whole};" if len(taxa) > 1 else f"({whole});"
