# A stand-alone folder that needs no Python: pyinstaller packaging/desgui.spec, then packaging/check_bundle.py.
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import distribution, packages_distributions
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

from desgui.gui.linux.system_libraries import missing_for

HERE = Path(SPECPATH)
ROOT = HERE.parent

# Optional imports of the libraries, which would be taken along if they happen to be installed.
UNUSED_MODULES = "PySide6.QtNetwork attr attrs hypothesis mypy pytest setuptools ssl tkinter".split()

# Qt's plug-ins for what desgui never does. Most would bring in a Qt library of their own, or all of GTK.
UNUSED_PLUGINS = (
    "egldeviceintegrations generic networkinformation tls qeglfs qgtk3 qlinuxfb qminimalegl qpdf qtvirtualkeyboard "
    "qvkkhrdisplay qvnc"
).split()
UNUSED_QT = "EglFS EglFs Network Pdf Qml Quick VirtualKeyboard".split()

# Other Linux libraries must match the user's graphics drivers and font settings, so they come from the user's system.
# Kept are those that Python's own modules need, and the X utilities that many desktops lack.
KEPT_SYSTEM_LIBRARIES = [
    f"lib{name}.so*"
    for name in "bz2 expat ffi lzma xcb-cursor xcb-icccm xcb-image xcb-keysyms xcb-render-util xcb-util".split()
]


def is_used(entry):
    path = Path(entry[0])
    name = path.stem.removeprefix("lib")
    if "plugins" in path.parts and (path.parent.name in UNUSED_PLUGINS or name.startswith(tuple(UNUSED_PLUGINS))):
        return False
    return "translations" not in path.parts and not name.startswith(tuple(f"Qt6{part}" for part in UNUSED_QT))


def licence_files(modules, binaries):
    """(name within the licenses folder, source) for everything that the bundle holds."""
    for path in (HERE / "licenses").iterdir():
        yield path.name, path
    for path in (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")):
        if path.exists():
            yield "Python/LICENSE.txt", path
    owners = packages_distributions()
    for name in {"pyinstaller", *(owner for module, _, _ in modules for owner in owners.get(module, ()))}:
        for file in distribution(name).files:
            inside = "/".join(file.parts[1:])
            if file.parts[0].endswith(".dist-info") and inside.lower().startswith(("licen", "copying", "sboms")):
                yield f"{name}/{inside.removeprefix('licenses/')}", file.locate()
    if shutil.which("dpkg-query"):
        for _, source, _ in binaries:
            if source.startswith(("/lib", "/usr/lib")):
                owner = subprocess.run(["dpkg-query", "-S", f"*/{Path(source).name}"], capture_output=True, text=True)
                package = owner.stdout.partition(":")[0]
                if (path := Path("/usr/share/doc", package, "copyright")).exists():
                    yield f"{package}/copyright", path


if sys.platform == "linux" and (missing := missing_for("xcb")):
    raise SystemExit(f"The bundle needs {', '.join(missing)}. Run: python3 packaging/bootstrap.py install bundle")

analysis = Analysis(
    [str(ROOT / "desgui" / "__main__.py")],
    pathex=[str(ROOT)],
    # OxiDD reads its own version from its metadata.
    datas=[(str(ROOT / "resources"), "desgui/resources"), *copy_metadata("oxidd")],
    # Commands, formats and jobs are imported by name, and unpickled by name in worker processes.
    hiddenimports=collect_submodules("desgui"),
    excludes=UNUSED_MODULES,
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(list_of_exceptions=KEPT_SYSTEM_LIBRARIES)
binaries = list(filter(is_used, analysis.binaries))
# This hook imports pygraphviz at every start. Its private libxcb, loaded before the system's, crashes Qt on X11.
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_pygraphviz"]

# One program is both the editor and the command line, so it keeps its console unless it was started without one.
hide_console = "hide-early" if sys.platform == "win32" else None
program = EXE(PYZ(analysis.pure), scripts, exclude_binaries=True, name="desgui", hide_console=hide_console)
folder = Path(COLLECT(program, binaries, list(filter(is_used, analysis.datas)), name="desgui").name)

for name in ("LICENSE", "THIRD_PARTY_NOTICES.md"):
    shutil.copyfile(ROOT / name, folder / name)
for name, source in licence_files(analysis.pure, binaries):
    target = folder / "licenses" / name
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
