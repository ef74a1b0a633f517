import {
  briefPoint,
  type Gather,
  gatherOf,
  InputError,
  type NumberArray,
  type RunRecord,
  shotLayout,
} from '@frozenwave/core';
import { evenlyChosen, partLabel, partReader } from './field.js';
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

type TracesLayout = Pick<RunRecord, 'receivers' | 'axisNames' | 'shots'>;

/** The places in `shots` of the gathers that fit in one figure, and in memory: evenly spread from the first to the last. */
export function shotsToDraw({ shots, receivers }: Pick<RunRecord, 'shots' | 'receivers'>): number[] {
  const { points = [], samples = 1 } = receivers ?? {};
  const room = points.length > 1 && points.length <= MOST_CURVES ? 3 : 6;
  return evenlyChosen(shots?.length ?? 1, Math.min(room, Math.ceil(2 ** 25 / (points.length * samples))));
}

/** Some gathers of a survey, side by side. Each has its own scale of colours. */
export function gathersFigure(gathers: readonly Gather[], layout: TracesLayout): Figure {
  const { shots } = layout;
  if (!shots) return tracesFigure(gathers[0], layout);
  const figures = gathers.map((gather) => tracesFigure(gather, shotLayout(layout, gather.shot)));
  const rows = figures[0].panels.map((_, row) =>
    figures.map(({ panels }, column): Panel => {
      const { index, at } = shots[gathers[column].shot];
      const detail = panels.length > 1 ? `, receiver ${row + 1}` : ` at ${briefPoint(at)}`;
      return { ...panels[row], title: `shot ${index + 1}${detail}` };
    }),
  );
  const title = gathers.length < shots.length ? `${gathers.length} of ${shots.length} shots` : undefined;
  if (gathers.length === 1) return { ...figures[0], title, panels: rows.flat() };
  return {
    title,
    panels: rows.flat(),
    columns: rows.length > 1 ? gathers.length : undefined,
    panelHeight: rows[0][0].image ? 380 : 150,
  };
}

/** A gather, with time running downward; a few traces are drawn as curves. Of a survey it draws some of the gathers. */
export function tracesFigure(traces: NumberArray, layout: TracesLayout): Figure {
  if (layout.shots)
    return gathersFigure(
      shotsToDraw(layout).map((shot) => gatherOf(traces, shot)),
      layout,
    );
  const { receivers, axisNames } = layout;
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
