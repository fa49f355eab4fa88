"""Bytes from and to the disk."""

import os
import stat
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
    """Write `data` in full or not at all. A link is followed, and an old file's permissions are kept."""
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
    scratch = target.with_name(f".desgui-{os.urandom(6).hex()}.tmp")
    try:
        with scratch.open("xb") as stream:
            # Some file systems have no permissions, and a new file has none to keep.
            with suppress(OSError):
                scratch.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(target)
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)


def _reason(error: OSError | ValueError) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]
