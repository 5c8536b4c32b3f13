"""The tokens of Newick and NEXUS, from a stream of text of which only a window is held."""

import re
from collections.abc import Iterable

from wqtheory.errors import FormatError
from wqtheory.formats.text.names import QUOTED

_WINDOW = 1 << 17

# A quote opens only at the start of a word, so O'Brien is one word.
_TOKEN = re.compile(rf"""[(),:;=]|[^\s()\[\],:;='"][^\s()\[\],:;=]*+|\s++|{QUOTED}|.|""")
_IN_COMMENT = re.compile(r"[^\[\]]++|.|")


class Scanner:
    """A token is a word, a quoted name, blanks, a [comment], one other character, or ""."""

    def __init__(self, pieces: Iterable[str]) -> None:
        self.line = 1
        self._pieces, self._text, self._at = iter(pieces), "", 0
        self._refill_at = -1

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if self._at > self._refill_at:
            self._refill()
        return pattern.match(self._text, self._at, self._at + _WINDOW)

    def take(self, pattern: re.Pattern[str]) -> str:
        """What the pattern matches here, which is then behind us; or ""."""
        match = self.peek(pattern)
        return self.skip(match.group()) if match else ""

    def ahead_through(self, character: str) -> str:
        """The text up to and with the next such character, if that is near; or ""."""
        if self._at > self._refill_at:
            self._refill()
        return self._text[self._at : self._text.find(character, self._at, self._at + _WINDOW) + 1]

    def skip(self, text: str) -> str:
        self._at += len(text)
        if "\n" in text:
            self.line += text.count("\n")
        return text

    def token(self) -> str:
        token = self.take(_TOKEN)
        return self._comment() if token == "[" else token

    def solid_token(self) -> str:
        """The next token that is neither blanks nor a comment."""
        while (token := self.token()).isspace() or token.startswith("["):
            pass
        return token

    def _comment(self) -> str:
        """Comments nest. Of a very long one only the start is kept."""
        line, depth, kept = self.line, 1, "["
        while depth:
            if not (part := self.take(_IN_COMMENT)):
                raise FormatError("a '[' opens a comment that is never closed", line=line)
            depth += (part == "[") - (part == "]")
            if len(kept) < _WINDOW:
                kept += part
        return kept

    def _refill(self) -> None:
        parts = [self._text[self._at :]]
        size = len(parts[0])
        for piece in self._pieces:
            parts.append(piece)
            if (size := size + len(piece)) >= 2 * _WINDOW:
                break
        self._text, self._at = "".join(parts), 0
        self._refill_at = size - _WINDOW if size >= 2 * _WINDOW else size
