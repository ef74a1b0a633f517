import { InputError, type Problem, type RunRecord, suggest, type Units } from '@frozenwave/core';
import type { Figure, Range } from './types.js';

/** The envelope is the modulus of a complex wave, and that of its analytic signal for a real one. */
const PARTS = ['real', 'modulus', 'envelope'] as const;
export type Part = (typeof PARTS)[number];

/** What is done to traces before they are drawn, in this order. */
export interface Gain {
  /** Multiplies each sample by this power of its time, which makes up for spreading. */
  readonly timePower?: number;
  /** Divides each trace by its own peak. */
  readonly balance?: boolean;
  /** Makes the wiggles this many times as wide, or the colours this many times as strong. */
  readonly factor?: number;
}

export interface PictureOptions extends Pick<Figure, 'size' | 'dpi'> {
  /** The problem from `solver.prepare`. With it, snapshots show the medium and the sources. */
  readonly scene?: Problem;
  /** False leaves out the medium, the sources and the receivers. */
  readonly medium?: boolean;
  /** In the place of the problem's `units`. */
  readonly units?: Units;
  /** The ends of the colour scale, or of a curve's axis. With `decibels`, its top is 0 dB. */
  readonly range?: Range;
  /** Draws the envelope in decibels, down to this many below the peak. */
  readonly decibels?: number;
  /** The range to show along `x`, `y`, `z` and, for traces, `t`. */
  readonly zoom?: Readonly<Partial<Record<string, Range>>>;
  /** Coordinates through which a 3-D field is sliced; those of its peak by default. */
  readonly slice?: Readonly<Partial<Record<string, number>>>;
  /** By default a real field is drawn as it is, and a complex one by its modulus, with its real part if there is room. */
  readonly part?: Part;
  /** For a system: names of components, `magnitude`, and for elastic waves `P` and `S`. All of them by default. */
  readonly show?: readonly string[];
  /** Draws a gather as wiggle traces. */
  readonly wiggle?: boolean;
  readonly gain?: Gain;
}

/** What pictures need of a run's record. */
export type PictureLayout = Pick<RunRecord, 'axisNames'> &
  Partial<Pick<RunRecord, 'grid' | 'times' | 'boundaries' | 'receivers' | 'shots' | 'components' | 'problem'>>;

/** A problem with no `epsilon` that is over this soon is taken to be in seconds. */
const BRIEF_DURATION = 0.01;

export function unitsOf({ problem, times, receivers }: PictureLayout, { units }: PictureOptions): Units {
  const duration = Math.max(times?.at(-1) ?? 0, receivers ? receivers.step * (receivers.samples - 1) : 0);
  const inSeconds = problem && problem.epsilon === undefined && duration > 0 && duration < BRIEF_DURATION;
  return { ...(inSeconds && { time: 's' }), ...problem?.units, ...units };
}

function isElastic({ problem, components }: PictureLayout, { scene }: PictureOptions): boolean {
  const { equation } = problem ?? {};
  const named = (typeof equation === 'object' ? equation.type : equation) === 'elastic';
  return components !== undefined && (named || scene?.equation.elastic !== undefined);
}

export const MODES = ['P', 'S'];

/** What `show` may name. */
export function quantityNames(layout: PictureLayout, options: PictureOptions = {}): string[] {
  return layout.components ? [...layout.components, 'magnitude', ...(isElastic(layout, options) ? MODES : [])] : [];
}

/** The entry for an axis. In 2-D, y and z are two names for the second. */
export function alongAxis<T>(
  entries: Partial<Record<string, T>> = {},
  names: readonly string[],
  axis: number,
): T | undefined {
  return names.length === 2 && axis === 1 ? (entries.y ?? entries.z) : entries[names[axis]];
}

const MOST_PIXELS = 8000;

function checkBetween(value: number | undefined, low: number, high: number, key: string): void {
  if (value !== undefined && !(value >= low && value <= high))
    throw new InputError(key, `is ${value}, but must be from ${low} to ${high}.`);
}

function checkRange(range: Range | undefined, key: string): void {
  if (range && !(range[0] < range[1] && Number.isFinite(range[1] - range[0])))
    throw new InputError(key, `runs from ${range[0]} to ${range[1]}. Give two finite numbers, the lower first.`);
}

function checkPlaces({ axisNames, grid, receivers }: PictureLayout, { zoom = {}, slice = {} }: PictureOptions): void {
  const axes = axisNames.length === 2 ? ['x', 'y', 'z'] : axisNames;
  for (const [key, entries, known] of [
    ['zoom', zoom, [...axes, 't']],
    ['slice', slice, axes],
  ] as const) {
    const unknown = Object.keys(entries).find((name) => !known.includes(name));
    if (unknown !== undefined) throw new InputError(key, `there is no axis "${unknown}". ${suggest(unknown, known)}`);
  }
  for (const range of Object.values(zoom)) checkRange(range, 'zoom');
  const checkOverlap = (key: string, name: string, [low, high]: Range, [first, last]: Range): void => {
    if (!(low <= last && high >= first))
      throw new InputError(key, `lies outside the result, whose ${name} runs from ${first} to ${last}.`);
  };
  if (zoom.t && receivers) checkOverlap('zoom', 't', zoom.t, [0, receivers.step * (receivers.samples - 1)]);
  grid?.min.forEach((low, axis) => {
    const [range, at] = [alongAxis(zoom, axisNames, axis), alongAxis(slice, axisNames, axis)];
    if (range) checkOverlap('zoom', axisNames[axis], range, [low, grid.max[axis]]);
    if (at !== undefined) checkOverlap('slice', axisNames[axis], [at, at], [low, grid.max[axis]]);
  });
}

/** Throws an `InputError` whose key is the option that does not fit. */
export function checkPictureOptions(layout: PictureLayout, options: PictureOptions): void {
  const { range, decibels, part, show, size = [], dpi, gain } = options;
  checkRange(range, 'range');
  checkBetween(decibels, 1, 400, 'decibels');
  if (decibels !== undefined && range && range[1] <= 0)
    throw new InputError('range', "is in the field's units, and its top is 0 dB. Give a top above zero.");
  for (const pixels of size) checkBetween(pixels, 100, MOST_PIXELS, 'size');
  checkBetween(dpi, 48, 600, 'dpi');
  checkBetween(gain?.factor, 1e-6, 1e12, 'gain');
  checkBetween(gain?.timePower, 0, 10, 'gain');
  if (part !== undefined && !PARTS.includes(part))
    throw new InputError('part', `is "${part}". ${suggest(part, PARTS)}`);
  checkPlaces(layout, options);
  if (!show) return;
  const names = quantityNames(layout, options);
  if (names.length === 0) throw new InputError('show', 'is for systems, and this field is a scalar. Leave it out.');
  const unknown = show.length === 0 ? '' : show.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new InputError('show', `the field has no "${unknown}". ${suggest(unknown, names)}`);
}
