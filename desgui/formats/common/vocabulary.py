"""The names and values by which tables, DOT, GraphML and networkx describe events and states, in any letter case."""

import re
import unicodedata
from collections.abc import Container, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from desgui.formats.common.source import Source, quoted

T = TypeVar("T")

# For each attribute its names, the surest first.
EVENT_NAMES = {
    "kind": "kind event_kind",
    "observability": "observability",
    "type": "event_type type",
    "observable": "observable is_observable obs o/uo beobachtbar observavel",
    "unobservable": "unobservable is_unobservable unobs hidden",
    "controllable": "controllable is_controllable ctrl c/uc contr controllability steuerbar controlavel",
    "uncontrollable": "uncontrollable is_uncontrollable",
    "fault": "fault is_fault failure is_failure faulty fehler falha fallo",
    "fault_type": "fault_type failure_type fault_class",
    "cost": "cost sensor_cost event_cost price kosten custo coste cout",
    "seen_as": "seen_as observed_as",
    "clock_local": "clock_local",
    "clock_ignore": "clock_ignore",
    "in_alphabet": "in_alphabet",
}
EDGE_EVENT_NAMES = "event events evento ereignis evenement trigger symbol action input"
"""What holds the event of an edge in a graph, besides its label."""
STATE_NAMES = {
    "initial": "initial is_initial init inicial",
    "marked": "marked is_marked accepting is_accepting final is_final marcado",
}

_WITHOUT_EFFECT = ("marked", "controllable", "uncontrollable")
"""No answer depends on these, so a strange value is no reason to refuse a file."""

_YES = "true yes y 1 1.0 x ✓ ✔ wahr ja vrai oui verdadero verdadeiro sí si sim vero"
_NO = "false no n 0 0.0 - falsch nein faux non falso não nao"
_TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_INITIALS = {"t": True, "f": False}
"""Only where nothing but yes or no can be meant: in a fault column, F is the name of a type."""

_CLAIMS = {
    ("observable", True): "o obs observable",
    ("observable", False): "uo unobs unobservable nonobservable notobservable hidden",
    ("controllable", True): "c controllable",
    ("controllable", False): "uc uncontrollable noncontrollable notcontrollable",
    ("fault", True): "f fault faulty failure",
}
_CLAIM_OF = {word: claim for claim, words in _CLAIMS.items() for word in words.split()}

_PLACEHOLDERS = ("", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "none", "null", "nan", "na", "n/a")
_NO_FAULT = "normal nominal ok okay good healthy nofault nonfault nonfaulty notfaulty faultfree nf"


@lru_cache(maxsize=1024)
def plain_key(name: str) -> str:
    """The same for "Fault type", "faultType" and "FAULT_TYPE (text)"."""
    letters = unicodedata.normalize("NFKD", re.sub(r"\(.*\)", "", name[:60]))
    return "".join(filter(str.isalnum, letters)).lower()


class Vocabulary:
    """Tells which attribute, or role, a name in a file stands for."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self._roles = {
            plain_key(name): (role, rank) for role, words in names.items() for rank, name in enumerate(words.split())
        }
        # Nearly every node or edge of a graph has the same attributes as the one before.
        self.chosen = lru_cache(maxsize=256)(self._chosen)

    def role(self, name: str) -> tuple[str, int] | None:
        """The role, and how sure the name is of it: 0 is the surest."""
        return self._roles.get(plain_key(name))

    def _chosen(self, names: tuple[str, ...]) -> Mapping[str, str]:
        """For each role, the name that stands for it."""
        return surest((self.role(name), name) for name in names)

    def read(self, source: Source, given: Mapping[str, str], for_show: Container[str]) -> Mapping[str, str]:
        """Values by their roles. Other attributes go into the import report, unless they are only for show."""
        chosen = self.chosen(tuple(given))
        for name in given:
            if name not in chosen.values() and given[name] and name.lower() not in for_show:
                source.pass_over(name)
        return {role: given[name] for role, name in chosen.items()}


def surest(candidates: Iterable[tuple[tuple[str, int] | None, T]]) -> dict[str, T]:
    """For each role, the candidate that is surest of it, and of those the first."""
    best: dict[str, tuple[int, T]] = {}
    for ranked, candidate in candidates:
        if ranked and (ranked[0] not in best or ranked[1] < best[ranked[0]][0]):
            best[ranked[0]] = ranked[1], candidate
    return {role: candidate for role, (_, candidate) in best.items()}


def truth(text: str) -> bool | None:
    """Yes or no as programs and spreadsheets write them; None if it is neither."""
    return _TRUTH.get(text.strip().lower())


def flag(source: Source, values: Mapping[str, str], role: str, line: int | None) -> bool | None:
    """The value of a yes-or-no attribute; None if it is absent or empty."""
    text = values.get(role, "").strip()
    if not text:
        return None
    if (value := _TRUTH.get(text.lower(), _INITIALS.get(text.lower()))) is not None or is_placeholder(text):
        return value
    if plain_key(text) == role:
        return True
    about, value = _CLAIM_OF.get(plain_key(text), (None, None))
    if about == role:
        return value
    if role not in _WITHOUT_EFFECT:
        raise source.error(f"“{role}” must be yes or no, not {quoted(text)}.", line)
    source.pass_over(f"{role} = {text}")
    return None


def claims(kind: str) -> dict[str, bool] | None:
    """What a kind such as "fault" or "uc, uo" says of an event; None if it is no kind."""
    words = [] if is_placeholder(kind) else [plain_key(word).removesuffix("event") for word in re.split("[,;/]", kind)]
    if not all(word in _CLAIM_OF or word == "normal" for word in words):
        return None
    return dict(_CLAIM_OF[word] for word in words if word in _CLAIM_OF)


def is_placeholder(text: str) -> bool:
    """Whether this is what people and programs put in a cell that does not apply."""
    return text.strip().lower() in _PLACEHOLDERS


def denies_fault(text: str) -> bool:
    return truth(text) is False or plain_key(text) in _NO_FAULT.split()
