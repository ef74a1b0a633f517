// Random media and geometries: fd and spectral must meet their tolerance, or warn. SWEEP_SEEDS sets the seeds a family.
import { FAMILIES } from '../sweep/families.mjs';
import { trial } from '../sweep/trial.mjs';
import { figure, hold, printTable } from '../table.mjs';

export default async function sweep() {
  const runs = [];
  for (const family of Object.keys(FAMILIES))
    for (let seed = 1; seed <= Number(process.env.SWEEP_SEEDS ?? 20); seed++) runs.push(...(await trial(family, seed)));

  const rows = Object.keys(FAMILIES).flatMap((family) =>
    ['fd', 'spectral'].map((method) => {
      const own = runs.filter((run) => run.family === family && run.method === method);
      const quiet = own.filter(({ warnings }) => warnings.length === 0);
      const worst = figure(Math.max(0, ...quiet.map(({ ratio }) => ratio)));
      return {
        family,
        method,
        runs: own.length,
        warned: own.length - quiet.length,
        'worst quiet error / tolerance': worst,
      };
    }),
  );
  printTable('The direct solvers on random problems', rows);
  const silent = runs.filter((run) => run.silent).map(({ family, seed, method }) => `${family} ${seed} ${method}`);
  hold(silent.length === 0, `within the tolerance, or a warning${silent.map((run) => `; not ${run}`).join('')}`);
}
