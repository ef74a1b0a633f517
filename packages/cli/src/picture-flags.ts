// The flags that say how a result is drawn. `run`, `merge` and `plot` share them.
import { type Command, Option } from 'commander';
import { evaluateConstant, InputError } from '@frozenwave/core';
import type { MovieFormat } from '@frozenwave/node';
import type { Gain, Part, PictureOptions, Range } from '@frozenwave/plot';
import { commaList } from './options.js';

export interface PictureFlags {
  readonly movie?: MovieFormat['format'];
  readonly fps?: string;
  readonly units?: readonly string[];
  readonly limits?: readonly string[];
  readonly db?: string;
  readonly zoom?: readonly string[];
  readonly slice?: readonly string[];
  readonly size?: string;
  readonly dpi?: string;
  readonly part?: Part;
  readonly show?: readonly string[];
  readonly wiggle?: boolean;
  readonly gain?: readonly string[];
  readonly medium?: boolean;
}

export function addPictureOptions(command: Command): Command {
  return command
    .optionsGroup('Pictures:')
    .addOption(new Option('--movie [format]', 'also animate the snapshots').choices(['gif', 'png']).preset('gif'))
    .option('--fps <number>', 'frames a second of the movie (default: 12)')
    .option('--units <length,time,field>', "for the labels, such as m,s,Pa (default: the problem's units)", commaList)
    .option('--limits <low,high>', 'the ends of the colour scale; one number A means -A,A', commaList)
    .addOption(
      new Option('--db [range]', 'draw the envelope in decibels, down to this far below the peak').preset('40'),
    )
    .option('--zoom <ranges>', 'show only this part, such as x=0:500,z=0:200,t=0.1:0.4', commaList)
    .option('--slice <places>', 'cut a 3-D field here, such as y=0,z=100 (default: through its peak)', commaList)
    .option('--size <width[xheight]>', 'the size of each picture, in pixels')
    .option('--dpi <number>', 'pixels to the inch; the text is 9 points high (default: 144)')
    .option('--part <part>', 'real, modulus or envelope')
    .option('--show <names>', 'for a system: components, magnitude, P or S (default: all)', commaList)
    .option('--wiggle', 'draw gathers as wiggle traces')
    .option('--gain <steps>', 'for traces: a factor, t^POWER, or balance to give each the same peak', commaList)
    .option('--no-medium', 'leave out the medium, the sources and the receivers')
    .optionsGroup('Options:');
}

function malformed(flag: string, text: string, example: string): never {
  throw new InputError(flag, `cannot read "${text}". Write it like ${flag} ${example}.`);
}

/** `x=VALUE,z=VALUE`. */
function byAxis<T>(
  items: readonly string[],
  flag: string,
  example: string,
  read: (text: string) => T | undefined,
): Record<string, T> {
  const entry = (item: string): [string, T] => {
    const [, axis, value = ''] = /^(\w+) *=(.+)$/.exec(item) ?? [];
    return [axis, (value === '' ? undefined : read(value)) ?? malformed(flag, item, example)];
  };
  return Object.fromEntries(items.map(entry));
}

function rangeFrom(ends: readonly string[], flag: string): Range | undefined {
  return ends.length === 2 ? [evaluateConstant(ends[0], flag), evaluateConstant(ends[1], flag)] : undefined;
}

function gainFrom(steps: readonly string[]): Gain {
  const step = (text: string): Gain => {
    const [time, power = '1'] = /^t(?:\^(.+))?$/.exec(text) ?? [];
    if (time) return { timePower: evaluateConstant(power, '--gain') };
    if (text === 'balance') return { balance: true };
    return /^[\d.]/.test(text)
      ? { factor: evaluateConstant(text, '--gain') }
      : malformed('--gain', text, 't^2,balance,3');
  };
  return Object.assign({}, ...steps.map(step)) as Gain;
}

function unitsFrom(items: readonly string[]): PictureOptions['units'] {
  if (items.length > 3 || items.some((unit) => unit.length > 20 || unit.includes('=')))
    malformed('--units', items.join(), 'm,s,Pa');
  return Object.fromEntries(items.map((unit, index) => [['length', 'time', 'field'][index], unit]));
}

function sizeFrom(text: string): PictureOptions['size'] {
  const [, width, height] = /^(\d+)(?:[x,](\d+))?$/.exec(text) ?? malformed('--size', text, '1200x800');
  return height === undefined ? [Number(width)] : [Number(width), Number(height)];
}

const numberFrom = (text: string | undefined, flag: string): number | undefined =>
  text === undefined ? undefined : evaluateConstant(text, flag);

/** What the flags ask of the pictures. Those that were not given are undefined. */
export function pictureOptions(flags: PictureFlags): PictureOptions & { readonly movie?: MovieFormat } {
  const { units, limits, zoom, slice, size, gain, part, show, wiggle, movie } = flags;
  if (flags.fps !== undefined && !movie) throw new InputError('--fps', 'is for a movie. Add --movie.');
  const ends = limits?.length === 1 ? [`-(${limits[0]})`, limits[0]] : limits;
  return {
    movie: movie && { format: movie, fps: numberFrom(flags.fps, '--fps') },
    units: units && unitsFrom(units),
    range: ends && (rangeFrom(ends, '--limits') ?? malformed('--limits', ends.join(), '-0.5,1')),
    decibels: numberFrom(flags.db, '--db'),
    zoom: zoom && byAxis(zoom, '--zoom', 'x=0:500,t=0.1:0.4', (text) => rangeFrom(text.split(':'), '--zoom')),
    slice: slice && byAxis(slice, '--slice', 'y=0,z=100', (text) => evaluateConstant(text, '--slice')),
    size: size === undefined ? undefined : sizeFrom(size),
    dpi: numberFrom(flags.dpi, '--dpi'),
    gain: gain && gainFrom(gain),
    medium: flags.medium === false ? false : undefined,
    part,
    show,
    wiggle,
  };
}

export const hasPictureFlags = (flags: PictureFlags): boolean =>
  Object.values(pictureOptions(flags)).some((value) => value !== undefined);

/** An error about a library's option, as one about its flag. */
export function asFlagError(error: unknown): unknown {
  const flags: Partial<Record<string, string>> = { range: 'limits', decibels: 'db' };
  const isOption = error instanceof InputError && (error.key === 'fps' || error.key in pictureOptions({}));
  return isOption ? new InputError(`--${flags[error.key] ?? error.key}`, error.detail) : error;
}
