import os
import platform
import shutil
import socket
import subprocess
import sys

import pytest

from desgui.gui.linux import system_libraries
from desgui.gui.linux.system_libraries import ensure_qt_can_start, wanted_platforms
from desgui.gui.linux.system_packages import DRAWING, FONT, WINDOWING
from desgui.model import DesguiError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Qt's wheels are complete on other systems")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def system(monkeypatch):
    """Pretend to be a user of some distribution that lacks some libraries."""

    def pretend(*lacking, release=None):
        real = system_libraries._library
        monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release or {"ID": "debian"})
        monkeypatch.setattr(os, "geteuid", lambda: 1000)
        monkeypatch.setattr(system_libraries, "_load_error", lambda _: "cannot open" if lacking else None)
        monkeypatch.setattr(system_libraries, "_library", lambda name: name not in lacking and (real(name) or True))

    return pretend


def refusal(**options):
    with pytest.raises(DesguiError) as caught:
        ensure_qt_can_start(**options)
    return str(caught.value)


def in_new_process(code, **environment):
    command = [sys.executable, "-c", f"from desgui.gui.linux.system_libraries import *\n{code}"]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_offscreen_needs_no_display_and_imports_no_qt():
    done = in_new_process("ensure_qt_can_start(headless=True); print([m for m in sys.modules if 'PySide6' in m])")
    assert (done.stdout, done.stderr) == ("[]\n", "")


def test_no_display_is_named():
    assert "neither DISPLAY nor WAYLAND_DISPLAY" in refusal()


def test_unknown_platform_is_named(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xbc")
    assert "“xbc”" in refusal()


def test_a_later_platform_will_do(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xbc;offscreen:size=1")
    assert wanted_platforms() == ["xbc", "offscreen"]
    ensure_qt_can_start()


def test_unreachable_x_display_is_named(monkeypatch):
    monkeypatch.setattr(system_libraries, "_load_error", lambda _: None)
    monkeypatch.setenv("DISPLAY", "nonsense")
    assert "“nonsense” that DISPLAY names cannot be reached" in refusal()


def test_wayland_display_must_answer(monkeypatch, tmp_path, system):
    system()
    monkeypatch.chdir(tmp_path)  # The path of a socket must be short.
    monkeypatch.setenv("XDG_RUNTIME_DIR", ".")
    monkeypatch.setenv("WAYLAND_DISPLAY", "compositor")
    assert "“compositor” cannot be reached" in refusal()
    with socket.socket(socket.AF_UNIX) as server:
        server.bind("compositor")
        server.listen()
        ensure_qt_can_start()


@pytest.mark.parametrize(
    ("release", "command"),
    [
        (
            {"ID": "linuxmint", "ID_LIKE": "ubuntu debian"},
            "sudo apt-get update && sudo apt-get install -y --no-install-recommends libegl1 libxcb-cursor0",
        ),
        ({"ID": "fedora"}, "sudo dnf install -y 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'"),
        (
            {"ID": "opensuse-leap", "ID_LIKE": "suse opensuse"},
            "sudo zypper install -y 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'",
        ),
        ({"ID": "manjaro", "ID_LIKE": "arch"}, "sudo pacman -S --needed --noconfirm libglvnd xcb-util-cursor"),
        ({"ID": "nixos"}, "with your system's package manager."),
    ],
)
def test_missing_libraries_come_with_the_command(monkeypatch, system, release, command):
    system("libEGL.so.1", "libxcb-cursor.so.0", release=release)
    monkeypatch.setenv("DISPLAY", "nonsense")
    message = refusal()
    assert "libEGL.so.1, libxcb-cursor.so.0." in message
    assert message.endswith(command)


def test_headless_asks_for_no_window_libraries(system):
    system("libEGL.so.1", "libxcb-cursor.so.0")
    assert refusal(headless=True).endswith("--no-install-recommends libegl1")


def test_a_library_that_we_do_not_know_is_still_named(monkeypatch, system):
    system()
    monkeypatch.setattr(system_libraries, "_load_error", lambda _: "libnew.so.1: cannot open shared object file")
    assert "libnew.so.1" in refusal(headless=True)


def test_a_system_without_fonts_is_told_so(tmp_path):
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    done = in_new_process("ensure_qt_can_start(headless=True)", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    assert f"lacks: {FONT}." in done.stderr


@pytest.mark.skipif(not shutil.which("readelf"), reason="needs binutils")
@pytest.mark.parametrize("plugin", ["offscreen", "xcb", "wayland"])
def test_the_tables_cover_what_qt_links_to(plugin):
    """A new Qt that needs another library fails here, and not on a user's fresh machine."""
    plugins = system_libraries._plugin_folder()
    own = plugins.parent.parent / "lib"
    todo, needed = [*plugins.glob(f"libq{plugin}*.so"), own / "libQt6Widgets.so.6", own / "libQt6Svg.so.6"], set()
    while todo:
        listing = subprocess.check_output(["readelf", "-d", todo.pop()], text=True)
        names = {line.partition("[")[2].rstrip("]") for line in listing.splitlines() if "(NEEDED)" in line} - needed
        needed |= names
        todo += [own / name for name in names if (own / name).exists()]
    on_every_system = ("libc.", "libm.", "libdl.", "librt.", "libpthread.", "libgcc_s.", "ld-linux")
    foreign = [name for name in needed if not (own / name).exists() and not name.startswith(on_every_system)]
    assert "libGL.so.1" in foreign
    assert set(foreign) <= {*DRAWING, *WINDOWING.get(plugin, ())}
