"""The named attributes of events and states that tables, GraphML, DOT and networkx graphs share."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from desgui.formats.common.builder import PlantBuilder
from desgui.formats.common.costs import saved_cost
from desgui.formats.common.source import Source, quoted
from desgui.model import Event, EventKind, ModelError

EVENT_ATTRIBUTES = ("kind", "observable", "unobservable", "controllable", "fault", "fault_type", "cost")

EVENT_LIST = "desgui_events"
"""The attribute of a whole graph that describes events, as JSON."""

_YES = (
    "true",
    "yes",
    "y",
    "1",
    "1.0",
    "x",
    "wahr",
    "ja",
    "vrai",
    "oui",
    "verdadero",
    "verdadeiro",
    "sí",
    "sim",
    "vero",
)
_NO = ("false", "no", "n", "0", "0.0", "-", "falsch", "nein", "faux", "non", "falso", "não")
_TRUTH = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_WORDS = {"o": True, "observable": True, "uo": False, "unobservable": False}
_CONTROL_WORDS = {"c": True, "controllable": True, "uc": False, "uncontrollable": False}
_FAULT_WORDS = ("fault", "failure", "f")
_PLACEHOLDERS = ("-", "--", "\N{EN DASH}", "\N{EM DASH}", "none", "null", "nan", "na", "n/a")
"""What people and programs put in a cell that does not apply."""


def truth(text: str) -> bool | None:
    """Yes or no as programs and spreadsheets write them; None if it is neither."""
    return _TRUTH.get(text.strip().lower())


def flag(source: Source, values: Mapping[str, str], attribute: str, line: int | None) -> bool | None:
    """The value of a yes-or-no attribute; None if it is absent or empty."""
    text = values.get(attribute, "").strip()
    if not text:
        return None
    words = {"observable": _WORDS, "controllable": _CONTROL_WORDS}.get(attribute, {attribute: True})
    value = words.get(text.lower(), truth(text))
    if value is None:
        raise source.error(f"“{attribute}” must be yes or no, not {quoted(text)}.", line)
    return value


@lru_cache(maxsize=1024)
def plain_key(name: str) -> str:
    """ "Fault type" and "fault-type" are both "fault_type"."""
    return "_".join(re.findall(r"[^\W_]+", name.lower()))


def event_attributes(event: Event) -> dict[str, str | bool]:
    values: dict[str, str | bool] = {"kind": event.kind.value}
    if event.cost != 1:
        values["cost"] = str(event.cost)
    if event.type_name:
        values["fault_type"] = event.type_name
    if event.controllable is not None:
        values["controllable"] = event.controllable
    return values


def declare_event(source: Source, plant: PlantBuilder, name: str, values: Mapping[str, str], line: int | None) -> None:
    """Put an event in the plant's alphabet, with whatever `values` say about it."""
    values = _without_placeholders(values)
    kind = values.get("kind", "").strip().lower()
    if kind and kind not in _WORDS and kind not in _FAULT_WORDS:
        raise source.error(f"{quoted(kind)} is no kind of event. The kinds: {', '.join(EventKind)}.", line)
    hidden = flag(source, values, "unobservable", line)
    for observable in (
        _WORDS.get(kind),
        flag(source, values, "observable", line),
        None if hidden is None else not hidden,
    ):
        plant.event(name, observable=observable)
    draft = plant.event(name, controllable=flag(source, values, "controllable", line))

    # A "fault" column holds either yes and no, or the names of types.
    fault = values.get("fault", "").strip()
    fault_type = values.get("fault_type", "") or (fault if truth(fault) is None else "")
    if fault_type or truth(fault) or kind in _FAULT_WORDS:
        if fault_type and draft.fault_type not in (None, name, fault_type):
            raise source.error(f"Event {quoted(name)} is given two fault types.", line)
        draft.fault_type = fault_type or draft.fault_type or name
    if draft.fault_type and draft.observable:
        source.note(f"Event {quoted(name)} is given as both observable and a fault. It is taken as a fault.")

    if text := values.get("cost", "").strip():
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            raise source.error(f"The cost {quoted(text)} can be read in two ways. Write it without a comma.", line)
        try:
            cost = saved_cost(text.replace(",", "."))
        except ModelError as error:
            raise source.error(str(error), line) from None
        if draft.cost not in (None, cost):
            raise source.error(f"Event {quoted(name)} is given two costs, {draft.cost} and {cost}.", line)
        draft.cost = cost


def _without_placeholders(values: Mapping[str, str]) -> dict[str, str]:
    """ "none" or "no" is the name of a fault type only where the event is said to be a fault."""
    is_fault = values.get("kind", "").strip().lower() in _FAULT_WORDS or truth(values.get("fault", ""))
    nothing: dict[str, tuple[str, ...]] = dict.fromkeys(("kind", "cost"), _PLACEHOLDERS)
    nothing["fault"] = (*_PLACEHOLDERS, "normal")
    nothing["fault_type"] = () if is_fault else (*nothing["fault"], "no", "false")
    return {key: text for key, text in values.items() if text.strip().lower() not in nothing.get(key, ())}


def event_list(events: Iterable[Event]) -> str:
    return json.dumps({event.name: event_attributes(event) for event in events}, ensure_ascii=False)


def declare_event_list(source: Source, plant: PlantBuilder, text: str, line: int | None) -> None:
    try:
        events = {name: {key: str(v) for key, v in values.items()} for name, values in json.loads(text).items()}
    except (ValueError, AttributeError, RecursionError):
        events = None
    if events is None or "" in events:
        raise source.error(f"The attribute “{EVENT_LIST}” is damaged.", line)
    for name, values in events.items():
        declare_event(source, plant, name, values, line)
