"""Results in words."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from desgui.analysis.core.answers import SystemSize, TypeDiagnosis
from desgui.analysis.core.runs import Run, Step
from desgui.analysis.diagnosis.cost import Cost
from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.analysis.diagnosis.sensors import SensorChoice
from desgui.analysis.synthesis import Synthesis
from desgui.explain.clocks import steps_text
from desgui.model import Automaton, Project
from desgui.model.events import event_text
from desgui.model.names import counted, listed, word_text

_MOST_TERMS = 12
_LONG_NAME = 30


def verdict(
    result: Diagnosis | TypeDiagnosis,
    k: int | None = None,
    *,
    project: Project | None = None,
    fault_type: str | None = None,
) -> str:
    """One line with no full stop. A whole diagnosis knows its own `k`. Given the `project`, it names the clock."""
    if isinstance(result, Diagnosis):
        k = result.k
    if result.min_delay is None:
        return "Not diagnosable"
    if result.min_delay == 0:
        return "Diagnosable: no fault can occur"
    if not result.diagnosable and k is not None:
        return f"Not diagnosable within {steps_text(k, project, fault_type)}: the least delay is {result.min_delay:,}"
    return f"Diagnosable within {steps_text(result.min_delay, project, fault_type)}"


def amount(value: Fraction | None) -> str:
    """Exact, with a decimal beside it where that helps: "2", "3/2 = 1.5", "5/3 ≈ 1.67"."""
    if value is None:
        return "none"
    if value.denominator == 1:
        return str(value)
    return f"{value} {'=' if Fraction(decimal(value)) == value else '≈'} {decimal(value)}"


def run_text(run: Run) -> str:
    """As in: "0 -f-> 1 -a-> 2, then for ever: -ε-> 2"."""
    text = " ".join([run.start.name, *_arrows(run.prefix)])
    return f"{text}, then for ever: {' '.join(_arrows(run.cycle))}" if run.cycle else text


def abridged_word(events: Sequence[str | None]) -> str:
    return " ".join(_abridged([word_text([event]) for event in events], _MOST_TERMS))


def witness_sentence(project: Project, fault_type: str, result: TypeDiagnosis) -> str:
    if result.witness is None:
        return f"No fault of type {fault_type} can occur."
    run = result.witness.faulty
    fault = next(step.event for step in run.prefix if step.event in project.fault_events(fault_type))
    once, again = _seen(run.prefix), _seen(run.cycle)
    if result.min_delay is None:
        silence = "nothing ever again" if once else "nothing at all"
        tail = f"[{again}] over and over" if again else silence
        shown = f"[{once}] and then {tail}" if once else tail
        return f"The fault {fault} can stay hidden for ever: the sensors report {shown}, as they can without it."
    when = f"{steps_text(result.min_delay - 1, project, fault_type)} after" if result.min_delay > 1 else "Right after"
    shown = f"[{once}]" if once else "nothing"
    return f"{when} the fault {fault} the sensors may have reported {shown}, as they can without it."


def cost_summary(cost: Cost) -> str:
    mean = amount(cost.mean_cost)
    if not cost.exact:
        mean = f"between the bounds {amount(cost.mean_at_least)} and {mean}"
    return f"Mean cost {mean}, peak cost {amount(cost.peak_cost)}"


def cost_facts(cost: Cost) -> list[str]:
    """What is said below the summary."""
    if not cost.exact:
        return [
            f"The exact mean is out of reach; both bounds are proven. On the costliest cycle found: {cycle_sum(cost)}"
        ]
    return [zero_mean_note(cost.total_cost) or f"On the costliest cycle: {cycle_sum(cost)}"]


def zero_mean_note(total_cost: Fraction | None) -> str:
    """Empty without a total, that is unless the mean is 0."""
    if total_cost is None:
        return ""
    if total_cost == 0:
        return "Nothing is ever paid: no sensor that costs anything is switched on."
    return (
        "Mean cost 0 does not mean free: sensors are paid for at first, and then stay off for good. "
        f"The most that any run pays in all is {amount(total_cost)}."
    )


def cycle_sum(cost: Cost) -> str:
    """As in: "(2 + 2 + 1) / 3 steps = 5/3"; a long cycle is summed up by price."""
    prices = cost.cycle_costs
    terms = list(map(str, prices))
    if len(prices) > _MOST_TERMS:
        terms = [f"{count} × {price}" for price, count in sorted(Counter(prices).items(), reverse=True)]
    total = terms[0] if terms[0].isdigit() and len(terms) == 1 else f"({' + '.join(terms)})"
    return f"{total} / {counted(len(prices), 'step')} = {sum(prices) / len(prices)}"


def synthesis_headline(found: Synthesis, project: Project | None = None, *, smaller: bool = False) -> str:
    """`smaller` is for the observer that is offered beside the best."""
    if not found.exists:
        return f"No observer detects every fault within {steps_text(found.k, project)}"
    standing = "with fewer states" if smaller else "the best found"
    if found.optimal:
        standing = "proven optimal"
    if found.objective == "mean":
        return f"Mean cost {mean_amount(found)}, {standing}"
    return f"Peak cost {amount(found.peak_cost)}, {standing}"


def mean_amount(found: Synthesis) -> str:
    return ("" if found.mean_exact else "at most ") + amount(found.mean_cost)


def sensors_summary(choice: SensorChoice) -> str:
    if choice.sensors is None:
        return "No fixed set will do, not even all sensors"
    standing = "proven cheapest" if choice.optimal else "the best found"
    if not choice.optimal and choice.lower_bound:
        standing += f"; none costs less than {amount(choice.lower_bound)}"
    return f"{{{listed(choice.sensors, 50, '')}}} at cost {amount(choice.cost)}, {standing}"


def automaton_size(*automata: Automaton) -> str:
    states, transitions = sum(len(each.states) for each in automata), sum(len(each.transitions) for each in automata)
    return f"{counted(states, 'state')}, {counted(transitions, 'transition')}"


def size_note(found: Diagnosis | SystemSize) -> str:
    deadlocks = deadlock_note(found.deadlocks, found.deadlock_count)
    return f"The system reaches {counted(found.states, 'state')}. {deadlocks}".strip()


def deadlock_note(names: Sequence[str], count: int | None = None) -> str:
    """`count` is their number, if `names` may be only examples."""
    count = count or len(names)
    if count == 0:
        return ""
    examples = names[: 2 if any(len(name) > _LONG_NAME for name in names[:5]) else 5]
    lead = ":" if len(examples) == count else ", such as"
    return f"An ε loop was added to {counted(count, 'deadlock state')}{lead} {listed(examples)}."


def decimal(value: Fraction) -> str:
    """Two places, or two significant digits for a small value."""
    places = 2
    while 0 < value * 10**places < 10:
        places += 1
    digits = str(round(value * 10**places)).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


def _arrows(steps: Sequence[Step]) -> list[str]:
    return _abridged([f"-{_event_text(step)}-> {step.to.name}" for step in steps], 60)


def _event_text(step: Step) -> str:
    shared = f" (seen as {step.seen_as})" if step.seen_as not in (None, step.event) else ""
    return f"{event_text(step.event)}{shared}"


def _seen(steps: Sequence[Step]) -> str:
    return abridged_word([step.seen_as for step in steps if step.seen_as])


def _abridged(words: list[str], most: int) -> list[str]:
    return words if len(words) <= most else [*words[: most // 2], "…", *words[-(most // 2) :]]
