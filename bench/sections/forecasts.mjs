// Fits again the RATES in the file forecast.ts of fd, spectral and gbm: CPU time on one thread against counts of work.
import { createSolver, LimitError, UnsupportedError } from 'frozenwave';
import { median } from '../measure.mjs';
import { FAMILIES } from '../sweep/families.mjs';
import { SIZED } from '../sweep/sized.mjs';
import { caseOf } from '../sweep/trial.mjs';
import { figure, printTable } from '../table.mjs';

const METHODS = ['fd', 'spectral', 'gbm'];
/** Runs that expect to take longer are left out. */
const MOST_SECONDS = 12;

const CASES = [
  ...Object.entries(SIZED).map(([name, problem]) => ({ name, problem, tolerance: 1e-3 })),
  ...Object.keys(FAMILIES).flatMap((family) =>
    [1, 2, 3, 4].map((seed) => ({ name: `${family} ${seed}`, ...caseOf(family, seed) })),
  ),
];

/** Nothing, if the method refuses the problem or would take too long. */
async function timed(method, { problem, tolerance }) {
  const [solver, controller] = [createSolver(), new AbortController()];
  let expected;
  solver.forecasts.on('expect', (seconds) => {
    expected ??= seconds;
    if (seconds > MOST_SECONDS) controller.abort();
  });
  const began = process.cpuUsage();
  try {
    const result = await solver.solve(problem, { method, tolerance, threads: 1, signal: controller.signal });
    const { user, system } = process.cpuUsage(began);
    return { expected, seconds: (user + system) / 1e6, work: result.record.parameters.work };
  } catch (error) {
    if (controller.signal.aborted || error instanceof UnsupportedError || error instanceof LimitError) return undefined;
    throw error;
  }
}

const modelled = (rates, { work }) => Object.keys(rates).reduce((sum, kind) => sum + rates[kind] * work[kind], 0);

/** The rates, none negative, at which the ratios of model to time lie nearest to 1, by multiplicative updates. */
function fit(runs) {
  const sum = (term) => runs.reduce((total, run) => total + term(run), 0);
  const kinds = Object.keys(runs[0].work);
  const rates = Object.fromEntries(kinds.map((kind) => [kind, 1 / sum((run) => run.work[kind] / run.seconds)]));
  for (let round = 0; round < 2000; round++)
    for (const kind of kinds) {
      // At the least sum of ratio + 1 / ratio, these two are equal.
      const under = sum((run) => (run.work[kind] * run.seconds) / modelled(rates, run) ** 2);
      rates[kind] *= Math.sqrt(under / sum((run) => run.work[kind] / run.seconds));
    }
  return rates;
}

export default async function forecasts() {
  const rows = [];
  for (const method of METHODS) {
    const runs = [];
    for (const each of CASES) {
      const run = await timed(method, each);
      if (run) runs.push(run);
    }
    const ratios = runs.map(({ expected, seconds }) => expected / seconds);
    const within = (factor) => ratios.filter((ratio) => ratio <= factor && factor * ratio >= 1).length;
    rows.push({
      method,
      runs: runs.length,
      'median forecast / time': figure(median(ratios)),
      'within a factor of 2': within(2),
      'of 3': within(3),
      'fitted RATES': Object.entries(fit(runs))
        .map(([kind, rate]) => `${kind}: ${rate.toExponential(1)}`)
        .join(', '),
    });
  }
  printTable('Forecasts of time', rows);
}
