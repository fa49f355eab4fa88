"""Fault diagnosis of discrete event systems with dynamic observers.

The public names are listed in `desgui.api`. They load on first use, so that the command line starts quickly and can
catch Ctrl+C from its first moment.
"""

TYPE_CHECKING = False  # Importing `typing` would take longer than all the rest of this module.
if TYPE_CHECKING:
    from desgui.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        import desgui.api as api

        if name == "layout":
            import desgui.layout  # noqa: F401 - public, but no part of `api`, which would then load slowly
        for each in ("__all__", *api.__all__):
            globals().setdefault(each, getattr(api, each))
        if name not in globals():
            raise AttributeError(f"module 'desgui' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
