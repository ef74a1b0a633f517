// A spline through a jump overshoots it by 12 %, and rings for some twenty samples. Near a jump the coefficients are
// therefore local: f - f'' / 4, which is exact for cubics, with the second difference f'' limited by minmod.

/** The ringing of the interpolant falls as 0.43^n, so to 1e-7 of a jump over this many samples. */
const RINGING = 20;
/** On each side of a jump, the slope falls below this fraction of it within `SIDE` samples. A kink has one such side. */
const [LEVEL, SIDE] = [1 / 4, 3];
/** A third difference of this many first differences: a sine has less, from 7 samples a period on. */
const ABRUPT = 0.8;
/** A coefficient that must stay positive jumps where it changes by this factor: an overshoot would then halve it. */
const STEEPEST_RATIO = 5;

export interface JumpRule {
  /** Smaller steps, such as those of rounding, do not count. */
  readonly least: number;
  /** Whether an overshoot could take a positive coefficient to zero. */
  readonly positive: boolean;
}

/** Whether the samples jump between `at` and `at + 1`. */
function jumpsAt(line: Float64Array, at: number, positive: boolean): boolean {
  const [low, high] = [Math.min(line[at], line[at + 1]), Math.max(line[at], line[at + 1])];
  if (positive && high > STEEPEST_RATIO * low) return true;
  const step = line[at + 1] - line[at];
  const first = Math.max(0, Math.min(line.length - 4, at - 1));
  const a = line[first + 1] - line[first];
  const b = line[first + 2] - line[first + 1];
  const c = line[first + 3] - line[first + 2];
  if (!(Math.abs(a - 2 * b + c) > ABRUPT * Math.max(Math.abs(a), Math.abs(b), Math.abs(c)))) return false;
  // Beyond its ends a line is level.
  const slopeAt = (index: number): number => (line[index + 1] - line[index]) / step || 0;
  return [-1, 1].every((side) => {
    for (let distance = 1; distance <= SIDE; distance++) if (slopeAt(at + side * distance) < LEVEL) return true;
    return false;
  });
}

/**
 * Calls `replace` with the local coefficient at each place that the ringing of a jump would reach; places count from the
 * line's first sample, and may lie beyond its ends. The line is first convolved with `taps`.
 */
export function limitNearJumps(
  line: Float64Array,
  taps: Float64Array,
  { least, positive }: JumpRule,
  replace: (place: number, coefficient: number) => void,
): void {
  const radius = taps.length >> 1;
  const valueAt = (place: number): number => {
    let sum = 0;
    for (let j = 0; j < taps.length; j++)
      sum += taps[j] * line[Math.max(0, Math.min(line.length - 1, place + j - radius))];
    return sum;
  };
  for (let at = 0, done = -Infinity; at + 1 < line.length; at++) {
    if (Math.abs(line[at + 1] - line[at]) <= least || !jumpsAt(line, at, positive)) continue;
    let place = Math.max(done, at - RINGING);
    let [a, b, c, d] = [valueAt(place - 2), valueAt(place - 1), valueAt(place), valueAt(place + 1)];
    for (done = at + RINGING + 2; place < done; place++) {
      const e = valueAt(place + 2);
      const [before, here, after] = [a - 2 * b + c, b - 2 * c + d, c - 2 * d + e];
      const bend = Math.max(0, Math.min(before, here, after)) + Math.min(0, Math.max(before, here, after));
      replace(place, c - bend / 4);
      [a, b, c, d] = [b, c, d, e];
    }
  }
}
