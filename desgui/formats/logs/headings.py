"""The words that titles and headers of logs use."""

import re

_names_events = re.compile(
    r"(events?|evt|ereignis(se)?|[ée]v[ée]nements?|eventos?|gebeurtenis|händelse|zdarzenie|событие|事件|イベント)"
    r"( ?(name|label))?"
).fullmatch
_may_name_events = re.compile(
    r"(event \w+|message|msg|name|tag|signal|sensor|action|alarm|label|text|description|meldung)( ?(name|text))?"
).fullmatch
is_title = re.compile(r"(?i)(?=.*\S\s+\S).*\b(log\w*|export\w*|report|record\w*|events|protokoll|20\d\d)\b").match
_names_time = re.compile(
    r"^(t|ts|ms|s)\b|\b(time|date|(date|time)(time|stamp)|stamp|utc|epoch|clock|elapsed|when|sec(ond)?s?|millis\w*"
    r"|(uhr)?zeit\w*|datum|heure|temps|horodat\w*|fecha|hora|tiempo|ora|tijd|tid|czas|время|дата|时间|日期|時刻|日時)\b"
).search
is_date_heading = re.compile(r"date|datum|fecha", re.IGNORECASE).fullmatch
is_part_of_time = re.compile(r"year|month|day|hour|min(ute)?|sec(ond)?", re.IGNORECASE).fullmatch
is_later_time = re.compile(r"(?i)(?<![a-z])(ack|quitt|clear|duration|dauer)").search
"""An alarm list also says when an entry was acknowledged or cleared, which is not when it happened."""


def _plain(heading: str) -> str:
    """“EventName” and “event_name” both give “event name”."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))).casefold()


def is_time_heading(heading: str) -> bool:
    return bool(_names_time(_plain(heading)))


def is_event_heading(heading: str) -> bool:
    return bool(_names_events(_plain(heading)))


def may_head_events(heading: str) -> bool:
    """Such a word marks a row as the header, but does not choose among its columns."""
    return is_event_heading(heading) or bool(_may_name_events(_plain(heading)))
