// Points a second of the finite differences, beside the native solver with the same stencil, precision and threads.
// Both sides count their set-up and their output. It needs a C compiler with OpenMP, and the built package.
//   node bench/fd-throughput.mjs [THREADS] [2d or 3d] [float32 or float64]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { solve } from 'frozenwave';

const LEAST_RATIO = 1 / 3;
// Cells a unit. The native box is smaller, so it gets more: the meshes are then of like size, which the caches feel.
const SIZES = {
  '2d': { dimension: 2, nativeCells: 640, ownCells: 460 },
  '3d': { dimension: 3, nativeCells: 96, ownCells: 46 },
};
const C_TYPES = { float32: 'float', float64: 'double' };

const words = process.argv.slice(2);
const threads = Number(words.find((word) => /^\d+$/.test(word)) ?? os.availableParallelism());
const chosen = (table) =>
  Object.keys(table).filter((key, _, all) => words.includes(key) || !all.some((k) => words.includes(k)));

function nativeRate({ dimension, nativeCells: cells }, precision, folder) {
  const source = fileURLToPath(new URL('baseline/lens.c', import.meta.url));
  const program = path.join(folder, 'lens');
  const flags = [
    '-O3',
    '-march=native',
    '-ffast-math',
    '-fopenmp',
    `-DDIM=${dimension}`,
    `-DREAL=${C_TYPES[precision]}`,
  ];
  execFileSync('cc', [...flags, source, '-o', program, '-lm']);
  const began = performance.now();
  const report = execFileSync(program, [`${cells}`, `${cells}`, path.join(folder, 'field')], {
    encoding: 'utf8',
    env: { ...process.env, OMP_NUM_THREADS: `${threads}` },
  });
  const seconds = (performance.now() - began) / 1000;
  const [stored, sweeps] = report.match(/\d+/g).map(Number);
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
  const { record } = await solve(lens, { method: 'fd', tolerance: 1e-2, threads, options });
  const { mesh, steps } = record.parameters;
  const points = mesh.points.reduce((a, b) => a * b);
  return { points, rate: (2 * points * steps) / record.timings.total };
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-bench-'));
try {
  for (const size of chosen(SIZES)) {
    for (const precision of chosen(C_TYPES)) {
      const native = nativeRate(SIZES[size], precision, folder);
      const own = await ownRate(SIZES[size], precision);
      const ratio = own.rate / native.rate;
      const holds = ratio >= LEAST_RATIO;
      const told = ({ points, rate }) => `${(rate / 1e6).toFixed(0)} M/s on ${(points / 1e6).toFixed(1)} M points`;
      console.log(
        `${holds ? 'ok  ' : 'FAIL'} ${size} ${precision}, threads ${threads}: fd ${told(own)}, native ${told(native)}, ratio ${ratio.toFixed(2)}`,
      );
      if (!holds) process.exitCode = 1;
    }
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
