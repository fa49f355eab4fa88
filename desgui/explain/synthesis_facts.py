"""What is said below the headline of a synthesis."""

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain.clocks import steps_text
from desgui.explain.wording import amount, decimal, mean_amount, zero_mean_note
from desgui.model import Project
from desgui.model.names import counted, listed

_BUDGET = {
    True: "That is within the budget of {}.",
    False: "No observer is within the budget of {}.",
    None: "Whether any observer is within the budget of {} is undecided.",
}


def synthesis_facts(found: Synthesis, project: Project | None = None) -> list[str]:
    if found.observer is None:
        return ["Even with every sensor on, a fault can stay hidden for longer."]
    size = _size(found)
    if found.max_size is not None:
        size += f" (at most {found.max_size:,} were asked for)"
    facts = [
        found.limit or "",
        _costs(found),
        zero_mean_note(found.total_cost),
        f"Made for k = {found.k}, it has {size} and detects within {steps_text(found.min_delay or 0, project)}.",
        _versus_fixed_set(found),
    ]
    return list(filter(None, facts))


def smaller_text(found: Synthesis) -> str:
    """Empty unless a far smaller observer costs nearly the same."""
    smaller = found.smaller
    if smaller is None or smaller.observer is None:
        return ""
    return f"An observer of only {_size(smaller)} has {_both_costs(smaller)}."


def best_text(best: Synthesis) -> str:
    """What is said beside its smaller observer."""
    return f"The best one, with {_size(best)}, has {_both_costs(best)}."


def _size(found: Synthesis) -> str:
    return counted(len(found.observer.states) if found.observer else 0, "state")


def _both_costs(found: Synthesis) -> str:
    return f"mean cost {mean_amount(found)} and peak cost {amount(found.peak_cost)}"


def _costs(found: Synthesis) -> str:
    """The budget, the bound if it falls short of the cost, and the cost in the other objective."""
    sentences = [] if found.max_cost is None else [_BUDGET[found.within_budget].format(found.max_cost)]
    if not found.optimal and found.lower_bound:
        sentences.append(f"No observer costs less than {amount(found.lower_bound)}.")
    elif not found.optimal:
        sentences.append("No lower bound above 0 is proven.")
    if not found.mean_exact:
        sentences.append(f"Its exact mean is not known, but is at least {amount(found.mean_at_least)}.")
    if found.objective == "mean":
        return " ".join([*sentences, f"Peak cost {amount(found.peak_cost)}."])
    return " ".join([*sentences, f"Mean cost {mean_amount(found)}."])


def _versus_fixed_set(found: Synthesis) -> str:
    fixed = found.static
    if found.mean_cost is None or found.peak_cost is None or fixed is None or fixed.cost is None:
        return ""
    which = "the cheapest fixed set" + ("" if fixed.optimal else " found")
    if fixed.sensors:
        which += f", {{{listed(fixed.sensors, 8)}}}"
    mean = ("" if found.mean_exact else "At most ") + decimal(found.mean_cost)
    peak = " At its peak the observer costs more than that set." if found.peak_cost > fixed.cost else ""
    return f"{mean} on average, against {decimal(fixed.cost)} always on with {which}.{peak}"
