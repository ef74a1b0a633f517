import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

PULSE = {
    "medium": {"speed": 1},
    "initial": {"type": "field", "u": "exp(-50*x^2)", "support": {"min": [-0.6], "max": [0.6]}},
    "times": [0.25],
    "grid": {"min": [-1], "max": [1], "points": [41]},
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FROZENWAVE_COMMAND", raising=False)


def start_python(code, path=ROOT / "python", **variables):
    environment = {**os.environ, "PYTHONPATH": str(path), "MPLBACKEND": "agg", **variables}
    return subprocess.Popen([sys.executable, "-c", code], env=environment, stderr=subprocess.PIPE, text=True)
