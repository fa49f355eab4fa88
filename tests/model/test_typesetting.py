import random
import re

import pytest

from desgui.model.typesetting import rich_text, runs_of, unicode_text


@pytest.mark.parametrize(
    ("name", "rich"),
    [
        ("q_0", "<i>q</i><sub>0</sub>"),
        ("σ_f", "<i>σ</i><sub><i>f</i></sub>"),
        ("q_{12}", "<i>q</i><sub>12</sub>"),
        ("q_12", "<i>q</i><sub>12</sub>"),
        ("q_init", "<i>q</i><sub>init</sub>"),
        ("x^2", "<i>x</i><sup>2</sup>"),
        ("x^2_1", "<i>x</i><sub>1</sub><sup>2</sup>"),
        ("q'_1", "<i>q</i>′<sub>1</sub>"),
        ("open_{2}", "open<sub>2</sub>"),
        (r"\sigma", "<i>σ</i>"),
        (r"\Sigma_{f_1}", "Σ<sub><i>f</i><sub>1</sub></sub>"),
        (r"\hat{a}_1", "<i>â</i><sub>1</sub>"),
        (r"$\alpha_12$", "<i>α</i><sub>1</sub>2"),
        (r"$\mathrm{on}<b$", "on&lt;<i>b</i>"),
        ("{q_0N, q_2F}", "{<i>q</i><sub>0</sub>N, <i>q</i><sub>2</sub>F}"),
        ("q_0|x_1", "<i>q</i><sub>0</sub>|<i>x</i><sub>1</sub>"),
        ("open_valve, a_1.", "open_valve, <i>a</i><sub>1</sub>."),
    ],
)
def test_mathematics(name, rich):
    assert rich_text(name) == rich
    assert unicode_text(name, typeset=False) == name


@pytest.mark.parametrize(
    "name",
    [
        *("open_valve", "open_a_1", "a_start_pump", "m1_on", "_a_1", "a_", "a__b", "x^", "q_{1", "$5 or $6", "$"),
        *(r"\N", r"\sigmas", r"\input{x}", r"$\input{x}$", r"q_{\def}", "$a}b$", "$a_1_2$", "q_" + "{" * 2000),
    ],
)
def test_anything_else_stays_text(name):
    assert [run.text for run in runs_of(name)] == [name]
    assert not runs_of(name)[0].maths


def test_without_markup_a_script_is_unicode_where_there_is_one():
    assert unicode_text(r"q_{12} \sigma_f x^2 q_{a,b}") == "q₁₂ σ_f x² q_{a,b}"


def test_no_text_becomes_markup():
    rng, parts = random.Random(0), [*"a1_^{}$\\<>&' ", r"\sigma", r"\hat", r"\text", "<b>"]
    for _ in range(5000):
        text = "".join(rng.choices(parts, k=rng.randrange(9)))
        assert "<" not in re.sub("</?(i|sub|sup)>", "", rich_text(text))
