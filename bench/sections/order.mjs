// What the second order costs beside the first, as whole processes at the same tolerance.
import path from 'node:path';
import { here, marmousi, problemFile, run } from '../measure.mjs';
import { error, figure, hold, printTable } from '../table.mjs';

const MOST_RATIO = 1.6;

const packetIn = (medium) => ({
  medium,
  initial: {
    amplitude: 'exp(-((x-6000)^2 + (z-2000)^2)/(2*150^2))',
    phase: '-2*pi*(z-2000)/80',
    support: { min: [5200, 1200], max: [6800, 2800] },
  },
  times: [0.3, 0.6],
  grid: { min: [4500, -300], max: [7500, 2100], points: [301, 241] },
});

export default async function order() {
  const medium = marmousi();
  const cases = [
    [here('cases/lens-2d-256.yaml'), 1e-3],
    [here('cases/lens-2d-1024.yaml'), 1e-3],
    [here('cases/lens-3d-256.yaml'), 1e-2],
    ...(medium ? [[problemFile('marmousi-300', packetIn(medium)), 1e-3]] : []),
  ];
  const rows = [];
  for (const [problem, tolerance] of cases) {
    const at = (forced) => run(problem, ['--tolerance', `${tolerance}`, '--set', `fga.order=${forced}`]);
    const [first, second] = [await at(1), await at(2)];
    rows.push({
      case: path.parse(problem).name,
      tolerance: error(tolerance),
      'order 1, s': figure(first.seconds),
      'order 2, s': figure(second.seconds),
      ratio: figure(second.seconds / first.seconds),
    });
  }
  printTable('The second order beside the first', rows);
  hold(
    rows.every(({ ratio }) => Number(ratio) <= MOST_RATIO),
    `the second order takes at most ${MOST_RATIO} times as long`,
  );
}
