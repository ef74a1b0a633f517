import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import * as z from 'zod';
import { shellCommand, type Submission, submitShards } from '@frozenwave/cluster';
import { InputError, numeric, parseInput, showRanges } from '@frozenwave/core';
import { checkExports } from '@frozenwave/io';
import { fingerprintOf } from '@frozenwave/node';
import { openJob } from '../job.js';
import { addResultOptions, addSolverOptions, repeated, type ResultFlags, type SolverFlags } from '../options.js';
import { print, printJson } from '../terminal.js';

interface SubmitFlags extends SolverFlags, ResultFlags {
  readonly shards: string;
  readonly maxRunning?: string;
  readonly mergeOption?: string[];

  readonly dryRun?: boolean;
}

const countOf = (text: string, key: string): number => parseInput(numeric(z.int().min(1)), text, key);

/** The solver's flags as they were given, for each shard's `run`. */
function solverWords(flags: SolverFlags): string[] {
  const names = ['method', 'tolerance', 'integrator', 'reconstructor', 'threads', 'plugin', 'set'] as const;
  return names.flatMap((name) => [flags[name] ?? []].flat().map((value) => `--${name}=${value}`));
}

function describe({ folder, complete, finished, queued, sent, array, merge }: Submission, flags: SubmitFlags): string {
  if (complete) return `Nothing to send: the merged result is in ${flags.out}.`;
  const lines = [];
  if (finished.length > 0) lines.push(`Finished already: shards ${showRanges(finished)}.`);
  if (queued.length > 0) lines.push(`Still in the queue: shards ${showRanges(queued)}.`);
  if (flags.dryRun) {
    // What is printed is itself a shell script, in which ARRAY_JOB and ARRAY_CLUSTER stand for what sbatch answers.
    const jobs = [array, merge].flatMap((job) => (job ? shellCommand(job) : []));
    return [...[...lines, 'A dry run: nothing was sent.'].map((line) => `# ${line}`), ...jobs].join('\n');
  }
  if (array) lines.push(`Sent shards ${showRanges(sent)} as job ${array.id}.`);
  lines.push(merge ? `Sent the merge as job ${merge.id}.` : 'The merge is in the queue too: nothing was sent.');
  return [...lines, `The result goes to ${flags.out}, and the logs to ${folder}.`].join('\n');
}

async function submit(path: string, schedulerOptions: string[], flags: SubmitFlags): Promise<void> {
  if (schedulerOptions.length > 0 && !schedulerOptions[0].startsWith('-'))
    throw new InputError(
      schedulerOptions[0],
      'is neither the problem nor an option of sbatch. Give one problem, and those options after --.',
    );
  const shards = countOf(flags.shards, '--shards');
  const { solver, problem, files, ...job } = await openJob(path, flags);
  checkExports(flags.export ?? [], problem);
  // A fault in the problem is found here, and not after a wait in the queue.
  const settings = await solver.check(problem, { ...job.settings, shard: { index: 0, count: shards } });
  const submission = await submitShards({
    shards,
    out: flags.out,
    integrator: settings.integrator,
    fingerprint: await fingerprintOf({ problem, settings, dataFiles: await files.digests(problem) }),
    command: [process.execPath, realpathSync(process.argv[1])],
    // What `auto` has chosen here holds for every shard.
    runArguments: [resolve(path), ...solverWords(flags.method ? { ...flags, method: settings.method } : flags)],
    mergeArguments: [
      // The pictures build the medium again, which may take the plugins.
      ...(flags.plot ? solverWords({ plugin: flags.plugin }) : ['--no-plot']),
      ...(flags.export ?? []).map((format) => `--export=${format}`),
    ],
    schedulerOptions,
    mergeSchedulerOptions: flags.mergeOption ?? [],
    maxRunning: flags.maxRunning === undefined ? undefined : countOf(flags.maxRunning, '--max-running'),
    dryRun: flags.dryRun,
  });
  if (flags.json) printJson(submission);
  else if (flags.dryRun || !flags.quiet) print(describe(submission, flags));
}

export function define(command: Command): void {
  command
    .argument('<problem>', 'a problem file (YAML or JSON), or the run.json of a run to repeat')
    .argument('[sbatch-options...]', 'after --, options for sbatch: -- --partition=long --cpus-per-task=32')
    .requiredOption('--shards <count>', 'divide the work between this many array tasks')
    .option('--max-running <count>', 'run at most this many shards at once')
    .option('--merge-option <option>', 'an option of sbatch for the merge alone; may be repeated', repeated)
    .option('--dry-run', 'print the jobs, and send and write nothing');
  addResultOptions(addSolverOptions(command)).action(submit);
}
