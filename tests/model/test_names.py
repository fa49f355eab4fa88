import pytest

from desgui.model.names import free_names, listed, next_state_name, set_text, word_text


@pytest.mark.parametrize(
    ("names", "following"),
    [
        ([], "0"),
        (["idle"], "0"),
        (["1", "2"], "3"),
        (["q_0", "q_1"], "q_2"),
        (["q_1", "q_0", "broken"], "q_2"),
        (["q_{9}"], "q_{10}"),
        (["$x_3$"], "$x_4$"),
        (["S08"], "S09"),
        (["A", "B"], "C"),
        (["Z"], "0"),
    ],
)
def test_a_new_state_follows_the_pattern(names, following):
    assert next_state_name(names) == following


def test_copies_follow_the_pattern_too():
    names = ["q_0", "q_1", "idle"]
    assert free_names(names, names) == {"q_0": "q_2", "q_1": "q_3", "idle": "idle 2"}


def test_names_with_commas_or_spaces_are_told_apart():
    assert listed(["empty, capped", "valve open", "“a, b”"]) == "“empty, capped”, valve open, “a, b”"
    assert listed(["{q_{10}N, 6F}", "{a}, {b}"]) == "{q_{10}N, 6F}, “{a}, {b}”"
    assert set_text(["1,2", "3"]) == "{“1,2”, 3}"
    assert word_text(["valve open", "a", None, "reset"]) == "“valve open” a ε reset"
