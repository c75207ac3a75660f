"""Exceptions, warnings, and the checks of arguments that raise them."""
import inspect
import warnings
from collections.abc import Mapping
from typing import TypeVar

T = TypeVar("T")


class GyrusError(Exception):
    """The base of this package's exceptions."""


class InputError(GyrusError, ValueError):
    """An input or an argument cannot be used. The message gives the cause."""


class CommandError(GyrusError, RuntimeError):
    """The gyrus command failed for a reason other than its input."""


class CommandNotFoundError(CommandError):
    """The gyrus command is not installed, or cannot be started."""


class GyrusWarning(UserWarning):
    """A doubt about a result."""


class IgnoredArgumentWarning(GyrusWarning):
    """An argument would have changed the old tool's result, but does not change this one."""


def warn(message: str, category: type[Warning] = GyrusWarning) -> None:
    """Warns at the line of the caller's script, however deep in this package the doubt arose."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def ignored(reason: str, **arguments: tuple[object, object]) -> None:
    """Warns of each argument, given as (value, default), that is not at its default."""
    for name, (value, default) in arguments.items():
        if value != default:
            warn(f"{name}={value!r} has no effect: {reason}.", IgnoredArgumentWarning)


def choose(name: str, value: str, choices: Mapping[str, T]) -> T:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
    return choices[value]
