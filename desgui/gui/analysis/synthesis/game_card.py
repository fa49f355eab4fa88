"""The winning region: the card that unfolds it as the user clicks, and explains the selected node."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox

from desgui.analysis.core.runs import Witness
from desgui.analysis.games.permissive import Decision
from desgui.explain import terms
from desgui.explain.diagrams.game_scene import MOST_CHOICES, GameRequest, GameScene, game_scene
from desgui.explain.drawable import is_drawable
from desgui.gui.analysis.advice_view import AdviceView
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.controls import button, narrow_combo
from desgui.gui.analysis.paragraphs import Headline, Paragraph
from desgui.gui.analysis.runs_view import RunsView
from desgui.gui.analysis.showing import show_overlays
from desgui.gui.analysis.synthesis.game_tab import GameTab
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import column, row
from desgui.gui.workspace import Workspace
from desgui.model import Observer
from desgui.model.typesetting import unicode_text

_MOST_AT_ONCE = 8
_HINT = (
    "At a square the observer chooses a set; in a circle it waits for one of those sensors. Click a node to see on the "
    f"plant what is known there; a square with [+] unfolds. {terms.WINNING}"
)


class GameCard(Card):
    result: GameScene | None
    whole_wanted = Signal(object)
    """The delay, or None for any."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tab: GameTab | None = None
        self._request = GameRequest(k=0)
        self._k = 0
        self._scene: GameScene | None = None
        self.headline = Headline()
        self.all_choices = QCheckBox("All choices")
        self.all_choices.setToolTip(text.tooltip("Also the losing sets, and the allowed sets with a sensor to spare"))
        self.any_delay = QCheckBox("Any delay")
        self.any_delay.setToolTip(text.tooltip("All observers that detect every fault sooner or later"))
        self.fault_type = narrow_combo("Fault type shaded on the plant")
        self.unfold_button = button("Unfold", self._unfold_further, "Unfold the squares marked [+]")
        self.whole_button = button("Whole game", self._ask_whole, "The most permissive observer, all at once")
        self.explanation = Paragraph()
        self.advice = AdviceView(self)
        self.runs = RunsView(self._replay)
        controls = column(row(self.all_choices, self.any_delay), row(self.unfold_button, self.whole_button))
        hint = Paragraph(_HINT, muted=True)
        self.body.setLayout(
            column(self.headline, controls, self.fault_type, self.explanation, self.advice, self.runs, hint)
        )
        self.all_choices.clicked.connect(lambda on: self._ask(replace(self._request, all_choices=on)))
        self.any_delay.clicked.connect(self._change_delay)
        self.fault_type.activated.connect(self._shade_other_type)
        self.status.abandoned.connect(self._take_back_request)

    def explore(self, k: int, strategy: Observer | None) -> None:
        any_delay = self.any_delay.isChecked()
        if self.tab is not None:
            self.workspace.tabs.close_tab(self.tab)
        self.any_delay.setChecked(any_delay)
        self.open()
        self._scene, self._k = None, k
        self.fault_type.clear()
        for name in self.snapshot.fault_types:
            self.fault_type.addItem(f"Shade what is known about {unicode_text(name, self.snapshot.typeset)}", name)
        self.fault_type.setVisible(self.fault_type.count() > 1)
        self._ask(GameRequest(k=self.delay_or_any(k), strategy=strategy, all_choices=self.all_choices.isChecked()))
        self.status.show_at_once()

    def delay_or_any(self, k: int) -> int | None:
        return None if self.any_delay.isChecked() else k

    def show_result(self, result: GameScene) -> None:
        another_game = self._scene is None or self._scene.request.k != result.request.k
        self._scene, self._request = result, result.request
        tab = self.tab or self._open_tab(result)
        tab.show_scene(result)
        self.headline.announce(result.diagram.title, None)
        self.explanation.say(result.explanation)
        self.runs.show_runs(self.snapshot, result.defeat)
        self.any_delay.setChecked(result.request.k is None)
        self.workspace.tabs.set_title(tab, result.diagram.title)
        self.all_choices.setChecked(result.request.all_choices)
        self.unfold_button.setEnabled(bool(self._folded()))
        if self.is_current:
            self.workspace.set_overlays(result.plant_overlays)
        if another_game:
            self.advice.clear()
            if self.is_current and not any(node.winning for node in result.nodes.values()):
                self.advice.ask(result.request.k)

    def _open_tab(self, scene: GameScene) -> GameTab:
        workspace = self.workspace
        self.tab = tab = GameTab(workspace, scene, self.snapshot)
        tab.banner.again_wanted.connect(self.again_wanted, Qt.ConnectionType.QueuedConnection)
        tab.view.node_clicked.connect(self._select)
        tab.closed.connect(self._end)
        if self.is_current:
            show_overlays(workspace, scene.plant_overlays)
        workspace.open_tab(tab, scene.diagram.title, beside=True)
        workspace.tabs.suit_layout(tab.view)
        return tab

    def _end(self) -> None:
        shaded = self._scene.plant_overlays if self._scene else {}
        if any(self.workspace.overlay(key) is overlay for key, overlay in shaded.items()):
            self.workspace.clear_overlays()
        self.tab = self._scene = None
        self.any_delay.setChecked(False)
        self.dismiss()

    def _ask(self, request: GameRequest) -> None:
        self._request = request
        self.status.start("Solving the safety game", game_scene, self.snapshot, request)

    def _replay(self, fault_type: str, witness: Witness) -> None:
        open_simulator(self.workspace, k=self._request.k, replay=witness, fault_type=fault_type)

    def _ask_whole(self) -> None:
        self.whole_wanted.emit(self._request.k)

    def _take_back_request(self) -> None:
        if self._scene is not None:
            self.take(self._scene)

    def _change_delay(self) -> None:
        """It is another game, so nothing stays unfolded or selected."""
        self._ask(replace(self._request, k=self.delay_or_any(self._k), unfolded=None, selected=None))

    def _shade_other_type(self) -> None:
        self._ask(replace(self._request, fault_type=self.fault_type.currentData()))

    def _select(self, key: str) -> None:
        if self._scene is not None and self.is_current:
            self.opened.emit()
            node = self._scene.nodes[key]
            self._unfold(replace(self._request, selected=node), [each for each in self._folded() if each == node])

    def _folded(self) -> list[Decision]:
        nodes = self._scene.nodes.values() if self._scene else ()
        unfolded = set(self._request.unfolded or ())
        return [node for node in nodes if isinstance(node, Decision) and node.winning and node not in unfolded]

    def _unfold_further(self) -> None:
        self._unfold(self._request, self._folded()[:_MOST_AT_ONCE])

    def _unfold(self, request: GameRequest, nodes: list[Decision]) -> None:
        assert self._scene is not None and request.unfolded is not None
        unfolded = (*request.unfolded, *nodes)
        if nodes and not is_drawable(len(self._scene.nodes) + MOST_CHOICES):
            unfolded = (*self._scene.ways[nodes[0]], nodes[0])
            self.workspace.show_status("The picture was too large, so the other branches were folded up.")
        self._ask(replace(request, unfolded=unfolded))
