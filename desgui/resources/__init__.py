"""Finds the files that ship with the program: the icon, the examples and the JSON Schema."""

from pathlib import Path

_INSTALLED = Path(__file__).parent
_CHECKOUT = _INSTALLED.parents[1] / "resources"

FOLDER = _INSTALLED if (_INSTALLED / "examples").is_dir() else _CHECKOUT
"""A wheel and a bundle hold a copy of the checkout's `resources/` in this package."""
