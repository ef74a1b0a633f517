"""Opens the exports of a solid and of a complex field of seven components, and holds them against the .npy arrays."""
import sys
from pathlib import Path

import numpy as np
import segyio
from numpy.testing import assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def point_data(file):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(file))
    reader.Update()
    return reader.GetOutput().GetPointData()


def rows(snapshot):
    """A row of components for each point, with x running fastest."""
    return snapshot.reshape(-1, snapshot.shape[-1], order="F")


def check_segy(file, wanted):
    with segyio.open(file) as opened:
        assert_array_equal(opened.trace.raw[:], wanted.astype("f4"))


solid, light = map(Path, sys.argv[1:])

field, traces = np.load(solid / "field.npy"), np.load(solid / "traces.npy")
vectors = point_data(solid / "field-00001.vti").GetVectors()
assert vectors.GetName() == "u"
assert_array_equal(vtk_to_numpy(vectors), np.pad(rows(field[1]), [(0, 0), (0, 1)]))
for index, name in enumerate("xy"):
    check_segy(solid / f"traces-{name}.sgy", traces[..., index])
    assert_array_equal(np.genfromtxt(solid / "field.csv", delimiter=",", names=True)[f"u_{name}"], field[..., index].ravel())
    assert_array_equal(np.genfromtxt(solid / "traces.csv", delimiter=",", names=True)[f"receiver_2_{name}"], traces[1, :, index])
print("ok", solid.name)

field, traces = np.load(light / "field.npy"), np.load(light / "traces.npy")
data = point_data(light / "field.vti")
for name, columns in {"E": slice(0, 3), "H": slice(3, 6), 'u_<"a" & b>': 6}.items():
    found = vtk_to_numpy(data.GetArray(f"{name}_real")) + 1j * vtk_to_numpy(data.GetArray(f"{name}_imag"))
    assert_array_equal(found, rows(field[0])[:, columns])
check_segy(light / "traces-4_Hx.sgy", traces[..., 3].real)
check_segy(light / "traces-7__a_b_-imag.sgy", traces[..., 6].imag)
print("ok", light.name)
