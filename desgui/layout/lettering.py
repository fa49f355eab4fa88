"""Where the words go inside a state, a label and a note, and so how large each is."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from desgui.layout.geometry import Box, Outline
from desgui.layout.text_line import Face, Measure, estimated_width
from desgui.model import EventKind, TextNote
from desgui.model.diagram import Edge, Label, Node
from desgui.model.names import list_item

T = TypeVar("T")

KIND_FACES = {EventKind.OBSERVABLE: Face.PLAIN, EventKind.UNOBSERVABLE: Face.ITALIC, EventKind.FAULT: Face.BOLD}
STATE_SIZE = 44.0
LINE_HEIGHT = 18.0
CHIP_HEIGHT = 18.0
ALARM_SIGN_WIDTH = 13.0
_MOST_WORDS = 24
_LONGEST_TEXT = 100
_WRAP_WIDTH = 150.0
_NOTE_WIDTH = 240.0
_CHIP_GAP = 3.0
_CORNER = STATE_SIZE / 2
_PADDING = 22.0
_LARGEST_CIRCLE = 62.0


class ChipRole(Enum):
    ON = auto()
    OFF = auto()
    MORE = auto()
    """Stands for the switches of sensors when there are too many to show."""
    NOTHING = auto()
    ALARM = auto()


class Chip(NamedTuple):
    role: ChipRole
    name: str
    text: str
    box: Box


class Word(NamedTuple):
    text: str
    face: Face
    box: Box
    label: Label | None = None


@dataclass(frozen=True, slots=True)
class Body:
    """A node with its size and contents. An unplaced node sits at the origin."""

    node: Node
    outline: Outline
    box: Box
    words: tuple[Word, ...]
    chips: tuple[Chip, ...]


class Caption(NamedTuple):
    """The words on an arrow, centred on the origin."""

    words: tuple[Word, ...]
    width: float
    height: float


class Note(NamedTuple):
    words: tuple[Word, ...]
    box: Box


class _Width(NamedTuple):
    measured: float
    estimated: float
    """Rows break by this, so that they are the same in any font as in the layout."""


def printable(text: str) -> str:
    """One line that any font and any XML file can hold."""
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 1] + "…"
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def body_of(node: Node, measure: Measure) -> Body:
    centre = complex(*node.position) if node.position else 0j
    lines = [printable(line) for line in node.label.split("\n")[:_MOST_WORDS]]
    widths = [measure(line, Face.PLAIN) for line in lines]
    chips = _chips_of(node)
    chip_boxes = flowed_chips(chips, measure, _CHIP_GAP)
    block = Box.union(chip_boxes)
    text_height = LINE_HEIGHT * len(lines)
    content_height = text_height + (block.height + 4 if chips else 0)
    top = centre - 1j * content_height / 2
    words = tuple(
        Word(line, Face.PLAIN, Box.around(top + 1j * LINE_HEIGHT * (i + 0.5), width, LINE_HEIGHT))
        for i, (line, width) in enumerate(zip(lines, widths, strict=True))
    )
    chip_centre = top + 1j * (content_height - block.height / 2)
    placed = tuple(Chip(*chip, box.moved(chip_centre)) for chip, box in zip(chips, chip_boxes, strict=True))

    width = max(STATE_SIZE, max(*widths, block.width) + _PADDING)
    height = max(STATE_SIZE, content_height + _PADDING - 2)
    if chips or width <= _LARGEST_CIRCLE:
        width = max(width, height)
        height = height if chips else width
    radius = width / 2 if width == height and not chips else _CORNER
    outline = Outline(centre, width, height, 3.0 if node.square else radius)
    return Body(node, outline, outline.box, words, placed)


def caption_of(edge: Edge, measure: Measure) -> Caption:
    labels = edge.labels
    shown = labels[:_MOST_WORDS]
    entries: list[tuple[str, Face, Label | None]] = [
        (printable(_label_text(label, edge)) + ("," if i < len(labels) else ""), KIND_FACES[label.kind], label)
        for i, label in enumerate(shown, 1)
    ]
    if len(labels) > len(shown):
        entries.append((f"and {len(labels) - len(shown)} more", Face.SMALL, None))
    widths = [_Width(measure(text, face), estimated_width(text, face)) for text, face, _ in entries]
    boxes = _flowed(widths, LINE_HEIGHT, 5, 0, _WRAP_WIDTH)
    whole = Box.union(boxes)
    words = tuple(Word(text, face, box, label) for (text, face, label), box in zip(entries, boxes, strict=True))
    return Caption(words, whole.width, whole.height)


def note_of(note: TextNote, measure: Measure) -> Note:
    paragraphs = (wrapped(paragraph, Face.PLAIN, _NOTE_WIDTH, measure) for paragraph in note.text.split("\n"))
    lines = [line for paragraph in paragraphs for line in paragraph or [""]]
    widths = [measure(line, Face.PLAIN) for line in lines]
    box = Box.around(complex(*note.position), max(LINE_HEIGHT, *widths), LINE_HEIGHT * len(lines))
    tops = (box.top + LINE_HEIGHT * i for i in range(len(lines)))
    words = (
        Word(line, Face.PLAIN, Box(box.left, top, box.left + width, top + LINE_HEIGHT))
        for line, width, top in zip(lines, widths, tops, strict=True)
    )
    return Note(tuple(words), box)


def wrapped(text: str, face: Face, widest: float, measure: Measure) -> list[str]:
    lines: list[str] = []
    for word in map(printable, re.findall(r"(?:\$[^$\s][^$]*\$|\S)+", text)):
        if lines and measure(f"{lines[-1]} {word}", face) <= widest:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _label_text(label: Label, edge: Edge) -> str:
    sensors = (sensor for event, sensor in edge.seen_as if event == label.event)
    return "/".join(_quoted(name) for name in (label.text, *sensors))


def _quoted(name: str) -> str:
    """A comma in brackets, as in a set of sensors, cannot be taken for one between events."""
    return list_item(name) if "," in re.sub(r"\{[^{}]*\}|\([^()]*\)", "", name) else name


def flowed_chips(
    chips: Iterable[tuple[ChipRole, str, str]], measure: Measure, gap: float, wrap: float = _WRAP_WIDTH
) -> list[Box]:
    """A box for each role, name and text."""
    widths = [_Width(_chip_width(r, text, measure), _chip_width(r, text, estimated_width)) for r, _, text in chips]
    return _flowed(widths, CHIP_HEIGHT, gap, gap, wrap)


def _chip_width(role: ChipRole, text: str, measure: Measure) -> float:
    """The same whether a sensor is on or off, so that its switch stays under the pointer."""
    sign = ALARM_SIGN_WIDTH if role is ChipRole.ALARM else 0
    return max(CHIP_HEIGHT + 2, measure(text, Face.SMALL_BOLD) + 12 + sign)


def _chips_of(node: Node) -> list[tuple[ChipRole, str, str]]:
    chips = [(ChipRole.ON, name, printable(name)) for name in node.watch or ()]
    if node.watch == ():
        chips.append((ChipRole.NOTHING, "", "∅"))
    return chips + [(ChipRole.ALARM, name, printable(name)) for name in node.alarm]


def in_rows(items: Iterable[T], width_of: Callable[[T], float], gap: float, widest: float) -> list[list[T]]:
    rows: list[list[T]] = []
    for item in items:
        if not rows or sum(width_of(each) + gap for each in rows[-1]) + width_of(item) > widest:
            rows.append([])
        rows[-1].append(item)
    return rows


def _flowed(widths: Sequence[_Width], height: float, gap: float, leading: float, wrap: float) -> list[Box]:
    """Boxes in centred rows, the whole centred on the origin."""
    limit = max(wrap, (2 * height * sum(width.estimated for width in widths)) ** 0.5)
    rows = in_rows(widths, lambda width: width.estimated, gap, limit)
    boxes = []
    y = -(len(rows) * (height + leading) - leading) / 2
    for row in rows:
        x = -(sum(width.measured for width in row) + gap * (len(row) - 1)) / 2
        for width, _ in row:
            boxes.append(Box(x, y, x + width, y + height))
            x += width + gap
        y += height + leading
    return boxes
