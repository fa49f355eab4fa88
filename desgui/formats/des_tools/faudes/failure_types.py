"""The failure-type map, which says which events of a plant are faults."""

from desgui.formats.common.side_files import with_fault_types
from desgui.formats.common.source import Source, quoted
from desgui.formats.des_tools.faudes.tokens import Section, parse, text_of
from desgui.model import Project


def amend(source: Source, project: Project) -> Project:
    return apply_maps(source, parse(source), project)


def apply_maps(source: Source, document: Section, project: Project) -> Project:
    types: dict[str, str] = {}
    for section in document.sections("FailureTypes"):
        _collect(source, section, None, types)
    return with_fault_types(source, project, types)


def _collect(source: Source, section: Section, fault_type: str | None, types: dict[str, str]) -> None:
    for item in section.items:
        if isinstance(item, str):
            fault_type = text_of(item)
        elif item.tag == "FailureEvents":
            if not fault_type:
                item.fail("The name of a failure type must come before <FailureEvents>.")
            for event in item.names():
                if types.setdefault(event, fault_type) != fault_type:
                    item.fail(f"Event {quoted(event)} is in both {quoted(types[event])} and {quoted(fault_type)}.")
        elif item.tag == "IndicatorEvents":
            if item.items:
                source.note("Indicator events were left out: desgui diagnoses faults whatever follows them.")
        elif "name" in item.attributes:
            _collect(source, item, item.attributes["name"], types)
        else:
            item.fail(f"<{item.tag}> does not belong in a failure-type map.")
