"""From a problem with NumPy arrays to JSON and .npy files."""

from __future__ import annotations

import hashlib
import math
import numbers
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import bad_input

# A longer list of positions goes to a file, since a problem's text has limits and is slow to parse.
MOST_INLINE_POINTS = 1000
# The solver's limit, which also ends a dict that holds itself.
DEEPEST_NESTING = 64
# Where a bare array stands for `{"values": array}`.
SAMPLES_KEY = re.compile(r"medium\.\w+|initial\.ut?(\[\d+\])?")


class ArrayFiles:
    """Saves arrays in a folder, under names made from their content, so that none replaces another run's."""

    def __init__(self, folder: Path, relative_to: Path | None = None) -> None:
        self._folder = folder
        self._relative_to = relative_to
        self._names: list[str] = []

    def save(self, array: NDArray[Any]) -> str:
        array = np.ascontiguousarray(array)
        digest = hashlib.sha256(f"{array.dtype.str}{array.shape}".encode())
        digest.update(array.reshape(-1).view(np.uint8).data)
        path = self._folder / f"{digest.hexdigest()[:20]}.npy"
        self._folder.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{os.getpid()}-{id(self)}-{path.name}")
        try:
            np.save(partial, array)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
        movable = self._relative_to is not None and self._relative_to.anchor == path.anchor
        self._names.append(os.path.relpath(path, self._relative_to) if movable else str(path))
        return self._names[-1]

    def reword(self, message: str) -> str:
        """A message of the solver's, without the names of files that the user never saw."""
        for name in self._names:
            message = message.replace(f'"{name}"', "the array")
        return message


def _is_array(value: Any) -> bool:
    return hasattr(value, "__array__") and np.ndim(value) > 0


def _samples(value: Any, key: str) -> NDArray[Any]:
    """An array of numbers. Masked values become NaN, which the solver refuses with their place."""
    try:
        array = np.asanyarray(value)
    except ValueError:
        raise bad_input(key, "has rows of different lengths. Give a rectangular array.") from None
    if array.dtype.kind not in "biufc":
        raise bad_input(key, f"is an array of {array.dtype}, and not of numbers. Convert it with astype(float).")
    if np.ma.is_masked(array):  # type: ignore[no-untyped-call]
        return np.where(np.ma.getmaskarray(array), np.nan, array)  # type: ignore[no-untyped-call]
    return np.asarray(array)


def _number(value: numbers.Complex, key: str) -> int | float | str:
    if isinstance(value, numbers.Integral):
        return int(value)
    number = complex(value)
    if not (math.isfinite(number.real) and math.isfinite(number.imag)):
        raise bad_input(key, f"is {value}. Give a finite number.")
    return f"{number.real!r} + ({number.imag!r})*i" if number.imag else number.real


def _mapping(given: Mapping[Any, Any], key: str, files: ArrayFiles, depth: int) -> dict[str, Any]:
    entries = {str(name): value for name, value in given.items() if value is not None}
    place = f"{key}." if key else ""
    values, points = entries.get("values"), entries.get("points")
    if "file" not in entries:
        if _is_array(values) or (isinstance(values, (list, tuple)) and values and np.ndim(values[0]) > 0):
            entries["file"] = files.save(_samples(entries.pop("values"), f"{place}values"))
            if entries.get("type") == "samples":
                del entries["type"]
        elif points is not None and _is_array(points) and len(points) > MOST_INLINE_POINTS:
            entries["file"] = files.save(_samples(entries.pop("points"), f"{place}points"))
    return {name: encode(value, place + name, files, depth + 1) for name, value in entries.items()}


def encode(value: Any, key: str, files: ArrayFiles, depth: int = 0) -> Any:
    """What JSON can hold of `value`, which stands at `key` in the problem."""
    if depth > DEEPEST_NESTING:
        raise bad_input(key.split(".")[0], "is nested too deeply, or holds itself.")
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, numbers.Complex):
        return _number(value, key)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return _mapping(value, key, files, depth)
    if _is_array(value) and SAMPLES_KEY.fullmatch(key):
        return _mapping({"values": value}, key, files, depth)
    if hasattr(value, "__array__"):
        return encode(np.asanyarray(value).tolist(), key, files, depth + 1)
    if isinstance(value, (list, tuple, range)):
        return [encode(item, f"{key}[{index}]", files, depth + 1) for index, item in enumerate(value)]
    if callable(value):
        raise bad_input(key, "is a Python function, which the solver cannot call. Give a formula, or its samples.")
    raise bad_input(key, f"is a {type(value).__name__}. Give a number, a string, a list, a dict or an array.")
