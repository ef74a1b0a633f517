// A depth profile: values at uneven depths, sampled again on an even grid.
import type { Cast } from './cast.js';
import type { DataFile } from './data-file.js';

const [FEWEST_STEPS, MOST_STEPS] = [1024, 16384];
/** Even steps in the smallest gap between two depths, so that the grid keeps the shape of the curve. */
const STEPS_PER_GAP = 8;

interface EvenProfile {
  readonly top: number;
  readonly spacing: number;
  readonly values: Float64Array;
}

/** The slopes of the cubic spline whose first and last pieces are parabolas. */
function splineSlopes(gaps: readonly number[], secants: readonly number[]): number[] {
  const n = gaps.length;
  if (n === 1) return [secants[0], secants[0]];
  // The Thomas algorithm: after the sweep, row i reads slope[i] + upper[i] slope[i + 1] = right[i].
  const [upper, right] = [[1], [2 * secants[0]]];
  for (let i = 1; i < n; i++) {
    const pivot = 2 * (gaps[i - 1] + gaps[i]) - gaps[i] * upper[i - 1];
    upper.push(gaps[i - 1] / pivot);
    right.push((3 * (gaps[i] * secants[i - 1] + gaps[i - 1] * secants[i]) - gaps[i] * right[i - 1]) / pivot);
  }
  right.push((2 * secants[n - 1] - right[n - 1]) / (1 - upper[n - 1]));
  for (let i = n - 1; i >= 0; i--) right[i] -= upper[i] * right[i + 1];
  return right;
}

/**
 * Limits a slope so that the curve does not overshoot at a sharp bend. Where the data curve steadily, as round the axis
 * of a sound channel, the bound is relaxed and the spline's accuracy kept (Dougherty, Edelman and Hyman's filter).
 */
function limited(slope: number, i: number, gaps: readonly number[], secants: readonly number[]): number {
  const clamp = (sign: number, bound: number): number =>
    slope * sign > 0 ? Math.sign(slope) * Math.min(Math.abs(slope), bound) : 0;
  const n = gaps.length;
  if (i === 0 || i === n) return clamp(secants[Math.min(i, n - 1)], 3 * Math.abs(secants[Math.min(i, n - 1)]));
  const central = (secants[i - 1] * gaps[i] + secants[i] * gaps[i - 1]) / (gaps[i - 1] + gaps[i]);
  let bound = 3 * Math.min(Math.abs(secants[i - 1]), Math.abs(secants[i]), Math.abs(central));
  const bend = secants[i] - secants[i - 1];
  for (const [near, far, side] of [
    [i - 1, i - 2, 1],
    [i, i + 1, -1],
  ]) {
    if (far < 0 || far >= n || side * (secants[near] - secants[far]) * bend <= 0) continue;
    const oneSided = secants[near] + ((secants[near] - secants[far]) * gaps[near]) / (gaps[near] + gaps[far]);
    if (central * oneSided > 0 && side * central * bend > 0)
      bound = Math.max(bound, 1.5 * Math.min(Math.abs(central), Math.abs(oneSided)));
  }
  return clamp(central, bound);
}

/** The slope at each depth. A repeated depth is a jump, and each layer between jumps has its own curve. */
function slopesOf(depths: Float64Array, values: Float64Array): number[] {
  const slopes: number[] = [];
  for (let first = 0, end = 1; end <= depths.length; end++) {
    if (end < depths.length && depths[end] > depths[end - 1]) continue;
    const gaps = Array.from(depths.subarray(first + 1, end), (depth, i) => depth - depths[first + i]);
    const secants = gaps.map((gap, i) => (values[first + i + 1] - values[first + i]) / gap);
    if (gaps.length === 0) slopes.push(0);
    else splineSlopes(gaps, secants).forEach((slope, i) => slopes.push(limited(slope, i, gaps, secants)));
    first = end;
  }
  return slopes;
}

function stepCount(depths: Float64Array, spacing: number | undefined, file: DataFile): number {
  const span = depths[depths.length - 1] - depths[0];
  if (spacing !== undefined) {
    file.limitPoints(Math.ceil(span / spacing));
    return Math.max(1, Math.ceil(span / spacing - 1e-9));
  }
  const least = depths.reduce(
    (gap, depth, i) => (depth > depths[i - 1] ? Math.min(gap, depth - depths[i - 1]) : gap),
    span,
  );
  // A whole multiple of the gaps, so that evenly spaced depths stay on the grid.
  const gaps = Math.ceil(span / least - 1e-6);
  const wanted = gaps * Math.max(STEPS_PER_GAP, Math.ceil(FEWEST_STEPS / gaps));
  return wanted <= MOST_STEPS ? wanted : Math.max(MOST_STEPS, Math.min(gaps, 4 * depths.length));
}

/** The depths must be in rising order. */
export function evenProfile({ depths, values }: Cast, spacing: number | undefined, file: DataFile): EvenProfile {
  if (!Number.isFinite(1 / (depths[depths.length - 1] - depths[0])) || !depths.every(Number.isFinite))
    file.fail('has only one depth. A profile needs two or more: check `depthColumn`.');

  const slopes = file.options.interpolation === 'linear' ? undefined : slopesOf(depths, values);
  const steps = stepCount(depths, spacing, file);
  const [top, step] = [depths[0], (depths[depths.length - 1] - depths[0]) / steps];
  let i = 0;
  const even = Float64Array.from({ length: steps + 1 }, (_, index) => {
    const depth = top + index * step;
    while (i + 2 < depths.length && depths[i + 1] <= depth + 1e-9 * step) i++;
    const [gap, rise] = [depths[i + 1] - depths[i], values[i + 1] - values[i]];
    if (gap === 0) return values[i + 1];
    const t = (depth - depths[i]) / gap;
    const bulge = slopes ? t * (1 - t) * ((1 - t) * (slopes[i] * gap - rise) - t * (slopes[i + 1] * gap - rise)) : 0;
    return values[i] + t * rise + bulge;
  });
  return { top, spacing: step, values: even };
}
