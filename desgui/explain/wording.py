"""Results in words."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from desgui.analysis.core.runs import Run, Step
from desgui.analysis.diagnosis.cost import Cost
from desgui.analysis.diagnosis.diagnosability import Diagnosis, TypeDiagnosis
from desgui.analysis.diagnosis.sensors import SensorChoice
from desgui.analysis.synthesis import Synthesis
from desgui.explain.clocks import steps_text
from desgui.model import EPSILON_TEXT, Project
from desgui.model.names import counted, listed

_MOST_TERMS = 12
_BUDGET = {
    True: "That is within the budget of {}.",
    False: "No observer is within the budget of {}.",
    None: "Whether any observer is within the budget of {} is undecided.",
}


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
    return f"{value} {'=' if Fraction(_decimal(value)) == value else '≈'} {_decimal(value)}"


def run_text(run: Run) -> str:
    """As in: "0 -f-> 1 -a-> 2, then for ever: -ε-> 2"."""
    text = " ".join([run.start.name, *_arrows(run.prefix)])
    return f"{text}, then for ever: {' '.join(_arrows(run.cycle))}" if run.cycle else text


def witness_sentence(project: Project, fault_type: str, result: TypeDiagnosis) -> str:
    if result.witness is None:
        return f"No fault of type {fault_type} can occur."
    run = result.witness.faulty
    fault = next(step.event for step in run.prefix if step.event in project.fault_events(fault_type))
    once, again = _seen(run.prefix), _seen(run.cycle)
    if result.min_delay is None:
        tail = f"“{again}” over and over" if again else "nothing ever again" if once else "nothing at all"
        shown = f"“{once}” and then {tail}" if once else tail
        return f"The fault {fault} can stay hidden for ever: the sensors report {shown}, as they can without it."
    when = f"{steps_text(result.min_delay - 1, project, fault_type)} after" if result.min_delay > 1 else "Right after"
    shown = f"“{once}”" if once else "nothing"
    return f"{when} the fault {fault} the sensors may have reported {shown}, as they can without it."


def cost_summary(cost: Cost) -> str:
    return f"Mean cost {amount(cost.mean_cost)}, peak cost {amount(cost.peak_cost)}"


def cycle_sum(cost: Cost) -> str:
    """As in: "(2 + 2 + 1) / 3 steps = 5/3"; a long cycle is summed up by price."""
    prices = cost.cycle_costs
    terms = list(map(str, prices))
    if len(prices) > _MOST_TERMS:
        terms = [f"{count} × {price}" for price, count in sorted(Counter(prices).items(), reverse=True)]
    total = terms[0] if terms[0].isdigit() and len(terms) == 1 else f"({' + '.join(terms)})"
    return f"{total} / {counted(len(prices), 'step')} = {cost.mean_cost}"


def synthesis_headline(found: Synthesis, project: Project | None = None) -> str:
    if not found.exists:
        return f"No observer detects every fault within {steps_text(found.k, project)}"
    standing = "proven optimal" if found.optimal else "the best found"
    return f"{found.objective.capitalize()} cost {amount(found.cost)}, {standing}"


def synthesis_bound(found: Synthesis) -> str:
    """Follows the headline: the budget, the bound if it falls short of the cost, and the other objective's cost."""
    if not found.exists:
        return ""
    other = ("Peak", found.peak_cost) if found.objective == "mean" else ("Mean", found.mean_cost)
    sentences = [] if found.max_cost is None else [_BUDGET[found.within_budget].format(found.max_cost)]
    if not found.optimal:
        sentences.append(f"No observer costs less than {amount(found.lower_bound)}.")
    sentences.append(f"{other[0]} cost {amount(other[1])}.")
    if not found.has_alarms:
        sentences.append("It marks no alarms, because its diagnoser is too large to build.")
    return " ".join(sentences)


def synthesis_versus_static(found: Synthesis) -> str:
    if found.mean_cost is None or found.static is None or found.static.cost is None:
        return ""
    which = "the cheapest fixed set" + ("" if found.static.optimal else " found")
    if found.static.sensors:
        which += f", {{{listed(found.static.sensors, 8)}}}"
    return f"{_decimal(found.mean_cost)} on average, against {_decimal(found.static.cost)} always on with {which}."


def sensors_summary(choice: SensorChoice) -> str:
    if choice.sensors is None:
        return "No fixed set will do, not even all sensors"
    standing = "proven cheapest" if choice.optimal else "the best found before a limit was reached"
    return f"{{{listed(choice.sensors, 50) if choice.sensors else ''}}} at cost {amount(choice.cost)}, {standing}"


def deadlock_note(names: Sequence[str]) -> str:
    if not names:
        return ""
    return f"An ε loop was added to {counted(len(names), 'deadlock state')}: {listed(names, 5)}."


def _decimal(value: Fraction) -> str:
    """Two places, or two significant digits for a small value."""
    places = 2
    while 0 < value * 10**places < 10:
        places += 1
    digits = str(round(value * 10**places)).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


def _arrows(steps: Sequence[Step]) -> list[str]:
    return _abridged([f"-{EPSILON_TEXT if step.event is None else step.event}-> {step.to.name}" for step in steps], 60)


def _seen(steps: Sequence[Step]) -> str:
    return " ".join(_abridged([step.event for step in steps if step.seen and step.event], _MOST_TERMS))


def _abridged(words: list[str], most: int) -> list[str]:
    return words if len(words) <= most else [*words[: most // 2], "…", *words[-(most // 2) :]]
