"""The formats, and how to tell them apart. A format's module is imported only when a file needs it.

A module offers `read(source) -> Contents`, or `read(source, root)` if it is XML, or `amend(source, project) -> Project`
if the file only describes the events of a plant in another file. A writer offers `write(project, notes) -> bytes`.
"""

import re
from enum import Enum, auto
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from desgui.formats.common.source import Source


class Holds(Enum):
    PROJECT = auto()
    PLANTS = auto()
    ONE_PLANT = auto()


class Writer(NamedTuple):
    description: str
    extensions: tuple[str, ...]
    module: str
    holds: Holds
    function: str = "write"


PROJECT_FILE = "native.project_file"
PROJECT_EXTENSIONS = (".desgui", ".json")

WRITERS = (
    Writer("desgui project", PROJECT_EXTENSIONS, PROJECT_FILE, Holds.PROJECT),
    Writer("UMDES / DESUMA", (".fsm",), "des_tools.fsm", Holds.ONE_PLANT),
    Writer("libFAUDES", (".gen",), "des_tools.faudes.writer", Holds.ONE_PLANT),
    Writer("Table of transitions, with commas", (".csv",), "table.writer", Holds.PLANTS),
    Writer("Table of transitions, with tabs", (".tsv",), "table.writer", Holds.PLANTS, "write_tabs"),
    Writer("Graphviz", (".dot", ".gv"), "dot.writer", Holds.PLANTS),
    Writer("GraphML", (".graphml",), "graphml", Holds.ONE_PLANT),
)

WRITE_FILTERS = tuple((writer.description, writer.extensions) for writer in WRITERS)

READ_FILTERS = (
    ("desgui project or observer", PROJECT_EXTENSIONS),
    ("UMDES / DESUMA", (".fsm", ".xml", ".ft", ".uo")),
    ("libFAUDES", (".gen", ".alph", ".txt")),
    ("Supremica / Waters", (".wmod", ".xml")),
    ("IDES", (".xmd",)),
    ("Nadzoru", (".xml",)),
    ("JFLAP", (".jff", ".jflap")),
    ("TCT", (".ads",)),
    ("Graphviz", (".dot", ".gv")),
    ("GraphML", (".graphml",)),
    ("Table of transitions", (".csv", ".tsv")),
)

XML = "xml"
"""Stands for all XML formats until the root element is known."""

XML_ROOTS = {
    "Module": "des_tools.waters",
    "Automata": "des_tools.supremica",
    "XmlAutomaton": "des_tools.desuma",
    "model": "des_tools.ides",
    "structure": "des_tools.jflap",
    "graphml": "graphml",
}

STATE_OBSERVABILITY = tuple(f"des_tools.{name}" for name in ("fsm", "desuma", "faudes.reader", "supremica", "waters"))
"""The formats in which an event is observable unless a flag of fixed meaning says that it is not."""

_XML_ROOT = r"<(?:\w+:)?(?:svg|html|" + "|".join(XML_ROOTS) + r")\b"
_FAUDES_START = r"(?:\s|%[^\n]*|<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^>\[]*>)*+<"
_BY_CONTENT = (
    (PROJECT_FILE, r'\s*(?:\{\s*(?:"|\}|\Z)|\[\s*[{\]])'),
    ("des_tools.faudes.failure_types", _FAUDES_START + r"FailureTypes\b"),
    (
        "des_tools.faudes.reader",
        _FAUDES_START + r"(?:\w{0,20}Generator|System|Alphabet|EventSet|NameSet)(?:Vector)?[\s>/]",
    ),
    (XML, r"\s*(?:<[?!]|" + _XML_ROOT + ")"),
    (
        "dot.reader",
        r'(?i)(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^\n]*?"|[^\s{]*)\s*\{',
    ),
    (
        "des_tools.ads",
        r"(?im)(?:[^\n]*+\n){0,200}?[ \t]*State\s+size[ \t]*+(?:\([^\n]*\))?[ \t]*+:?[ \t]*+\d*+[ \t]*+[#\n]",
    ),
    ("des_tools.fsm", r"\s*+\d++(?:[ \t]+\d++)?[ \t]*+(?:\n\s*+[^\n]*?[ \t]\d[ \t]++\d++[ \t]*+(?:\n|\Z)|\s*\Z)"),
)
_BY_EXTENSION = {
    ".desgui": PROJECT_FILE,
    ".json": PROJECT_FILE,
    ".gen": "des_tools.faudes.reader",
    ".alph": "des_tools.faudes.reader",
    ".fsm": "des_tools.fsm",
    ".ads": "des_tools.ads",
    ".dot": "dot.reader",
    ".gv": "dot.reader",
    ".csv": "table.reader",
    ".tsv": "table.reader",
    ".ft": "des_tools.umdes_lists",
    ".uo": "des_tools.umdes_lists",
}


def reader_name(source: Source) -> str:
    """The content decides. The extension only picks the reader that can best say what is wrong with the file."""
    by_extension = _BY_EXTENSION.get(source.extension)
    if by_extension == "des_tools.umdes_lists":
        return by_extension
    for name, pattern in _BY_CONTENT:
        # The tag of a libFAUDES file can be any name, so after an XML declaration only the extension tells.
        if name == XML and by_extension == "des_tools.faudes.reader" and not re.search(_XML_ROOT, source.text[:2000]):
            continue
        if re.match(pattern, source.text, re.DOTALL):
            return name
    if by_extension not in (None, "table.reader") and module("table.header").has_header(source):
        return "table.reader"
    return by_extension or (XML if re.match(r"\s*<", source.text) else "table.reader")


def module(name: str) -> ModuleType:
    return import_module(f"desgui.formats.{name}")
