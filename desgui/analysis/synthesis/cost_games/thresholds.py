"""Which cost to try next. Optima are cycle means, so they tend to be simple fractions."""

from fractions import Fraction
from math import floor


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator strictly between two that are not negative."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def simple_middle(low: Fraction, high: Fraction) -> Fraction:
    """A simple fraction that is near neither end, so that a search halves its interval."""
    quarter = (high - low) / 4
    return simplest_between(low + quarter, high - quarter)
