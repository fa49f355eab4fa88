from dataclasses import replace
from fractions import Fraction

from desgui import advise, check, check_alarms, observer_cost, synthesize
from desgui.analysis.diagnosis.sensors import SensorChoice
from desgui.explain import wording
from desgui.explain.advice import advice_lines
from desgui.explain.alarms import alarm_lines
from desgui.explain.clocks import clock_note, steps_text
from desgui.explain.synthesis_facts import synthesis_facts
from desgui.model import Clock, Event, Observer, State
from tests.explain.samples import example, many_switches, plant, system, valve


def test_a_delay_names_its_clock():
    project = system(plant("Belt", "0 a 0", "0 f 1", "1 b 1"), plant("Panel", "x press x"))
    assert (steps_text(2, project), clock_note(project)) == ("2 steps", "")
    local = project.with_clock(Clock("f", local=True))
    assert wording.verdict(check(local), project=local) == "Diagnosable within 1 step of Belt"
    assert clock_note(local).startswith("For f, only the steps of Belt count. This assumes")
    assert steps_text(1, project.with_clock(Clock("f", ignore={"press"}))) == "1 step (not counting press)"
    mixed = local.with_events([Event("g", "fault")])
    assert [steps_text(3, mixed, name) for name in (None, "f", "g")] == [
        "3 counted steps",
        "3 steps of Belt",
        "3 steps",
    ]


def test_advice_names_the_cause_and_each_remedy_with_its_delay():
    assert advice_lines(valve(), advise(valve()))[2:] == [
        "  Add a sensor for drip (cost 1): diagnosable within 2 steps.",
        "  Add a sensor for flow (cost 5): diagnosable within 3 steps.",
    ]
    stops = system(plant("P", "0 f 1", "0 a 0"))
    assert "deadlock" in advice_lines(stops, advise(stops))[0]


def test_mean_cost_zero_comes_with_the_total_and_an_inexact_mean_with_its_bounds():
    project = example("paper")
    found = synthesize(project, 2)
    assert "does not mean free" in "\n".join(synthesis_facts(found))
    assert any(fact.endswith(f"pays in all is {found.total_cost}.") for fact in synthesis_facts(found))
    cost = replace(observer_cost(project), mean_cost=Fraction(3))
    assert wording.cost_summary(cost).startswith("Mean cost between the bounds 2 and 3")
    assert wording.cost_facts(cost)[0].endswith("= 2")


def test_an_unproven_set_comes_with_its_lower_bound():
    choice = SensorChoice(sensors=("a", "b, c"), cost=Fraction(5), optimal=False, lower_bound=Fraction(3))
    assert wording.sensors_summary(choice) == "{a, “b, c”} at cost 5, the best found; none costs less than 3"


def test_a_huge_system_is_counted_and_its_deadlocks_are_examples():
    assert wording.size_note(check(many_switches(30))) == f"The system reaches {2**31:,} states."
    assert wording.deadlock_note(["x", "y"], 5000) == "An ε loop was added to 5,000 deadlock states, such as x, y."


def test_a_false_alarm_is_named():
    project = example("paper")
    hasty = Observer("O", (State("0", initial=True, alarm=frozenset("F")),))
    assert alarm_lines(project, check_alarms(project, hasty)) == [
        "Its alarm for F is wrong: it is raised at the start."
    ]


def test_a_part_that_stops_for_good_is_named():
    project = system(plant("Cabin", "0 a 0", "0 f 1"), plant("Panel", "x press x"))
    assert any("Cabin can stop for good" in line for line in advice_lines(project, advise(project)))


def test_an_open_result_says_what_is_not_known():
    found = replace(synthesize(example("paper"), 2), lower_bound=Fraction(0), mean_cost=Fraction(4), mean_at_least=3)
    assert synthesis_facts(found)[0].startswith("No lower bound above 0 is proven. Its exact mean is not known, but")
    assert wording.synthesis_headline(found, smaller=True) == "Mean cost at most 4, with fewer states"
