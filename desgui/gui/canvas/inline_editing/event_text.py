"""The text that lists an arrow's events: `a, b`. A name that holds a comma goes in double quotes."""

import re
from collections.abc import Container, Iterable
from typing import NamedTuple

from desgui.model import EPSILON_TEXT

_TOKEN = re.compile(r'\s*"((?:[^"]|"")+)"\s*(?=,|\Z)|[^,]*')
_EPSILON_WORDS = ("eps", "epsilon", "\\epsilon", "\\varepsilon")


class Token(NamedTuple):
    event: str | None
    """None is ε; the empty name is a place where nothing is typed yet."""
    start: int
    end: int


def tokens_of(text: str, known: Container[str]) -> list[Token]:
    """The words for ε mean ε unless an event has that name."""
    tokens, start = [], 0
    while start <= len(text):
        match = _TOKEN.match(text, start)
        assert match
        name = match[0].strip()
        silent = name == EPSILON_TEXT or (name in _EPSILON_WORDS and name not in known)
        event = match[1].replace('""', '"') if match[1] else name
        tokens.append(Token(None if silent else event, start, match.end()))
        start = match.end() + 1
    return tokens


def events_of(text: str, known: Container[str]) -> list[str | None]:
    return list(dict.fromkeys(token.event for token in tokens_of(text, known) if token.event != ""))


def text_of(events: Iterable[str | None]) -> str:
    return ", ".join(EPSILON_TEXT if event is None else _quoted(event) for event in events)


def _quoted(name: str) -> str:
    plain = "," not in name and not name.startswith('"') and name == name.strip() and name != EPSILON_TEXT
    return name if plain else '"' + name.replace('"', '""') + '"'
