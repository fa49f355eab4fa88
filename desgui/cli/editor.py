"""Opening the editor."""

from argparse import Namespace
from pathlib import Path

from desgui.model import DesguiError, FormatError
from desgui.model.names import listed


def open_editor(options: Namespace) -> int:
    from desgui.gui.linux.system_libraries import ensure_qt_can_start
    from desgui.resources.gallery import list_examples

    paths = [Path(file) for file in options.files]
    for path in paths:
        if not path.exists():
            raise FormatError("There is no such file.", str(path))
    if options.example is not None:
        examples = {example.name: example.path for example in list_examples()}
        if options.example not in examples:
            raise DesguiError(f"There is no example “{options.example}”. The examples: {listed(examples)}.")
        paths.append(examples[options.example])
    ensure_qt_can_start()

    from desgui.gui.app import run

    return run(paths)
