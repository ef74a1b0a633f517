import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { brief, evaluateConstant, InputError } from '@frozenwave/core';
import { openResult } from '@frozenwave/node';
import { openJob } from '../job.js';
import { addPluginOption, commaList } from '../options.js';
import { addPicture, encodeFigure, type PictureFormat, rayFigures, resultFigures, saveFile } from '../pictures.js';
import { print, printJson } from '../terminal.js';

const MOST_TIMES = 24;

interface PlotFlags {
  readonly out?: string;
  readonly format: PictureFormat;
  readonly times?: string[];
  readonly rays?: boolean;
  readonly plugin?: string[];
  readonly quiet?: boolean;
  readonly json?: boolean;
}

/** The index of the snapshot that is nearest to each wanted time. */
function nearestSnapshots(wanted: readonly string[], times: readonly number[]): number[] {
  if (times.length === 0) throw new InputError('--times', 'this result has no snapshots. Leave the option out.');
  if (wanted.length > MOST_TIMES)
    throw new InputError('--times', `a picture holds at most ${MOST_TIMES}. Ask for fewer.`);
  const [first, last] = [times[0], times[times.length - 1]];
  return wanted.map((text) => {
    const time = evaluateConstant(text, '--times');
    if (time < 0.99 * first || time > 1.01 * last)
      throw new InputError(
        '--times',
        `${text} lies outside the snapshots. Choose from ${brief(first)} to ${brief(last)}.`,
      );
    return times.reduce(
      (best, other, index) => (Math.abs(other - time) < Math.abs(times[best] - time) ? index : best),
      0,
    );
  });
}

async function plot(location: string, flags: PlotFlags): Promise<void> {
  const stored = await openResult(location);
  const figures = {
    ...resultFigures(stored, flags.times && nearestSnapshots(flags.times, stored.record.times)),
    ...(flags.rays && rayFigures(await openJob(location, { plugin: flags.plugin }))),
  };
  const out = flags.out ?? stored.folder;
  const files: string[] = [];
  for (const [stem, figure] of Object.entries(figures)) {
    const name = `${stem}.${flags.format}`;
    const content = await encodeFigure(await figure(), flags.format);
    if (flags.out === undefined) await addPicture(out, name, content);
    else saveFile(out, name, content);
    files.push(name);
  }
  if (flags.json) printJson({ out, files });
  else if (!flags.quiet) print(files.map((name) => join(out, name)).join('\n'));
}

export function define(command: Command): void {
  command
    .argument('<result>', 'a result folder, or its run.json')
    .option(
      '--times <list>',
      'draw the snapshots nearest to these times (default: up to six, evenly spread)',
      commaList,
    )
    .option('--rays', 'also draw the rays over the medium')
    .addOption(new Option('--format <format>', 'the kind of picture').choices(['png', 'svg']).default('png'))
    .option('--out <folder>', 'where the pictures go (default: the result folder)')
    .option('--quiet', 'print only warnings and errors')
    .option('--json', 'print the outcome as JSON on standard output');
  addPluginOption(command).action(plot);
}
