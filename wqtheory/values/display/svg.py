"""A tree as SVG, which is how Jupyter shows it. It needs no plotting library."""

from collections.abc import Sequence
from html import escape

from wqtheory.values.display.layout import Branch, length_label, printable, text_width

MOST_TAXA = 500  # a larger tree is shown as text

_ROW, _MARGIN, _TREE_WIDTH = 22, 16, 320


def tree_svg(branches: Sequence[Branch], *, rooted: bool) -> str:
    """The names, the internal lengths, and a stub at the root if there is one."""
    labels = {b.mask: length_label(b.length) for b in branches if b.name is None}
    names = [b.name for b in branches if b.name is not None]
    column = _MARGIN + _TREE_WIDTH + 6
    width = column + max(text_width(name, 13) for name in names) + _MARGIN
    height = _ROW * (len(names) - 1) + 2 * _MARGIN
    lines, leaders, texts = [], [], []
    for branch in branches:
        start, end = (_MARGIN + _TREE_WIDTH * x for x in (branch.start, branch.end))
        y, parent_y = (_MARGIN + _ROW * row for row in (branch.row, branch.parent_row))
        lines.append(f"M{start:.1f} {parent_y:g}V{y:g}H{end:.1f}")
        if branch.name is not None:
            leaders.append(f"M{end:.1f} {y:g}H{column - 6}")
            texts.append(_text(column, y + 4, branch.name, 'font-size="13" fill="#1f2328"'))
        elif label := labels[branch.mask]:
            room = end - start - text_width(label, 10)
            x, y = (start + room / 2, y - 4) if room > 4 else (end + 3, y + 3.5)
            texts.append(_text(x, y, label, 'font-size="10" fill="#0b62a4"'))
    if rooted:
        lines.append(f"M{_MARGIN} {_MARGIN + _ROW * branches[0].parent_row:g}h-10")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" '
        f'viewBox="0 0 {width:.0f} {height}" font-family="sans-serif">'
        '<rect width="100%" height="100%" fill="#fff"/>'  # for dark pages
        f'<path d="{"".join(leaders)}" stroke="#afb8c1" stroke-dasharray="1 3"/>'
        f'<path d="{"".join(lines)}" fill="none" stroke="#1f2328" stroke-width="1.4"/>'
        f"{''.join(texts)}</svg>"
    )


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text x="{x:.1f}" y="{y:g}" {style}>{escape(printable(text))}</text>'
