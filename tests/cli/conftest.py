import json

import pytest

from desgui.cli import main


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def ask(run):
    def ask(*arguments):
        status, out, _ = run(*arguments, "--json")
        return status, json.loads(out)

    return ask
