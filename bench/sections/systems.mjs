// What an elastic shot costs in the fan, beside the acoustic one and beside finite differences.
import { solve } from 'frozenwave';
import { errorOf, problemFile, run } from '../measure.mjs';
import { error, figure, hold, printTable } from '../table.mjs';

/** The speed of cases/shot-3d.yaml. */
const VP = '2000 + 0.5*z - 700*exp(-((x-1500)^2 + (y-1700)^2 + (z-1700)^2)/1000^2)';
const [FREQUENCY, TOLERANCE] = [25, 3e-2];
/** At the full frequency fd's mesh would take 15 GB. Its time at this one is a lower bound. */
const LOW_FREQUENCY = 5;

/** `until` leaves time for the slowest wave to arrive. */
function shot(frequency, until, source = {}) {
  return {
    sources: [{ at: [1300, 1400, 3000], wavelet: { type: 'ricker', frequency, delay: 1.5 / frequency }, ...source }],
    receivers: {
      grid: { min: [500, 500, 100], max: [2500, 2500, 100], points: [21, 21, 1] },
      step: 0.05 / frequency,
      until,
    },
  };
}

const elastic = (frequency) => ({
  equation: 'elastic',
  medium: { vp: VP, vs: `(${VP}) / 1.8`, density: 2200 },
  // The box of the native solver's race, without which fd's mesh covers all that P can reach.
  domain: { min: [300, 300, 0], max: [2700, 2700, 3100] },
  ...shot(frequency, 3, { moment: { strike: 30, dip: 40, rake: 90, scalar: 1e12 } }),
});

const timed = (name, problem, method = 'fga') =>
  run(problemFile(name, problem), ['--method', method, '--tolerance', `${TOLERANCE}`]);

export default async function systems() {
  const acoustic = await timed('acoustic', { medium: { speed: VP }, ...shot(FREQUENCY, 1.7) });
  const fan = await timed('elastic', elastic(FREQUENCY));
  const low = await timed('low', elastic(LOW_FREQUENCY), 'fd');
  printTable('A shot in 3-D', [
    {
      'acoustic fan, s': figure(acoustic.seconds),
      'elastic fan, s': figure(fan.seconds),
      'its estimated error': error(fan.record.parameters.estimatedErrors.total),
      'elastic / acoustic': figure(fan.seconds / acoustic.seconds),
      [`elastic fd at ${LOW_FREQUENCY} Hz, s`]: figure(low.seconds),
      'fd / fan': figure(low.seconds / fan.seconds),
    },
  ]);
  hold(fan.seconds <= 4 * acoustic.seconds, 'an elastic shot costs at most 4 times the acoustic one');
  hold(low.seconds >= 30 * fan.seconds, 'the fan is 30 times as fast as elastic finite differences');

  const { traces, record } = await solve(elastic(LOW_FREQUENCY), { tolerance: TOLERANCE });
  const [miss, estimate] = [errorOf(traces, low.result.traces), record.parameters.estimatedErrors.total];
  printTable(`The fan against fd at ${LOW_FREQUENCY} Hz`, [{ error: error(miss), estimate: error(estimate) }]);
  hold(miss < 3 * estimate, 'the error is within 3 times its estimate');
}
