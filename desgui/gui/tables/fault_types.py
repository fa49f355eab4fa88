"""The table of fault types: which are diagnosed, and which steps count for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from desgui.gui.tables.rows import RowsModel
from desgui.model import Clock, EventKind, ModelError
from desgui.model.names import listed, names_in
from desgui.model.project_edits import rename_fault_type

NAME, DIAGNOSE, LOCAL, IGNORE = range(4)


class FaultType(NamedTuple):
    clock: Clock
    diagnosed: bool


class FaultTypesModel(RowsModel[FaultType]):
    HEADERS = (
        ("Type", "Faults of one type need not be told apart. Each type is diagnosed separately."),
        ("Diagnose", "Untick a type to set it aside: its faults become unobservable events until you tick it again."),
        ("Local", "Count only the steps of the plants that take part in its faults, not those of the whole system."),
        ("Ignore", "Events whose steps do not count, such as a button or a timer, with commas between them."),
    )

    def read_rows(self) -> Sequence[FaultType]:
        project = self.document.project
        unseen = (event for event in project.events if event.kind is not EventKind.OBSERVABLE)
        names = dict.fromkeys(event.type_name or event.fault_type for event in unseen)
        return [FaultType(project.clock(name), name in project.fault_types) for name in names if name]

    def cell(self, row: FaultType, column: int) -> str | bool | None:
        clock = row.clock
        if not row.diagnosed:
            return (clock.fault_type, False, None, None)[column]
        return (clock.fault_type, True, clock.local, listed(sorted(clock.ignore), most=None, empty=""))[column]

    def completions(self, column: int) -> Sequence[str]:
        return list(self.document.project.event_named) if column == IGNORE else ()

    def edit(self, row: FaultType, column: int, value: Any) -> None:
        project, name = self.document.project, row.clock.fault_type
        if column == NAME:
            self.document.apply(f"Rename fault type {name}", rename_fault_type(project, name, value))
        elif column == DIAGNOSE and value:
            faults = (e for e in project.events if e.kind is EventKind.UNOBSERVABLE and e.fault_type == name)
            self.document.apply(f"Diagnose {name}", project.with_faults(dict.fromkeys(e.name for e in faults)))
        elif column == DIAGNOSE:
            self.remove([row])
        elif column == LOCAL:
            step = f"Count {'local steps' if value else 'every step'} for {name}"
            self.document.apply(step, project.with_clock(replace(row.clock, local=value)))
        else:
            clock = replace(row.clock, ignore=names_in(value, project.event_named, "event"))
            self.document.apply(f"Set the events that {name} ignores", project.with_clock(clock))

    def remove(self, rows: Sequence[FaultType]) -> None:
        project, names = self.document.project, [row.clock.fault_type for row in rows]
        kept = [name for name in project.fault_types if name not in names]
        self.document.apply(f"Set {listed(names, 2)} aside", project.with_only_types(kept))

    def paste(self, clipboard: str) -> None:
        raise ModelError("Fault types come from the events. Paste into that table.")
