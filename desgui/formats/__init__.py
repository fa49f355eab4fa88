"""Model files: bytes to a project and back."""

from desgui.formats.overwriting import protect_inputs, same_file
from desgui.formats.reading import Imported, read_files, read_observers
from desgui.formats.registry import READ_FILTERS, WRITE_FILTERS
from desgui.formats.writing import write_file

__all__ = [
    "READ_FILTERS",
    "WRITE_FILTERS",
    "Imported",
    "protect_inputs",
    "read_files",
    "read_observers",
    "same_file",
    "write_file",
]
