"""The trees of a NEXUS file (Maddison, Swofford and Maddison 1997). Other blocks are skipped."""

from collections.abc import Iterator, Sequence

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.limits import MAX_NODES, over_limit
from wqtheory.formats.text.names import unquoted
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.trees.nexus_taxa import Leaves, Taxa
from wqtheory.formats.trees.written import WrittenTree, comments_ahead, written_tree

_CUT_OFF = "is the file cut off?"


def nexus_trees(scanner: Scanner, source: str | None) -> Iterator[WrittenTree]:
    """Every tree of every TREES block, with the names that its TRANSLATE or TAXA gives."""
    block, title, found, network_line = "", "", False, 0
    blocks: set[str] = set()
    taxa_by_title: dict[str, Taxa] = {}
    taxa, table = Taxa(), dict[str, str]()
    leaves: Leaves | None = None
    while command := scanner.solid_token().lower():
        if command not in ("tree", "utree", ";"):
            leaves = None  # the command may change the names
        if command == "#nexus":  # again, where files were joined
            _require_closed(block)
            taxa = Taxa()
        elif command == "begin":
            _require_closed(block)
            block, title, table = " ".join(_words(scanner)).lower()[:40], "", {}
            blocks.add(block)
        elif command in ("end", "endblock"):
            block = ""
        elif (block, command) == ("taxa", "title"):
            title = _last_word(scanner)
        elif (block, command) == ("taxa", "taxlabels"):
            taxa = taxa_by_title[title] = Taxa.of(_words(scanner))
        elif (block, command) == ("trees", "link"):
            taxa = taxa_by_title.get(_last_word(scanner), taxa)
        elif (block, command) == ("trees", "translate"):
            table = _translation(_command(scanner))
        elif block == "trees" and command in ("tree", "utree"):
            found, leaves = True, leaves or Leaves.of(taxa, table)
            yield leaves.renamed(_tree(scanner, source, command == "utree"))
        elif command == "network" and block.startswith("network"):
            network_line = network_line or scanner.line
            _skip_command(scanner, block)
        elif (command == "(" and block != "phylonet") or (
            command in ("tree", "utree") and not block
        ):
            raise WqtheoryError("a tree stands outside a TREE command of a TREES block")
        elif command != ";":
            _skip_command(scanner, block)
    _require_closed(block)
    if network_line and not found:
        cause = "this is a network, not a tree, and the file has no TREES block with gene trees"
        raise FormatError(cause, source, network_line)
    if not found:
        alignment = ", only an alignment" if blocks & {"data", "characters"} else ""
        raise FormatError(f"the NEXUS file has no tree in a TREES block{alignment}", source)


def _require_closed(block: str) -> None:
    if block:
        raise WqtheoryError(f"the {block.upper()} block has no 'END;'; {_CUT_OFF}")


def _skip_command(scanner: Scanner, block: str) -> None:
    while (token := scanner.solid_token()) not in (";", ""):
        # A command that lacks its ';' must not swallow the trees that follow it.
        if (token.lower() == "begin" and not block) or (token == "(" and block in ("", "trees")):
            raise WqtheoryError(f"{token!r} stands inside an unknown command; is a ';' missing?")


def _command(scanner: Scanner) -> list[str]:
    """The tokens up to the next ';', without comments."""
    tokens: list[str] = []
    while (token := scanner.token()) != ";":
        if not token:
            raise WqtheoryError(f"the last command has no ';'; {_CUT_OFF}")
        if token in ("'", '"'):
            raise WqtheoryError(f"a quote ({token}) is not closed on its line")
        if token[0] != "[":
            tokens.append(token)
        if len(tokens) > 5 * MAX_NODES:
            raise over_limit(5 * MAX_NODES, "words and blanks in a NEXUS command")
    return tokens


def _words(scanner: Scanner) -> list[str]:
    return _joined(_command(scanner))[::2]


def _joined(tokens: Sequence[str]) -> list[str]:
    """Words at the even places, and the blanks between them at the odd ones."""
    parts: list[list[str]] = []
    for token in tokens:
        if parts and parts[-1][0].isspace() == token.isspace():
            parts[-1].append(token)
        elif parts or not token.isspace():
            parts.append([token])
    return ["".join(part) for part in parts]


def _last_word(scanner: Scanner) -> str:
    words = [token for token in _command(scanner) if not token.isspace()]
    return unquoted(words[-1]).lower() if words else ""


def _translation(tokens: Sequence[str]) -> dict[str, str]:
    """Each key with its label, as written."""
    entries: list[list[str]] = [[]]
    for token in tokens:
        if token == ",":
            entries.append([])
        else:
            entries[-1].append(token)
    table: dict[str, str] = {}
    for key, *rest in filter(None, map(_joined, entries)):
        name = "".join(rest).strip()
        if not name or "\n" in name:
            raise WqtheoryError(f"in TRANSLATE, {key[:40]!r} needs one name and then a ','")
        if unquoted(key) in table:
            raise WqtheoryError(f"TRANSLATE has {key[:40]!r} more than once")
        table[unquoted(key)] = name
    return table


def _tree(scanner: Scanner, source: str | None, unrooted: bool) -> WrittenTree:
    while (token := scanner.solid_token()) != "=":
        if token in (";", ",", ""):
            raise WqtheoryError("a TREE command has no '='" + ("" if token else f"; {_CUT_OFF}"))
    comments = comments_ahead(scanner) + "[&U]" * unrooted
    return written_tree(scanner, source, comments, needs_semicolon=True)
