import csv
import io
import random
import tracemalloc
from itertools import islice
from pathlib import Path

import pytest

import desgui
from desgui.formats.logs import LogReader, UnclearColumn, UnknownEvent
from desgui.model import Event, FormatError, Project

HERE = Path(__file__).parent
NAMES = ("open", "close", "valve open", "a,b", "arrêt", "time")
STAMPS = ["2026-03-01 08:00:00", "2026-03-01 08:00:02"]


class Pipe(io.RawIOBase):
    """Gives a line at a time, as a running program does."""

    def __init__(self, lines):
        self.lines, self.given = iter(lines), 0

    def readable(self):
        return True

    def readinto(self, buffer):
        line = next(self.lines, b"")
        self.given += bool(line)
        buffer[: len(line)] = line
        return len(line)


def reader(text, names=NAMES, *, live=False, **options):
    data = text.encode() if isinstance(text, str) else text
    source = Pipe(data.splitlines(keepends=True)) if live else io.BytesIO(data)
    return LogReader(source, Project(tuple(map(Event, names))), file="day.log", **options)


def events(*arguments, **options):
    return [entry.event for entry in reader(*arguments, **options)]


def test_the_export_of_a_controller_gives_its_alarm_and_time():
    project = desgui.load(HERE / "log-plant.desgui")
    diagnoser, entries = desgui.LogDiagnoser(project), list(LogReader(HERE / "log-plc.csv", project))
    for entry in entries:
        diagnoser.read(entry.event)
    assert diagnoser.alarms == {"jam": 3}
    assert entries[2] == (4, "close", "2026-03-01 08:00:04,000")


TABLES = {
    "Timestamp,Event\n{0},open\n{1},close": None,
    "{0};open\n{1};close": None,
    "open\t{0}\nclose\t{1}": None,
    'sep=;\n"No";"Time";"Message";"Value"\n"1";"{0}";"open";"1,5"\n"2";"{1}";"close";"0"': None,
    "Line 3, valve log;;\nExported;2026-03-02 09:00;\n;;\nTime;Event;\n{0};open;\n;;\n{1};close;\n;;": None,
    "Report of open and close, 2 events\n\nWhen,What\n{0}, open\n{1}, close\nTotal,2": None,
    "# by PLC 7\n# time,event\n{0},open # first\n#{1},open\n// pause\n; shift change\n{1},close\n//END": None,
    "#;Time;Tag;Event\n1;{0};%I0.1;open\n2;{1};%I0.2;close": None,
    "Tag,Time,Name\n%I0.1,{0},open\n%I0.2,{1},close": None,
    'Time,Note,Event\n{0},"two\n\nlines, ""open""",open\n{1},,close': None,
    "Time,Event,State\n{0},open,open\n{1},close,open": None,
    "Time;Event;Text\n{0};1001;open\n{1};1002;close": None,
    "Time;Level;Event\ns;m;-\n{0};1,5;open\n{0};1,6;\nTime;Level;Event\n{1};1,7;close": None,
    "time,event\n{0},open\n{1},close": None,
    '"Time,Event"\n"{0},open"\n"{1},close"': None,
    'Time,Event\n="{0}",="open"\n="{1}",\'close\'': None,
    "| Time | Event |\n|---|---|\n| {0} | open |\n| {1} | close |\n(2 rows)": None,
    "{0} open\n{1} close": None,
    "[{0}] INFO open\n[{1}] WARNING close": None,
    "{0}: open\n{1}: close": None,
    "Date       Time      Unit        Event\n---- ----\n{0}  Main valve  open\n{1}              close": None,
    "No  Timestamp            Unit    Event  By\n 9  {0}  Pump 1  open   Ann Lee\n10  {1}  Pump 22 close  PLC": None,
    "Datum;Uhrzeit;Meldung\n01.03.2026;08:00:00;open\n01.03.2026;08:00:02;close": "01.03.2026 08:00:0{}",
    "1,3/1/2026,8:00:00 AM,open\n2,3/1/2026,8:00:02 AM,close": "3/1/2026 8:00:0{} AM",
    "Mar  1 08:00:00 plc1 open\nMar  1 08:00:02 plc1 close": "Mar  1 08:00:0{}",
    "2026-03-01 08:00:00,120 - open\n2026-03-01 08:00:02,120 - close": "2026-03-01 08:00:0{},120",
    "10.0.0.1,2026-03-01T08:00:00Z,open\n10.0.0.1,2026-03-01T08:00:02Z,close": "2026-03-01T08:00:0{}Z",
    '"Time_ms";"MsgText";"TimeString"\n46082,3;"open";"{0}"\n46082,4;"close";"{1}"': None,
    "t [s];event;duration\n0,5;open;00:00:07\n2,5;close;00:00:09": "{},5",
    "time (s)   event\n     0.5   open\n     2.5   close": "{}.5",
    "1 0.25 open\n2 2.25 close": "{}.25",
    "open,1772352000\nclose,1772352002": "177235200{}",
    "Nr,Event,Value\n1,open,0.5\n2,close,0.7": "",
    "Valve log\nEvent\nopen\nclose": "",
    'Log of 1 March\n"open"\n# then\nclose  # at last\n\x1a': "",
    "id,unit,what\n1,M1,open\n2,M1,close": "",
    "Unit,What\nV1,open\nV2,close": "",
    "Unit,open\nExported,2026-03-02\n\nWhen,What\n{0},open\n{1},close": None,
    "Date;Time;Event\n20260301;080000;open\n20260301;080002;close": "20260301 08000{}",
    "{0},open\0\0\0\n{1},close\0\0": None,
    "open;;\nclose;;": "",
    "V1,open\nV1,close": "",
    '"VarName";"TimeString"\n"open";"{0}"\n"$RT_OFF$";"{0}"\n"close";"{1}"\n"$RT_COUNT$";4': None,
    "Duration,Ack Time,Event Time,Event\n0:07,2026-03-02 09:00,{0},open\n0:09,2026-03-02 09:00,{1},close": None,
    ";first\nTime,Event\n{0},open\n;pause\n{1},close": None,
    "20260301_080000,open\n20260301_080002,close": "20260301_08000{}",
    "T#0s200ms;open\nT#2s200ms;close": "T#{}s200ms",
    "Day,Hour,Minute,Second,Event\n1,8,30,0,open\n1,8,30,2,close": "1 8 30 {}",
}


@pytest.mark.parametrize("live", [False, True])
def test_tables_as_they_are_saved(live):
    for table, stamp in TABLES.items():
        times = STAMPS if stamp is None else [stamp.format(second) or None for second in (0, 2)]
        found = [entry[1:] for entry in reader(table.format(*STAMPS), live=live)]
        assert found == list(zip(["open", "close"], times, strict=True)), table


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_do_not_matter(encoding, end):
    text = "Durée\tÉvénement\n\n08:00\t arrêt \n".replace("\n", end)
    assert list(reader(text.encode(encoding))) == [(3, "arrêt", "08:00")]
    assert list(reader(f" open {end}{end}arrêt{end}".encode(encoding))) == [(1, "open", None), (3, "arrêt", None)]


def test_an_accent_may_stand_after_its_letter():
    assert events("arre\u0302t") == ["arrêt"]
    assert events("08:00,arrêt", ["arre\u0302t"]) == ["arre\u0302t"]


@pytest.mark.parametrize("live", [False, True])
def test_any_name_is_read_from_a_line_of_its_own_and_from_a_table(live):
    pieces = ["a", "b", "1", "event", "Time", "08:00", " ", " ", ",", ";", "\t", "|", '"', "'", "#", "-", "é"]
    for seed in range(150):
        rng = random.Random(seed)
        names = sorted({"".join(rng.choices(pieces, k=rng.randint(1, 4))).strip() or "c" for _ in range(5)})
        word = rng.choices(names, k=6)
        assert events("\n".join(word), names, live=live) == word, seed
        table = io.StringIO()
        rows = [["Date", "Event name", "By"], *(["2026-03-01", name, "x, y"] for name in word)]
        csv.writer(table, delimiter=rng.choice(",;\t")).writerows(rows)
        assert events(table.getvalue(), names, live=live) == word, seed


def test_events_that_are_numbers_are_not_looked_for_in_a_counter():
    assert events("1;08:00;open\n2;08:01;2\n3;08:02;open", ["open", "1", "2", "3"]) == ["open", "2", "open"]


def test_a_name_is_not_cut_at_its_own_blank_or_comma():
    assert events("08:00 valve open ok\n08:01 open ok") == ["valve open", "open"]
    assert events("08:00,a,b,ok\n08:01,open,ok") == ["a,b", "open"]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(("header", "candidates"), [("Time,Command,Reply\n", ["Command", "Reply"]), ("", ["2", "3"])])
def test_an_unclear_column_is_asked_for(header, candidates, live):
    table = f"{header}08:00,open,open\n08:01,close,open"
    with pytest.raises(UnclearColumn, match=f"line 1: Several columns.*{candidates[1]}") as caught:
        events(table, live=live)
    assert caught.value.candidates == candidates
    assert events(table, column=candidates[0].lower(), live=live) == ["open", "close"]
    assert events(table, column=3, live=live) == ["open", "open"]
    with pytest.raises(UnclearColumn, match="no column “Evnt”"):
        events(table, column="Evnt", live=live)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("zap\nopen\nclose", 1),
        ("open\nclose\n\nzap", 4),
        ("08:00;zap\n08:01;open\n08:02;close", 1),
        ("Title\nTime;Event\n08:00;zap\n08:01;open\n08:02;close", 3),
        ("08:00 open\n08:01 zap\n08:02 close", 2),
        ("08:00;open\nzap\n08:02;close", 2),
        ("08:00;open\n08:01;close\n;zap", 3),
        ("V1,zap\nV1,open\nV1,close", 1),
    ],
)
def test_an_unknown_event_is_refused_or_counted_and_never_taken_for_a_title(text, line, live):
    with pytest.raises(UnknownEvent, match=f"^day.log, line {line}: “zap” is not an event"):
        events(text, live=live)
    log = reader(text, skip_unknown=True, live=live)
    assert [entry.event for entry in log] == ["open", "close"]
    assert (log.unknown, log.notes) == (1, ["Passed over 1 unknown event: “zap”."])


def test_the_first_known_event_may_come_late():
    log = reader("08:00;zap\n" * 2100 + "08:01;open", skip_unknown=True)
    assert (list(log), log.unknown) == ([(2101, "open", "08:01")], 2100)


def test_what_is_assumed_is_noted():
    log = reader("Uhr,Was\n08:03,open\n08:02,close\n08:01,open\nThe end")
    assert len(list(log)) == 3
    assert [note[:24] for note in log.notes] == [
        "Took line 1 of day.log f",
        "The times in day.log run",
        "Took the end of day.log,",
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"08:00;x;y\n08:01;x;z", "line 1: No column holds an event"),
        (b"Time,Event\n08:00,open\n08:01;close", "line 3: “08:01;close” is not an event"),
        (b'08:00,open\n08:01,"close\n08:02,open', "line 2: A quotation mark"),
        (b"open\n" * 100 + b"\x01\0\x02", "line 101: .*binary"),
        (b"PK\x03\x04\x14\0\x06\0", "spreadsheet workbook"),
        (b"x" * 100_000, "line 1: .*endless line"),
    ],
    ids=range(6),
)
def test_what_is_no_log_is_refused(data, cause):
    with pytest.raises(FormatError, match=cause):
        events(data)


def test_an_empty_log_has_no_events():
    assert events("") == events("# nothing\n") == events("Time;Event\n") == []


@pytest.mark.parametrize("text", ["open\nclose\n", "Log\nTime;Event\n08:00;open\n08:01;close\n", "1.5 open\n2 close\n"])
def test_an_event_is_given_before_the_next_line_arrives(text):
    pipe = Pipe(text.encode().splitlines(keepends=True))
    log = LogReader(pipe, Project(tuple(map(Event, NAMES))))
    assert [pipe.given - entry.line for entry in log] == [0, 0]


def test_memory_does_not_grow_with_the_log():
    lines = (f"{n}.5;{'open' if n % 2 else f'unknown {n}'}\n".encode() for n in range(1, 10**9))
    entries = iter(LogReader(Pipe(lines), Project((Event("open"),)), skip_unknown=True))
    next(islice(entries, 100, None))
    tracemalloc.start()
    next(islice(entries, 2000, None))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 30_000


def test_a_column_that_is_chosen_over_another_is_named():
    log = reader("Time,Cmd,Reply\n08:00,open,open\n08:01,wait,close\n08:02,open,close")
    assert [entry.event for entry in log] == ["open", "close", "close"]
    assert log.notes == ["Took the events of day.log from column Reply. There are also some in: Cmd."]
