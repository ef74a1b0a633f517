"""The solver's errors and warnings, as Python's."""

from __future__ import annotations


class FrozenwaveError(Exception):
    """The base of every error that frozenwave raises on purpose."""


class InputError(FrozenwaveError, ValueError):
    """The input is wrong. `key` is the place, such as `medium.speed`."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class UnsupportedError(InputError):
    """The method cannot take this problem."""


class LimitError(InputError):
    """The input, or the work that it asks for, is past a stated limit."""


class ComputationError(FrozenwaveError, RuntimeError):
    """The input was accepted, but the computation failed or was stopped from outside."""


class SolverNotFoundError(FrozenwaveError):
    """The frozenwave command, or Node, cannot be found or started."""


class FrozenwaveWarning(UserWarning):
    """A reason to doubt the result. `code` names its kind, as in the record."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.code = code


def bad_input(key: str, detail: str) -> InputError:
    return InputError(f"{key}: {detail}", key)


def error_named(name: str, message: str, key: str | None) -> FrozenwaveError:
    """The exception for the solver's error of this name."""
    for kind in (InputError, UnsupportedError, LimitError):
        if kind.__name__ == name:
            return kind(message, key)
    return ComputationError(message)
