import { defineTask, type Grid, gridSpacing, product, type Reconstructor, sharedFloat64 } from '@frozenwave/core';
import { negligibleSize, paintAtPoints, paintingCost, paintOnGrid } from './beam-painter.js';
import { beamRecordLength, type BeamSum } from './beam-sum.js';

/** One value of one beam, by the recurrence. */
const SECONDS_A_VALUE = 4e-9;
/** Short enough for a prompt cancellation and an even load. */
const SECONDS_A_SLAB = 0.04;
const PAIRS_BETWEEN_PAUSES = 2e6;

const paintSlab = defineTask<{ sum: BeamSum; floor: number; slab: Grid }, Float64Array>({
  name: 'gbm.paint-slab',
  module: import.meta.url,
  run({ sum, floor, slab }) {
    const values = new Float64Array(2 * product(slab.points));
    paintOnGrid(sum, floor, slab, values);
    return values;
  },
  transfer: (values) => [values.buffer as ArrayBuffer],
});

/** Consecutive parts of the grid, cut across its first axis that has more than one point. */
function slabsOf(grid: Grid, wanted: number): Grid[] {
  const axis = Math.max(
    0,
    grid.points.findIndex((points) => points > 1),
  );
  const count = Math.min(wanted, grid.points[axis]);
  const place = (row: number): number => grid.min[axis] + row * gridSpacing(grid)[axis];
  return Array.from({ length: count }, (_, slab) => {
    const [first, end] = [slab, slab + 1].map((edge) => Math.round((edge * grid.points[axis]) / count));
    return {
      min: grid.min.with(axis, place(first)),
      max: grid.max.with(axis, place(end - 1)),
      points: grid.points.with(axis, end - first),
    };
  });
}

/** Sums beams directly, each over the ellipsoid in which it matters. Threads take slabs of the grid. */
export const beamReconstructor: Reconstructor<BeamSum> = {
  async addOnGrid(wavefield, grid, out, { tolerance, workers }) {
    const floor = negligibleSize(wavefield, tolerance);
    const seconds = SECONDS_A_VALUE * paintingCost(wavefield, floor, grid);
    if (seconds <= SECONDS_A_SLAB) return paintOnGrid(wavefield, floor, grid, out);

    const records = sharedFloat64(wavefield.records.length);
    records.set(wavefield.records);
    const sum = { ...wavefield, records };
    const inputs = slabsOf(grid, Math.ceil(seconds / SECONDS_A_SLAB)).map((slab) => ({ sum, floor, slab }));
    let at = 0;
    for await (const values of workers.map(paintSlab, inputs, seconds))
      for (let i = 0; i < values.length; i++) out[at++] += values[i];
  },

  async addAtPoints(wavefield, points, out, context) {
    const floor = negligibleSize(wavefield, context.tolerance);
    const length = beamRecordLength(wavefield.dimension);
    const batch = Math.ceil(PAIRS_BETWEEN_PAUSES / points.count);
    for (let first = 0; first < wavefield.count; first += batch) {
      const count = Math.min(batch, wavefield.count - first);
      paintAtPoints({ ...wavefield, count, records: wavefield.records.subarray(first * length) }, floor, points, out);
      await context.pause();
    }
  },
};
