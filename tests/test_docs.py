"""The manual's code and commands run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import desgui
from desgui.cli import main
from desgui.resources.gallery import list_examples

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda page: page.name)


@pytest.fixture
def examples_folder(tmp_path, monkeypatch):
    for example in list_examples():
        shutil.copy(example.path, tmp_path)
    monkeypatch.chdir(tmp_path)


@pages_with("python")
def test_the_code_runs_and_its_assertions_hold(page, examples_folder):
    code = "\n".join(blocks(page, "python"))
    assert "assert" in code
    exec(compile(code, page.name, "exec"), {})


@pages_with("console")
def test_the_commands_print_what_is_shown(page, examples_folder, qapp, capsys):
    for session in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = session.partition("\n")
        assert main(shlex.split(command)[1:]) in (0, 1)
        assert re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), capsys.readouterr().out, re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_public_names_are_documented():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in desgui.__all__ if not re.search(rf"\b{name}\b", text)] == []
