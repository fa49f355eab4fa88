"""A table of transitions, as CSV or TSV."""

import re
from collections.abc import Collection

from desgui.formats.common.attributes import declare_event
from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.labels import event_of
from desgui.formats.common.slips import note_state_lists
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.vocabulary import EVENT_NAMES, flag
from desgui.formats.table.header import ENDS_AND_EVENT, Layout, find_layout, refuse_second_header, rows_of
from desgui.formats.table.writer import unguarded
from desgui.model.names import counted, listed

_RULE = re.compile("[-:]+")
_ABOUT_THE_MODEL = re.compile(r"(?i)\b(initial|marked|faults?|(un)?observable)\b.{0,10}[:=]")
_NUMBER = re.compile(r"\d+(\.\d+)?([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_SPREADSHEET_ERROR = re.compile("#N/A|#[A-Z/0]+[!?]")


def read(source: Source) -> Contents:
    return _Table(source, find_layout(source)).read()


def _is_rule(cells: list[str]) -> bool:
    return all(_RULE.fullmatch(cell) for cell in cells if cell)


def _name(cell: str) -> str:
    # ="007" is how people keep a spreadsheet from turning a name into a number.
    if len(cell) > 3 and cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return unguarded(cell)


class _Table:
    def __init__(self, source: Source, layout: Layout) -> None:
        self._source = source
        self._layout = layout
        self._builder = Builder(source)
        self._plants: dict[str, PlantBuilder] = {}
        self._event_columns = [name for name in EVENT_NAMES if name in layout.columns]
        self._events: dict[tuple[str, ...], str | None] = {}
        self._doubtful_costs: dict[str, int] = {}
        self._has_decimal_comma = False

    def read(self) -> Contents:
        source, layout = self._source, self._layout
        header: list[str] = []
        above, unnamed, previous_line = [], [], 0
        for line, cells in source.tracked(rows_of(source, layout.delimiter), source.text.count("\n")):
            if line == layout.header_line:
                header = cells
                # A first column without a heading only numbers the rows.
                unnamed = [at for at, heading in enumerate(header) if at and not heading]
            elif line < layout.header_line:
                above.append((line, cells))
            elif cells[0].startswith("#") and not any(cells[1:]):
                source.note("Lines that start with # and have only one cell are read as comments.")
            elif cells != header and not _is_rule(cells):
                cells = self._unpadded(cells)
                if line > previous_line + 1:
                    refuse_second_header(source, line, cells)
                self._check_cost(line, cells)
                self._check_width(line, cells)
                for at in unnamed:
                    if any(cells[at : at + 1]):
                        source.note(f"Column {at + 1} has no heading and was left out.")
                self._row(line, {role: cells[at] if at < len(cells) else "" for role, at in layout.columns.items()})
            previous_line = line
        self._check_title(above)
        self._settle_doubtful_costs()
        if not self._plants:
            source.note("The table has no rows.")
            self._builder.plant()
        if "initial" not in layout.columns:
            for plant in self._plants.values():
                for state in list(plant.states.values())[:1]:
                    state.initial = True
                    source.note(f"The first state, {quoted(state.name)}, is taken as initial.")
        unsaid = [e.name for e in self._builder.events.values() if e.observable is None and not e.fault_type]
        if unsaid and "observable" in layout.columns:
            source.note(f"The column “observable” is empty for {listed(unsaid)}, which are taken as observable.")
        for plant in self._plants.values():
            states = {state.name: None for state in plant.states.values()}
            self._note_spreadsheet_damage(states)
            note_state_lists(source, states)
        return self._builder.contents()

    def _check_title(self, rows: list[tuple[int, list[str]]]) -> None:
        """Sorting a whole sheet moves its header down among the transitions, which must not pass for a title."""
        for line, cells in rows:
            start, _, end = names = [
                _name(cells[at]) if (at := self._layout.columns[role]) < len(cells) else "" for role in ENDS_AND_EVENT
            ]
            known = sum(any(name in plant.states for plant in self._plants.values()) for name in (start, end))
            # With spaces between cells, any title of three words fills a row.
            enough = 2 if self._layout.delimiter == " " else 1
            if (start and end and known >= enough) or (all(names) and not self._plants):
                cause = f"This looks like a transition, but the header is below it, on line {self._layout.header_line}."
                raise self._source.error(f"{cause} Move the header to the top.", line)
            if len(words := [cell for cell in cells if cell]) > 1 or _ABOUT_THE_MODEL.search(words[0]):
                self._source.note(f"Line {line} is above the header and was left out: {quoted(', '.join(words))}.")

    def _note_spreadsheet_damage(self, states: Collection[str]) -> None:
        spellings: dict[float, str] = {}
        for name in filter(_NUMBER.fullmatch, states):
            if (other := spellings.setdefault(float(name), name)) != name and not (name + other).isdigit():
                self._source.note(f"{quoted(other)} and {quoted(name)} are the same number, but two states.")
                break
        if errors := [name for name in (*states, *self._builder.events) if _SPREADSHEET_ERROR.fullmatch(name)]:
            self._source.note(f"Spreadsheet errors were read as names: {listed(errors)}.")

    def _unpadded(self, cells: list[str]) -> list[str]:
        """People double tabs to line columns up."""
        layout = self._layout
        if layout.delimiter == "\t" and any(cells[layout.width :]) and sum(map(bool, cells)) == layout.width:
            return [cell for cell in cells if cell]
        return cells

    def _check_cost(self, line: int, cells: list[str]) -> None:
        """The delimiter tells what a comma or a point in a number can mean."""
        layout = self._layout
        if "cost" not in layout.columns:
            return
        cost, after, *_ = [*cells[layout.columns["cost"] :], "", ""]
        if layout.delimiter == "," and len(cells) > layout.width and cost.isdigit() and after.isdigit():
            cause = f"The cost “{cost},{after}” falls into two cells, since commas separate them."
            raise self._source.error(f"{cause} Write it with a point.", line)
        if layout.delimiter == ";" and _THOUSANDS.fullmatch(cost):
            self._doubtful_costs.setdefault(cost, line)
        self._has_decimal_comma |= "," in cost

    def _settle_doubtful_costs(self) -> None:
        """Where a comma is the decimal mark, as it often is beside semicolons, 1.200 may mean 1200."""
        for cost, line in self._doubtful_costs.items():
            digits = cost.replace(".", "")
            if self._has_decimal_comma:
                raise self._source.error(f"The cost “{cost}” is unclear. Write {digits} or {digits}/1000.", line)
            self._source.note(f"The point in the cost “{cost}” is read as a decimal point. For {digits}, leave it out.")

    def _check_width(self, line: int, cells: list[str]) -> None:
        layout = self._layout
        # With spaces between cells, an empty one cannot be seen.
        least = layout.width if layout.delimiter == " " else 1 + max(layout.columns[role] for role in ENDS_AND_EVENT)
        if len(cells) < least or any(cells[layout.width :]):
            cause = f"The row {quoted(layout.delimiter.join(cells))} has {counted(len(cells), 'cell')}"
            raise self._source.error(f"{cause}, but the table has {layout.width} columns.", line)
        if any("\n" in cells[layout.columns[role]] for role in ENDS_AND_EVENT):
            raise self._source.error("A name runs over several lines. Is a quote not closed?", line)

    def _row(self, line: int, values: dict[str, str]) -> None:
        title = _name(values.get("plant", ""))
        if "plant" in values and not title:
            raise self._source.error("The row does not say which plant it belongs to.", line)
        plant = self._plants.get(title) or self._plants.setdefault(title, self._builder.plant(title))
        start, end = _name(values["source"]), _name(values["target"])
        event = self._event(plant, values, line)
        is_state = not end and not values["event"] and (values.get("initial") or values.get("marked"))
        is_event = not start and not end and event is not None and bool(self._event_columns)
        if not ((start and end) or is_state or is_event):
            raise self._source.error(f"The row has no {'target' if start else 'source'}.", line)
        if start:
            state = plant.state_called(start)
            state.initial |= bool(flag(self._source, values, "initial", line))
            state.marked |= bool(flag(self._source, values, "marked", line))
            if end:
                plant.add_transition(state, event, plant.state_called(end))

    def _event(self, plant: PlantBuilder, values: dict[str, str], line: int) -> str | None:
        """The row's event. Its description, which most rows repeat, is read once."""
        said = (plant.name, values["event"], *(values[column] for column in self._event_columns))
        if said not in self._events:
            event = self._events[said] = event_of(self._source, values["event"]) and _name(values["event"])
            if event is not None:
                declare_event(
                    self._source, plant, event, {key: _name(values[key]) for key in self._event_columns}, line
                )
        return self._events[said]
