"""Genes as text. A program's reader meets the text, so a case keeps its very spelling.

*Plain* Newick here has no blanks or comments. Its lengths and support labels are free.
"""

import re
from collections.abc import Mapping

from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.values.taxa import quoted

_WORD = r"(?:'(?:[^'\n]|'')*+'|[^\s()\[\]',:;]++)"
_PLAIN = re.compile(rf"\((?:{_WORD}|[(),:])*+;")
_NODE = re.compile(rf"(\(*+)({_WORD})?(:{_WORD})?([,);])")
_END_OF_NODE = re.compile(r"(?:\)|[^(),;]++)(?=[,)])")


def is_plain(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text))


def respelled(text: str, names: Mapping[str, str], *, lengths: bool, labels: bool) -> str:
    """The tree on the keys of `names`, each called by its value, with the children in order."""
    open_nodes: list[list[str]] = [[]]
    closed: list[str] | None = None  # the children of the node whose bracket has just closed
    for opens, word, length, end in _NODE.findall(text):
        open_nodes += [[] for _ in opens]
        if closed is None:
            name = word[1:-1].replace("''", "'") if word.startswith("'") else word
            open_nodes[-1] += [quoted(names[name]) + length * lengths] if name in names else []
        elif len(closed) > 1:
            open_nodes[-1].append(f"({','.join(closed)}){word * labels}{length * lengths}")
        else:
            open_nodes[-1] += closed
        closed = open_nodes.pop() if end == ")" else None
    return "".join(open_nodes[0]) + ";"


def dressed(dice: Dice, topology: str, *, labels: bool) -> str:
    """With positive lengths, written as programs write them, and perhaps with support labels."""
    digits, support = dice.pick([2, 6, 6, 10, 20]), dice.below(4) if labels else 0

    def node(end: re.Match[str]) -> str:
        label = _support(dice, support) if support and end[0] == ")" else ""
        return f"{end[0]}{label}:{_length(dice, digits)}"

    text = _END_OF_NODE.sub(node, topology)
    return text[:-1] + ":0.0;" if labels and dice.chance(0.2) else text  # as RAxML ends a tree


def _support(dice: Dice, style: int) -> str:
    """A percentage, a probability, or IQ-TREE's two percentages."""
    percent = dice.between(0, 100)
    return [f"{percent}", f"{percent / 100}", f"{dice.below(1001) / 10}/{percent}"][style - 1]


def _length(dice: Dice, digits: int) -> str:
    if dice.chance(0.15):
        return dice.pick(["1e-06", "1e-06", "2.5e-07", "1.00000050003e-06", "3.1E-4", "1.2e+01"])
    return f"{dice.between(10**7, 2 * 10**9) / 10**9:.{digits}f}"
