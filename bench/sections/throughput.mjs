// Points a second of the finite differences, beside the native solver with the same stencil, precision and threads.
// Both sides count their set-up and their output.
import { solve } from 'frozenwave';
import { native } from '../measure.mjs';
import { figure, hold, printTable } from '../table.mjs';

const LEAST_RATIO = 1 / 3;
// Cells a unit. The native box is smaller, so it gets more: the meshes are then of like size, which the caches feel.
const SIZES = {
  '2d': { dimension: 2, nativeCells: 640, ownCells: 460 },
  '3d': { dimension: 3, nativeCells: 96, ownCells: 46 },
};
const C_TYPES = { float32: 'float', float64: 'double' };

function nativeRate({ dimension, nativeCells: cells }, precision) {
  const { seconds, stored, sweeps } = native({ dimension, wavenumber: cells, type: C_TYPES[precision] });
  // Both sides count the points that they update. The native count has a rim of 8 zeros on each face too.
  const across = cells + 1;
  const points = (stored / (across + 16) ** (dimension - 1) - 16) * across ** (dimension - 1);
  return { points, rate: (2 * points * sweeps) / seconds };
}

async function ownRate({ dimension, ownCells: cells }, precision) {
  const list = (first, others) => Array.from({ length: dimension }, (_, axis) => (axis === 0 ? first : others));
  const depth = dimension === 3 ? ' + z^2' : '';
  const lens = {
    epsilon: 2 / cells,
    medium: { speed: `1 - 0.3*exp(-6*((x-0.6)^2 + (y-0.05)^2${depth}))` },
    initial: {
      type: 'wkb',
      amplitude: `exp(-50*(x^2 + y^2${depth}))`,
      phase: 'x',
      support: { min: list(-0.55, -0.55), max: list(0.55, 0.55) },
    },
    times: [1.4],
    grid: { min: list(0.625, -0.5), max: list(1.625, 0.5), points: list(0, 0).fill(dimension === 2 ? 129 : 33) },
  };
  const options = { fd: { order: 16, spacing: 1 / cells, precision } };
  const { record } = await solve(lens, { method: 'fd', tolerance: 1e-2, options });
  const { mesh, steps, sweptFraction } = record.parameters;
  const points = mesh.points.reduce((a, b) => a * b);
  return { points, rate: (2 * points * sweptFraction * steps) / record.timings.total };
}

export default async function throughput() {
  const rows = [];
  for (const [size, meshes] of Object.entries(SIZES)) {
    for (const precision of Object.keys(C_TYPES)) {
      const [theirs, ours] = [nativeRate(meshes, precision), await ownRate(meshes, precision)];
      rows.push({
        mesh: size,
        precision,
        fd: figure(ours.rate / 1e6),
        native: figure(theirs.rate / 1e6),
        ratio: figure(ours.rate / theirs.rate),
      });
    }
  }
  printTable('Finite differences, millions of points a second', rows);
  hold(
    rows.every(({ ratio }) => Number(ratio) >= LEAST_RATIO),
    'at least a third of the native rate',
  );
}
