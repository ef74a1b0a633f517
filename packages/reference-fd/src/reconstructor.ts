import { product, type Reconstructor } from '@frozenwave/core';
import { interpolateOnGrid, tapsAt } from '@frozenwave/evolution';
import { gather, kernelsFor } from './footprint.js';
import type { MeshField } from './mesh-field.js';

export const sincReconstructor: Reconstructor<MeshField> = {
  async addOnGrid({ mesh, parts, scale, occupancy }, grid, out, context) {
    const kernels = kernelsFor(occupancy, context.tolerance);
    for (const [part, values] of parts.entries()) {
      const onGrid = interpolateOnGrid(values, mesh, grid, kernels);
      for (let i = 0; i < onGrid.length; i++) out[2 * i + part] += scale * onGrid[i];
      await context.pause();
    }
  },

  addAtPoints({ mesh, parts, scale, occupancy }, points, out, { tolerance }) {
    const layout = { origin: 0, strides: mesh.points.map((_, axis) => product(mesh.points.slice(axis + 1))) };
    tapsAt(mesh, points, kernelsFor(occupancy, tolerance)).forEach((taps, point) =>
      parts.forEach((values, part) => (out[2 * point + part] += scale * gather(values, layout, taps))),
    );
  },
};
