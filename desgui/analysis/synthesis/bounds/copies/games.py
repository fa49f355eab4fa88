"""The games of the teams, as methods of the search."""

from collections.abc import Iterator
from fractions import Fraction

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.bounds.copies.arena import TeamArena
from desgui.analysis.synthesis.bounds.copies.team import Team, find_team
from desgui.analysis.synthesis.contribution import Contribution
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.incumbent import Incumbent

_LEAST_PROMISE = 0.05


class TeamGame:
    def __init__(self, team: Team, best: Incumbent, meter: Meter) -> None:
        self._narrowing = Narrowing(TeamArena(team, best.result.k, meter), meter)
        self._gap, self._tried = Contribution(best), set[Fraction]()

    def play(self) -> Iterator[None]:
        """Once for each cheaper observer, whose cost may be just the value of the game."""
        if self._gap.mean not in self._tried:
            self._tried.add(self._gap.mean)
            yield from self._narrowing.close(self._gap)

    def promise(self) -> float:
        return max(_LEAST_PROMISE, self._gap.closeness**2)


def team_games(best: Incumbent, meter: Meter) -> list[TeamGame]:
    """At most one for each fault type. They bound only the mean."""
    project = best.engine.project
    types = project.fault_types if best.result.objective == "mean" else ()
    return [TeamGame(team, best, meter) for name in types if (team := find_team(project, name, meter))]
