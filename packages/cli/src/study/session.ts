// What `compare` and `converge` share: their flags, the reference, and the runs with their progress.
import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import type { Command } from 'commander';
import * as z from 'zod';
import { InputError, numeric, parseInput, type Solver, suggest } from '@frozenwave/core';
import { readArray } from '@frozenwave/io';
import { FolderFiles, openResult } from '@frozenwave/node';
import type { Row, StudyOptions } from '@frozenwave/study';
import { interruptSignal } from '../interrupt.js';
import type { OpenJob } from '../job.js';
import { addOutputOptions, addSolverOptions, type OutputFlags, type SolverFlags } from '../options.js';
import { showProgress } from '../progress.js';
import { note } from '../terminal.js';
import { checkWritable } from './output.js';
import { ownProcessRunner } from './own-process.js';

export interface StudyFlags extends SolverFlags, OutputFlags {
  readonly methods?: string[];
  readonly reference: string;
  readonly referenceTolerance?: string;
  readonly repeats?: string;
}

export function addStudyOptions(command: Command, { method }: { method: boolean }): Command {
  command
    .argument('<problem>', 'a problem file (YAML or JSON)')
    .option('--reference <method|file>', 'a method, a .npy file or a result folder to measure against', 'spectral')
    .option('--reference-tolerance <number>', "a reference method's tolerance (default: a tenth of the tightest)")
    .option('--repeats <count>', 'timed runs after the first (default: 2 of a run under 2 s, and else 0)');
  return addOutputOptions(addSolverOptions(command, { method }));
}

/** A method's name comes before a file of the same name, which `./` then reaches. */
async function openReference(name: string, solver: Solver): Promise<StudyOptions['reference']> {
  const methods = solver.providers('methods').map(({ provider }) => provider.name);
  if (methods.includes(name)) return name;
  if (!existsSync(name) && extname(name) === '')
    throw new InputError('--reference', `"${name}" is neither a method nor a file. ${suggest(name, methods)}`);
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory() || extname(name).toLowerCase() === '.json')
    return { name, result: await (await openResult(name)).load() };
  const bytes = await new FolderFiles().read(name, '--reference');
  return { name, array: await readArray(bytes, { file: name }, '--reference') };
}

/** The options of a study, as the flags give them. */
export async function studyOptions({ solver, settings, folder }: OpenJob, flags: StudyFlags): Promise<StudyOptions> {
  const repeats = parseInput(numeric(z.int().min(0).max(1000)).optional(), flags.repeats, '--repeats');
  const tolerance = numeric(z.number().min(1e-12).max(0.5)).optional();
  const referenceTolerance = parseInput(tolerance, flags.referenceTolerance, '--reference-tolerance');
  const reference = await openReference(flags.reference, solver);
  await checkWritable(flags.out);
  const run = ownProcessRunner(solver, folder, flags.plugin);
  let label = '';
  return {
    reference,
    referenceTolerance,
    settings,
    repeats,
    signal: interruptSignal(),
    onRun: (name) => (label = name),
    runner: async (job, options) => {
      const endProgress = await showProgress(solver, flags, label);
      return run(job, options).finally(endProgress);
    },
  };
}

/** A failed run is a finding, but a study in which none worked has failed. */
export function judgeRows(rows: readonly Row[], { quiet, json }: OutputFlags): void {
  for (const { method, failure } of quiet || json ? rows : [])
    if (failure) note(`warning: ${method} failed: ${failure}`);
  if (rows.some(({ errors }) => errors)) return;
  note('error: every run failed. The table gives the reasons.');
  process.exitCode = 1;
}
