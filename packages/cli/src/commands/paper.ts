import type { Command } from 'commander';
import { checkSettings, InputError, type Settings } from '@frozenwave/core';
import { paperReport, reproducePaper } from '@frozenwave/study';
import { interruptSignal } from '../interrupt.js';
import { commandSolver } from '../job.js';
import { addOutputOptions, commaList, type OutputFlags } from '../options.js';
import { checkWritable, presentStudy } from '../study/output.js';
import { note } from '../terminal.js';

interface PaperFlags extends OutputFlags {
  readonly examples?: string[];
  readonly threads?: string;
}

async function run(flags: PaperFlags): Promise<void> {
  if (flags.examples?.length === 0 || flags.examples?.some((example) => !['1', '2', '3'].includes(example)))
    throw new InputError('--examples', `is "${flags.examples.join()}". Choose from: 1, 2, 3.`);
  const { threads } = checkSettings({ threads: flags.threads as Settings['threads'] });
  await checkWritable(flags.out);
  const reproduction = await reproducePaper(await commandSolver(), {
    examples: flags.examples?.map(Number),
    figures: flags.plot,
    threads,
    signal: interruptSignal(),
    onRun: flags.quiet ? undefined : note,
  });
  const { entries, warnings } = reproduction;
  // The paper's examples are built to break the beams, so their warnings go to the report and not the terminal.
  await presentStudy('paper', paperReport(reproduction), { entries, warnings }, flags, { warnings: false });
}

export function define(command: Command): void {
  command
    .option('--examples <numbers>', 'which of 1, 2 and 3, separated by commas (default: all)', commaList)
    .option('--threads <count>', 'use at most this many threads (default: all cores)');
  addOutputOptions(command).action(run);
}
