"""Writing files whole or not at all, and never over an input."""

import os
import re
import shutil
import sys
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from ssfund.core.errors import SsfundError


def _same_file(path: str, other: str) -> bool:
    """Whether two names are one file, links included. "-" is whatever standard input is."""
    try:
        found = os.fstat(0) if other == "-" else os.stat(os.path.expanduser(other))
        return os.path.isfile(path) and os.path.samestat(os.stat(path), found)
    except OSError:
        return False


def is_stream(path: str) -> bool:
    """Whether a name is to be added to, not replaced: a device, a pipe, or a file already open."""
    for _ in range(8):
        if re.fullmatch(r"/dev/(std(out|err)|fd/\d+)|/proc/[^/]+/fd/\d+", os.path.abspath(path)):
            return True
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return os.path.exists(path) and not os.path.isfile(path)


def write_all(contents: Mapping[str, bytes], inputs: Collection[str]) -> None:
    """Write each file beside its target, and move them into place once all are complete."""
    staged: dict[str, tuple[Path, Path]] = {}
    name = ""
    try:
        for name, content in contents.items():
            path = os.path.expanduser(name)
            if any(_same_file(path, read) for read in inputs):
                raise SsfundError(f"{name}: this is an input, so it is not overwritten")
            if is_stream(path):
                continue  # a folder fails below
            if os.path.exists(path) and not (
                os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222
            ):
                raise SsfundError(f"{name}: the file is read-only, so it is not overwritten")
            target = Path(os.path.realpath(path))
            if any(target == other for _, other in staged.values()):
                raise SsfundError(f"{name}: --output and --plot must be different files")
            temporary = target.with_name(f".ssfund-{os.urandom(6).hex()}.tmp")
            staged[name] = temporary, target
            with temporary.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
        for name in contents.keys() - staged.keys():
            with suppress(BrokenPipeError), Path(name).expanduser().open("ab") as file:
                file.write(contents[name])
        for name in staged:
            os.replace(*staged[name])
    except OSError as error:
        raise SsfundError(f"{name}: cannot write it: {error.strerror}") from None
    finally:
        for temporary, _ in staged.values():
            with suppress(OSError):
                temporary.unlink()


def write_out(content: bytes) -> None:
    """Write UTF-8 to standard output. Its reader may stop early, as `head` does."""
    if not hasattr(sys.stdout, "buffer"):  # a notebook's takes only text
        sys.stdout.write(content.decode())
        return
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        drop_output()


def drop_output() -> None:
    """Drop unwritten output, so that Python's last flush has nothing to complain of."""
    if sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
