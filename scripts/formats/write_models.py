"""Writes one 4 x 6 model into a folder, in every way that NumPy and segyio offer."""
import os
import sys

import numpy as np
import segyio

os.chdir(sys.argv[1])
model = 50 + 3 * np.arange(24).reshape(4, 6)
for kind in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".split():
    for name, mark in (("little", "<"), ("big", ">")):
        for order in "CF":
            np.save(f"{kind}-{name}-{order}.npy", model.astype(mark + kind, order=order))
np.save("longdouble.npy", model.astype(np.longdouble))
for major in (2, 3):
    with open(f"version-{major}.npy", "wb") as file:
        np.lib.format.write_array(file, model, version=(major, 0))
np.savez("stored.npz", model)
np.savez_compressed("compressed.npz", speed=model)
np.savetxt("spaces.txt", model, header="speed in m/s, 4 x 6")
np.savetxt("commas.csv.gz", model, delimiter=",")
for code, kind in ((1, "f4"), (2, "i4"), (3, "i2"), (5, "f4")):
    segyio.tools.from_array2D(f"format-{code}.sgy", model.astype(kind), format=code)
