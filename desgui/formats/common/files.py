"""Bytes from and to the disk."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from desgui.formats.common import limits
from desgui.model import FormatError

FilePath = str | os.PathLike[str]


def read_bytes(path: FilePath) -> bytes:
    name = os.fspath(path)
    too_large = FormatError(f"The file is larger than {limits.MOST_BYTES // 10**6} MB, which is the limit.", name)
    try:
        if Path(path).is_dir():
            raise FormatError("This is a folder, not a file.", name)
        with Path(path).open("rb") as stream:
            if os.fstat(stream.fileno()).st_size > limits.MOST_BYTES:
                raise too_large
            # A pipe reports no size, so count while reading too.
            chunks, size = [], 0
            while chunk := stream.read(1 << 24):
                chunks.append(chunk)
                size += len(chunk)
                if size > limits.MOST_BYTES:
                    raise too_large
            return b"".join(chunks)
    except FileNotFoundError:
        raise FormatError("There is no such file.", name) from None
    except (OSError, ValueError) as error:
        raise FormatError(f"The file cannot be read: {_reason(error)}.", name) from None


def write_atomically(path: FilePath, data: bytes) -> None:
    """Write `data` in full or not at all. An old file keeps its owner, group, permissions and links."""
    name = os.fspath(path)
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise FormatError("This is a folder, not a file.", name)
        if not target.parent.is_dir():
            raise FormatError(f"The file cannot be written: there is no folder “{target.parent}”.", name)
        if target.exists() and not os.access(target, os.W_OK):
            raise FormatError("The file cannot be written: it is read-only.", name)
        if target.exists() and not target.is_file():
            # Renaming would replace the device or pipe itself.
            target.write_bytes(data)
        else:
            _replace(target, data)
    except (OSError, ValueError) as error:
        raise FormatError(f"The file cannot be written: {_reason(error)}.", name) from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target.parent, os.W_OK):
        _grow(target, data)
        _write_from(0, target, data)
        return
    scratch = target.with_name(f".desgui-{os.urandom(6).hex()}.tmp")
    try:
        with scratch.open("xb") as stream:
            can_stand_in = not target.exists() or _take_identity(scratch, target)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if not can_stand_in:
            _grow(target, data)
            # If this fails, the complete copy takes the file's place: the contents matter more than owner and links.
            with suppress(OSError):
                _write_from(0, target, data)
                return
        scratch.replace(target)
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)


def _take_identity(scratch: Path, target: Path) -> bool:
    """Give `scratch` the owner, group and permissions of `target`, and say whether it can then take its place."""
    old = target.stat()
    # Only root may give a file away, and some file systems have neither owners nor permissions.
    if sys.platform != "win32":
        for owner in (-1, old.st_uid):
            with suppress(OSError):
                os.chown(scratch, owner, old.st_gid)
    with suppress(OSError):
        shutil.copystat(target, scratch)
    new = scratch.stat()
    return old.st_nlink <= 1 and (new.st_uid, new.st_gid) == (old.st_uid, old.st_gid)


def _grow(target: Path, data: bytes) -> None:
    """Make room for writing in place, so that a full disk shows before any old byte is touched."""
    old_size = target.stat().st_size
    if len(data) > old_size:
        try:
            _write_from(old_size, target, data)
        except BaseException:
            os.truncate(target, old_size)
            raise


def _write_from(offset: int, target: Path, data: bytes) -> None:
    with target.open("r+b") as stream:
        stream.seek(offset)
        stream.write(data[offset:])
        stream.truncate()
        os.fsync(stream.fileno())


def _reason(error: OSError | ValueError) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]
