"""The public API, which `import desgui` offers and later releases keep."""

from desgui.analysis.advice import Advice, Cause, Finding, Remedy, advise
from desgui.analysis.core.answers import SystemSize, TypeAlarms, TypeDiagnosis
from desgui.analysis.core.policy import observe
from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.diagnosis.alarms import AlarmCheck, check_alarms
from desgui.analysis.diagnosis.cost import Cost, observer_cost
from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.analysis.diagnosis.diagnoser import build_diagnoser
from desgui.analysis.diagnosis.engine import system_size
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.analysis.diagnosis.product import build_estimator, compose, observed_plant
from desgui.analysis.diagnosis.sensors import SensorChoice, cheapest_sensors, sensors_to_add, with_sensors
from desgui.analysis.diagnosis.simulation import Simulation
from desgui.analysis.games.permissive import PermissiveObserver
from desgui.analysis.synthesis import Synthesis, synthesize
from desgui.analysis.synthesis.tradeoff import tradeoff
from desgui.explain.observer_code import export_code
from desgui.files import load, save
from desgui.formats.graphs import from_networkx, to_networkx
from desgui.formats.logs import LogEntry, LogReader
from desgui.model import (
    Cancelled,
    Clock,
    DesguiError,
    Event,
    EventKind,
    FormatError,
    LimitReached,
    Limits,
    ModelError,
    Observer,
    Plant,
    Progress,
    Project,
    State,
    TextNote,
    Transition,
)
from desgui.model.faults import add_missed_fault, add_spurious_fault, add_stuck_fault
from desgui.model.tidy import merge_equivalent, remove_unreachable
from desgui.version import __version__

__all__ = [
    "Advice",
    "AlarmCheck",
    "Cancelled",
    "Cause",
    "Clock",
    "Cost",
    "DesguiError",
    "Diagnosis",
    "Event",
    "EventKind",
    "Finding",
    "FormatError",
    "LimitReached",
    "Limits",
    "LogDiagnoser",
    "LogEntry",
    "LogReader",
    "ModelError",
    "Observer",
    "PermissiveObserver",
    "Plant",
    "Progress",
    "Project",
    "Remedy",
    "Run",
    "SensorChoice",
    "Simulation",
    "State",
    "Synthesis",
    "SystemSize",
    "TextNote",
    "Transition",
    "TypeAlarms",
    "TypeDiagnosis",
    "Witness",
    "__version__",
    "add_missed_fault",
    "add_spurious_fault",
    "add_stuck_fault",
    "advise",
    "build_diagnoser",
    "build_estimator",
    "cheapest_sensors",
    "check",
    "check_alarms",
    "compose",
    "export_code",
    "from_networkx",
    "load",
    "merge_equivalent",
    "observe",
    "observed_plant",
    "observer_cost",
    "remove_unreachable",
    "save",
    "sensors_to_add",
    "synthesize",
    "system_size",
    "to_networkx",
    "tradeoff",
    "with_sensors",
]
