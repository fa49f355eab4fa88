"""The definitions, written as plainly as possible and sharing no code with the engine."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

CAP = 24
"""Steps since the fault are counted up to here."""


def closure(starts, successors):
    seen, pending = set(starts), list(starts)
    while pending:
        for target in successors(pending.pop()):
            if target not in seen:
                seen.add(target)
                pending.append(target)
    return seen


def subsets(items):
    return [frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size)]


class Reference:
    def __init__(self, project):
        self.project = project
        self.plants = project.included_plants
        self.initial = list(product(*([s.name for s in plant.states if s.initial] for plant in self.plants)))
        self.moves = {}
        self.counts = cache(self._counts)
        closure(self.initial, lambda state: [to for _, to in self.moves.setdefault(state, self._moves(state))])

    def _moves(self, state):
        moves = []
        for index, plant in enumerate(self.plants):
            silent = [to for at, event, to in plant.transitions if at == state[index] and event is None]
            moves += [(None, (*state[:index], to, *state[index + 1 :])) for to in silent]
        for name in self.project.event_named:
            knows = [name in plant.alphabet or name in plant.used_events for plant in self.plants]
            options = [
                [to for at, event, to in plant.transitions if (at, event) == (part, name)] if known else [part]
                for plant, part, known in zip(self.plants, state, knows, strict=True)
            ]
            moves += [(name, target) for target in product(*options) if any(knows)]
        return moves or [(None, state)]

    def sensor(self, event):
        found = self.project.event_named.get(event)
        return (found.seen_as or event) if found and found.kind == "observable" else None

    def is_on_clock(self, event, fault_type):
        clock = next((clock for clock in self.project.clocks if clock.fault_type == fault_type), None)
        if clock is None:
            return True
        alphabets = [{*plant.alphabet, *plant.used_events} for plant in self.plants]
        local = [events for events in alphabets if any(self.is_fault(name, fault_type) for name in events)]
        return event not in clock.ignore and (not clock.local or any(event in events for events in local))

    def _counts(self, state, event, fault_type):
        future = closure([state], lambda at: [to for _, to in self.moves[at]])
        can_tick = any(self.is_on_clock(later, fault_type) for at in future for later, _ in self.moves[at])
        return self.is_on_clock(event, fault_type) or not can_tick

    def price(self, sensors):
        return sum((self.project.event_named[name].cost for name in sensors), Fraction(0))

    def is_fault(self, event, fault_type):
        return event is not None and self.project.event_named[event].type_name == fault_type

    # A belief is a set of (state, counted steps since the fault or -1).

    def start(self):
        return frozenset((state, -1) for state in self.initial)

    def _steps(self, entry, fault_type, cap):
        state, age = entry
        for event, target in self.moves[state]:
            ages = self.counts(state, event, fault_type) if age >= 0 else self.is_fault(event, fault_type)
            yield self.sensor(event), (target, min(age + ages, cap))

    def wait(self, belief, watch, fault_type, cap):
        return frozenset(
            closure(belief, lambda at: [to for e, to in self._steps(at, fault_type, cap) if e not in watch])
        )

    def see(self, belief, seen, fault_type, cap):
        return frozenset(to for at in belief for event, to in self._steps(at, fault_type, cap) if event == seen)

    def beliefs(self, machine, fault_type, cap=CAP):
        """Every (observer state, belief while waiting there) that some observation leads to."""

        def onwards(node):
            memory, belief = node
            for event in machine.watch[memory]:
                if seen := self.see(belief, event, fault_type, cap):
                    following = machine.after(memory, event)
                    yield following, self.wait(seen, machine.watch[following], fault_type, cap)

        return closure(
            [(machine.start, self.wait(self.start(), machine.watch[machine.start], fault_type, cap))], onwards
        )

    def delay(self, machine, fault_type, cap=CAP):
        """None stands for more than `cap`."""
        ages = [[age for _, age in belief] for _, belief in self.beliefs(machine, fault_type, cap)]
        longest = max(max(group) for group in ages if -1 in group)
        return None if longest == cap else longest + 1

    def works(self, machine, k):
        return all(self.delay(machine, name, k) is not None for name in self.project.fault_types)

    def costs(self, machine):
        """Mean cost by Karp's algorithm, and peak cost."""

        def onwards(node):
            return [(target, machine.after(node[1], self.sensor(event))) for event, target in self.moves[node[0]]]

        nodes = closure([(state, machine.start) for state in self.initial], onwards)
        weight = {node: self.price(machine.watch[node[1]]) for node in nodes}
        return karp({node: onwards(node) for node in nodes}, weight), max(weight.values())

    def safety_game(self, k, cap=None):
        """For every reachable tuple of beliefs, each winning set with its outcomes, by the greatest fixpoint."""
        types, game = self.project.fault_types, {}

        def onwards(node):
            game[node] = {}
            for watch in subsets(self.project.sensors):
                waits = [self.wait(belief, watch, name, k) for belief, name in zip(node, types, strict=True)]
                if any({-1, k} <= {age for _, age in belief} for belief in waits) or (
                    cap is not None and self.price(watch) > cap
                ):
                    continue
                outcomes = {
                    e: tuple(self.see(b, e, name, k) for b, name in zip(waits, types, strict=True)) for e in watch
                }
                game[node][watch] = {event: target for event, target in outcomes.items() if target[0]}
                yield from game[node][watch].values()

        start = (self.start(),) * len(types)
        closure([start], onwards)
        while losing := [(n, w) for n in game for w, out in game[n].items() if not all(game[t] for t in out.values())]:
            for node, watch in losing:
                del game[node][watch]
        return start, game

    def is_allowed(self, history, watch):
        """For any finite delay: whether it is diagnosable to follow `history`, pick `watch`, and then watch all."""
        watches = [*(sensors for sensors, _ in history), watch, frozenset(self.project.sensors)]
        targets = {(index, event): len(watches) - 1 for index, sensors in enumerate(watches) for event in sensors}
        targets |= {(index, event): index + 1 for index, (_, event) in enumerate(history)}
        return not any(self.hides_for_ever(Machine(watches, targets), name) for name in self.project.fault_types)

    def hides_for_ever(self, machine, fault_type):
        """Whether a faulty run can go round a cycle with a counted step while a fault-free run is still possible."""

        def normal_states(belief, memory):
            return frozenset(at for at in self.wait(belief, machine.watch[memory], fault_type, 0) if at[1] < 0)

        @cache
        def onwards(node):
            (state, age), memory, normal = node
            found = []
            for (event, _), (sensor, entry) in zip(self.moves[state], self._steps(node[0], fault_type, 0), strict=True):
                target = (entry, memory, normal)
                if sensor in machine.watch[memory]:
                    following = machine.after(memory, sensor)
                    target = (entry, following, normal_states(self.see(normal, sensor, fault_type, 0), following))
                if target[2]:
                    found.append((age >= 0 and self.counts(state, event, fault_type), target))
            return found

        def reach(starts):
            return closure(starts, lambda node: [target for _, target in onwards(node)])

        normal = normal_states(self.start(), machine.start)
        nodes = reach([(entry, machine.start, normal) for entry in self.start()])
        while (later := reach([to for node in nodes for counts, to in onwards(node) if counts])) != nodes:
            nodes = later
        return bool(nodes)

    def follow(self, run, machine, repeats):
        """The events of a run with its cycle repeated, and those that are seen. Asserts that it is a run."""
        state, memory, events, seen = run.start.parts, machine.start, [], []
        assert state in self.initial
        for step in run.prefix + run.cycle * repeats:
            assert (step.event, step.to.parts) in self.moves[state]
            sensor = self.sensor(step.event)
            assert step.seen == (sensor in machine.watch[memory])
            assert step.seen_as == (sensor if step.seen else None)
            events.append(step.event)
            seen += [sensor] * step.seen
            state, memory = step.to.parts, machine.after(memory, sensor)
        return events, seen

    def assert_witness(self, machine, fault_type, result):
        if result.min_delay == 0:
            assert result.witness is None
            return
        for repeats in range(3):
            faulty, shown = self.follow(result.witness.faulty, machine, repeats)
            normal, also_shown = self.follow(result.witness.normal, machine, repeats)
            assert shown == also_shown
            assert not any(self.is_fault(event, fault_type) for event in normal)
            fault = [self.is_fault(event, fault_type) for event in faulty].index(True)
        run = result.witness.faulty
        steps = run.prefix + run.cycle
        sources = [run.start, *(step.to for step in steps)]
        counted = [n > fault and self.counts(sources[n].parts, step.event, fault_type) for n, step in enumerate(steps)]
        assert [step.counted for step in steps] == counted
        if result.min_delay is None:
            assert any(step.counted for step in run.cycle)
        else:
            assert result.witness.faulty.cycle == result.witness.normal.cycle == ()
            assert sum(counted) == result.min_delay - 1


class Machine:
    def __init__(self, watch, targets=None, start=0):
        self.watch, self.targets, self.start = watch, targets or {}, start

    @classmethod
    def of(cls, observer):
        targets = {(source, event): target for source, event, target in observer.transitions}
        return cls(
            {s.name: s.watch for s in observer.states}, targets, next(s.name for s in observer.states if s.initial)
        )

    @classmethod
    def fixed(cls, sensors):
        return cls([frozenset(sensors)])

    def after(self, memory, event):
        return self.targets.get((memory, event), memory) if event in self.watch[memory] else memory


def karp(successors, weight):
    """Every node has a successor, and walks may start anywhere."""
    walks = [dict.fromkeys(successors, 0)]
    for _ in successors:
        walks.append({node: weight[node] + max(walks[-1][to] for to in successors[node]) for node in successors})
    size = len(successors)
    return max(min(Fraction(walks[size][node] - walks[n][node], size - n) for n in range(size)) for node in successors)


def most_paid(reference, machine, steps):
    paid = {(state, machine.start): 0 for state in reference.initial}
    for _ in range(steps):
        before, paid = paid, {}
        for (state, memory), so_far in before.items():
            for event, target in reference.moves[state]:
                node = target, machine.after(memory, reference.sensor(event))
                paid[node] = max(paid.get(node, 0), so_far + reference.price(machine.watch[memory]))
    return max(paid.values())
