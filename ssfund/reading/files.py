"""Reading bytes and text within limits, and remembering which files a command read."""

import codecs
import os
import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, BinaryIO, TypeVar, cast

from ssfund.core.errors import SsfundError

STDIN = "-"
MAX_FILE_BYTES = 16 * 2**20

_read: ContextVar[dict[str, bytes] | None] = ContextVar("files_read", default=None)
_parsed: ContextVar[dict[Hashable, Any] | None] = ContextVar("files_parsed", default=None)

T = TypeVar("T")


@contextmanager
def recording() -> Iterator[dict[str, bytes]]:
    """Collect the content of each file read, by name. Inside, a pipe can be read twice."""
    if (files := _read.get()) is not None:
        yield files
        return
    files = {}
    read, parsed = _read.set(files), _parsed.set({})
    try:
        yield files
    finally:
        _read.reset(read)
        _parsed.reset(parsed)


def once(key: Hashable, parse: Callable[[], T]) -> T:
    """Call `parse`, only once for each key inside a recording, where files cannot change."""
    if (parsed := _parsed.get()) is None:
        return parse()
    if key not in parsed:
        parsed[key] = parse()
    return cast(T, parsed[key])


def display_name(path: str) -> str:
    """Name a file, or standard input, for a message."""
    return "standard input" if path == STDIN else path


def split_selector(spec: str) -> tuple[str, str]:
    """Split `book.xlsx#Sheet` into the file and what to take from it. Either may hold a #."""
    splits = [(spec[:at], spec[at + 1 :]) for at in range(len(spec) - 1, 0, -1) if spec[at] == "#"]
    splits.insert(0, (spec, ""))
    existing = (split for split in splits if os.path.exists(os.path.expanduser(split[0])))
    return next(existing, splits[-1])


def spec_of(source: str | os.PathLike[str]) -> str:
    """Turn a name or a path into text. An existing path is never taken for a bundled name."""
    spec = os.fspath(source)
    is_bare = isinstance(source, os.PathLike) and not (os.path.dirname(spec) or Path(spec).suffix)
    return os.path.join(os.curdir, spec) if is_bare and os.path.exists(spec) else spec


def _read_past(file: BinaryIO, limit: int) -> bytes:
    """Read to the end or just past the limit. One large read would set the whole limit aside."""
    content = bytearray()
    while len(content) <= limit and (chunk := file.read(2**14)):
        content += chunk
    return bytes(content)


def read_bytes(path: str, limit: int = MAX_FILE_BYTES) -> bytes:
    """Read the content of a file, or of standard input for "-"."""
    files, name = _read.get(), display_name(path)
    if files is not None and path in files:
        return files[path]
    try:
        if path != STDIN:
            with Path(path).expanduser().open("rb") as file:
                content = _read_past(file, limit)
        elif sys.stdin is None or sys.stdin.isatty():
            raise SsfundError("'-' reads standard input, but nothing is piped in")
        else:
            content = _read_past(sys.stdin.buffer, limit)
    except SsfundError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise SsfundError(f"{name}: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > limit:
        raise SsfundError(f"{name}: the file is larger than the limit of {limit / 2**20:g} MB")
    if files is not None:
        files[path] = content
    return content


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp936", "cp949", "cp950")


def decode(content: bytes, name: str, expected: Sequence[str] = ()) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or a Windows code page, with each line end as a newline.

    A file does not say which code page it has. All of them agree on digits, signs and the letters
    of the headers, so taking Windows-1252 can garble only text that is not used. Headers that
    the user named are `expected`, and pick a code page in which they appear.
    """
    encoding = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    head = content[:4096]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise SsfundError(f"{name}: not a text file, or damaged {encoding.upper()}") from None
        content = content.removeprefix(codecs.BOM_UTF8)
        text = content.decode(_code_page(content, expected), errors="replace")
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise SsfundError(f"{name}: not a text file or a workbook")
    if not text.strip():
        raise SsfundError(f"{name}: the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _code_page(content: bytes, expected: Sequence[str]) -> str:
    """Find the first code page in which the most of the expected words appear."""
    words = [word.lower() for word in expected if not word.isascii()]
    if not words:
        return _PAGES[0]

    def words_shown(page: str) -> int:
        head = content[:50_000].decode(page, "replace").lower()
        return len([word for word in words if word in head])

    return max(_PAGES, key=words_shown)
