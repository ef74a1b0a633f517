"""Writes one 4 x 6 model with h5py, SciPy, netCDF4 and hdf5storage, and cases.json, which says how each file must read."""
import json
import os
import sys

import h5py
import hdf5storage
import netCDF4
import numpy as np
import scipy.io
import scipy.sparse

os.chdir(sys.argv[1])
model = 50.0 + 3 * np.arange(24).reshape(4, 6)
x, z = 100 + 12.5 * np.arange(4), -1 + 0.1 * np.arange(6)
placed = {"spacing": [12.5, 0.1], "origin": [100, -1]}
volume = np.arange(1.0, 25).reshape(2, 3, 4)
cases = []


def expect(file, options={}, values=model, **facts):
    """`facts` are `spacing`, `origin`, the codes of `warnings`, the problem's `dimension`, or a pattern for the `error`."""
    flat = np.ascontiguousarray(values).view(float).ravel().tolist()
    cases.append({"options": {"file": file, **options}, "shape": values.shape, "values": flat, **facts})


def netcdf(file, kind, axes, values, type="f4", unlimited=None, **attributes):
    with netCDF4.Dataset(file, "w", format=kind) as data:
        for name, (coordinates, unit) in axes.items():
            data.createDimension(name, None if name == unlimited else len(coordinates))
            if unit is not None:
                data.createVariable(name, "f4", name).units = unit
                data[name][:] = coordinates
        variable = data.createVariable("vp", type, list(axes), zlib=True, fill_value=attributes.pop("fill", None))
        variable.setncatts(attributes)
        variable[:] = values
    return file


for kind in ("NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4_CLASSIC", "NETCDF4"):
    axes = {"depth": (z, "m"), "x": (x, "metres")}
    expect(netcdf(f"{kind}.nc", kind, axes, model.T, units="m/s"), **placed)
    expect(f"{kind}.nc", {"array": "pv"}, error='no array of numbers "pv". Did you mean "vp"')
    expect(f"{kind}.nc", {"coordinateScale": [2, -10]}, model[:, ::-1], spacing=[25, 1], origin=[200, 5])
    expect(f"{kind}.nc", {"spacing": 5, "origin": 0}, spacing=[5, 5], origin=[0, 0])
    expect(f"{kind}.nc", {"spacing": 5}, spacing=[5, 5], origin=[100, -1], warnings=["units"])
    expect(netcdf(f"{kind}-km.nc", kind, axes, model.T, units="km.s-1"), **placed, warnings=["units"])
    falling = {"time": ([7], "s"), "x": (x[::-1], ""), "z": (z, "")}
    expect(netcdf(f"{kind}-falling.nc", kind, falling, model[None, ::-1], unlimited="time"), **placed, dimension=2)
    packing = {"scale_factor": 0.5, "add_offset": 100.0}
    expect(netcdf(f"{kind}-packed.nc", kind, axes, model.T, "i1", "depth", **packing), **placed)
    bare = {"y": (range(3), None), "z": (range(4), None), "x": (range(2), None)}
    expect(netcdf(f"{kind}-bare.nc", kind, bare, volume.transpose(1, 2, 0), "i2", "y"), values=volume)
    lone = {"a": (range(2), None), "b": (range(3), None)}
    expect(netcdf(f"{kind}-lone.nc", kind, lone, volume[..., 0], "i2", "a"), values=volume[..., 0])
    holed = np.ma.masked_equal(model.T, 53)
    expect(netcdf(f"{kind}-fill.nc", kind, axes, holed, fill=1234.1), error=r"fill values.*1 of its 24.*\[1, 0\]")
    expect(netcdf(f"{kind}-unwritten.nc", kind, axes, holed), error="has holes")
    expect(netcdf(f"{kind}-packed-fill.nc", kind, axes, holed, "i2", **packing), error="fill values")
    expect(netcdf(f"{kind}-uneven.nc", kind, {**axes, "depth": (z**2, "m")}, model.T), error='uneven.*"depth"')
    depths = np.array([0, 10, 30, 80])
    netcdf(f"{kind}-profile.nc", kind, {"depth": (depths, "m")}, 1500 + depths)
    expect(f"{kind}-profile.nc", values=np.linspace(1500, 1580, 1025)[None], dimension=2, spacing=[80 / 1024] * 2)
expect(netcdf("cdf5.nc", "NETCDF3_64BIT_DATA", axes, model.T), error="nccopy")
with scipy.io.netcdf_file("scipy.nc", "w") as data:
    for name, coordinates in (("lat", z), ("lon", x)):
        data.createDimension(name, len(coordinates))
        data.createVariable(name, "d", [name])[:] = coordinates
    data.createVariable("z", "d", ["lat", "lon"])[:] = model.T
expect("scipy.nc", **placed, warnings=["units"])


def hdf5(file, arrays, attributes={}, creation={}, **options):
    with h5py.File(file, "w", **creation) as data:
        for name, values in arrays.items():
            data.create_dataset(name, data=values, **options).attrs.update(attributes)
    return file


for type in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".split():
    for name, mark in (("little", "<"), ("big", ">")):
        expect(hdf5(f"{type}-{name}.h5", {"vp": model.astype(mark + type)}))
expect(hdf5("packed.h5", {"a/b/vp": model}, compression="gzip", shuffle=True, fletcher32=True, chunks=(3, 4)))
expect(hdf5("latest.dat", {"vp": model}, creation={"libver": "latest", "userblock_size": 1024}))
expect(hdf5("lzf.h5", {"vp": model}, compression="lzf"), error="filter lzf")
expect(hdf5("complex.h5", {"u": model + 2j}), values=model + 2j, complex=True)
expect(hdf5("attributes.h5", {"vp": model.T}, {"spacing": [0.1, 12.5], "origin": [-1, 100]}), {"axes": "zx"}, **placed)
expect(hdf5("steps.h5", {"vp": model}, {"dx": 12.5, "dz": 0.1, "ox": 100, "oz": -1}), **placed)
expect(hdf5("counts.h5", {"c0": model.T, "dx": 2, "dy": 3, "dz": 9, "Nx": 4, "Ny": 6, "Nz": 1}), spacing=[2, 3])
expect(hdf5("several.h5", {"a/vp": model, "b/vp": model + 1, "b/rho": model, "note": "text"}), error="3 arrays")
expect("several.h5", {"array": "vp"}, error="a/vp, b/vp")
expect("several.h5", {"array": "/a/vp"})
expect("several.h5", {"array": "rho"})
expect(hdf5("empty.h5", {"vp": np.zeros((0, 3))}), error="no values")
with h5py.File("huge.h5", "w") as data:
    data.create_dataset("vp", (2**16, 2**16), "f4", chunks=True)
expect("huge.h5", error="past the limit")
with h5py.File("scales.h5", "w") as data:
    data["vp"] = model.T
    for axis, (name, coordinates) in enumerate((("grid/depth", z), ("grid/range", x))):
        data[name] = coordinates
        data[name].make_scale()
        data["vp"].dims[axis].attach_scale(data[name])
expect("scales.h5", **placed)
with h5py.File("virtual.h5", "w") as data:
    layout = h5py.VirtualLayout(model.shape, "f8")
    layout[:] = h5py.VirtualSource("elsewhere.h5", "vp", model.shape)
    data.create_virtual_dataset("vp", layout)
expect("virtual.h5", error="virtual dataset")
# The reader takes this in several pieces.
hdf5("long.h5", {"vp": (np.arange(2100 * 1001) % 251).astype("u1").reshape(1, 2100, 1001)}, chunks=(1, 50, 70))

for version, save in {
    "6": scipy.io.savemat,
    "7": lambda file, arrays: scipy.io.savemat(file, arrays, do_compression=True),
    "7.3": lambda file, arrays: hdf5storage.savemat(file, arrays, store_python_metadata=False),
}.items():

    def matlab(name, **arrays):
        save(f"{name}-{version}.mat", arrays)
        return f"{name}-{version}.mat"

    cell = np.array([model, "text"], dtype=object)
    expect(matlab("plain", vp=model, title="a model", cell=cell, frequency=15.0, nothing=np.zeros((0, 0))))
    expect(matlab("rows", vp=model.T.astype("i2")), {"axes": ["z", "x"]})
    expect(matlab("meshgrid", vp=model.T.astype("f4"), x=x, z=z[:, None]), **placed)
    expect(matlab("square", vp=model[:, :4], x=x, z=z[:4]), values=model[:, :4], **placed, warnings=["axis-order"])
    expect(f"square-{version}.mat", {"axes": "zx"}, model[:, :4].T, **placed)
    expect(matlab("volume", vp=volume, dx=1.0, dy=2.0, dz=3.0), values=volume, spacing=[1, 2, 3])
    expect(matlab("struct", m={"rho": model + 1, "vp": model, "x": x, "z": z}), {"array": "m.vp"}, **placed)
    expect(f"struct-{version}.mat", error="2 arrays: m/rho, m/vp")
    expect(matlab("complex", u=model + 2j), values=model + 2j, complex=True)
    expect(matlab("list", vp=model[0]), values=model[0], dimension=1)
    expect(matlab("nan", vp=np.where(model == 53, np.nan, model)), error=r"has holes.*\[0, 1\]")
scipy.io.savemat("sparse.mat", {"vp": scipy.sparse.csc_matrix(model)})
expect("sparse.mat", error="no full array")
scipy.io.savemat("version-4.mat", {"vp": model}, format="4")
expect("version-4.mat", error="-v7")

with open("cases.json", "w") as file:
    json.dump(cases, file)
