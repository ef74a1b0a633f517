"""Runs the command, and reads its events."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Generator
from pathlib import Path
from typing import Any

from ._errors import ComputationError, SolverNotFoundError

# In seconds: how long the solver may take to remove its unfinished files before it is killed.
TIME_TO_STOP = 3.0


def _event(line: str) -> dict[str, Any]:
    """A line that is no event, as from a plugin or from Node itself, becomes one of the kind `output`."""
    if line.startswith('{"event":'):
        try:
            return dict(json.loads(line))
        except ValueError:
            pass
    return {"event": "output", "message": line.rstrip("\r\n")}


def _stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.communicate(timeout=TIME_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def run(words: list[str], text: str, folder: Path) -> Generator[dict[str, Any], None, None]:
    """Yields the events of a command that reads `text`. Ctrl-C, or closing the generator, stops the command."""
    with tempfile.TemporaryFile() as given:
        given.write(text.encode(errors="replace"))
        given.seek(0)
        try:
            process = subprocess.Popen(
                words,
                cwd=folder,
                stdin=given,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise SolverNotFoundError(f"{words[0]} did not start: {error}") from error
    with process:
        try:
            yield from map(_event, process.stdout or ())
            status = process.wait()
        except BaseException:
            _stop(process)
            raise
    if status < 0:
        raise ComputationError(f"The solver was ended by signal {-status}. It may have run out of memory.")
    if status > 0:
        raise ComputationError(f"The solver ended with exit code {status}. What it printed is on standard error.")
