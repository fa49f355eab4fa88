"""The simulator's top row: the observer, the delay, and what to replay."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QMenu, QWidget

from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.explain.clocks import clock_note
from desgui.gui import theme
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.simulator.checks import Checks, delay_in_name
from desgui.gui.simulator.files import Files
from desgui.gui.simulator.playback_bar import menu_button, tool_button
from desgui.gui.simulator.session import Session
from desgui.gui.tabs.offers import OffersObserver
from desgui.gui.widgets import layouts, text
from desgui.gui.widgets.actions import make_action
from desgui.gui.widgets.optional_number import OptionalNumber
from desgui.gui.workspace import Workspace
from desgui.model import Observer
from desgui.model.typesetting import unicode_text

_NO_DELAY = -1


class TopBar(QWidget):
    def __init__(self, workspace: Workspace, session: Session, checks: Checks) -> None:
        super().__init__()
        self._workspace = workspace
        self._session = session
        self._checks = checks
        self._given: Observer | None = None
        self._listed: list[Observer] = []
        self.job = LatestJob(workspace.jobs, self)
        self.files = files = Files(self, workspace, session, checks, self._observers)
        self.observers = QComboBox(minimumContentsLength=15)
        self.observers.setAccessibleName("Observer")
        self.observers.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.observers.setToolTip("Who switches the sensors. The run stays when you change this.")
        self.observers.activated.connect(self._choose)
        self.delay = OptionalNumber(prefix="k = ", minimum=_NO_DELAY, maximum=10**6)
        self.delay.setSpecialValueText("k unset")
        self.delay.setAccessibleName("Delay k")
        self.delay.setKeyboardTracking(False)
        self.delay.setMaximumWidth(self.fontMetrics().horizontalAdvance("k = 0000") + 30)
        self.delay.valueChanged.connect(lambda k: checks.choose_k(None if k == _NO_DELAY else k))
        self.any_delay = QCheckBox("Any delay")
        self.any_delay.setToolTip("Every fault must be caught sooner or later, with no deadline")
        self.any_delay.clicked.connect(checks.allow_any_delay)
        self.opponent = QCheckBox("Against the plant")
        self.opponent.setToolTip("The plant moves by itself, with its true state hidden, and punishes a losing choice")
        self.opponent.clicked.connect(session.set_opponent)

        tip = "Replay two runs that look alike, one with the fault and one without"
        self.witness = tool_button(make_action(self, "Witness", self._find_witness, icon="call-split", tip=tip))
        tip = "Replay the cycle that costs most on average"
        self.cycle = tool_button(make_action(self, "Costliest cycle", self._find_cycle, icon="sync", tip=tip))
        tip = "Given only recorded events, show the estimate and the alarm"
        self.log = tool_button(
            make_action(self, "Diagnose a log…", files.diagnose_log, icon="text-box-search-outline", tip=tip)
        )
        self.menu = menu = QMenu(self)
        menu.addAction("&Open Trace…", files.open_trace)
        self._save = menu.addAction("&Save Trace…", files.save_trace)
        self._exercise = menu.addAction("Save as E&xercise…", files.save_exercise)
        self.earlier = menu.addMenu("&Earlier Runs")
        menu.addSeparator()
        self._exports = (
            menu.addAction("Export Timeline as &Picture…", files.export_picture),
            menu.addAction("Export Timeline as &CSV…", files.export_table),
        )
        menu.aboutToShow.connect(self._fill_menu)
        self.trace = menu_button("Trace", "content-save-outline", menu)
        self.labelled = (self.witness, self.cycle, self.log, self.trace)
        """The buttons that lose their words when there is little room."""

        self.row = layouts.row(QLabel("Observer"), self.observers, self.delay, self.any_delay, self.opponent, spacing=4)
        self.row.setContentsMargins(8, 4, 4, 4)
        self.setLayout(self.row)
        self.row.addStretch(1)
        for button in self.labelled:
            self.row.addWidget(button)
        session.setup_changed.connect(self.list_observers)
        session.restarted.connect(self.job.drop)
        checks.changed.connect(self._refresh)

    def list_observers(self) -> None:
        setup = self._session.setup
        if setup.observer is not None and setup.project.with_key(setup.observer.key) is None:
            self._given = setup.observer
        for box in (self.any_delay, self.opponent):
            box.setVisible(setup.by_hand and bool(setup.project.fault_types))
        for button in (self.witness, self.cycle):
            button.setVisible(not setup.by_hand)
        self.opponent.setChecked(setup.opponent)
        for control in (self.delay, self.any_delay):
            control.setEnabled(not setup.exercise)
        tip = f"The alarm must come within k steps of the fault. {clock_note(setup.project)}"
        self.delay.setToolTip(text.tooltip(tip.strip()))
        self._listed = self._observers()
        self.observers.clear()
        for observer in self._listed:
            self.observers.addItem(theme.icon("eye-outline"), unicode_text(observer.name, setup.project.typeset))
        self.observers.addItem(theme.icon("lightbulb-on-outline"), "Fixed sensors")
        self.observers.addItem(theme.icon("account-eye-outline"), "Be the observer")
        keys = [observer.key for observer in self._listed]
        other = len(keys) + 1 if setup.by_hand else len(keys)
        self.observers.setCurrentIndex(keys.index(setup.observer.key) if setup.observer else other)

    def observe_with(self, observer: Observer) -> None:
        if observer != self._session.setup.observer and delay_in_name(observer) is not None:
            self._checks.release_k()
        self._session.observe_with(observer)

    def _observers(self) -> list[Observer]:
        """The project's, and synthesized ones that are on view or were simulated."""
        tabs = self._workspace.tabs.widgets()
        offers = (tab.offered_observer() for tab in tabs if isinstance(tab, OffersObserver))
        drawn = self._session.setup.project.observers
        others = {offer[1].key: offer[1] for offer in offers if offer}
        if self._given:
            others[self._given.key] = self._given
        drawn_keys = {observer.key for observer in drawn}
        return [*drawn, *(observer for key, observer in others.items() if key not in drawn_keys)]

    def _choose(self, row: int) -> None:
        if row < len(self._listed):
            self.observe_with(self._listed[row])
        elif row > len(self._listed):
            if not self._session.setup.by_hand:
                self._session.observe_with(by_hand=True)
        elif self._session.setup.observer or self._session.setup.by_hand:
            self._session.observe_with()

    def _refresh(self) -> None:
        session = self._session
        shown = _NO_DELAY if session.k is None else session.k
        if shown != self.delay.value():
            with QSignalBlocker(self.delay):
                self.delay.setValue(shown)
        self.any_delay.setChecked(self._checks.any_delay)
        judged = session.recording is not None
        self.witness.defaultAction().setEnabled(judged and session.fault_type is not None)
        self.cycle.defaultAction().setEnabled(judged)
        self.log.defaultAction().setEnabled(session.fault_type is not None)

    def _fill_menu(self) -> None:
        session = self._session
        self._save.setEnabled(session.recording is not None and session.log is None)
        for action in self._exports:
            action.setEnabled(session.recording is not None)
        self._exercise.setEnabled(session.fault_type is not None)
        self.earlier.clear()
        self.earlier.setEnabled(bool(session.earlier))
        for run in session.earlier:
            title = text.shortened(unicode_text(run.title, session.setup.project.typeset), 70)
            self.earlier.addAction(text.menu_text(title), partial(session.resume, run))

    def _find_witness(self) -> None:
        setup = self._session.setup
        call = partial(check, setup.project, observer=setup.observer, sensors=setup.sensors)
        self.job.start(call, self._replay_witness, self._session.show_error)

    def _find_cycle(self) -> None:
        setup = self._session.setup
        call = partial(observer_cost, setup.project, observer=setup.observer, sensors=setup.sensors)
        self.job.start(call, lambda cost: self._session.start(self._session.setup, cost), self._session.show_error)

    def _replay_witness(self, diagnosis: Diagnosis) -> None:
        session = self._session
        if witness := diagnosis.fault_types[session.fault_type or ""].witness:
            session.start(session.setup, witness)
        else:
            session.noticed.emit(f"There is no witness: {session.fault_type} cannot occur.")
