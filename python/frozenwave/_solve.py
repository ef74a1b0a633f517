"""One run of the solver."""

from __future__ import annotations

import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from ._encode import ArrayFiles, encode
from ._errors import FrozenwaveWarning, bad_input, error_named
from ._locate import find_command
from ._process import run
from ._progress import ProgressDisplay
from ._result import Result, load

# In bytes. A result that is kept on the disk, and is larger than this, is mapped and not read.
LARGEST_READ = 2**30


def _listed(given: Any) -> list[str]:
    return [os.fspath(item) for item in ([given] if isinstance(given, (str, os.PathLike)) else given)]


def _option_flags(options: Mapping[str, Any], files: ArrayFiles) -> Iterator[str]:
    for part, own in encode(options, "options", files).items():
        if not isinstance(own, dict):
            raise bad_input(f"options.{part}", 'must be a dict under the name of its method: {"fd": {"order": 8}}.')
        yield from (f"--set={part}.{name}={json.dumps(value)}" for name, value in own.items())


def _follow(events: Iterator[dict[str, Any]], progress: bool | Callable[[str, float], None], files: ArrayFiles) -> None:
    """Shows the events of a run, and raises its warnings and its error."""
    display = ProgressDisplay()
    report = display if progress is True else progress
    try:
        for event in events:
            if event["event"] == "progress":
                if callable(report):
                    report(event["stage"], float(event["fraction"]))
                continue
            display.clear()
            message = files.reword(event.get("message", ""))
            if event["event"] == "error":
                raise error_named(event["name"], message, event.get("key"))
            if event["event"] == "warning":
                warnings.warn(FrozenwaveWarning(message, event.get("code")), stacklevel=3)
            elif event["event"] == "output" or progress is True:
                print(message, file=sys.stderr)
    finally:
        display.clear()


def solve(
    problem: Mapping[str, Any] | str | os.PathLike[str],
    *,
    method: str | None = None,
    tolerance: float | None = None,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    integrator: str | None = None,
    reconstructor: str | None = None,
    threads: int | None = None,
    force: bool = False,
    plugins: Sequence[str | os.PathLike[str]] = (),
    out: str | os.PathLike[str] | None = None,
    export: Sequence[str] = (),
    progress: bool | Callable[[str, float], None] = True,
) -> Result:
    """Solves a problem, and returns its arrays. Paths start from the working folder.

    Args:
        problem: A dict with the keys of a problem file, in which models, data and lists may be NumPy arrays.
            Or the path of a problem file, or of a result folder whose run to repeat.
        method: "fga" (the default), "gbm", "fd", "spectral", "auto", or one from a plugin.
        tolerance: The budget for numerical error, in relative L2 norm; 1e-3 by default.
        options: Options under the name of what takes them: {"fd": {"order": 8}}.
        integrator: The scheme that advances rays.
        reconstructor: How the field is summed.
        threads: At most this many; all cores by default.
        force: Return the field even if the method estimates that it is badly wrong.
        plugins: JavaScript files or packages to load.
        out: A folder in which to keep the result, with the problem's arrays. By default nothing is kept.
        export: Also write "csv", "segy" or "vtk" to `out`.
        progress: Whether to show progress on standard error; or a function of the stage and the fraction done.

    Raises:
        InputError: The problem or a setting is wrong, is past a limit, or does not suit the method.
        ComputationError: The computation failed.
        SolverNotFoundError: The frozenwave command cannot be started.
    """
    if not isinstance(problem, (Mapping, str, os.PathLike)):
        raise bad_input("problem", f"is a {type(problem).__name__}. Give a dict, or the path of a problem file.")
    if export and out is None:
        raise bad_input("export", "needs `out`, the folder to write to.")
    here = Path.cwd()
    with tempfile.TemporaryDirectory(prefix="frozenwave-") as scratch:
        folder = Path(scratch if out is None else out).resolve()
        files = ArrayFiles(folder / "inputs", relative_to=None if out is None else here)
        settings = dict(
            method=method, tolerance=tolerance, integrator=integrator, reconstructor=reconstructor, threads=threads
        )
        words = [
            *find_command(),
            *("run", "--events", "--no-plot", f"--out={folder}"),
            *(f"--{name}={value}" for name, value in encode(settings, "", files).items()),
            *(["--force"] if force else []),
            *(f"--plugin={plugin}" for plugin in _listed(plugins)),
            *(f"--export={name}" for name in _listed(export)),
            *_option_flags(options or {}, files),
        ]
        if isinstance(problem, Mapping):
            try:
                source, text = "-", json.dumps(encode(problem, "", files), ensure_ascii=False)
            except OSError as error:
                raise bad_input("out", f"cannot save the problem's arrays ({error}). Name another folder.") from None
        else:
            source, text = os.path.abspath(problem), ""
        with closing(run([*words, source], text, here)) as events:
            _follow(events, progress, files)
        large = sum(file.stat().st_size for file in folder.glob("*.npy")) > LARGEST_READ
        return load(folder, mmap=out is not None and large)
