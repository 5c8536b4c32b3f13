"""From bytes to text with plain line ends, a piece at a time."""

import codecs
import re
from collections.abc import Iterable, Iterator
from io import IncrementalNewlineDecoder
from itertools import chain
from typing import AnyStr

from wqtheory.errors import FormatError, type_name
from wqtheory.formats.text.limits import MAX_LINE, over_limit, placed
from wqtheory.formats.text.remarks import Remarks, remark

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as plain text or CSV"),
    (b"{\\rtf", "rich text (RTF); save it as plain text"),
    (b"%PDF-", "a PDF, not plain text"),
    (b"BZh91AY", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
    (b"\x1f\x8b", "packed twice; unpack it once"),
)
_LATIN_1 = "{source} is not UTF-8, so it is read as Latin-1: {near!r}"
_STRAY_BYTE = "[\udc80-\udcff]"  # how "surrogateescape" shows a byte that is not UTF-8


def decoded(
    blocks: Iterable[bytes], source: str | None = None, remarks: Remarks | None = None
) -> Iterator[str]:
    """UTF-8, UTF-16 or UTF-32. A byte that is not UTF-8 is Latin-1, as Windows extends it."""
    head, blocks = peeked(blocks, 512, b"")
    if what := next((what for start, what in _NOT_TEXT if head.startswith(start)), None):
        raise FormatError(f"the file is {what}", source)
    encoding = _encoding(head)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    warned = False
    for block in chain(filter(None, blocks), [b""]):
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError:
            raise FormatError(f"the {encoding[:6].upper()} is damaged or cut off", source) from None
        if "\0" in text:
            raise FormatError("the file is binary, or mixes UTF-16 with other text", source)
        if not text.isascii() and (stray := re.search(_STRAY_BYTE, text)):
            text = re.sub(_STRAY_BYTE, _as_latin_1, text)
            if not warned:
                near = text[max(0, stray.start() - 10) : stray.end() + 10]
                remark(remarks, _LATIN_1, source, near=near)
                warned = True
        yield _without_marks(text)


def plain_text(text: str) -> str:
    """A string that the caller decoded, as `decoded` would have given it."""
    if not isinstance(text, str):
        raise FormatError(f"expected text, not {type_name(text)}")
    return _without_marks(text.replace("\r\n", "\n").replace("\r", "\n"))


def peeked(pieces: Iterable[AnyStr], size: int, empty: AnyStr) -> tuple[AnyStr, Iterator[AnyStr]]:
    """The first `size` items of a stream, and the whole stream still."""
    rest, head = iter(pieces), empty
    while len(head) < size and (piece := next(rest, None)) is not None:
        head += piece
    return head[:size], chain([head], rest)


def numbered_lines(pieces: Iterable[str], source: str | None) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    count, rest = 0, ""
    for piece in chain(pieces, ["\n"]):
        *lines, rest = (rest + piece).split("\n")
        for number, line in enumerate(lines, count + 1):
            if line and not line.isspace():
                yield number, line
        count += len(lines)
        if len(rest) > MAX_LINE:
            raise placed(over_limit(MAX_LINE, "characters in a line"), source, count + 1)


def _encoding(head: bytes) -> str:
    if marked := next((name for mark, name in _MARKS if head.startswith(mark)), None):
        return marked
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 8 * min(even, odd):  # mostly ASCII, in two bytes each
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _as_latin_1(stray: re.Match[str]) -> str:
    byte = ord(stray.group()) - 0xDC00
    return bytes([byte]).decode("cp1252", "ignore") or chr(byte)


def _without_marks(text: str) -> str:
    """Joined files have byte-order marks anywhere, and DOS ends a file with Ctrl-Z."""
    return text.replace("\ufeff", "").replace("\x1a", "")
