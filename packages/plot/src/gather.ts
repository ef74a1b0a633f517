// The panels of one quantity of one shot's traces: curves, an image or wiggles.
import { briefPoint, type NumberArray, type RunRecord, type Units } from '@frozenwave/core';
import { inDecibels, partValues, squaredEnvelope } from './envelope.js';
import { alongAxis, type Gain, type Part, type PictureOptions } from './options.js';
import { partLabel, type Quantity } from './quantities.js';
import { largestOf, rangeOf, widened } from './scale.js';
import { joinTitles } from './slices.js';
import type { Axis, Panel, Range } from './types.js';
import { plainNumber } from './units.js';
import { wiggleMarks } from './wiggles.js';

/** Up to this many traces are drawn as curves, and more as an image. */
export const MOST_CURVES = 4;
/** The share of a gather's samples that may saturate, so that a receiver near the source does not hide the others. */
const CLIPPED_SHARE = 0.002;
/** Below this share of its trace's peak, a sample counts as silence. */
const SILENCE = 1e-3;

type Receivers = NonNullable<RunRecord['receivers']>;
type Points = Receivers['points'];

interface ReceiverAxis {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  /** Absent if the receivers are only numbered. */
  readonly axis?: number;
}

/** The axis along which the receivers are evenly spaced and spread furthest, or else their numbers. */
function receiverAxis(points: Points, axisNames: readonly string[]): ReceiverAxis {
  const last = points.length - 1;
  const spans = points[0].map((start, axis) => Math.abs(points[last][axis] - start));
  const axis = spans.indexOf(Math.max(...spans));
  const [from, to] = [points[0][axis], points[last][axis]];
  const step = (to - from) / last;
  const even = points.every((point, index) => Math.abs(point[axis] - from - index * step) < 0.01 * Math.abs(step));
  return even
    ? { label: `receiver ${axisNames[axis]}`, from, to, axis }
    : { label: 'receiver number', from: 1, to: last + 1 };
}

/** The size at which the colours saturate. A gather that is nearly all silence is left unclipped. */
function clipLevel(values: Float64Array): { level: number; clipped: boolean } {
  const peak = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const stride = 2 * Math.floor(values.length / 2e5) + 1;
  const sizes = Float64Array.from({ length: values.length / stride }, (_, i) => Math.abs(values[i * stride])).sort();
  const level = sizes[Math.floor((1 - CLIPPED_SHARE) * (sizes.length - 1))];
  return level < 0.5 * peak && level > 1e-3 * peak ? { level, clipped: true } : { level: peak || 1, clipped: false };
}

/** The first sample to draw: 0, unless all the traces are silent for so long that their arrivals would be a sliver. */
function firstShown(values: Float64Array, samples: number): number {
  let onset = samples;
  for (let start = 0; start < values.length; start += samples) {
    const trace = values.subarray(start, start + samples);
    const peak = trace.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    if (peak > 0)
      onset = Math.min(
        onset,
        trace.findIndex((value) => Math.abs(value) > SILENCE * peak),
      );
  }
  const rest = samples - onset;
  return rest > 0 && 8 * rest < samples ? onset - Math.ceil(rest / 4) : 0;
}

const peakOf = (values: Float64Array): number => largestOf(rangeOf([values]) ?? [0, 0]);

/** A new array from each trace. */
function mapTraces(
  values: Float64Array,
  samples: number,
  change: (trace: Float64Array, index: number) => Float64Array,
): Float64Array {
  const out = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += samples)
    out.set(change(values.subarray(start, start + samples), start / samples), start);
  return out;
}

/** One factor for the same trace of every array, so that the components of a system keep their proportions. */
function gained(arrays: Float64Array[], { step, samples }: Receivers, { timePower, balance }: Gain): Float64Array[] {
  const timed = timePower
    ? arrays.map((values) => values.map((value, at) => value * ((at % samples) * step) ** timePower))
    : arrays;
  if (!balance) return timed;
  const traceOf = (values: Float64Array, index: number): Float64Array =>
    values.subarray(index * samples, (index + 1) * samples);
  return timed.map((values) =>
    mapTraces(values, samples, (trace, index) => {
      const peak = Math.max(...timed.map((other) => peakOf(traceOf(other, index)))) || 1;
      return trace.map((value) => value / peak);
    }),
  );
}

export interface GatherStyle extends PictureOptions {
  readonly units: Units;
  readonly axisNames: readonly string[];
  readonly receivers: Receivers;
}

/** Traces that are ready to draw. */
interface Shown {
  readonly values: Float64Array;
  readonly title?: string;
  readonly label: string;
  readonly unit?: string;
  readonly signed: boolean;
}

function curvePanels(list: readonly Shown[], { receivers, units, zoom, gain }: GatherStyle, limits?: Range): Panel[][] {
  const { points, step, samples } = receivers;
  const first = zoom?.t || limits?.[1] === 0 ? 0 : Math.min(...list.map(({ values }) => firstShown(values, samples)));
  const [from, to] = (zoom?.t ?? [first * step, Infinity]).map((time) =>
    Math.max(0, Math.min(samples - 1, time / step)),
  );
  const [start, end] = [Math.floor(from + 1e-9), Math.ceil(to - 1e-9) + 1];
  const x = Float64Array.from({ length: end - start }, (_, index) => (start + index) * step);
  const traceOf = ({ values }: Shown, index: number): Float64Array =>
    values.subarray(index * samples + start, index * samples + end);
  return list.map((shown) =>
    points.map((point, index): Panel => {
      const { title, label, unit, signed } = shown;
      const [low, high] = widened(
        rangeOf(list.filter((other) => other.signed === signed).map((other) => traceOf(other, index))) ?? [0, 0],
        0.05,
      );
      const factor = gain?.factor ?? 1;
      return {
        title: joinTitles(`receiver ${index + 1} at ${briefPoint(point)}`, title),
        x: { label: 't', unit: units.time, range: zoom?.t },
        y: { label, unit, range: limits ?? [low / factor, high / factor] },
        series: [{ x, y: traceOf(shown, index) }],
      };
    }),
  );
}

function sectionPanels(list: readonly Shown[], style: GatherStyle, limits?: Range): Panel[][] {
  const { receivers, axisNames, units, zoom, gain, wiggle } = style;
  const { points, step, samples } = receivers;
  const { label: across, from, to, axis } = receiverAxis(points, axisNames);
  const margin = (Math.abs(to - from) / (points.length - 1) || 1) * (wiggle ? 1.5 : 0.5);
  const x: Axis = {
    label: across,
    unit: axis === undefined ? undefined : units.length,
    range: (axis === undefined ? undefined : alongAxis(zoom, axisNames, axis)) ?? [
      Math.min(from, to) - margin,
      Math.max(from, to) + margin,
    ],
  };
  const y: Axis = { label: 't', unit: units.time, reversed: true, range: zoom?.t ?? [0, step * (samples - 1)] };
  const grid = { shape: [points.length, samples], extent: { min: [from, 0], max: [to, step * (samples - 1)] } };
  const levels = list.map(({ values }) => clipLevel(values));
  return list.map(({ values, title, label, unit, signed }) => {
    const { level: highest, clipped } = levels
      .filter((_, which) => list[which].signed === signed)
      .reduce((a, b) => (b.level > a.level ? b : a));
    const level = highest / (gain?.factor ?? 1);
    const range: Range = limits
      ? [signed || limits[1] === 0 ? limits[0] : Math.max(0, limits[0]), limits[1]]
      : [signed ? -level : 0, level];
    if (wiggle) return [{ title, x, y, ...wiggleMarks({ values, ...grid }, range, x.range!, y.range!) }];
    const caption = !limits && (clipped || level < highest) ? `${label}, clipped` : label;
    const palette = signed ? 'diverging' : 'magnitude';
    return [{ title, x, y, image: { values, ...grid, label: caption, unit, palette, range, separateColumns: true } }];
  });
}

/** For each quantity: a panel for each of a few traces, or one for all with time running downward. */
export function gatherPanels(traces: NumberArray, quantities: readonly Quantity[], style: GatherStyle): Panel[][] {
  const { receivers, gain = {}, wiggle, range } = style;
  const { points, samples } = receivers;
  const { complex } = traces;
  const decibels = wiggle ? undefined : style.decibels;
  const asked = style.part ?? (decibels === undefined ? (complex && !wiggle ? 'modulus' : 'real') : 'envelope');
  const parts = quantities.map(({ vector }): Part => (vector && asked === 'real' ? 'modulus' : asked));
  const arrays = quantities.map((quantity, which) =>
    partValues(
      quantity.channels(traces),
      complex,
      parts[which],
      (read) => new Float64Array(points.length * samples).map((_, flat) => read(flat)),
      (real) => mapTraces(real, samples, (trace) => squaredEnvelope(trace, [samples])),
    ),
  );
  const sized = gained(arrays, receivers, gain);
  const top = range?.[1] ?? (Math.max(...sized.map(peakOf)) / (gain.factor ?? 1) || 1);
  const list = quantities.map(({ title, symbol, unit }, which): Shown => {
    const name = [
      gain.timePower && (gain.timePower === 1 ? 't' : `t^${plainNumber(gain.timePower)}`),
      partLabel(symbol, complex, parts[which]),
    ];
    const label = `${name.filter(Boolean).join(' × ')}${gain.balance ? ' / its peak' : ''}`;
    if (decibels !== undefined)
      return { title, label, values: inDecibels(sized[which], top, decibels), unit: 'dB', signed: false };
    return {
      title,
      label,
      values: sized[which],
      unit: gain.timePower || gain.balance ? undefined : unit,
      signed: parts[which] === 'real',
    };
  });
  const limits: Range | undefined = decibels === undefined ? range : [-decibels, 0];
  return (points.length <= MOST_CURVES && !wiggle ? curvePanels : sectionPanels)(list, style, limits);
}
