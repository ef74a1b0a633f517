// Measures again the fitted constants of packages/fga/src/plan/tuning.ts and estimate/warnings.ts.
import { solve } from 'frozenwave';
import { errorOf } from '../measure.mjs';
import { figure, printTable } from '../table.mjs';

const WIDTH = 0.07;

function lens(dimension, extra = {}) {
  const list = (first, others) => Array.from({ length: dimension }, (_, axis) => (axis === 0 ? first : others));
  const across = ['', ' + y^2', ' + y^2 + z^2'][dimension - 1];
  return {
    epsilon: 1 / 128,
    medium: { speed: `1 - 0.3*exp(-6*((x-0.6)^2${across}))` },
    initial: {
      amplitude: `exp(-50*(x^2${across}))`,
      phase: 'x',
      support: { min: list(-0.55, -0.55), max: list(0.55, 0.55) },
    },
    times: [0.7],
    grid: { min: list(0.1, -0.4), max: list(1.1, 0.4), points: list(41, 21) },
    ...extra,
  };
}

async function run(problem, tolerance, fga) {
  const { snapshots, record } = await solve(problem, {
    tolerance,
    threads: 1,
    force: true,
    options: { fga: { width: WIDTH, legs: 1, order: 1, ...fga } },
  });
  return { field: snapshots[0], ...record.parameters, timings: record.timings };
}

/** The largest error of a cut-off, for each unit of the norm that is dropped. */
async function errorOfCutoff(dimension) {
  const exact = await run(lens(dimension), 1e-2, { cutoff: 3e-3 });
  const ratios = [];
  for (const cutoff of [0.03, 0.06, 0.12])
    ratios.push(errorOf((await run(lens(dimension), 1e-2, { cutoff })).field, exact.field) / cutoff);
  return Math.max(...ratios);
}

/** How far the estimate of the lattice's error lies above the true one. */
async function latticeSlack(dimension) {
  const [fine, coarse] = [
    await run(lens(dimension), 3e-3, { cutoff: 0.01 }),
    await run(lens(dimension), 3e-3, { cutoff: 0.01, latticeStep: 1.3 }),
  ];
  return coarse.estimatedErrors.lattice / errorOf(coarse.field, fine.field);
}

async function seconds(dimension) {
  const options = { latticeStep: [0.05, 0.7, 1.4][dimension - 1], cutoff: 0.03 };
  const timed = (steps, extra) => run(lens(dimension, extra), 1e-2, { ...options, timeStep: 0.7 / steps });
  const line = { from: Array(dimension).fill(0).with(0, 0.3), to: Array(dimension).fill(0.1).with(0, 0.6), count: 20 };
  const [many, few, recorded] = [
    await timed(210),
    await timed(10),
    await timed(10, { receivers: { line, step: 0.01, until: 0.7 } }),
  ];
  const step = (many.timings.rays - few.timings.rays) / (200 * few.gaussians);
  return {
    step,
    sum: (few.timings.rays + few.timings.reconstruct) / few.gaussians - 10 * step,
    traces: (recorded.timings.rays - few.timings.rays) / few.gaussians,
    plan: few.timings.pilots,
  };
}

export default async function constants() {
  const rows = [];
  for (const dimension of [1, 2, 3]) {
    const costs = Object.entries(await seconds(dimension)).map(([name, value]) => [
      `SECONDS.${name}`,
      value.toExponential(0),
    ]);
    rows.push({
      dimension,
      ERROR_OF_CUTOFF: figure(await errorOfCutoff(dimension)),
      LATTICE_SLACK: figure(await latticeSlack(dimension)),
      ...Object.fromEntries(costs),
    });
  }
  printTable("The planner's fitted constants", rows);
}
