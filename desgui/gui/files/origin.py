"""Where the open project came from."""

from dataclasses import dataclass
from pathlib import Path

Stamp = tuple[int, int]


def stamp_of(path: Path) -> Stamp | None:
    """What changes when a file is written; None if it is not there."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


@dataclass(frozen=True)
class Origin:
    name: str = "Untitled"
    path: str | None = None
    """The project file that Save writes to. Imports and examples have none."""
    stamp: Stamp | None = None
    """That file as we last read or wrote it."""
    sources: tuple[str, ...] = ()
    """The other files that the project was read from."""

    @classmethod
    def of_file(cls, path: Path) -> "Origin":
        return cls(path.stem, str(path.absolute()), stamp_of(path))

    def stamp_now(self) -> Stamp | None:
        return stamp_of(Path(self.path)) if self.path else None
