// VTK's XML image data with raw appended values, and the collection file that gives ParaView the times.
import { type Grid, gridSpacing, type NumberArray, product, type Snapshot } from '@frozenwave/core';
import { valueNames } from './csv.js';
import { bytesOf } from './npy.js';

const padded = (values: readonly number[], filler: number): number[] => [...values, filler, filler].slice(0, 3);

/** One part (0 real, 1 imaginary) in VTK's order, x fastest, a plane at a time. */
function* planes({ shape, complex, values }: NumberArray, part: number): Generator<Uint8Array> {
  const [nx, ny, nz] = padded(shape, 1);
  const width = complex ? 2 : 1;
  for (let z = 0; z < nz; z++) {
    const plane = new Float64Array(nx * ny);
    for (let x = 0; x < nx; x++)
      for (let y = 0; y < ny; y++) plane[y * nx + x] = values[width * ((x * ny + y) * nz + z) + part];
    yield bytesOf(plane);
  }
}

export function* encodeVti(snapshot: Snapshot, grid: Grid): Generator<Uint8Array | string> {
  const names = valueNames('u', snapshot.complex);
  const size = 8 * product(grid.points);
  const extent = padded(grid.points, 1)
    .map((count) => `0 ${count - 1}`)
    .join(' ');
  const spacing = gridSpacing(grid);
  const steps = padded(spacing, 0).map((step) => step || Math.max(...spacing) || 1);
  yield `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="${padded(grid.min, 0).join(' ')}" Spacing="${steps.join(' ')}">
<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${snapshot.time}</DataArray></FieldData>
<Piece Extent="${extent}">
<PointData Scalars="${names[0]}">
${names.map((name, part) => `<DataArray type="Float64" Name="${name}" format="appended" offset="${part * (8 + size)}"/>`).join('\n')}
</PointData>
</Piece>
</ImageData>
<AppendedData encoding="raw">
_`;
  for (const part of names.keys()) {
    yield new Uint8Array(BigUint64Array.of(BigInt(size)).buffer);
    yield* planes(snapshot, part);
  }
  yield '\n</AppendedData>\n</VTKFile>\n';
}

export function encodePvd(times: readonly number[], names: readonly string[]): string {
  return `<?xml version="1.0"?>
<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">
<Collection>
${times.map((time, index) => `<DataSet timestep="${time}" file="${names[index]}"/>`).join('\n')}
</Collection>
</VTKFile>
`;
}
