import type { Command } from 'commander';
import { brief, type RunRecord, showShots } from '@frozenwave/core';
import { checkExports } from '@frozenwave/io';
import { loadPipedProblem } from '@frozenwave/node';
import { openJob } from '../job.js';
import { addResultOptions, addSolverOptions, parseShard, type ResultFlags, type SolverFlags } from '../options.js';
import { addPictureOptions, hasPictureFlags, type PictureFlags } from '../picture-flags.js';
import { showProgress } from '../progress.js';
import { presentResult, writeResult } from '../save.js';
import { startEvents, warn } from '../terminal.js';

interface RunFlags extends SolverFlags, ResultFlags, PictureFlags {
  readonly shard?: string;
  readonly events?: boolean;
  readonly rays?: boolean;
}

function headline({ settings: { method, tolerance, shard }, shots, timings, threadsUsed }: RunRecord): string {
  const part = shard ? ` shard ${shard.index + 1} of ${shard.count}` : '';
  const survey = shots
    ? `${shard ? ',' : ''} ${shots.length} shot${shots.length > 1 ? 's' : ''}${shard ? ',' : ''}`
    : '';
  const threads = threadsUsed === 1 ? '1 thread' : `${threadsUsed} threads`;
  return `Solved${part}${survey} with ${method} at tolerance ${tolerance} in ${brief(timings.total)} s on ${threads}.`;
}

async function run(path: string, flags: RunFlags): Promise<void> {
  if (flags.events) startEvents();
  const job = await openJob(path === '-' ? await loadPipedProblem() : path, flags);
  const { solver, problem, files } = job;
  const settings = flags.shard === undefined ? job.settings : { ...job.settings, shard: parseShard(flags.shard) };
  checkExports(flags.export ?? [], problem);
  if (hasPictureFlags(flags))
    (await import('../pictures.js')).checkPictureFlags(flags, {
      ...(await solver.layout(problem, settings.options)),
      problem,
    });
  const saved = await writeResult(
    flags,
    async (options) => {
      const endProgress = await showProgress(solver, flags);
      return solver.solve(problem, { ...settings, ...options }).finally(endProgress);
    },
    files,
  );
  for (const { code, shots = [] } of saved.record.warnings)
    if (shots.length > 1) warn(`The warning "${code}" above concerns ${showShots(shots)}.`);
  await presentResult({ ...flags, quiet: flags.quiet ?? flags.events }, saved, headline(saved.record), job);
}

export function define(command: Command): void {
  command.argument(
    '<problem>',
    'a problem file (YAML or JSON), - for standard input, or the run.json of a run to repeat',
  );
  addResultOptions(addSolverOptions(command))
    .option('--force', 'return the field even if the method estimates that it is badly wrong')
    .option('--rays', 'also draw the rays over the medium')
    .option('--shard <I/N>', 'compute shard I of N, counted from 1, for `frozenwave merge`')
    .option('--events', 'write progress, warnings and errors as lines of JSON, for a program to read');
  addPictureOptions(command).action(run);
}
