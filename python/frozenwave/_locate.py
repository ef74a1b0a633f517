"""Finds the frozenwave command."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from urllib.parse import urlparse

from ._errors import SolverNotFoundError

LAUNCHER = Path("dist", "frozenwave.cjs")


def _installed_from() -> Iterator[Path]:
    """The folder that pip installed this package from, which it records (PEP 610)."""
    try:
        origin = metadata.distribution("frozenwave").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        return
    url = urlparse(json.loads(origin)["url"] if origin else "")
    if url.scheme == "file":
        from urllib.request import url2pathname  # slow to import

        yield Path(url2pathname(url.path))


def _packages() -> Iterator[Path]:
    """Where the npm package may be. The one that this code came from is first, since their versions agree."""
    yield Path(__file__).resolve().parents[2]
    yield from (source.parent for source in _installed_from())
    yield from (folder / "node_modules" / "frozenwave" for folder in (Path.cwd(), *Path.cwd().parents))


def _with_node(script: Path) -> list[str]:
    node = shutil.which("node")
    if node is None:
        raise SolverNotFoundError("frozenwave needs Node 20.19 or later, and `node` is not on the PATH. Install it.")
    return [node, str(script)]


def find_command() -> list[str]:
    """The words that start the solver."""
    named = os.environ.get("FROZENWAVE_COMMAND")
    if named:
        path = Path(shutil.which(named) or named).absolute()
        if not path.is_file():
            raise SolverNotFoundError(f'FROZENWAVE_COMMAND is "{named}", which is no file. Correct it, or unset it.')
        return _with_node(path) if path.suffix in (".js", ".cjs") else [str(path)]
    for package in _packages():
        if (package / LAUNCHER).is_file():
            return _with_node(package / LAUNCHER)
    on_path = shutil.which("frozenwave")
    if on_path is None:
        raise SolverNotFoundError(
            "The frozenwave command was not found. Run `npm start` once in its checkout, or install it with npm, "
            f"or set FROZENWAVE_COMMAND to its {LAUNCHER}."
        )
    return [os.path.abspath(on_path)]
