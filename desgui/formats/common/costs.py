"""Costs as files hold them."""

import re
from fractions import Fraction

from desgui.model.events import parse_cost


def saved_cost(text: str) -> Fraction:
    """Like `parse_cost`, but a cost typed as 1e-70 is saved as a fraction that is longer than one may type."""
    return Fraction(text) if re.fullmatch(r"[0-9]{1,200}(/[1-9][0-9]{0,200})?", text) else parse_cost(text)
