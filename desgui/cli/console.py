"""The standard streams and the exit status. This needs nothing else of desgui, so it can report any failure."""

import codecs
import io
import os
import sys
import unicodedata
from contextlib import suppress
from enum import IntEnum
from typing import TextIO

_PLAIN_SIGNS = {
    **{"“": '"', "”": '"', "‘": "'", "’": "'", "…": "...", "−": "-", "–": "-", "—": "-", "·": "*"},
    **{"≈": "~", "≤": "<=", "≥": ">=", "×": "x", "⊗": "(x)", "→": "->", "∞": "infinity", "∅": "{}"},
}


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    LIMIT = 3
    FAILED = 4
    INTERRUPTED = 130
    BROKEN_PIPE = 141


class OutputFailed(Exception):
    """Standard output cannot be written. The cause is the system's error."""


def yes_if(condition: bool) -> Exit:
    return Exit.YES if condition else Exit.NO


def prepare_streams() -> None:
    codecs.register_error("desgui-plain", _plain_spelling)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="desgui-plain")


def say(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        _abandon(sys.stdout)
        raise OutputFailed(error.strerror) from error


def warn(*messages: str | None) -> None:
    """An answer stands even if its warnings cannot be shown."""
    if sys.stderr is None:
        return
    try:
        for message in filter(None, messages):
            print(f"desgui: {message}", file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def report_failure(error: BaseException) -> Exit:
    """For whatever is neither an answer, bad input nor a limit."""
    # Python wraps an interrupt that comes while a class is being made or a library loaded.
    if isinstance(error, KeyboardInterrupt) or isinstance(error.__context__, KeyboardInterrupt):
        warn("interrupted")
        # After an interrupt within `exec`, as in making a dataclass, Python would end by the signal. This clears that.
        exec("")
        return Exit.INTERRUPTED
    if isinstance(error, OutputFailed):
        if isinstance(error.__cause__, BrokenPipeError):
            return Exit.BROKEN_PIPE
        warn(f"Standard output cannot be written: {error}.")
    elif os.environ.get("DESGUI_TRACEBACK"):
        import traceback

        warn("".join(traceback.format_exception(error)))
    else:
        cause = " ".join([f"{type(error).__name__}:", *str(error).split()])
        warn(f"An unexpected error left no answer ({cause}). Set DESGUI_TRACEBACK=1 for details.")
    return Exit.FAILED


def _abandon(stream: TextIO) -> None:
    """Or Python would fail again as it flushes at exit, and change the status."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _plain_spelling(error: UnicodeError) -> tuple[str, int]:
    """For a character that the console's encoding lacks: ε becomes "epsilon", and q₀ becomes "q0"."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    script, _, name = unicodedata.name(letter, "").partition(" SMALL LETTER ")
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    spelt = name.lower() if script == "GREEK" else _PLAIN_SIGNS.get(letter, bare)
    return spelt or ascii(letter)[1:-1], error.start + 1
