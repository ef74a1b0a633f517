import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { brief, evaluateConstant, InputError, type RunRecord, showShots } from '@frozenwave/core';
import { openResult } from '@frozenwave/node';
import { snapshotsToDraw } from '@frozenwave/plot';
import { addPluginOption, commaList } from '../options.js';
import { addPictureOptions, asFlagError } from '../picture-flags.js';
import { addPicture, checkPictureFlags, type PictureRequest, resultPictures, saveFile } from '../pictures.js';
import { print, printJson } from '../terminal.js';

/** The most snapshots, or gathers, in one picture. */
const MOST_PANELS = 24;

interface PlotFlags extends PictureRequest {
  readonly out?: string;
  readonly times?: string[];
  readonly shots?: string[];
  readonly quiet?: boolean;
  readonly json?: boolean;
}

/** The index of the snapshot that is nearest to each wanted time. */
function nearestSnapshots(wanted: readonly string[], times: readonly number[]): number[] {
  if (times.length === 0) throw new InputError('--times', 'this result has no snapshots. Leave the option out.');
  if (wanted.length > MOST_PANELS)
    throw new InputError('--times', `a picture holds at most ${MOST_PANELS}. Ask for fewer.`);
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

/** The places in the result of the shots with these numbers. */
function placesOfShots(wanted: readonly string[], { shots }: RunRecord, timesEach: number): number[] {
  if (!shots) throw new InputError('--shots', 'this result is not a survey. Leave the option out.');
  if (wanted.length < 1 || wanted.length * Math.max(1, timesEach) > MOST_PANELS)
    throw new InputError(
      '--shots',
      `a picture holds from 1 to ${MOST_PANELS} gathers or snapshots. Ask for fewer shots or --times.`,
    );
  return wanted.map((text) => {
    const place = shots.findIndex(({ index }) => index + 1 === Number(text));
    if (place >= 0) return place;
    throw new InputError(
      '--shots',
      `there is no shot "${text}". This result holds ${showShots(shots.map(({ index }) => index))}.`,
    );
  });
}

async function plot(location: string, flags: PlotFlags): Promise<void> {
  const stored = await openResult(location);
  const { record } = stored;
  const indices = flags.times ? nearestSnapshots(flags.times, record.times) : snapshotsToDraw(record);
  const shots = flags.shots && placesOfShots(flags.shots, record, indices.length);
  checkPictureFlags(flags, record);
  const out = flags.out ?? stored.folder;
  const files: string[] = [];
  for (const [name, draw] of Object.entries(resultPictures(stored, flags, { indices, shots }))) {
    const content = await draw().catch((error: unknown) => Promise.reject(asFlagError(error)));
    await (flags.out === undefined ? addPicture : saveFile)(out, name, content);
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
    .option('--shots <list>', 'draw these shots of a survey, counted from 1 (default: up to six gathers)', commaList)
    .option('--rays', 'also draw the rays over the medium')
    .addOption(new Option('--format <format>', 'the kind of picture').choices(['png', 'svg']).default('png'))
    .option('--out <folder>', 'where the pictures go (default: the result folder)')
    .option('--quiet', 'print only warnings and errors')
    .option('--json', 'print the outcome as JSON on standard output');
  addPictureOptions(addPluginOption(command)).action(plot);
}
