import { join } from 'node:path';
import type { Command } from 'commander';
import { brief, type RunRecord } from '@frozenwave/core';
import { checkExports, exportFiles } from '@frozenwave/io';
import { ResultWriter } from '@frozenwave/node';
import { interruptSignal } from '../interrupt.js';
import { openJob } from '../job.js';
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

async function run(path: string, flags: RunFlags): Promise<void> {
  const job = await openJob(path, flags);
  const { solver, problem } = job;
  const settings = flags.shard === undefined ? job.settings : { ...job.settings, shard: parseShard(flags.shard) };
  const formats = checkExports(flags.export ?? [], problem);
  const signal = interruptSignal();
  const writer = await ResultWriter.open(flags.out);
  try {
    const endProgress = await showProgress(solver, flags);
    const result = await solver
      .solve(problem, { ...settings, signal, onSnapshot: (snapshot) => writer.addSnapshot(snapshot) })
      .finally(endProgress);
    const { record, traces } = result;
    const stored = { record, traces, snapshot: (index: number) => writer.snapshot(index) };
    for await (const { name, chunks } of exportFiles(formats, stored, (_code, message) => warn(message)))
      await writer.addFile(name, chunks);
    const { files, setAside } = await writer.commit(result, job.files);
    for (const name of setAside) warn(`a file in the way was renamed to ${join(flags.out, name)}.`);

    // The result is safe by now, whatever becomes of the pictures.
    const pictures: string[] = [];
    if (flags.plot) pictures.push(...(await (await import('../pictures.js')).writeResultPictures(flags.out)));
    const names = [...files, ...pictures];
    if (flags.json) printJson({ ...record, out: flags.out, files: names });
    else if (!flags.quiet)
      print(
        summary(
          record,
          names.map((name) => join(flags.out, name)),
        ),
      );
  } finally {
    await writer.discard();
  }
}

export function define(command: Command): void {
  command.argument('<problem>', 'a problem file (YAML or JSON), or the run.json of a run to repeat');
  addOutputOptions(addSolverOptions(command))
    .option('--export <formats>', 'also write csv, segy or vtk; separate several with commas', commaList)
    .option('--rays', 'also draw the rays over the medium')
    .option('--shard <I/N>', 'compute share I of N, counted from 1, for `frozenwave merge`')
    .action(run);
}
