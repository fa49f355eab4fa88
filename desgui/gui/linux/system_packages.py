"""The Linux libraries that Qt's wheels leave to the system, and the commands that install them."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple


class Packages(NamedTuple):
    """The package that holds a library. Fedora and openSUSE install a library by its own name."""

    debian: str
    arch: str


DRAWING = {
    "libEGL.so.1": Packages("libegl1", "libglvnd"),
    "libGL.so.1": Packages("libgl1", "libglvnd"),
    "libX11.so.6": Packages("libx11-6", "libx11"),
    "libdbus-1.so.3": Packages("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": Packages("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": Packages("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": Packages("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": Packages("libglib2.0-0", "glib2"),
    "libstdc++.so.6": Packages("libstdc++6", "gcc-libs"),
    "libxkbcommon.so.0": Packages("libxkbcommon0", "libxkbcommon"),
    "libz.so.1": Packages("zlib1g", "zlib"),
    "libzstd.so.1": Packages("libzstd1", "zstd"),
}
"""Needed with or without a display."""

WINDOWING = {
    "xcb": {
        "libX11-xcb.so.1": Packages("libx11-xcb1", "libx11"),
        "libxcb.so.1": Packages("libxcb1", "libxcb"),
        "libxcb-cursor.so.0": Packages("libxcb-cursor0", "xcb-util-cursor"),
        "libxcb-icccm.so.4": Packages("libxcb-icccm4", "xcb-util-wm"),
        "libxcb-image.so.0": Packages("libxcb-image0", "xcb-util-image"),
        "libxcb-keysyms.so.1": Packages("libxcb-keysyms1", "xcb-util-keysyms"),
        "libxcb-randr.so.0": Packages("libxcb-randr0", "libxcb"),
        "libxcb-render.so.0": Packages("libxcb-render0", "libxcb"),
        "libxcb-render-util.so.0": Packages("libxcb-render-util0", "xcb-util-renderutil"),
        "libxcb-shape.so.0": Packages("libxcb-shape0", "libxcb"),
        "libxcb-shm.so.0": Packages("libxcb-shm0", "libxcb"),
        "libxcb-sync.so.1": Packages("libxcb-sync1", "libxcb"),
        "libxcb-util.so.1": Packages("libxcb-util1", "xcb-util"),
        "libxcb-xfixes.so.0": Packages("libxcb-xfixes0", "libxcb"),
        "libxcb-xkb.so.1": Packages("libxcb-xkb1", "libxcb"),
        "libxkbcommon-x11.so.0": Packages("libxkbcommon-x11-0", "libxkbcommon-x11"),
    },
    "wayland": {
        "libwayland-client.so.0": Packages("libwayland-client0", "wayland"),
        "libwayland-cursor.so.0": Packages("libwayland-cursor0", "wayland"),
    },
}
"""What each of Qt's platform plug-ins needs besides, to open a window."""

FONT = "a font"
"""Stands among the libraries when the system has no font at all."""

_PACKAGES = DRAWING | WINDOWING["xcb"] | WINDOWING["wayland"] | {FONT: Packages("fonts-dejavu-core", "ttf-dejavu")}
_FAMILIES = {"debian", "ubuntu", "fedora", "rhel", "suse", "arch"}


def install_commands(missing: Sequence[str]) -> list[list[str]]:
    """What root must run to get `missing`. Empty if the distribution or one of the libraries is unknown."""
    if not missing or not set(missing) <= _PACKAGES.keys():
        return []
    match _family():
        case "debian" | "ubuntu":
            names = sorted({_PACKAGES[name].debian for name in missing})
            return [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *names]]
        case "fedora" | "rhel":
            return [["dnf", "install", "-y", *_rpm_names(missing, font="dejavu-sans-fonts")]]
        case "suse":
            return [["zypper", "install", "-y", *_rpm_names(missing, font="dejavu-fonts")]]
        case "arch":
            return [["pacman", "-S", "--needed", "--noconfirm", *sorted({_PACKAGES[name].arch for name in missing})]]
    return []


def _rpm_names(missing: Sequence[str], font: str) -> list[str]:
    return [font if name == FONT else f"{name}()(64bit)" for name in missing]


def _family() -> str | None:
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        names = [release["ID"], *release.get("ID_LIKE", "").split()]
        return next((name for name in names if name in _FAMILIES), None)
    return None
