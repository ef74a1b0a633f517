// The time of one ray step, with its Jacobian and its amplitude's root, beside that of the first release.
// It is the difference between two runs that differ only in the number of steps.
import * as present from 'frozenwave';
import { median } from '../measure.mjs';
import { libraryAt } from '../release.mjs';
import { figure, hold, printTable } from '../table.mjs';

const RELEASE = 'e337053';
const [FEW, MANY] = [20, 220];
const NODES = 48;

function lens(dimension, medium) {
  const list = (first, others) => Array.from({ length: dimension }, (_, axis) => (axis === 0 ? first : others));
  const depth = dimension === 3 ? ' + z^2' : '';
  const [origin, spacing] = [list(-1, -1.5), list(3 / NODES, 3 / NODES)];
  const values = Float64Array.from({ length: NODES ** dimension }, (_, index) => {
    const x = origin.map(
      (low, axis) => low + spacing[axis] * (Math.floor(index / NODES ** (dimension - 1 - axis)) % NODES),
    );
    return 1 - 0.3 * Math.exp(-6 * Math.hypot(x[0] - 0.6, x[1] - 0.05, x[2] ?? 0) ** 2);
  });
  const model = { values, shape: list(NODES, NODES), spacing, origin };
  return {
    epsilon: 1 / 256,
    medium: { speed: medium === 'model' ? model : `1 - 0.3*exp(-6*((x-0.6)^2 + (y-0.05)^2${depth}))` },
    initial: {
      amplitude: `exp(-50*(x^2 + y^2${depth}))`,
      phase: 'x',
      support: { min: list(-0.55, -0.55), max: list(0.55, 0.55) },
    },
    times: [1],
    grid: { min: list(0.5, -0.3), max: list(1.2, 0.3), points: list(9, 9) },
  };
}

async function nanoseconds({ solve }, problem, dimension, settings) {
  const secondsAGaussian = async (steps) => {
    const fga = { width: 0.07, latticeStep: dimension === 2 ? 0.8 : 1.7, cutoff: 0.05, legs: 1, timeStep: 1 / steps };
    const { record } = await solve(problem, { tolerance: 0.05, threads: 1, ...settings, options: { fga } });
    return record.timings.rays / record.parameters.gaussians;
  };
  const many = await secondsAGaussian(MANY);
  return (1e9 * (many - (await secondsAGaussian(FEW)))) / (MANY - FEW);
}

export default async function rays() {
  const release = await libraryAt(RELEASE);
  const rows = [];
  for (const dimension of [2, 3]) {
    for (const medium of ['formula', 'model']) {
      const problem = lens(dimension, medium);
      const pairs = [];
      for (let round = 0; round < 5; round++)
        pairs.push([
          await nanoseconds(release, problem, dimension),
          await nanoseconds(present, problem, dimension, { force: true }),
        ]);
      const [before, now] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
      rows.push({ dimension, medium, [RELEASE]: figure(before), now: figure(now), ratio: figure(before / now) });
    }
  }
  printTable('Nanoseconds for one RK4 step of one Gaussian', rows);
  hold(
    rows.every(({ ratio }) => Number(ratio) >= 3),
    `at most a third of the time at ${RELEASE}`,
  );
}
