"""Opens result folders with NumPy, segyio and VTK, and holds every export against the .npy arrays."""
import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import segyio
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def parts(array):
    return [array.real, array.imag] if np.iscomplexobj(array) else [array]


def coordinates(run):
    """Of the grid's points, with the shape [dimension, ...points]."""
    axes = [np.linspace(axis["min"], axis["max"], axis["count"]) for axis in run["axes"]["field"][1:]]
    return np.array(np.meshgrid(*axes, indexing="ij"))


def check_segy(folder, run, traces):
    step, points = run["receivers"]["step"], np.array(run["receivers"]["points"])
    for name, part in zip(["traces.sgy", "traces-imag.sgy"], parts(traces)):
        with segyio.open(folder / name) as file:
            assert_array_equal(file.trace.raw[:], part.astype("f4"))
            text = file.text[0].decode()
            assert float(re.search(r"SAMPLE INTERVAL: (\S+)", text)[1]) == step
            unit = float(re.search(r"IN UNITS OF (\S+)", text)[1])
            assert_allclose(segyio.tools.dt(file, 0) * unit, step, rtol=2e-3)
            scalar = file.header[0][segyio.su.scalco]
            size = scalar if scalar > 0 else -1 / scalar
            assert_allclose(file.attributes(segyio.su.gx)[:] * size, points[:, 0], atol=size)
            assert_allclose(file.header[0][segyio.su.sx] * size, run["problem"]["sources"][0]["at"][0], atol=size)
            if points.shape[1] > 1:
                assert_allclose(file.attributes(segyio.su.gelev)[:] * -size, points[:, -1], atol=size)


def check_vtk(folder, run, field):
    names = ["field.vti"]
    if len(field) > 1:
        entries = list(ElementTree.parse(folder / "field.pvd").iter("DataSet"))
        assert [float(entry.get("timestep")) for entry in entries] == run["times"]
        names = [entry.get("file") for entry in entries]
    places = np.array([axis.ravel("F") for axis in coordinates(run)]).T
    for name, time, snapshot in zip(names, run["times"], field):
        reader = vtkXMLImageDataReader()
        reader.SetFileName(str(folder / name))
        reader.Update()
        image = reader.GetOutput()
        assert image.GetFieldData().GetArray("TimeValue").GetValue(0) == time
        found = np.array([image.GetPoint(index) for index in range(image.GetNumberOfPoints())])
        assert_allclose(found[:, : snapshot.ndim], places, atol=1e-12 * abs(places).max())
        for index, part in enumerate(parts(snapshot)):
            assert_array_equal(vtk_to_numpy(image.GetPointData().GetArray(index)), part.ravel("F"))


def check_csv(folder, run, field, traces):
    table = np.loadtxt(folder / "traces.csv", delimiter=",", skiprows=1, ndmin=2)
    assert_allclose(table[:, 0], run["receivers"]["step"] * np.arange(traces.shape[1]), rtol=1e-14)
    assert_array_equal(table[:, 1:], np.ascontiguousarray(traces.T).view("f8"))
    table = np.loadtxt(folder / "field.csv", delimiter=",", skiprows=1)
    places = np.tile(coordinates(run).reshape(field.ndim - 1, -1), len(field)).T
    assert_array_equal(table[:, 0], np.repeat(run["times"], field[0].size))
    assert_allclose(table[:, 1 : field.ndim], places, atol=1e-12 * abs(places).max())
    assert_array_equal(table[:, field.ndim :], field.reshape(-1, 1).view("f8"))


for folder in map(Path, sys.argv[1:]):
    run = json.loads((folder / "run.json").read_text())
    field, traces = np.load(folder / "field.npy"), np.load(folder / "traces.npy")
    assert field.shape == tuple(axis["count"] for axis in run["axes"]["field"])
    assert_allclose(field[-1].ravel().view("f8"), np.sin(run["times"][-1] + np.arange(field[-1].nbytes // 8)), atol=1e-14)
    check_segy(folder, run, traces)
    check_vtk(folder, run, field)
    check_csv(folder, run, field, traces)
    print("ok", folder.name)
