"""A page of the panel: a question on top, and below it the answers, the latest first."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget

from desgui.gui.analysis.card import Card
from desgui.gui.widgets.layouts import boxed, column


class Command(NamedTuple):
    """An entry of the Analysis menu."""

    title: str
    run: Callable[[], None]
    keys: tuple[str, ...] = ()


class Page(QScrollArea):
    refused = Signal()
    """A card has no answer and says why, which must not go unseen."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.commands: tuple[Command, ...] = ()
        self._answers = column()

    def fill(self, *question: QWidget | QLayout, cards: tuple[Card, ...], commands: tuple[Command, ...]) -> None:
        self.commands = commands
        layout = column(*question, self._answers, margin=8)
        layout.addStretch(1)
        self.setWidget(boxed(layout))
        for card in cards:
            self._answers.addWidget(card)
            card.opened.connect(partial(self.put_first, card))
            card.status.abandoned.connect(self.refused)

    def put_first(self, card: Card) -> None:
        self._answers.removeWidget(card)
        self._answers.insertWidget(0, card)
        self.verticalScrollBar().setValue(0)
