"""The command line."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, or open the editor, and return the exit status."""
    # Everything is imported in here, where Ctrl+C or a broken installation cannot end in a traceback.
    try:
        from desgui.cli.console import prepare_streams

        prepare_streams()
        from desgui.cli.dispatch import dispatch

        return dispatch(sys.argv[1:] if arguments is None else arguments)
    except SystemExit:
        raise
    except BaseException as error:  # noqa: BLE001 - Python's own status for a crash is 1, which means "no"
        from desgui.cli.console import report_failure

        return report_failure(error)
