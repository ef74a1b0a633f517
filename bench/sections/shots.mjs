// Point sources beside the native solver, both as whole processes on all cores, at a like error.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { compiled, errorOf, here, marmousi, problemFile, run, scratch, secondsOf, storedField } from '../measure.mjs';
import { error, figure, hold, megabytes, printTable } from '../table.mjs';

const range = (first, step, count) => Array.from({ length: count }, (_, index) => first + index * step);

/** baseline/shot.c says what a `job` holds. */
function nativeSeconds(dimension, model, job, receivers) {
  const program = compiled('shot', `-DDIM=${dimension}`);
  const input = `${job} ${receivers.length} ${receivers.flat().join(' ')}`;
  return secondsOf(() => execFileSync(program, [model, path.join(scratch, 'traces')], { input }));
}

async function marmousiRaces(medium) {
  const wavelet = { type: 'ricker', frequency: 40, delay: 0.06 };
  const receivers = { line: { from: [3000, 100], to: [9000, 100], count: 241 }, step: 0.004, until: 1.9 };
  const shot = problemFile('shot', { medium, sources: [{ at: [6000, 2500], wavelet }], receivers });
  const survey = (count) =>
    problemFile(`survey-${count}`, {
      medium,
      shots: { line: { from: [4400, 2500], to: [7600, 2500], count }, wavelet },
      receivers,
    });
  const { traces: exact } = (await run(shot, ['--method', 'fd', '--tolerance', '1e-3'])).result;
  const job = '6.25 400 0 300 40 0.06 0.004 1.9  2900 0 9100 2900  6000 2500';
  const native = nativeSeconds(
    2,
    medium.speed.file,
    job,
    range(3000, 25, 241).map((x) => [x, 100]),
  );
  // The middle shot of a survey is the single one.
  const missOf = ({ values }) => {
    const first = (values.length - exact.values.length) / 2;
    return errorOf({ ...exact, values: values.subarray(first) }, exact);
  };
  const common = { tolerance: 2.5e-2, missOf, bytes: 400e6 };
  return [
    { ...common, name: '33 shots on Marmousi', problem: survey(33), native: 33 * native, ratio: 50 },
    { ...common, name: '331 shots on Marmousi', problem: survey(331), native: 331 * native, ratio: 50, bytes: 1e9 },
    { ...common, name: 'one shot on Marmousi', problem: shot, native, ratio: 4, bytes: 200e6 },
    { ...common, name: 'the same by our fd', problem: shot, method: 'fd', native, ratio: 0.4 },
  ];
}

/** The native solver takes the first half of the time, which is doubled. */
async function race3d() {
  const problem = here('cases/shot-3d.yaml');
  const exact = await storedField(problem, 'traces');
  const job = '12.5 500 0 1000 25 0.06 0.004 0.81  300 300 0 2700 2700 3100  1300 1400 3000';
  const points = range(500, 100, 21).flatMap((x) => range(500, 100, 21).map((y) => [x, y, 100]));
  const [native, missOf] = [2 * nativeSeconds(3, 'none', job, points), (traces) => errorOf(traces, exact)];
  return { name: 'one shot in 3-D', problem, tolerance: 3e-2, missOf, native, ratio: 50, bytes: 500e6 };
}

export default async function shots() {
  const medium = marmousi();
  const entries = [];
  for (const race of [...(medium ? await marmousiRaces(medium) : []), await race3d()]) {
    const { seconds, bytes, result } = await run(race.problem, [
      '--method',
      race.method ?? 'fga',
      '--tolerance',
      `${race.tolerance}`,
    ]);
    entries.push({ race, seconds, bytes, miss: race.missOf(result.traces) });
  }
  printTable(
    'Shots beside the native solver',
    entries.map(({ race, seconds, bytes, miss }) => ({
      case: race.name,
      error: error(miss),
      'ours, s': figure(seconds),
      'peak, MB': megabytes(bytes),
      'native, s': figure(race.native),
      ratio: figure(race.native / seconds),
    })),
  );
  for (const { race, seconds, bytes, miss } of entries)
    hold(
      race.native / seconds >= race.ratio && miss <= race.tolerance && bytes <= race.bytes,
      `${race.name}: ${race.ratio} times native, within ${race.tolerance}, in ${race.bytes / 1e6} MB`,
    );
  if (medium) hold(entries[1].seconds <= 11 * entries[0].seconds, 'ten times the shots take at most 11 times as long');
}
