"""A result folder as arrays with their axes."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import FrozenwaveError, bad_input

NEWEST_FORMAT_VERSION = 2

Axes = dict[str, NDArray[Any]]


def _coordinates(axis: dict[str, Any]) -> NDArray[Any]:
    if "values" in axis:
        return np.array(axis["values"], dtype=float)
    if "min" in axis:
        return np.asarray(np.linspace(axis["min"], axis["max"], axis["count"]))
    return np.arange(axis["count"])


def _axes(record: dict[str, Any], array: str) -> Axes:
    axes = {axis["name"]: _coordinates(axis) for axis in record["axes"].get(array, [])}
    if "shot" in axes:
        axes["shot"] = np.array([shot["index"] for shot in record["shots"]])
    if "component" in axes:
        axes["component"] = np.array(record["components"])
    return axes


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The arrays of a run. Those of a survey have a first axis of shots, and those of a system a last of components."""

    record: dict[str, Any]
    """The content of run.json: the problem, the settings, the chosen parameters, timings and warnings."""
    _arrays: dict[str, NDArray[Any]]

    def _array(self, name: str, needs: str) -> NDArray[Any]:
        if name not in self._arrays:
            raise FrozenwaveError(f"This result has no {name}, because its problem has no {needs}.")
        return self._arrays[name]

    @property
    def field(self) -> NDArray[Any]:
        """The snapshots, of shape (times, *grid.points)."""
        return self._array("field", "`times` and `grid`")

    @property
    def traces(self) -> NDArray[Any]:
        """What the receivers recorded, of shape (receivers, samples)."""
        return self._array("traces", "`receivers`")

    @property
    def field_axes(self) -> Axes:
        """The coordinates along each axis of `field`, by name and in order. It is empty if there is no field."""
        return _axes(self.record, "field")

    @property
    def trace_axes(self) -> Axes:
        """The same for `traces`."""
        return _axes(self.record, "traces")

    @property
    def shots(self) -> NDArray[np.float64]:
        """The position of each shot of a survey, of shape (shots, dimension). Other problems have no rows."""
        positions = [shot["at"] for shot in self.record.get("shots", [])]
        return np.array(positions, dtype=float).reshape(-1, len(self.record["axisNames"]))

    @property
    def receivers(self) -> NDArray[np.float64]:
        """Where the receivers lie, of shape (receivers, dimension); for a survey (shots, receivers, dimension)."""
        self._array("traces", "`receivers`")
        common = self.record["receivers"]
        points = np.array(common["points"], dtype=float)
        if "shots" not in self.record:
            return points
        return np.array(
            [
                shot.get("receivers", points + shot["at"] if common.get("relative") else points)
                for shot in self.record["shots"]
            ],
            dtype=float,
        )

    @property
    def estimated_error(self) -> float | None:
        """The method's estimate of its whole error, in relative L2 norm, if it gives one."""
        total = self.record["parameters"].get("estimatedErrors", {}).get("total")
        return None if total is None else float(total)

    def __repr__(self) -> str:
        sizes = {
            name: ", ".join(f"{axis['name']}: {axis['count']}" for axis in self.record["axes"][name])
            for name in self._arrays
        }
        arrays = "".join(f", {name} ({text})" for name, text in sizes.items())
        return f"<frozenwave.Result by {self.record['settings']['method']}{arrays}>"


def load(folder: str | os.PathLike[str], *, mmap: bool = False) -> Result:
    """Opens a result folder. With `mmap`, the arrays are read-only, and are read from the disk as they are used."""
    path = Path(folder)
    if path.name == "run.json":
        path = path.parent
    try:
        record = json.loads((path / "run.json").read_bytes())
        if record["formatVersion"] > NEWEST_FORMAT_VERSION:
            raise ValueError(f"its format version, {record['formatVersion']}, needs a later release")
        arrays = {}
        for name in ("field", "traces"):
            if name in record["axes"]:
                arrays[name] = np.load(path / f"{name}.npy", mmap_mode="r" if mmap else None)
                if arrays[name].shape != tuple(axis["count"] for axis in record["axes"][name]):
                    raise ValueError(f"{name}.npy does not have the shape that run.json gives")
    except (OSError, EOFError, ValueError, KeyError, TypeError) as error:
        raise bad_input(str(path), f"cannot be opened as a result ({error}). Name a folder that a run wrote.") from None
    return Result(record, arrays)
