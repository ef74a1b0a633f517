import { join } from 'node:path';
import type { Command } from 'commander';
import { brief, CancelledError, type RunRecord } from '@frozenwave/core';
import { checkExports, exportFiles } from '@frozenwave/io';
import { ResultWriter, type SavedResult } from '@frozenwave/node';
import { interruptSignal } from '../interrupt.js';
import { type OpenJob, openJob } from '../job.js';
import {
  addOutputOptions,
  addSolverOptions,
  commaList,
  type OutputFlags,
  parseShard,
  type SolverFlags,
} from '../options.js';
import { showProgress } from '../progress.js';
import { print, printJson, warn } from '../terminal.js';

interface RunFlags extends SolverFlags, OutputFlags {
  readonly shard?: string;
  readonly export?: string[];
  readonly rays?: boolean;
}

function summary({ settings, timings, threadsUsed }: RunRecord, paths: readonly string[]): string {
  const threads = threadsUsed === 1 ? '1 thread' : `${threadsUsed} threads`;
  const headline = `Solved with ${settings.method} at tolerance ${settings.tolerance} in ${brief(timings.total)} s on ${threads}.`;
  return [headline, ...paths.map((path) => `  ${path}`)].join('\n');
}

async function draw(job: OpenJob, { out, plot, rays }: RunFlags): Promise<string[]> {
  if (!plot && !rays) return [];
  const { rayFigures, writePictures, writeResultPictures } = await import('../pictures.js');
  return [...(plot ? await writeResultPictures(out) : []), ...(rays ? await writePictures(out, rayFigures(job)) : [])];
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const job = await openJob(path, flags);
  const { solver, problem } = job;
  const settings = flags.shard === undefined ? job.settings : { ...job.settings, shard: parseShard(flags.shard) };
  const formats = flags.export ?? [];
  checkExports(formats, problem);
  const signal = interruptSignal();
  const writer = await ResultWriter.open(flags.out, '--out');
  let saved: SavedResult;
  try {
    const endProgress = await showProgress(solver, flags);
    const result = await solver
      .solve(problem, { ...settings, signal, onSnapshot: (snapshot) => writer.addSnapshot(snapshot) })
      .finally(endProgress);
    const source = { ...result, snapshot: (index: number) => writer.snapshot(index) };
    for await (const { name, chunks } of exportFiles(formats, source, (_code, message) => warn(message))) {
      if (signal.aborted) throw new CancelledError();
      await writer.addFile(name, chunks);
    }
    saved = await writer.commit(result, job.files);
  } finally {
    await writer.discard();
  }
  for (const name of saved.setAside) warn(`a file in the way was renamed to ${join(flags.out, name)}.`);

  // The result is safe by now, whatever becomes of the pictures.
  const names = [...saved.files, ...(await draw(job, flags))];
  const paths = names.map((name) => join(flags.out, name));
  if (flags.json) printJson({ ...saved.record, out: flags.out, files: names });
  else if (!flags.quiet) print(summary(saved.record, paths));
}

export function define(command: Command): void {
  command.argument('<problem>', 'a problem file (YAML or JSON), or the run.json of a run to repeat');
  addOutputOptions(addSolverOptions(command))
    .option('--export <formats>', 'also write csv, segy or vtk; separate several with commas', commaList)
    .option('--rays', 'also draw the rays over the medium')
    .option('--shard <I/N>', 'compute share I of N, counted from 1, for `frozenwave merge`')
    .action(run);
}
