"""The trees of a text, in whichever format its content shows."""

import re
from collections.abc import Iterable, Iterator

from attrs import evolve

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.cells import out_of_cell
from wqtheory.formats.text.limits import placed
from wqtheory.formats.text.names import QUOTED
from wqtheory.formats.text.remarks import Remarks, remark
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.trees.nexus import nexus_trees
from wqtheory.formats.trees.written import WEIGHT, WrittenTree, comments_ahead, written_tree

_WORD = r"""[^\s()\[\],:;='"]++"""
_NEXUS = re.compile(r"#NEXUS\b|begin\s++(?:trees|taxa)\s*+;", re.IGNORECASE)
_MS_COMMAND = re.compile(r"(?=[^\s(]{0,200}(?:ms|scrm))[^\s(]++ ++[0-9]++ ++[0-9]++ [^\n]*-T\b")
_COUNT_HEADER = re.compile(r"(?:[0-9]{1,9}[ \t]++)?([0-9]{1,9})[ \t]*+\n\s*+(?=[(\[])")
_OPEN = re.compile(r"\(")
_IN_CELL = re.compile(r'"(?=\(|\[&)(?:[^"\n]|"")*+"[,;\t ]*+(?![^\n])')  # as spreadsheets save it
_LONE_LEAF = re.compile(rf"(?:{_WORD}|{QUOTED})(?::[0-9.eE+-]++)?;(?=[ \t]*+(?:\n|$))")
_TREE_NAME = re.compile(rf"{_WORD}(?:[ \t]*+[=:][ \t]*+|[ \t]++)(?=\(|\[&)")
_REMARK = re.compile(r";|(?:#(?!NEXUS)|//)[^\n(]*+(?![^\n])|# [^\n]*+", re.IGNORECASE)
_LINE = re.compile(r"[^\n]++")
_NO_TREE = re.compile(  # as R, Python and spreadsheets write a missing value, perhaps after a name
    rf"""(?:{_WORD}[ \t=:]++)?(["']?)(?:NA|#?N/A|<NA>|NaN|nan|None|NULL|null);?\1"""
    r"(?:[,;\t ]*+(?![^\n])|(?<=;))"
)
_GAPS = (
    "lines that hold NA in place of a tree are skipped: {count:,} ({source}, line {line} is one)"
)

_WEIGHT_AFTER = (
    "a weight or a count, which may follow only quartets or triples without lengths: the commands "
    "wqdc and wrtdc read such weights as counts, and wqds and wrtds as lengths"
)
_MISTAKES = (
    (r">", "a FASTA alignment; estimate gene trees from the sequences first"),
    (r"[0-9]+\s+[0-9]+\s*$", "a PHYLIP alignment; estimate gene trees from the sequences first"),
    (r"<", "XML or HTML; save the trees as Newick or NEXUS"),
    (r"#NEXUS", "NEXUS after Newick; give them as two files"),
    (r"[^|]+,[^|]+\|", "quartets or triples; give them in a file of their own"),
    (r"[0-9.]+\s*$", _WEIGHT_AFTER),
    (r".*CF12", "a table of concordance factors"),
    (r"[^(),;]+\.[A-Za-z]+\s*$", "file names; give the files themselves (read_trees in Python)"),
    (r"[\"']\(", "a tree inside quotes; remove them"),
    (r"[,)]", "the rest of a tree with unbalanced parentheses"),
)


def written_trees(
    pieces: Iterable[str], source: str | None, remarks: Remarks | None = None
) -> Iterator[WrittenTree]:
    """The trees, or an error that names the place.

    Given `remarks`, a line like `NA` is skipped and noted there. Only so can there be no tree.
    """
    scanner = Scanner(pieces)
    try:
        comments = comments_ahead(scanner)
        if scanner.peek(_NEXUS):
            yield from nexus_trees(scanner, source)
        else:
            yield from _newick_trees(scanner, source, comments, remarks)
    except WqtheoryError as error:
        raise placed(error, source, scanner.line) from None


def _newick_trees(
    scanner: Scanner, source: str | None, comments: str, remarks: Remarks | None
) -> Iterator[WrittenTree]:
    from_ms = scanner.peek(_MS_COMMAND)
    header = scanner.peek(_COUNT_HEADER)
    scanner.take(_COUNT_HEADER)
    found, last_line, gaps, first_gap = 0, 0, 0, 0
    while True:
        comments += comments_ahead(scanner)
        if scanner.peek(_OPEN):
            tree = written_tree(scanner, source, comments)
        elif cell := scanner.take(_IN_CELL):
            inside = Scanner([out_of_cell(cell)])
            inside.line = scanner.line
            tree = written_tree(inside, source, comments_ahead(inside))
            if inside.solid_token():
                raise WqtheoryError("the quotes around this line hold more than one tree")
        elif remarks and not from_ms and scanner.take(_NO_TREE):
            gaps, first_gap, comments = gaps + 1, first_gap or scanner.line, ""
            continue
        elif scanner.take(_LINE if from_ms else _REMARK):
            comments = ""
            continue
        elif scanner.line > last_line and (
            (name := scanner.take(_TREE_NAME)) or scanner.peek(_LONE_LEAF)
        ):
            tree = written_tree(scanner, source, comments_ahead(scanner), needs_semicolon=True)
            if re.fullmatch(WEIGHT, name.strip()):
                tree = evolve(tree, number=name.strip())
        elif line := scanner.peek(_LINE):
            raise _not_a_tree(line.group()[:200])
        else:
            break
        found, comments, last_line = found + 1, "", tree.line
        yield tree
    if gaps:
        remark(remarks, _GAPS, source, gaps, line=first_gap)
    elif not found:
        raise FormatError("there is no tree: the input is empty", source)
    if header and found + gaps < int(header.group(1)):
        cause = f"the first line announces {header.group(1)} trees, but there are {found}"
        raise FormatError(f"{cause}; is the file cut off?", source)


def _not_a_tree(line: str) -> WqtheoryError:
    guess = next((f": it looks like {x}" for start, x in _MISTAKES if re.match(start, line)), "")
    return WqtheoryError(f"{line[:40]!r} is not a tree in Newick or NEXUS{guess}")
