// FGA beside the native solver, both as whole processes on all cores, at a like error.
import { errorOf, here, native, run, storedField } from '../measure.mjs';
import { error, figure, hold, megabytes, printTable, stages } from '../table.mjs';

// `scale` carries a smaller native run up to the case, by points times sweeps.
const RACES = [
  {
    name: 'lens-2d-1024',
    tolerance: 5e-3,
    dimension: 2,
    wavenumber: 1024,
    scale: 1,
    ratio: 50,
    error: 6e-3,
    bytes: 300e6,
  },
  {
    name: 'lens-2d-4096',
    tolerance: 5e-3,
    dimension: 2,
    wavenumber: 1024,
    scale: 61,
    ratio: 1500,
    error: 6e-3,
    bytes: 1e9,
  },
  {
    name: 'lens-3d-256',
    tolerance: 1e-2,
    dimension: 3,
    wavenumber: 128,
    scale: 7.98,
    ratio: 60,
    error: 1e-2,
    bytes: 1.5e9,
  },
];

export default async function races() {
  const entries = [];
  for (const race of RACES) {
    const problem = here(`cases/${race.name}.yaml`);
    const own = await run(problem, ['--tolerance', `${race.tolerance}`]);
    const miss = errorOf(own.result.snapshots[0], await storedField(problem));
    entries.push({ race, own, miss, direct: native(race).seconds * race.scale });
  }
  printTable(
    'FGA beside the native solver',
    entries.map(({ race, own, miss, direct }) => ({
      case: race.name,
      Gaussians: own.record.parameters.gaussians,
      error: error(miss),
      'FGA, s': figure(own.seconds),
      'peak, MB': megabytes(own.bytes),
      'native, s': `${figure(direct)}${race.scale > 1 ? ' (scaled)' : ''}`,
      ratio: figure(direct / own.seconds),
    })),
  );
  printTable(
    'Seconds by stage',
    entries.map(({ race, own }) => ({ case: race.name, ...stages(own) })),
  );
  for (const { race, own, miss, direct } of entries)
    hold(
      direct / own.seconds >= race.ratio && miss <= race.error && own.bytes <= race.bytes,
      `${race.name}: ${race.ratio} times native, within ${race.error}, in ${race.bytes / 1e6} MB`,
    );
}
