// VTK's XML image data with raw appended values, and the collection file that gives ParaView the times.
import { type Grid, gridSpacing, product, type ResultLayout, type Snapshot } from '@frozenwave/core';
import { valueNames } from './csv.js';
import { bytesOf } from './npy.js';

const padded = (values: readonly number[], filler: number): number[] => [...values, filler, filler].slice(0, 3);

type Names = Pick<ResultLayout, 'axisNames' | 'components'>;

/** A scalar or a vector of VTK's. `members` are places among the components; one that is absent, -1, is zero. */
interface Quantity {
  readonly name: string;
  readonly members: readonly number[];
}

/** Text in an attribute. XML has no way to write a control character. */
const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Components that are named after the axes, as x, z or Ex, Ey, Ez, make vectors along VTK's axes. The rest are scalars. */
function quantitiesOf({ axisNames, components }: Names): Quantity[] {
  if (!components) return [{ name: 'u', members: [0] }];
  const axes = [...new Set([...axisNames, 'x', 'y', 'z'])];
  const vectors = components
    .flatMap((name) => (name.endsWith('x') ? [name.slice(0, -1)] : []))
    .map((stem) => ({
      name: stem.replace(/_$/, '') || 'u',
      members: axes.map((axis) => components.indexOf(stem + axis)),
    }))
    .filter(({ members }) => members.filter((member) => member >= 0).length > 1);
  const scalars = components.map((name, index) => ({ name: `u_${name}`, members: [index] }));
  const all = [...vectors, ...scalars.filter((_, index) => !vectors.some(({ members }) => members.includes(index)))];
  return new Set(all.map(({ name }) => name)).size === all.length ? all : scalars;
}

/** One part (0 real, 1 imaginary) of these components in VTK's order, x fastest, a plane at a time. */
function* planes(
  { complex, values }: Snapshot,
  grid: Grid,
  members: readonly number[],
  part: number,
): Generator<Uint8Array> {
  const [nx, ny, nz] = padded(grid.points, 1);
  const [width, count] = [values.length / (nx * ny * nz), members.length];
  for (let z = 0; z < nz; z++) {
    const plane = new Float64Array(count * nx * ny);
    members.forEach((member, place) => {
      if (member < 0) return;
      const first = (complex ? 2 * member : member) + part;
      for (let x = 0; x < nx; x++)
        for (let y = 0; y < ny; y++)
          plane[count * (y * nx + x) + place] = values[width * ((x * ny + y) * nz + z) + first];
    });
    yield bytesOf(plane);
  }
}

export function* encodeVti(snapshot: Snapshot, grid: Grid, names: Names): Generator<Uint8Array | string> {
  let offset = 0;
  const arrays = quantitiesOf(names).flatMap(({ name: stem, members }) =>
    valueNames(escaped(stem), snapshot.complex).map((name, part) => {
      const size = 8 * members.length * product(grid.points);
      const width = members.length > 1 ? ` NumberOfComponents="${members.length}"` : '';
      const tag = `<DataArray type="Float64" Name="${name}"${width} format="appended" offset="${offset}"/>`;
      offset += 8 + size;
      return { name, members, part, size, tag };
    }),
  );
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
<PointData ${arrays[0].members.length > 1 ? 'Vectors' : 'Scalars'}="${arrays[0].name}">
${arrays.map(({ tag }) => tag).join('\n')}
</PointData>
</Piece>
</ImageData>
<AppendedData encoding="raw">
_`;
  for (const { members, part, size } of arrays) {
    yield new Uint8Array(BigUint64Array.of(BigInt(size)).buffer);
    yield* planes(snapshot, grid, members, part);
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
