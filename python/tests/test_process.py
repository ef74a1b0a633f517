"""The solver as a process: finding it, watching it and stopping it."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PULSE, ROOT, start_python

import frozenwave
from frozenwave import _progress


def method_that(body):
    Path("odd.mjs").write_text(
        "export default { name: 'odd', methods: [{ name: 'odd', description: '', wavefield: 'none', "
        f"create: () => ({{ async *propagate() {{ {body} }} }}) }}], "
        "reconstructors: [{ name: 'none', description: '', wavefield: 'none', create: () => ({ addOnGrid() {} }) }] };"
    )
    return {"method": "odd", "plugins": ["./odd.mjs"]}


def test_an_interrupt_stops_even_a_solver_that_hangs():
    keywords = method_that("console.log(process.pid); for (;;);")
    Path("scratch").mkdir()
    code = (
        "import frozenwave, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        f"frozenwave._process.TIME_TO_STOP = 0.2; frozenwave.solve({PULSE}, progress=False, **{keywords})"
    )
    with start_python(code, TMPDIR=os.path.abspath("scratch")) as python:
        solver = int(python.stderr.readline())
        python.send_signal(signal.SIGINT)
        assert python.stderr.read().endswith("KeyboardInterrupt\n")
    with pytest.raises(ProcessLookupError):
        os.kill(solver, 0)
    assert os.listdir("scratch") == []


def test_a_stopped_run_leaves_the_earlier_result_and_nothing_else():
    frozenwave.solve(PULSE, method="spectral", out="kept")
    before = {file.name: file.read_bytes() for file in Path("kept").iterdir()}

    def interrupt(stage, fraction):
        if stage == "propagate":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        frozenwave.solve({**PULSE, "times": [2000]}, method="fd", out="kept", progress=interrupt)
    assert {file.name: file.read_bytes() for file in Path("kept").iterdir()} == before


@pytest.mark.parametrize(
    "body, words",
    [("throw new Error('no luck')", "no luck"), ("process.kill(process.pid, 'SIGKILL')", "ended by signal 9")],
)
def test_a_failure_is_a_computation_error(body, words):
    with pytest.raises(frozenwave.ComputationError, match=words):
        frozenwave.solve(PULSE, **method_that(body))


def test_the_bar_is_drawn_and_removed(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "QUIET_START", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    display = _progress.ProgressDisplay()
    display("propagate", 0.5)
    display.clear()
    _, bar, blank, _ = capsys.readouterr().err.split("\r")
    assert bar.startswith(f"propagate [{'=' * 15}{'-' * 15}]  50 %") and blank == " " * len(bar)


@pytest.mark.parametrize("variable, words", [("FROZENWAVE_COMMAND", "is no file"), ("PATH", "needs Node")])
def test_a_missing_solver_is_explained(monkeypatch, variable, words):
    monkeypatch.setenv(variable, "nowhere")
    with pytest.raises(frozenwave.SolverNotFoundError, match=words):
        frozenwave.solve(PULSE)


def test_pip_installs_what_npm_ships_and_it_finds_its_solver():
    manifest = json.loads((ROOT / "package.json").read_text())
    assert frozenwave.__version__ == manifest["version"]
    for file in (file for name in manifest["files"] if name.startswith("python/") for file in ROOT.glob(name)):
        copy = Path("package", file.relative_to(ROOT))
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)
    Path("package/dist").symlink_to(ROOT / "dist")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, "--target=site", "./package/python"], check=True)
    assert Path("site/frozenwave/py.typed").exists()
    with start_python(f"import frozenwave; frozenwave.solve({PULSE}, method='spectral')", path="site") as python:
        assert (python.stderr.read(), python.wait()) == ("", 0)
