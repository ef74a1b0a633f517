"""Opens the SEG-Y file of a survey with segyio, and holds it against the result."""
import json
import sys
from pathlib import Path

import numpy as np
import segyio
from numpy.testing import assert_allclose, assert_array_equal

folder = Path(sys.argv[1])
run, traces = json.loads((folder / "run.json").read_text()), np.load(folder / "traces.npy")
assert traces.shape == tuple(axis["count"] for axis in run["axes"]["traces"])
sources = np.array([shot["at"] for shot in run["shots"]])[:, None]
receivers = np.array(run["receivers"]["points"])[None]
with segyio.open(folder / "traces.sgy", ignore_geometry=True) as file:
    assert_array_equal(file.trace.raw[:].reshape(traces.shape), traces.astype("f4"))
    size = -1 / file.header[0][segyio.su.scalco]
    for field, unit, wanted in [
        (segyio.su.fldr, 1, 1 + np.arange(len(traces))[:, None]),
        (segyio.su.tracf, 1, 1 + np.arange(traces.shape[1])),
        (segyio.su.sx, size, sources[..., 0]),
        (segyio.su.sdepth, size, sources[..., 1]),
        (segyio.su.gx, size, receivers[..., 0]),
        (segyio.su.offset, 1, (receivers - sources)[..., 0]),
    ]:
        found = file.attributes(field)[:].reshape(traces.shape[:2]) * unit
        assert_allclose(found, np.broadcast_to(wanted, found.shape), atol=unit / 2)
print("ok", folder.name)
