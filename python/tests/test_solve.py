"""Arrays in and out, against closed forms."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import PULSE, ROOT

import frozenwave


def solve(problem, **keywords):
    return frozenwave.solve(problem, **{"method": "spectral", "threads": 1, "progress": False, **keywords})


def test_complex_samples_split_as_dalembert_says():
    def packet(x):
        return np.exp(-50 * x**2 + 20j * x)

    initial = {**PULSE["initial"], "u": packet(np.linspace(-0.6, 0.6, 121))}
    seen = []
    result = solve(
        {**PULSE, "initial": initial, "times": np.array([0.1, 0.3]), "medium": {"speed": np.float32(2)}, "shots": None},
        tolerance=np.float64(1e-5),
        progress=lambda *step: seen.append(step),
    )
    t, x = result.field_axes.values()
    assert np.abs(result.field - (packet(x - 2 * t[:, None]) + packet(x + 2 * t[:, None])) / 2).max() < 1e-5
    assert result.estimated_error <= 1e-5
    assert (seen[0], seen[-1]) == (("prepare", 0), ("propagate", 1))
    assert repr(result) == "<frozenwave.Result by spectral, field (t: 2, x: 41)>"
    assert list(Path().iterdir()) == []
    with pytest.raises(frozenwave.FrozenwaveError, match="no `receivers`"):
        result.traces


def test_a_model_keeps_its_axes_in_any_layout_and_its_run_can_be_repeated_elsewhere(monkeypatch):
    x, z = np.meshgrid(np.linspace(-2, 2, 41), np.linspace(-2, 3, 26), indexing="ij")
    model = {"values": np.asfortranarray(1 + 0.1 * x + 0.05 * z), "spacing": (0.1, 0.2), "origin": np.array([-2, -2])}
    problem = {
        "initial": {"type": "field", "u": "exp(-20*(x^2+z^2))", "support": {"min": [-1, -1], "max": [1, 1]}},
        "times": [0.3],
        "grid": {"min": [-1, -1], "max": [1, 1], "points": np.array([9, 7])},
    }
    Path("a").mkdir()
    monkeypatch.chdir("a")
    sampled = solve({**problem, "medium": {"speed": model}}, out="-kept", export=["csv"])
    assert np.abs(sampled.field - solve({**problem, "medium": {"speed": "1 + 0.1*x + 0.05*z"}}).field).max() < 1e-4
    monkeypatch.chdir("..")
    shutil.move("a", "b")
    assert Path("b/-kept/field.csv").exists()
    assert np.array_equal(solve(Path("b/-kept")).field, frozenwave.load("b/-kept", mmap=True).field)


def test_a_survey_with_a_sampled_wavelet_and_many_receivers():
    def gaussian(t):
        return np.exp(-(((t - 0.2) / 0.04) ** 2))

    t = np.arange(0, 0.4, 0.005)
    wavelet = {"type": "sampled", "values": -2 * (t - 0.2) / 0.04**2 * gaussian(t), "step": 0.005}
    offsets = np.linspace(0.1, 0.4, 1500)[:, None]
    result = solve(
        {
            "medium": {"speed": 2},
            "shots": {"points": np.array([[0.0], [5.0]]), "wavelet": wavelet},
            "receivers": {"points": offsets, "relative": True, "step": 0.02, "until": 0.5},
        },
        method="fd",
        options={"fd": {"order": 8}},
    )
    assert result.record["parameters"]["order"] == 8
    assert list(result.trace_axes) == ["shot", "receiver", "t"]
    assert np.array_equal(result.receivers, offsets + result.shots[:, None])
    # In 1-D the field is the integral of the wavelet, over twice the speed.
    assert np.abs(result.traces - gaussian(result.trace_axes["t"] - offsets / 2) / 4).max() < 1e-3 / 4


def test_a_system_has_a_last_axis_of_components():
    x, z = np.meshgrid(*2 * [np.linspace(-1, 1, 41)], indexing="ij")
    bump, box = np.exp(-20 * (x**2 + z**2)), {"min": [-1, -1], "max": [1, 1]}
    result = solve(
        {
            "equation": "elastic",
            "medium": {"vp": 2, "vs": 1, "density": 1},
            "initial": {"type": "field", "u": [x * bump, z * bump], "support": box},
            "times": [0, 0.1],
            "grid": {**box, "points": [41, 41]},
        },
        method="fd",
    )
    assert result.field_axes["component"].tolist() == result.record["components"]
    assert np.abs(result.field[0] - np.stack([x * bump, z * bump], axis=-1)).max() < 1e-4


def test_a_warning_points_at_the_caller():
    cut = {**PULSE["initial"], "support": {"min": [-0.3], "max": [0.3]}}
    with pytest.warns(frozenwave.FrozenwaveWarning) as caught:
        result = solve({**PULSE, "initial": cut}, tolerance=1e-3)
    assert [{"code": each.message.code, "message": str(each.message)} for each in caught] == result.record["warnings"]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "speed, key, words",
    [
        (lambda x: 1, "medium.speed", "is a Python function"),
        (float("nan"), "medium.speed", "Give a finite number"),
        ({"values": np.array(["1"]), "spacing": 1}, "medium.speed.values", "not of numbers"),
        ({"values": [[1, 2], [1]], "spacing": 1}, "medium.speed.values", "different lengths"),
        ({"values": np.ma.masked_equal([1, 0, 1], 0), "spacing": 1}, "medium.speed", r"the array has holes.*\[1\]"),
        (np.ones(5), "medium.speed.spacing", "is missing"),
    ],
)
def test_bad_input_is_named(speed, key, words):
    with pytest.raises(frozenwave.InputError, match=words) as caught:
        solve({**PULSE, "medium": {"speed": speed}})
    assert caught.value.key == key


def test_errors_keep_their_kind():
    with pytest.raises(frozenwave.LimitError):
        solve({**PULSE, "grid": {"min": [0], "max": [1], "points": [2**40]}})


@pytest.mark.parametrize("record", sorted((ROOT / "test/fixtures").glob("**/run.json")), ids=lambda at: at.parent.name)
def test_stored_results_open(record):
    result = frozenwave.load(record)
    assert result.field_axes or result.trace_axes
    for name, axes in [("field", result.field_axes), ("traces", result.trace_axes)]:
        if axes:
            assert getattr(result, name).shape == tuple(map(len, axes.values()))


def test_a_newer_result_is_refused():
    Path("run.json").write_text(json.dumps({"formatVersion": 3}))
    with pytest.raises(frozenwave.InputError, match="later release"):
        frozenwave.load(".")
