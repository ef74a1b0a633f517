import { addPatch, pointAt, type Reconstructor } from '@frozenwave/core';
import { interpolateOnGrid, localPatch, tapsAt } from '@frozenwave/direct';
import { footprintAt, gather, kernelsFor } from './footprint.js';
import type { MeshField } from './mesh-field.js';
import { denseLayout } from './workspace.js';

export const sincReconstructor: Reconstructor<MeshField> = {
  async addOnGrid({ mesh, parts, scale, occupancy, near, breaks }, grid, out, context) {
    const kernels = kernelsFor(occupancy, context.tolerance);
    for (const [part, values] of parts.entries()) {
      const onGrid = interpolateOnGrid(values, mesh, grid, kernels, breaks);
      for (let i = 0; i < onGrid.length; i++) out[2 * i + part] += scale * onGrid[i];
      await context.pause();
    }
    for (const patch of near.flatMap((field) => localPatch(field, grid) ?? [])) addPatch(patch, grid.points, out);
  },

  addAtPoints({ mesh, parts, scale, occupancy, near, breaks }, points, out, context) {
    const { strides } = denseLayout({ first: mesh.points.map(() => 0), count: mesh.points });
    tapsAt(mesh, points, kernelsFor(occupancy, context.tolerance), breaks).forEach((taps, point) =>
      parts.forEach((values, part) => (out[2 * point + part] += scale * gather(values, 0, footprintAt(taps, strides)))),
    );
    for (const field of near) for (let i = 0; i < points.count; i++) out[2 * i] += field.at(pointAt(points, i));
  },
};
