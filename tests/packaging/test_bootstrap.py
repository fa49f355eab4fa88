"""The set-up's decisions, with pip and the package manager replaced by a list of what they were asked."""

import importlib.util
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")


@pytest.fixture
def bootstrap():
    spec = importlib.util.spec_from_file_location("bootstrap", ROOT / "packaging" / "bootstrap.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Commands(list):
    """The command lines that were run. Those that hold a word of `failing` fail."""

    failing = ()

    def call(self, command, **_):
        self.append(" ".join(map(str, command)))
        return int(any(word in self[-1] for word in self.failing))


@pytest.fixture
def commands(bootstrap, monkeypatch):
    commands = Commands()
    monkeypatch.setattr(subprocess, "call", commands.call)
    monkeypatch.setattr(bootstrap, "succeeds", lambda command: commands.call(command) == 0)
    return commands


def test_a_second_run_installs_nothing(bootstrap, commands, tmp_path):
    bootstrap.install_packages(tmp_path, ["test", "lint"])
    assert len(commands) == 1
    assert "constraints.txt" in commands[0]
    assert commands[0].endswith("[test,lint]")
    bootstrap.install_packages(tmp_path, ["test"])
    bootstrap.install_packages(tmp_path, [])
    assert len(commands) == 1


def test_a_new_extra_or_new_pins_install_again(bootstrap, commands, tmp_path):
    bootstrap.install_packages(tmp_path, [])
    bootstrap.install_packages(tmp_path, ["test"])
    bootstrap.PINS = tmp_path / "pins.txt"
    bootstrap.PINS.write_text("numpy==2.0.0")
    bootstrap.install_packages(tmp_path, [])
    bootstrap.install_packages(tmp_path, ["test"])
    assert len(commands) == 4


def test_pins_without_a_wheel_give_way(bootstrap, commands, tmp_path, capsys):
    commands.failing = ["--constraint"]
    bootstrap.install_packages(tmp_path, [])
    assert ["--constraint" in command for command in commands] == [True, False]
    assert "tested versions could not be installed" in capsys.readouterr().err


def test_a_failed_installation_is_tried_again(bootstrap, commands, tmp_path):
    commands.failing = ["pip"]
    with pytest.raises(bootstrap.SetupError, match="could not be installed"):
        bootstrap.install_packages(tmp_path, [])
    commands.failing = []
    bootstrap.install_packages(tmp_path, [])
    assert len(commands) == 3


def test_the_peer_is_optional(bootstrap, commands, tmp_path, capsys):
    commands.failing = ["faudes"]
    bootstrap.install_packages(tmp_path, ["test", "peer"])
    assert commands[0].endswith("[test]")
    assert "will be skipped" in capsys.readouterr().err


def test_a_folder_of_the_user_is_never_cleared(bootstrap, tmp_path):
    (tmp_path / "thesis.tex").write_text("precious")
    with pytest.raises(bootstrap.SetupError, match="in the way"):
        bootstrap.make_environment(tmp_path)
    assert (tmp_path / "thesis.tex").read_text() == "precious"


@linux_only
def test_root_installs_even_if_the_update_fails(bootstrap, commands, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    commands.failing = ["update"]
    bootstrap.run_as_root([["apt-get", "update"], ["apt-get", "install", "libegl1"]], "Qt's libraries")
    assert commands == ["apt-get update", "apt-get install libegl1"]


@linux_only
def test_a_user_without_rights_gets_the_command_for_venv(bootstrap, commands, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(bootstrap, "find_spec", lambda _: None)
    monkeypatch.setattr(bootstrap.shutil, "which", lambda name: name == "apt-get")
    commands.failing = ["sudo", "import sys, pip"]
    with pytest.raises(bootstrap.SetupError, match=rf"sudo apt-get install -y python3\.{sys.version_info.minor}-venv"):
        bootstrap.make_environment(tmp_path / "venv")
    assert not any("apt-get" in command for command in commands)


def test_every_requirement_is_pinned_by_name_and_version(bootstrap):
    def name_in(line):
        return re.match(r"[\w.-]+", line)[0].lower().replace("_", "-")

    pins = [line for line in bootstrap.PINS.read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in pins)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [
        *project["dependencies"],
        *(line for lines in project["optional-dependencies"].values() for line in lines),
    ]
    assert set(map(name_in, wanted)) <= set(map(name_in, pins))
    assert {line for line in wanted if "==" in line} <= set(pins)
    assert all(re.search("[>=]=", line) for line in wanted), "check_lower_bounds.py needs a bound for each"
