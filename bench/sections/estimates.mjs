// FGA's estimate and its warnings, and the choice of `auto`, on random problems. SWEEP_SEEDS sets the seeds a family.
import { problemFile, run } from '../measure.mjs';
import { RAY_FAMILIES } from '../sweep/ray-families.mjs';
import { attempt, caseOf, referenceOf } from '../sweep/ray-trial.mjs';
import { error, figure, hold, printTable } from '../table.mjs';

/** A run of FGA that takes longer is called off, and counted apart. */
const MOST_SECONDS = 5;
const within = (seconds) => AbortSignal.timeout(Math.ceil(1000 * seconds));

/** Whether no method meets the tolerance, or is as accurate as `auto`, in under half its time. Both take `start` first. */
async function autoIsQuick(trial, reference, fga, start) {
  const auto = await attempt(trial, reference, { method: 'auto' });
  if (auto.stopped) return false;
  const [rivals, limit] = [[fga], (auto.seconds - start) / 2];
  for (const method of limit > 0 ? ['fd', 'spectral', 'gbm'] : [])
    rivals.push(await attempt(trial, reference, { method, signal: within(limit) }));
  return !rivals.some((each) => each.seconds < limit && each.error <= Math.max(trial.tolerance, auto.error));
}

function summaryOf(family, runs) {
  const quiet = runs.filter(({ warnings }) => warnings?.length === 0);
  const percent = (list, test) => figure((100 * list.filter(test).length) / list.length);
  return {
    family,
    problems: runs.length,
    'called off': runs.filter(({ late }) => late).length,
    stopped: runs.filter(({ stopped, late }) => stopped && !late).length,
    warned: runs.filter(({ warnings }) => warnings?.length > 0).length,
    'worst quiet error': error(Math.max(...quiet.map((each) => each.error))),
    'estimate within 3 times, %': percent(
      quiet,
      (each) => Math.abs(Math.log(each.error / each.estimate)) <= Math.log(3),
    ),
    'not over 3 times too low, %': percent(quiet, (each) => each.error <= 3 * each.estimate),
    'auto within twice the best, %': percent(runs, ({ quick }) => quick),
  };
}

export default async function estimates() {
  // What the command needs for the smallest of problems.
  const smallest = { ...caseOf('wells', 5).problem, times: [0] };
  const start = (await run(problemFile('smallest', smallest), [])).seconds;
  const runs = [];
  for (const family of Object.keys(RAY_FAMILIES)) {
    for (let seed = 1; seed <= Number(process.env.SWEEP_SEEDS ?? 40); seed++) {
      const trial = caseOf(family, seed);
      const [reference, signal] = [await referenceOf(trial), within(MOST_SECONDS)];
      const fga = await attempt(trial, reference, { signal });
      const late = fga.stopped !== undefined && signal.aborted;
      runs.push({ ...fga, family, late, quick: await autoIsQuick(trial, reference, fga, start) });
    }
  }
  const all = summaryOf('all', runs);
  const families = Object.keys(RAY_FAMILIES).map((name) =>
    summaryOf(
      name,
      runs.filter(({ family }) => family === name),
    ),
  );
  printTable('FGA and auto on random problems', [...families, all]);
  hold(Number(all['worst quiet error']) <= 0.03, 'no run is over 3 % off without a warning');
  hold(Number(all['estimate within 3 times, %']) >= 95, 'the estimate is within a factor of 3 in 95 % of those');
  hold(Number(all['auto within twice the best, %']) >= 90, 'auto is within twice the time of the best method in 90 %');
}
