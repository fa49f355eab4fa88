"""Finds out whether Qt can start on Linux before it is asked to, because Qt aborts the process when it cannot."""

import ctypes
import os
import shlex
import socket
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from desgui.gui.linux.system_packages import DRAWING, FONT, WINDOWING, install_commands
from desgui.model import DesguiError

_NO_DISPLAY_NEEDED = "The commands that `desgui --help` lists need no display."


def ensure_qt_can_start(headless: bool = False) -> None:
    """Raise a `DesguiError` that names the cure or the cause. With `headless`, check only for offscreen drawing."""
    if sys.platform == "linux":
        platforms = ["offscreen"] if headless else wanted_platforms()
        if not platforms:
            raise DesguiError(
                "There is no display to open the editor on: neither DISPLAY nor WAYLAND_DISPLAY is set.\n"
                f"Start it from a desktop session, or log in with `ssh -X`. {_NO_DISPLAY_NEEDED}"
            )
        obstacles = []
        for platform in platforms:
            if not (obstacle := _library_obstacle(platform) or _display_obstacle(platform)):
                return
            obstacles.append(obstacle)
        raise DesguiError("\n".join(dict.fromkeys(obstacles)))


def wanted_platforms() -> list[str]:
    """Qt's platform plug-ins, in the order in which it will try them."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [entry.partition(":")[0].lower() for entry in chosen.split(";") if entry]
    wayland = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return [name for name, present in (("wayland", wayland), ("xcb", os.environ.get("DISPLAY"))) if present]


def missing_for(platform: str) -> list[str]:
    """The system libraries, and the font, that a platform plug-in lacks."""
    missing = []
    if _load_error(platform):
        missing = [name for name in DRAWING | WINDOWING.get(platform, {}) if not _library(name)]
    return missing if _has_font() else [*missing, FONT]


def _library_obstacle(platform: str) -> str | None:
    if missing := missing_for(platform):
        return _how_to_install(missing)
    error = _load_error(platform)
    return error and f"Qt cannot load its “{platform}” platform plug-in: {error}"


def _how_to_install(missing: Sequence[str]) -> str:
    need = f"Qt needs what this system lacks: {', '.join(missing)}."
    if not (commands := install_commands(missing)):
        return f"{need}\nInstall the packages that hold these with your system's package manager."
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    return f"{need}\nTo install it, run:\n\n    " + " && ".join(shlex.join([*sudo, *command]) for command in commands)


def _load_error(platform: str) -> str | None:
    """Loading the plug-in is the surest test, and costs nothing: Qt is about to load it anyway."""
    folder = _plugin_folder()
    if folder is None:
        return None
    plugin = folder / f"libq{platform}.so"
    if not plugin.exists():
        return "there is none of that name. Unset or correct QT_QPA_PLATFORM."
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        return str(error)
    return None


def _plugin_folder() -> Path | None:
    """None if PySide6 came from a package manager, which then has installed what it needs."""
    spec = find_spec("PySide6")
    if spec is None:
        raise DesguiError("PySide6 is not installed. To install it, run:\n\n    pip install PySide6-Essentials")
    folders = (Path(root, "Qt", "plugins", "platforms") for root in spec.submodule_search_locations or ())
    return next((folder for folder in folders if folder.is_dir()), None)


def _library(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name)
    except OSError:
        return None


def _has_font() -> bool:
    """Asks Fontconfig, as Qt will. Without a font Qt starts, but draws no text."""
    if os.environ.get("QT_QPA_FONTDIR") or _plugin_folder() is None:
        return True
    if not (fontconfig := _library("libfontconfig.so.1")):
        return False
    # The answer points to a structure that begins with the number of fonts.
    fontconfig.FcConfigGetFonts.restype = ctypes.POINTER(ctypes.c_int)
    system_fonts = fontconfig.FcConfigGetFonts(None, 0)
    return bool(system_fonts and system_fonts[0])


def _display_obstacle(platform: str) -> str | None:
    if platform == "xcb" and not _x_server_answers():
        return (
            f"The display “{os.environ.get('DISPLAY', '')}” that DISPLAY names cannot be reached: "
            f"no X server runs there, or it does not let this user in. {_NO_DISPLAY_NEEDED}"
        )
    if platform == "wayland" and "WAYLAND_SOCKET" not in os.environ:
        path = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
        if not _socket_answers(path):
            return f"The Wayland display “{path}” cannot be reached. {_NO_DISPLAY_NEEDED}"
    return None


def _x_server_answers() -> bool:
    if not (xcb := _library("libxcb.so.1")):
        return False
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open on purpose: a server resets when its only client leaves, and would turn Qt away meanwhile.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)


def _socket_answers(path: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        try:
            probe.connect(str(path))
        except OSError:
            return False
    return True
