// What planes cost FGA, and its estimate of the error that they add beside the true one.
import { solve } from 'frozenwave';
import { errorOf, marmousi, problemFile, run } from '../measure.mjs';
import { error, figure, hold, printTable } from '../table.mjs';

const ricker = (frequency, delay = 1.5 / frequency) => ({ type: 'ricker', frequency, delay });
const surface = (type = 'free') => [{ z: 0, side: 'min', type }];

async function survey(medium) {
  const open = {
    medium,
    shots: { line: { from: [4400, 2500], to: [7600, 2500], count: 33 }, wavelet: ricker(40, 0.06) },
    receivers: { line: { from: [3000, 100], to: [9000, 100], count: 241 }, step: 0.004, until: 1.9 },
  };
  const secondsFor = async (name, problem) =>
    (await run(problemFile(name, problem), ['--tolerance', '2.5e-2'])).seconds;
  const [without, withSurface] = [
    await secondsFor('open', open),
    await secondsFor('ghost', { ...open, boundaries: surface() }),
  ];
  printTable('33 shots on Marmousi', [
    { 'open, s': figure(without), 'with a free surface, s': figure(withSurface), ratio: figure(withSurface / without) },
  ]);
  hold(withSurface <= 1.5 * without, 'a free surface makes the survey at most 1.5 times as slow');
}

async function guide() {
  const problem = problemFile('guide', {
    medium: { speed: 1500 },
    boundaries: [...surface(), { z: 300, side: 'max', type: 'rigid' }],
    sources: [{ at: [0, 0, 70], wavelet: ricker(20) }],
    receivers: { line: { from: [3000, 30, 10], to: [3000, 30, 300], count: 30 }, step: 0.004, until: 2.55 },
  });
  const [fga, fd] = [
    await run(problem, ['--tolerance', '1e-2']),
    await run(problem, ['--tolerance', '1e-2', '--method', 'fd']),
  ];
  const apart = errorOf(fga.result.traces, fd.result.traces);
  printTable('A guide of 3 km in 3-D', [
    {
      'fga, s': figure(fga.seconds),
      'fd, s': figure(fd.seconds),
      ratio: figure(fd.seconds / fga.seconds),
      apart: error(apart),
    },
  ]);
  hold(fd.seconds >= 20 * fga.seconds && apart < 1e-2, 'FGA is 20 times as fast as fd in the guide');
}

/** The kind of plane, the gradient of the speed in 1/s, and the depths of the source and of the receivers. */
const GRADIENTS = [
  ['free', 0.5, 1000, 300],
  ['free', 0.5, 1000, 5],
  ['rigid', 0.5, 1000, 0],
  ['free', 0.5, 10, 1000],
  ['rigid', 0.5, 0, 1000],
  ['free', 0.5, 300, 300],
  ['free', -0.3, 300, 100],
  ['free', 0.02, 150, 100],
  ['free', 0.02, 50, 50],
  ['rigid', 0.02, 50, 50],
  ['free', 0.5, 20, 20],
];

async function estimates() {
  const rows = [];
  for (const [type, gradient, from, to] of GRADIENTS) {
    const problem = {
      medium: { speed: `2000 + ${gradient}*z` },
      boundaries: surface(type),
      sources: [{ at: [0, from], wavelet: ricker(15) }],
      receivers: { line: { from: [600, to], to: [2500, to], count: 12 }, step: 0.008, until: 1.5 },
    };
    const { traces, record } = await solve(problem, { options: { fga: { launch: 'fan' } }, force: true });
    const miss = errorOf(traces, (await solve(problem, { method: 'fd', tolerance: 3e-4 })).traces);
    rows.push({
      plane: type,
      gradient,
      source: from,
      receivers: to,
      miss,
      estimate: record.parameters.estimatedErrors.total,
    });
  }
  printTable(
    'A gradient at the plane',
    rows.map(({ miss, estimate, ...rest }) => ({ ...rest, error: error(miss), estimate: error(estimate) })),
  );
  hold(
    rows.every(({ miss, estimate }) => miss < 3 * estimate),
    'no error is 3 times its estimate',
  );
}

export default async function boundaries() {
  const medium = marmousi();
  if (medium) await survey(medium);
  await guide();
  await estimates();
}
