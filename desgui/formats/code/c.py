"""An observer as one C99 file."""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from string import Template

from desgui.formats.code.c_text import comment, identifier, identifiers, string, utf8
from desgui.formats.code.tables import ObserverTables

_LINE_SLACK = 256
"""Room for the spaces around a name in the input of `main`."""

# Every list ends in an extra entry, since C has no empty arrays.
_FILE = Template(r"""/* An observer for fault diagnosis, written by desgui.
 *
$heading
 *
 * Call ${p}_reset once, and ${p}_see for each event. After either, switch the
 * sensors as ${p}_watches says, and read ${p}_alarm.
 *
 * Include this file in one of yours. Or compile it by itself, and define
 * DESGUI_DECLARATIONS_ONLY before including it, which makes it a header.
 * Compiled with -DDESGUI_MAIN, it is a program that reads an event a line and
 * prints, for each, a line with the alarms.
 */

#ifndef ${p}_DECLARED
#define ${p}_DECLARED

#ifdef __cplusplus
extern "C" {
#endif

enum ${p}_sensor {
$sensors    ${p}_SENSORS /* how many there are */
};

enum ${p}_fault {
$faults    ${p}_FAULTS /* how many there are */
};

/* All that the observer remembers. */
typedef struct {
    $index at;
} ${p}_state;

/* Start, with the plant in an initial state. */
void ${p}_reset(${p}_state *state);

/* Take in what a sensor reports. Returns 1 if it is watched; if not, nothing changes. */
int ${p}_see(${p}_state *state, int sensor);

/* Whether the sensor must be on now. */
int ${p}_watches(const ${p}_state *state, int sensor);

/* Whether a fault of the type has certainly occurred. */
int ${p}_alarm(const ${p}_state *state, int fault);

/* The sensor that reports the event of this name, or -1. Names are in UTF-8. */
int ${p}_sensor_of(const char *event);

extern const char *const ${p}_sensor_names[${p}_SENSORS + 1];
extern const char *const ${p}_fault_names[${p}_FAULTS + 1];

#ifdef __cplusplus
}
#endif

#endif

#if !defined(DESGUI_DECLARATIONS_ONLY) && !defined(${p}_DEFINED)
#define ${p}_DEFINED

const char *const ${p}_sensor_names[${p}_SENSORS + 1] = {
$sensor_names    0
};

const char *const ${p}_fault_names[${p}_FAULTS + 1] = {
$fault_names    0
};

static const struct { const char *name; int sensor; } ${p}_events[] = {
$events    {0, -1}
};

/* State by state: each watched sensor, and the state that it leads to. */
static const struct { $index sensor, target; } ${p}_moves[] = {
$moves    {0, 0}
};

/* For each state: where its moves begin, and a flag for each alarm. */
static const struct { $index first_move; unsigned char alarm[$flags]; } ${p}_states[] = {
$states    {$move_count, {0}}
};

static long ${p}_target(const ${p}_state *state, int sensor)
{
    $index move;
    for (move = ${p}_states[state->at].first_move; move < ${p}_states[state->at + 1].first_move; move++)
        if ((int)${p}_moves[move].sensor == sensor)
            return (long)${p}_moves[move].target;
    return -1;
}

void ${p}_reset(${p}_state *state)
{
    state->at = 0;
}

int ${p}_see(${p}_state *state, int sensor)
{
    long target = ${p}_target(state, sensor);
    if (target >= 0)
        state->at = ($index)target;
    return target >= 0;
}

int ${p}_watches(const ${p}_state *state, int sensor)
{
    return ${p}_target(state, sensor) >= 0;
}

int ${p}_alarm(const ${p}_state *state, int fault)
{
    return fault >= 0 && fault < ${p}_FAULTS && ${p}_states[state->at].alarm[fault];
}

int ${p}_sensor_of(const char *event)
{
    int row, at;
    for (row = 0; ${p}_events[row].name; row++)
        for (at = 0; ${p}_events[row].name[at] == event[at]; at++)
            if (!event[at])
                return ${p}_events[row].sensor;
    return -1;
}

#ifdef DESGUI_MAIN
#include <stdio.h>
#include <string.h>

/* A line that is too long to be an event is cut short. Returns 0 at the end of the input. */
static int ${p}_read_line(char *line, size_t size)
{
    size_t length = 0;
    int letter;
    while ((letter = getchar()) != EOF && letter != '\n')
        if (length + 1 < size)
            line[length++] = (char)letter;
    if (length > 0 && line[length - 1] == '\r')
        length--;
    line[length] = '\0';
    return letter != EOF || length > 0;
}

static char *${p}_trimmed(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t", text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, " \t");
}

int main(void)
{
    static char line[$line_size];
    ${p}_state state;
    ${p}_reset(&state);
    while (${p}_read_line(line, sizeof line)) {
        /* Some editors begin a file with a byte order mark. */
        char *event = strncmp(line, "\357\273\277", 3) == 0 ? line + 3 : line;
        const char *separator = "";
        int fault;
        if (${p}_sensor_of(event) < 0)
            event = ${p}_trimmed(event);
        if (!*event)
            continue;
        ${p}_see(&state, ${p}_sensor_of(event));
        for (fault = 0; fault < ${p}_FAULTS; fault++)
            if (${p}_alarm(&state, fault)) {
                printf("%s%s", separator, ${p}_fault_names[fault]);
                separator = ",";
            }
        if (putchar('\n') == EOF || fflush(stdout) == EOF)
            return 1;
    }
    return ferror(stdin) != 0;
}
#endif

#endif
""")


def c_code(tables: ObserverTables, name: str) -> str:
    """Every identifier begins with `name`, so that two observers can live in one program."""
    prefix = identifier(name)
    if not prefix[:1].isalpha():
        prefix = f"observer_{prefix}".rstrip("_")
    sensors = identifiers(f"{prefix}_SENSOR_", tables.sensors)
    faults = identifiers(f"{prefix}_FAULT_", sorted(tables.fault_types))
    events = sensors | {event: sensors[sensor] for event, sensor in tables.shared.items()}
    *first_moves, move_count = accumulate((len(state.moves) for state in tables.states), initial=0)
    moves, states = [], []
    for number, (state, first_move) in enumerate(zip(tables.states, first_moves, strict=True)):
        label = f"/* {number}: {comment(state.name)} */"
        moves += [label, *(f"{{{sensors[sensor]}, {target}}}," for sensor, target in state.moves.items())]
        flags = ", ".join("1" if fault in state.alarms else "0" for fault in faults) or "0"
        states.append(f"{{{first_move}, {{{flags}}}}}, {label}")
    return _FILE.substitute(
        p=prefix,
        heading="\n".join(f" * {comment(line)}".rstrip() for line in tables.heading),
        index="unsigned short" if max(move_count, len(states), len(sensors)) < 2**16 else "unsigned long",
        sensors=_constants(sensors),
        faults=_constants(faults),
        sensor_names=_indented(f"{string(sensor)}," for sensor in sensors),
        fault_names=_indented(f"{string(fault)}," for fault in faults),
        events=_indented(f"{{{string(event)}, {constant}}}," for event, constant in events.items()),
        moves=_indented(moves),
        states=_indented(states),
        flags=max(1, len(faults)),
        move_count=move_count,
        line_size=max((len(utf8(event)) for event in events), default=0) + _LINE_SLACK,
    )


def _constants(constant_of: Mapping[str, str]) -> str:
    return _indented(f"{constant}, /* {comment(name)} */" for name, constant in constant_of.items())


def _indented(lines: Iterable[str]) -> str:
    return "".join(f"    {line}\n" for line in lines)
