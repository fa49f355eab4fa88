"""The options at one knowledge about a team. Of sets that differ only in which copy is which, one is enough."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.bounds.copies.team import Team
from desgui.analysis.synthesis.bounds.copies.ways import MOST_TOLD_APART
from desgui.analysis.synthesis.cost_games.options import Bundle, Bundles, Option, Options, View


class TeamOptions(Options):
    """The core's sensors are split as usual. Those of the copies are one bundle, which an option can hold n times:
    it then stands for n or more of them. Copies with the same `traits` lie side by side."""

    can_inherit = False  # Copies that are alike in easier knowledge need not be so here.

    def __init__(
        self, view: Callable[[Sensors], View | None], core: Bundles, team: Team, traits: Sequence[Hashable]
    ) -> None:
        super().__init__(view, core)
        self._team, self._traits, self._any = team, traits, tuple(team.copy_and_role)

    def _coarsest(self) -> list[tuple[Bundle, ...]]:
        return [(*core, *copies) for core in super()._coarsest() for copies in ((), (self._any,))]

    def _undivided(self, bundles: Iterable[Bundle], watch: Sensors) -> list[Bundle]:
        return super()._undivided((bundle for bundle in bundles if bundle is not self._any), watch)

    def _is_real(self, bundles: tuple[Bundle, ...], watch: Sensors) -> bool:
        return not self._undivided(bundles, watch) and bundles.count(self._any) in (0, MOST_TOLD_APART)

    def _parts(self, option: Option) -> list[Option]:
        parts = super()._parts(option) if self._undivided(option.bundles, option.watch) else self._by_number(option)
        return [part for part in parts if not _has_spare_sensor(part)]

    def _by_number(self, option: Option) -> list[Option]:
        core = tuple(bundle for bundle in option.bundles if bundle is not self._any)
        sets = self._sets(len(option.bundles) - len(core), 0, None)
        return self._winning([(*option.bundles, self._any), *(core + each for each in sets)])

    def _sets(self, size: int, copy: int, most: int | None) -> Iterator[tuple[Bundle, ...]]:
        """From this copy on. Among those that are alike, the bit sets of watched roles never rise."""
        traits, sensors = self._traits, self._team.sensors
        if not size:
            yield ()
        elif copy < len(traits):
            if most is None or traits[copy] != traits[copy - 1]:
                most = (1 << len(sensors[copy])) - 1
            for roles in range(1, most + 1):
                if roles.bit_count() <= size:
                    own = tuple((sensors[copy][role],) for role in members(roles))
                    yield from (own + rest for rest in self._sets(size - len(own), copy + 1, roles))
            yield from self._sets(size, copy + traits[copy:].count(traits[copy]), None)


def _has_spare_sensor(option: Option) -> bool:
    return all(len(bundle) == 1 for bundle in option.bundles) and len(option.watch) < len(option.bundles)
