"""The simplex method in exact numbers, for the small and sparse programs that bound a cycle mean."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from desgui.analysis.core.meter import Meter

_Sum = dict[int, Fraction | int]
"""The factor of each variable."""
_ONE, _SLACK, _GOAL = -1, -2, -3


def largest_average(
    values: Mapping[int, int], zeros: Iterable[Mapping[int, int]], meter: Meter
) -> tuple[Fraction, set[int]]:
    """The largest average of the `values`, which are not negative, weighted by their variables; 0 if all must be 0.

    Variables are numbered from 0 and never negative, and each sum in `zeros` must be 0. Also returns variables that
    are 0 wherever the average is largest."""
    solved: dict[int, _Sum] = {_GOAL: {at: value for at, value in values.items() if value}}
    solved[_SLACK] = {_ONE: 1, **dict.fromkeys(values, -1)}
    for given in zeros:
        zero: _Sum = {}
        for variable, factor in given.items():
            _add(zero, solved.get(variable, {variable: 1}), factor)
        if zero:
            _solve(zero, max(zero), solved, meter)
    goal = solved[_GOAL]
    # Always taking the lowest number cannot go round in circles (Bland's rule).
    while (rising := min((at for at, gain in goal.items() if gain > 0 and at != _ONE), default=None)) is not None:
        falling = (at for at, row in solved.items() if at != _GOAL and row.get(rising, 0) < 0)
        leaving = min(falling, key=lambda at: (Fraction(solved[at].get(_ONE, 0), -solved[at][rising]), at))
        _solve(solved.pop(leaving) | {leaving: -1}, rising, solved, meter)
    return Fraction(goal.get(_ONE, 0)), {variable for variable in goal if variable >= 0}


def _solve(zero: _Sum, variable: int, solved: dict[int, _Sum], meter: Meter) -> None:
    own = zero.pop(variable)
    scale = -own if abs(own) == 1 else Fraction(-1) / own
    value, work = {other: factor * scale for other, factor in zero.items()}, len(solved) // 10
    for row in solved.values():
        if variable in row:
            _add(row, value, row.pop(variable))
            work += 2 * len(value)
    solved[variable] = value
    meter.spend(work)


def _add(row: _Sum, other: Mapping[int, Fraction | int], times: Fraction | int) -> None:
    for variable, factor in other.items():
        if total := row.get(variable, 0) + factor * times:
            row[variable] = total.numerator if total.denominator == 1 else total
        else:
            row.pop(variable, None)
