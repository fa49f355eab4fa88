"""Recorded events: one a line, or a column of a table as control systems and spreadsheets save it."""

from desgui.formats.logs.reader import LogEntry, LogReader, UnclearColumn, UnknownEvent
from desgui.formats.logs.typed import TypedLogReader

__all__ = ["LogEntry", "LogReader", "TypedLogReader", "UnclearColumn", "UnknownEvent"]
