"""Random projects with awkward names."""

from dataclasses import replace
from fractions import Fraction

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from desgui.model import Clock, EdgeShape, Event, EventKind, Observer, Plant, Project, State, TextNote, Transition

seeded = settings(
    max_examples=30, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)

ASCII_NAMES = [
    "<b>",
    "a_1%",
    "\\N",
    "=1+1",
    "'=x",
    "a,b",
    "1",
    "007",
    "o",
    "uc",
    "+C+",
    "0x3",
    "&amp;",
    "a\\",
    "-",
    "%x",
]
AWKWARD_NAMES = [
    *ASCII_NAMES,
    '"x"',
    "a b",
    "a  c o",
    "é",
    "中文",
    "ε",
    "λ",
    "'ε",
    "EVENTS",
    "node",
    "x#2",
    "a;b",
    "(a,b)",
    "N",
    "\\rho",
    "\\lambda",
    "yes",
]
AWKWARD_NAMES += ["__start0", "source", '="1"', "{", "start", "\\n", "State size"]

awkward_names = st.sampled_from(AWKWARD_NAMES)
any_names = (
    awkward_names
    | st.sampled_from([" a", "a\tb", "a\nb", "a_b", "EMPTY_TRACE", "eps"])
    | st.text(min_size=1, max_size=4)
)

_numbers = st.integers(-900, 900) | st.floats(-900, 900)
_points = st.tuples(_numbers, _numbers)
_notes = st.sampled_from(["", "", 'two\n"lines"'])


@st.composite
def events(draw, names):
    return tuple(
        Event(
            name,
            draw(st.sampled_from(EventKind)),
            cost=draw(st.sampled_from([Fraction(1), Fraction(0), Fraction(1, 3), Fraction(1, 10**70)])),
            fault_type=draw(st.none() | names),
            controllable=draw(st.none() | st.booleans()),
            note=draw(_notes),
        )
        for name in draw(st.lists(names, min_size=1, max_size=4, unique=True))
    )


@st.composite
def _drawing(draw, names, event_names, *, watches):
    state_names = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    sets = st.frozensets(st.sampled_from(event_names), max_size=2 * watches)
    states = tuple(
        State(
            name,
            initial=draw(st.booleans()),
            marked=draw(st.booleans()),
            position=draw(st.none() | _points),
            watch=draw(sets),
            alarm=draw(sets),
            note=draw(_notes),
        )
        for name in state_names
    )
    ends = st.sampled_from(state_names)
    steps = draw(
        st.lists(st.builds(Transition, ends, st.sampled_from([*event_names, None]), ends), max_size=6, unique=True)
    )
    shapes = tuple(
        EdgeShape(
            source,
            target,
            via=tuple(draw(st.lists(_points, max_size=2))),
            loop_angle=draw(st.none() | _numbers),
            label=draw(st.none() | _points),
        )
        for source, _, target in steps[:1]
    )
    texts = tuple(draw(st.lists(st.builds(TextNote, names, _points), max_size=1)))
    return {"states": states, "transitions": tuple(steps), "shapes": shapes, "text_notes": texts, "note": draw(_notes)}


@st.composite
def projects(draw, names, *, plants=1, observers=0):
    """Each plant has every event in its alphabet."""
    table = draw(events(names))
    event_names = [event.name for event in table]
    titles = draw(st.lists(names, min_size=plants + observers, max_size=plants + observers, unique=True))
    made = []
    for title in titles[:plants]:
        drawing = draw(_drawing(names, event_names, watches=False))
        used = {event for _, event, _ in drawing["transitions"]}
        made.append(Plant(title, **drawing, alphabet=tuple(name for name in event_names if name not in used)))
    watchers = tuple(Observer(title, **draw(_drawing(names, event_names, watches=True))) for title in titles[plants:])
    return Project(table, tuple(made), watchers, note=draw(_notes))


@st.composite
def version_2_projects(draw, names, *, plants=1):
    """With clocks, and with events that share a sensor, which may be in no plant."""
    project = draw(projects(names, plants=plants))
    sensor = Event(draw(names.filter(lambda name: name not in project.event_named)), cost=draw(st.integers(1, 2)))
    sensor = draw(st.sampled_from([sensor, *(event for event in project.events if event.sensor)]))
    table = {sensor.name: sensor} | {
        event.name: replace(event, seen_as=sensor.name) if event.sensor and event is not sensor else event
        for event in project.events
    }
    if not any(event.seen_as for event in table.values()):
        table = project.event_named
    ignored = st.frozensets(st.sampled_from(list(project.event_named)), max_size=2)
    project = replace(project, events=tuple(table.values()))
    for name in project.fault_types:
        project = project.with_clock(Clock(name, local=draw(st.booleans()), ignore=draw(ignored)))
    return project
