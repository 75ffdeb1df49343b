"""Whom to boost so that a campaign spreads furthest through a network."""

__version__ = "0.2.0"

TYPE_CHECKING = False  # as `typing` has it, which is slow to import
if TYPE_CHECKING:
    from kboost._exports import *  # noqa: F403
else:
    # Loading numba takes half a second, in which the command must already answer to Ctrl-C.

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name == "__all__" or not name.startswith("_"):
            exports = import_module("kboost._exports")
            globals().update(
                {each: getattr(exports, each) for each in [*exports.__all__, "__all__"]}
            )
        if name not in globals():
            raise AttributeError(f"module 'kboost' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
