// How the cost grows with the frequency, falls with threads and shards, and how long the command takes to start.
import { spawnSync } from 'node:child_process';
import { COMMAND, here, median, run, secondsOf } from '../measure.mjs';
import { error, figure, hold, megabytes, printTable, stages } from '../table.mjs';

const lens = (wavenumber, ...flags) =>
  run(here('cases/lens-2d-1024.yaml'), ['--set', `epsilon=1/${wavenumber}`, ...flags]);

const startOf = (...words) =>
  median(Array.from({ length: 21 }, () => secondsOf(() => spawnSync(process.execPath, words))));

export default async function scaling() {
  const runs = new Map();
  for (const wavenumber of [1024, 4096, 16384]) runs.set(wavenumber, await lens(wavenumber));
  printTable(
    'The 2-D lens on a fixed grid',
    [...runs].map(([wavenumber, { seconds, bytes, record }]) => ({
      '1/epsilon': wavenumber,
      Gaussians: record.parameters.gaussians,
      'estimated own error': error(record.parameters.estimatedErrors.asymptotic),
      s: figure(seconds),
      'peak, MB': megabytes(bytes),
    })),
  );
  const growth = runs.get(16384).seconds / runs.get(1024).seconds;
  hold(growth <= 25, `16 times the frequency costs ${figure(growth)} times as much (at most 25)`);

  const long = (...flags) => lens(32768, '--tolerance', '3e-4', ...flags);
  const jobs = {
    'two threads': await long('--threads', '2'),
    'one thread': await long('--threads', '1'),
    'shard 5 of 10': await long('--threads', '1', '--shard', '5/10'),
    'shard 50 of 100': await long('--threads', '1', '--shard', '50/100'),
  };
  printTable(
    'A long job (1/epsilon = 32768, tolerance 3e-4), seconds by stage',
    Object.entries(jobs).map(([name, job]) => ({
      run: name,
      Gaussians: job.record.parameters.gaussians,
      all: figure(job.seconds),
      ...stages(job),
    })),
  );
  const gain = jobs['one thread'].seconds / jobs['two threads'].seconds;
  hold(gain >= 1.7, `two threads are ${gain.toFixed(2)} times as fast as one (at least 1.7)`);

  const start = startOf(COMMAND, '--help') / startOf('-e', '0');
  hold(start <= 2, `--help takes ${start.toFixed(2)} times a bare node (at most 2)`);
}
