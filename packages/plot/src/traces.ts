import { briefPoint, InputError, type NumberArray, type RunRecord } from '@frozenwave/core';
import { partLabel, partReader } from './field.js';
import type { Figure, Panel } from './types.js';

/** Up to this many traces are drawn as curves, and more as an image. */
const MOST_CURVES = 4;
/** The share of a gather's samples that may saturate, so that a receiver near the source does not hide the others. */
const CLIPPED_SHARE = 0.002;
/** Below this share of its trace's peak, a sample counts as silence. */
const SILENCE = 1e-3;

type Points = NonNullable<RunRecord['receivers']>['points'];

/** The axis along which the receivers are evenly spaced and spread furthest, or else their numbers. */
function receiverAxis(points: Points, axisNames: readonly string[]): { label: string; from: number; to: number } {
  const last = points.length - 1;
  const spans = points[0].map((start, axis) => Math.abs(points[last][axis] - start));
  const axis = spans.indexOf(Math.max(...spans));
  const [from, to] = [points[0][axis], points[last][axis]];
  const step = (to - from) / last;
  const even = points.every((point, index) => Math.abs(point[axis] - from - index * step) < 0.01 * Math.abs(step));
  return even
    ? { label: `receiver ${axisNames[axis]}`, from, to }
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

/** A gather, with time running downward; a few traces are drawn as curves. */
export function tracesFigure(
  traces: NumberArray,
  { receivers, axisNames }: Pick<RunRecord, 'receivers' | 'axisNames'>,
): Figure {
  if (!receivers) throw new InputError('receivers', 'there is no trace to draw. Add receivers.');
  const { points, step, samples } = receivers;
  const part = traces.complex ? 'modulus' : 'real';
  const [read, label] = [partReader(traces, part), partLabel('u', traces, part)];
  const values = traces.complex
    ? Float64Array.from({ length: points.length * samples }, (_, i) => read(i))
    : traces.values;

  if (points.length <= MOST_CURVES) {
    const first = firstShown(values, samples);
    const times = Float64Array.from({ length: samples - first }, (_, index) => (first + index) * step);
    const panels = points.map((point, index): Panel => ({
      title: `receiver ${index + 1} at ${briefPoint(point)}`,
      x: { label: 't' },
      y: { label },
      series: [{ x: times, y: values.subarray(index * samples + first, (index + 1) * samples) }],
    }));
    return { panels, columns: 1, panelWidth: 720, panelHeight: points.length > 1 ? 150 : 300 };
  }
  const { label: across, from, to } = receiverAxis(points, axisNames);
  const { level, clipped } = clipLevel(values);
  const half = Math.abs(to - from) / (2 * (points.length - 1));
  const panel: Panel = {
    x: { label: across, range: [Math.min(from, to) - half, Math.max(from, to) + half] },
    y: { label: 't', reversed: true },
    image: {
      values,
      shape: [points.length, samples],
      extent: { min: [from, 0], max: [to, step * (samples - 1)] },
      label: clipped ? `${label} (clipped)` : label,
      palette: traces.complex ? 'magnitude' : 'diverging',
      range: [traces.complex ? 0 : -level, level],
      separateColumns: true,
    },
  };
  return { panels: [panel], panelHeight: 560 };
}
