from dataclasses import replace
from html.parser import HTMLParser

from desgui.analysis.synthesis import synthesize
from desgui.explain import wording
from desgui.explain.drawable import MOST_NODES
from desgui.explain.report import html_report
from desgui.model import Clock
from desgui.model.project_edits import rename_event
from tests.explain.samples import example, many_switches, plant, ring, system, valve


class Page(HTMLParser):
    def __init__(self, project, synthesis=None):
        super().__init__()
        self.tags, self.texts, self.sources, self.pictures = set(), [], [], []
        self.feed(html_report(project, self._draw, synthesis=synthesis))

    def _draw(self, diagram, overlay):
        self.pictures.append((diagram.title, overlay is not None))
        return "<svg/>"

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_it_holds_plant_verdict_witness_and_observer_in_one_file():
    project = example("paper")
    found = synthesize(project, 2, objective="peak")
    page = Page(project, found)
    assert page.pictures == [("Plant", False), ("Plant", True), (found.observer.name, False)]
    assert {"Diagnosable within 1 step", "With F", "Sensors on", wording.synthesis_headline(found)} <= set(page.texts)
    assert any("Mean cost 1." in text for text in page.texts)
    bound = page.texts.index("Lower bound on the peak cost")
    assert [text for text in page.texts[bound + 1 : bound + 5] if text.strip()] == ["1", "1", "1"]
    start = page.texts.index("0 (initial)")
    assert page.texts[start : start + 4] == ["0 (initial)", "a", "1", "a → 1"]
    assert all(source.startswith("data:") for source in page.sources)


def test_names_stay_text():
    project = system(plant('"><script>', "<u> f <s>", "<s> <a> <s>", "<u> <q> <u>"))
    project = replace(rename_event(project, "f", "<blink>"), note="<iframe>")
    page = Page(project, synthesize(project, 1))
    assert not page.tags & {"script", "u", "s", "a", "q", "blink", "iframe"}
    assert "<blink>" in page.texts


def test_a_plant_too_large_to_draw_is_described():
    page = Page(ring(MOST_NODES + 5))
    assert not page.pictures
    assert any("too large to draw" in text for text in page.texts)


def test_a_no_comes_with_advice_and_names_are_typeset():
    page = Page(valve())
    assert any("Add a sensor for flow" in text for text in page.texts) and "sub" in page.tags


def test_it_needs_no_product():
    page = Page(many_switches(30).with_clock(Clock("f", local=True)))
    assert f"The system reaches {2**31:,} states." in page.texts
    assert sum(has_overlay for _, has_overlay in page.pictures) < 5
