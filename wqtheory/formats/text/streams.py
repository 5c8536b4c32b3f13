"""A file or standard input as a stream of bytes, unpacked if it is gzip."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from os import PathLike, fspath
from typing import IO, TypeAlias

from wqtheory.errors import FormatError, LimitError, WqtheoryError
from wqtheory.formats.text.limits import MAX_PACKING, MAX_PACKING_FROM, MAX_UNPACKED, placed

Source: TypeAlias = str | PathLike[str]

_BLOCK = 1 << 18
_BEST_PACKING = 1032  # deflate cannot shrink anything by more than this


def source_name(path: Source) -> str:
    """The place for messages. What is no path is refused here, before it can pass for a place."""
    if not isinstance(path, str | PathLike) or path == "" or "\0" in fspath(path):
        raise WqtheoryError(f"expected the path of a file, not {path!r:.60}")
    return "standard input" if path == "-" else str(path)


def stream_bytes(path: Source) -> Iterator[bytes]:
    source = source_name(path)
    if path == "-" and not hasattr(sys.stdin, "buffer"):
        raise FormatError("it is closed, or is not a stream of bytes", source)
    try:
        with ExitStack() as stack:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            yield from unpacked(file, source)
    except IsADirectoryError:
        raise FormatError("this is a folder; name the files in it", source) from None
    except OSError as error:
        raise FormatError(error.strerror or str(error), source) from None


def unpacked(file: IO[bytes], source: str | None) -> Iterator[bytes]:
    start = file.read(2)
    if start != b"\x1f\x8b":
        yield start
        yield from _blocks(file)
    elif file.seekable() and file.tell() == 2:
        yield from _measured_first(file, source)
    else:
        from tempfile import TemporaryFile

        with TemporaryFile() as copy:
            copy.write(start)
            for block in _blocks(file):
                if copy.tell() > MAX_UNPACKED:
                    raise _too_large(source)
                copy.write(block)
            yield from _measured_first(copy, source)


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, _BLOCK), b"")


def _measured_first(file: IO[bytes], source: str | None) -> Iterator[bytes]:
    """Unpacking is far quicker than reading, so a dry run finds in seconds what is too large."""
    if file.seek(0, 2) * _BEST_PACKING > min(MAX_UNPACKED, MAX_PACKING_FROM):
        for _ in _gunzipped(file, source):
            pass
    return _gunzipped(file, source)


def _gunzipped(file: IO[bytes], source: str | None) -> Iterator[bytes]:
    import gzip
    import zlib

    file.seek(0)
    try:
        with gzip.GzipFile(fileobj=file, mode="rb") as content:
            while block := content.read(_BLOCK):
                usual = max(MAX_PACKING_FROM, MAX_PACKING * file.tell())
                if content.tell() > min(MAX_UNPACKED, usual):
                    raise _too_large(source)
                yield block
    except EOFError:
        raise FormatError("the gzip file is cut off", source) from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise FormatError(f"the gzip file is damaged ({error})", source) from None


def _too_large(source: str | None) -> WqtheoryError:
    cause = (
        f"the gzip file unpacks to more than the limit ({MAX_UNPACKED >> 30} GiB, and past "
        f"{MAX_PACKING_FROM >> 20} MiB {MAX_PACKING} times its size); if it is meant to, unpack it "
        "yourself: gzip -dc FILE | wqtheory COMMAND -"
    )
    return placed(LimitError(cause), source)
