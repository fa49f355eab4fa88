"""Light and dark colours, the line patterns that go with them, and icons."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from desgui.formats.common.palette import KIND_COLOURS, TONE_COLOURS
from desgui.model import EventKind
from desgui.model.overlay import Tone


class Mode(StrEnum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


class Pattern(NamedTuple):
    """A line's width and its alternating dashes and gaps, in pixels. Colour alone never carries a meaning."""

    width: float
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Colours:
    """Each colour is "#rrggbb". The hues follow Okabe and Ito's colour-blind-safe palette."""

    dark: bool
    window: str
    canvas: str
    state: str
    text: str
    muted: str
    border: str
    accent: str
    good: str
    warning: str
    bad: str
    kinds: Mapping[EventKind, str]
    tones: Mapping[Tone, str]
    shades: Mapping[Tone, str] | None = None
    """By default, paler versions of the tones."""
    weight: float = 1
    """Of the lines of highlights."""

    def pattern(self, tone: Tone) -> Pattern:
        width, dashes = TONE_PATTERNS[tone]
        return Pattern(width * self.weight, tuple(length * self.weight for length in dashes))

    def shade(self, tone: Tone) -> str:
        """What a highlighted state is filled with."""
        return self.shades[tone] if self.shades else blend(self.canvas, self.tones[tone], 0.3)


LIGHT = Colours(
    dark=False,
    window="#f2f3f5",
    canvas="#ffffff",
    state="#f7f9fc",
    text="#1c2128",
    muted="#656d78",
    border="#c9ced6",
    accent="#1f6fd6",
    good="#00795a",
    warning="#946200",
    bad="#bf3f00",
    kinds=KIND_COLOURS,
    tones=TONE_COLOURS,
)

MONO = Colours(
    dark=False,
    window="#ffffff",
    canvas="#ffffff",
    state="#ffffff",
    text="#000000",
    muted="#444444",
    border="#bbbbbb",
    accent="#000000",
    good="#000000",
    warning="#000000",
    bad="#000000",
    kinds=dict.fromkeys(EventKind, "#000000"),
    tones=dict.fromkeys(Tone, "#000000") | dict.fromkeys((Tone.FAULTY, Tone.STRATEGY, Tone.SENSORS), "#666666"),
    shades=dict.fromkeys(Tone, "#ececec")
    | dict.fromkeys((Tone.NORMAL, Tone.WINNING), "#ffffff")
    | dict.fromkeys((Tone.FAULTY, Tone.LOSING), "#cccccc"),
    weight=0.75,
)
"""For print: only patterns and greys tell things apart."""

DARK = Colours(
    dark=True,
    window="#292d34",
    canvas="#1c1f24",
    state="#2b3038",
    text="#e4e7ec",
    muted="#9aa3af",
    border="#484f5a",
    accent="#5ea5ff",
    good="#45d0a4",
    warning="#f0c04a",
    bad="#ff8f5a",
    kinds={EventKind.OBSERVABLE: "#e4e7ec", EventKind.UNOBSERVABLE: "#62bbee", EventKind.FAULT: "#ff9552"},
    tones={
        Tone.FAULTY: "#ff9552",
        Tone.NORMAL: "#56b4e9",
        Tone.WINNING: "#35cc9f",
        Tone.LOSING: "#ff7795",
        Tone.STRATEGY: "#ad93ff",
        Tone.COST: "#e593cb",
        Tone.CURRENT: "#f5d442",
        Tone.ENABLED: "#35cc9f",
        Tone.SENSORS: "#4cc9dc",
        Tone.UNCERTAIN: "#f0c04a",
        Tone.PROGRESS: "#45d0a4",
        Tone.PROPOSED: "#ad93ff",
    },
)


KIND_PATTERNS = {
    EventKind.OBSERVABLE: Pattern(1.5),
    EventKind.UNOBSERVABLE: Pattern(1.5, (6, 4)),
    EventKind.FAULT: Pattern(2, (9, 3, 2, 3)),
}

TONE_PATTERNS = {
    Tone.FAULTY: Pattern(3),
    Tone.NORMAL: Pattern(3, (3, 3)),
    Tone.WINNING: Pattern(1.8),
    Tone.LOSING: Pattern(4.5, (1.5, 3)),
    Tone.STRATEGY: Pattern(3.5, (13, 3)),
    Tone.COST: Pattern(3, (10, 3, 3, 3)),
    Tone.CURRENT: Pattern(5),
    Tone.ENABLED: Pattern(2.5, (7, 5)),
    Tone.SENSORS: Pattern(2, (8, 2, 2, 2, 2, 2)),
    Tone.UNCERTAIN: Pattern(2.5, (8, 4)),
    Tone.PROGRESS: Pattern(4),
    Tone.PROPOSED: Pattern(4, (6, 2)),
}


class _Notifier(QObject):
    changed = Signal()


_notifier = _Notifier()
changed = _notifier.changed
"""Emitted after the theme has switched."""

_mode = Mode.LIGHT
_colours = LIGHT
# Icons keep these very objects and read them when painted, so they follow the theme.
_icon_colour = QColor(LIGHT.text)
_disabled_icon_colour = QColor(LIGHT.border)


def current() -> Colours:
    return _colours


def mode() -> Mode:
    return _mode


def tone_colour(tone: Tone) -> QColor:
    return QColor(_colours.tones[tone])


def kind_colour(kind: EventKind) -> QColor:
    return QColor(_colours.kinds[kind])


def blend(base: str, colour: str, share: float) -> str:
    """`base` with a share of `colour` mixed in."""
    mixed = (round(int(base[i : i + 2], 16) * (1 - share) + int(colour[i : i + 2], 16) * share) for i in range(1, 7, 2))
    return "#" + "".join(f"{channel:02x}" for channel in mixed)


def icon(name: str, colour: str | QColor | None = None) -> QIcon:
    """A Material Design icon such as "content-save", or any of QtAwesome's by its full name."""
    import qtawesome

    full_name = name if "." in name else f"mdi6.{name}"
    result: QIcon = qtawesome.icon(full_name, color=colour or _icon_colour, color_disabled=_disabled_icon_colour)
    return result


def apply(wanted: Mode | str = Mode.SYSTEM) -> None:
    """Switch the whole application to a theme."""
    global _mode, _colours
    _mode = Mode(wanted)
    hints = QApplication.styleHints()
    schemes = {Mode.LIGHT: Qt.ColorScheme.Light, Mode.DARK: Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(_mode, Qt.ColorScheme.Unknown))
    _colours = DARK if schemes.get(_mode, hints.colorScheme()) == Qt.ColorScheme.Dark else LIGHT
    _icon_colour.setRgb(QColor(_colours.text).rgb())
    _disabled_icon_colour.setRgb(QColor(_disabled_text(_colours)).rgb())
    # Fusion is the one style that honours a palette on every system.
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setPalette(_palette(_colours))
    for kind in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(_tick_box_palette(_colours), kind)  # type: ignore[arg-type]  # The stubs ask for bytes.
    _notifier.changed.emit()


def _disabled_text(colours: Colours) -> str:
    return blend(colours.window, colours.text, 0.38)


def _tick_box_palette(colours: Colours) -> QPalette:
    """Fusion outlines an empty box by darkening the window's colour, which tick boxes use for nothing else."""
    palette = _palette(colours)
    if colours.dark:
        palette.setColor(QPalette.ColorRole.Window, QColor(blend(colours.muted, colours.text, 0.5)))
    return palette


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(blend(colours.window, "#ffffff", 0.06)), QColor(colours.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, colours.text),
        ((role.Base, role.ToolTipBase, role.HighlightedText), colours.canvas),
        ((role.AlternateBase,), blend(colours.canvas, colours.window, 0.6)),
        ((role.Highlight, role.Link, role.LinkVisited, role.Accent), colours.accent),
        ((role.PlaceholderText,), colours.muted),
        ((role.Mid,), colours.border),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(_disabled_text(colours)))
    return palette
