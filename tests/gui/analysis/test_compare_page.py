import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from desgui.analysis.synthesis import synthesize
from desgui.gui import theme
from desgui.gui.analysis.compare.chart import Chart, chart_rendering
from desgui.layout.picture_style import PictureStyle
from desgui.model import Clock, Event, FormatError
from tests.explain.samples import example
from tests.gui.shell_helpers import answering, click, naming_file, press


def test_the_cheapest_fixed_set_can_be_checked(user):
    user.open(example("paper"))
    card = user.comparing.sensors
    assert user.answer(user.comparing.sensors_button, card).sensors == ("a", "b")
    assert user.answer(card.check_button, user.checking.verdict).diagnosable
    assert user.checking.verdict.subject.sensors == ("a", "b")


def test_a_point_of_the_chart_opens_its_observer(user, tmp_path):
    project = example("paper")
    user.open(project)
    user.enter(user.comparing.max_delay, 2)
    points = user.answer(user.comparing.chart_button, user.comparing.chart)
    tab = user.workspace.tabs.current()
    assert [point.k for point in tab.view.points] == [1, 2]

    click(tab.view, tab.view.chart.spot(points[1]).toPoint())
    assert user.synthesis.outcome.result == points[1]
    assert user.workspace.tabs.current().offered_observer()[1].states == points[1].observer.states
    assert tab.isVisible() and user.workspace.project is project
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Return):
        QTest.keyClick(tab.view, key)
    assert user.synthesis.outcome.result == points[0]

    with answering(lambda dialog: dialog.accept(), naming_file(tmp_path / "chart.svg")):
        press("Ctrl+E")
    assert "best fixed set" in (tmp_path / "chart.svg").read_text()
    user.workspace.document.apply("Price", project.with_events([Event("a", cost=3)]))
    assert tab.banner.isVisible() and user.synthesis.outcome.banner.isVisible()


def test_a_chart_with_no_point_says_why(user):
    user.open(example("not-diagnosable"))
    assert user.answer(user.comparing.chart_button, user.comparing.chart) == ()
    assert user.comparing.chart.headline.text().startswith("No observer for any delay")


@pytest.mark.parametrize("delays", [(), (2,), (1, 2, 3)])
def test_the_chart_is_written_in_each_format(qapp, tmp_path, delays):
    points = [synthesize(example("paper"), k) for k in delays]
    for suffix in ("png", "pdf", "svg"):
        chart_rendering(points, PictureStyle()).save(tmp_path / f"chart.{suffix}", PictureStyle())
    assert QImage(str(tmp_path / "chart.png")).width() == 1280
    assert (tmp_path / "chart.pdf").read_bytes().startswith(b"%PDF")
    assert "delay k" in (tmp_path / "chart.svg").read_text()
    with pytest.raises(FormatError, match="must end in"):
        chart_rendering(points, PictureStyle()).save(tmp_path / "chart.gif", PictureStyle())


def test_the_chart_suits_a_column_in_black_and_white(qapp, tmp_path):
    style = PictureStyle(width_mm=85, mono=True)
    rendering = chart_rendering([synthesize(example("paper"), k) for k in (1, 2)], style)
    assert rendering.save(tmp_path / "chart.png", style) is None
    assert rendering.type_points(".pdf", style) == pytest.approx(8, abs=0.1)
    assert QImage(str(tmp_path / "chart.png")).allGray()


def test_the_axis_names_the_clock(qapp):
    project = example("pump-valve")
    for name in project.fault_types:
        project = project.with_clock(Clock(name, local=True))

    def title(width):
        return Chart([], project, QSize(width, 300), theme.current(), qapp.font()).delay_title

    assert (title(600), title(200)) == ("delay k, in steps of Valve", "delay k, in counted steps")
