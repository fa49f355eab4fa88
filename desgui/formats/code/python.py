"""An observer as a Python module with no dependencies."""

from string import Template

from desgui.formats.code.tables import ObserverTables, printable

# Python reads an encoding from a comment in the first two lines, so no name may stand there.
_MODULE = Template('''\
# An observer for fault diagnosis, written by desgui.
#
$heading
"""Make an `Observer`, keep the sensors in `watch` on, pass each event to `see`, and read `alarms`."""

SENSORS = $sensors
FAULT_TYPES = $fault_types

# The events that another event's sensor reports.
_SEEN_AS = $shared

# For each state: the next state for each watched sensor, and the alarms.
_STATES = (
$states
)


class Observer:
    def __init__(self):
        self.reset()

    def reset(self):
        """Start again, with the plant in an initial state."""
        self._state = 0

    @property
    def watch(self):
        """The names of the sensors that must be on now."""
        return set(_STATES[self._state][0])

    @property
    def alarms(self):
        """The names of the fault types that have certainly occurred."""
        return set(_STATES[self._state][1])

    def see(self, event):
        """Take an event in, and return whether it was watched. Any other changes nothing."""
        target = _STATES[self._state][0].get(_SEEN_AS.get(event, event))
        if target is not None:
            self._state = target
        return target is not None
''')


def python_code(tables: ObserverTables) -> str:
    return _MODULE.substitute(
        heading="\n".join(f"# {printable(line)}".rstrip() for line in tables.heading),
        sensors=tuple(tables.sensors),
        fault_types=tuple(tables.fault_types),
        shared=dict(tables.shared),
        states="\n".join(
            f"    ({dict(moves)}, {tuple(sorted(alarms))}),  # {number}: {printable(name)}"
            for number, (name, moves, alarms) in enumerate(tables.states)
        ),
    )
