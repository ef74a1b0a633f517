// Traces as a seismologist draws them: each swings about its own line, with its positive lobes filled.
import { largestOf } from './scale.js';
import type { Image, Panel, Range } from './types.js';

/** More traces than this would merge into a black mass, so only every second, third... one is drawn. */
const MOST_WIGGLES = 120;
/** How far a trace swings at the end of the range, and at most, in units of the gap between two traces. */
const [SWING, MOST_SWING] = [1.2, 2];
/** A lobe narrower than this share of the gap is hidden by the line. */
const THINNEST = 0.02;

/** The traces of a gather that lie within the ranges of the two axes. */
export function wiggleMarks(
  { values, shape: [count, samples], extent: { min, max } }: Pick<Image, 'values' | 'shape' | 'extent'>,
  range: Range,
  [left, right]: Range,
  [start, end]: Range,
): Pick<Panel, 'series' | 'areas'> {
  const [spacing, step] = [(max[0] - min[0]) / (count - 1) || 1, max[1] / (samples - 1) || 1];
  const placeOf = (trace: number): number => min[0] + trace * spacing;
  const visible = [...Array(count).keys()].filter((trace) => placeOf(trace) >= left && placeOf(trace) <= right);
  const stride = Math.ceil(visible.length / MOST_WIGGLES);
  const gap = stride * Math.abs(spacing);
  const [first, last] = [Math.max(0, Math.floor(start / step)), Math.min(samples - 1, Math.ceil(end / step))];
  const [lines, lobes] = [0, 1].map(() => ({ x: [] as number[], y: [] as number[] }));
  const add = (to: typeof lines, x: number, y: number): void => void (to.x.push(x), to.y.push(y));

  for (const trace of visible.filter((_, index) => index % stride === 0)) {
    const place = placeOf(trace);
    const swingAt = (sample: number): number =>
      Math.max(-MOST_SWING, Math.min(MOST_SWING, (SWING * values[trace * samples + sample]) / largestOf(range)));
    /** When the trace crosses its line between this sample and a neighbour. */
    const crossing = (sample: number, next: number): number => {
      const share =
        next < first || next > last ? 0 : Math.min(1, swingAt(sample) / Math.max(0, swingAt(sample) - swingAt(next)));
      return step * (sample + share * (next - sample));
    };
    for (let sample = first; sample <= last; sample++) {
      const swing = swingAt(sample);
      add(lines, place + gap * swing, sample * step);
      if (!(swing > THINNEST)) continue;
      if (sample === first || !(swingAt(sample - 1) > THINNEST)) add(lobes, place, crossing(sample, sample - 1));
      add(lobes, place + gap * swing, sample * step);
      if (sample < last && swingAt(sample + 1) > THINNEST) continue;
      add(lobes, place, crossing(sample, sample + 1));
      add(lobes, NaN, NaN);
    }
    add(lines, NaN, NaN);
  }
  return { series: [{ ...lines, style: 'faint', colour: '#000' }], areas: [{ ...lobes, colour: '#000' }] };
}
