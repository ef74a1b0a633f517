// Plain JavaScript functions, differentiated by sixth-order central differences.
// No length is given with them, so each step is found from the function's own differences, in whatever units.
import { briefPoint, hessianRow, InputError, messageOf, type SmoothFunction } from '@frozenwave/core';

export type PlainFunction = (...coordinates: number[]) => number;

/** What seven evenly spaced values say. The derivatives are in units of the step. */
interface Stencil {
  readonly step: number;
  readonly slope: number;
  readonly bend: number;
  /** The first and second differences, and the fifth and sixth, as fractions of the largest value. */
  readonly variation: number;
  readonly roughness: number;
}

/** A step is too long if its roughness is above `most`. It is too short, and rounding shows, if that is below `least`. */
const ROUGHNESS = { least: 1e-12, most: 1e-8, noise: 1e-4 };
const AMPLE_VARIATION = 1e-2;

function stencil(along: (offset: number) => number, centre: number, step: number): Stencil {
  const [a, b, c, d, e, f] = [
    along(step),
    along(-step),
    along(2 * step),
    along(-2 * step),
    along(3 * step),
    along(-3 * step),
  ];
  const [odd1, odd2, odd3] = [a - b, c - d, e - f];
  const [even1, even2, even3] = [a - centre + (b - centre), c - centre + (d - centre), e - centre + (f - centre)];
  const size = Math.max(Math.abs(centre), Math.abs(a), Math.abs(b), Math.abs(e), Math.abs(f), Number.MIN_VALUE);
  const roughness = (Math.abs(odd3 - 4 * odd2 + 5 * odd1) / 2 + Math.abs(even3 - 6 * even2 + 15 * even1)) / size;
  return {
    step,
    slope: (45 * odd1 - 9 * odd2 + odd3) / 60,
    bend: (270 * even1 - 27 * even2 + 2 * even3) / 180,
    variation: (Math.abs(odd1) + Math.abs(even1)) / size,
    roughness: Number.isNaN(roughness) ? Infinity : roughness,
  };
}

const isFlat = ({ variation, roughness }: Stencil): boolean => variation < 1e-14 && roughness < 1e-13;

/** From a first guess, the stencil whose step balances truncation against rounding, or against the function's noise. */
function settle(at: (step: number) => Stencil, guess: number, widenings: number): Stencil {
  let best = at(guess);
  for (let left = widenings; left > 0 && isFlat(best); left--) best = at(64 * best.step);
  if (isFlat(best)) return best;
  for (let left = 30; left > 0 && best.roughness > ROUGHNESS.noise; left--) best = at(best.step / 4);
  for (let left = 20; left > 0 && best.roughness > ROUGHNESS.most; left--) {
    const shorter = at(best.step / 2);
    // Truncation falls 32-fold with half the step. Noise and kinks do not, and then a longer step is the better one.
    if (!(shorter.roughness < best.roughness / 8) || isFlat(shorter)) break;
    best = shorter;
  }
  for (let left = 60; left > 0 && best.variation < AMPLE_VARIATION; left--) {
    if (best.roughness >= ROUGHNESS.least && best.roughness <= ROUGHNESS.most) break;
    const longer = at(2 * best.step);
    if (!(longer.roughness <= Math.max(ROUGHNESS.most, Math.min(8 * best.roughness, ROUGHNESS.noise)))) break;
    best = longer;
  }
  return best;
}

/** Calls the user's function. An exception, or anything but a number, is an error that names `key`. */
export function callPlain(f: (...coordinates: number[]) => unknown, point: readonly number[], key: string): unknown {
  try {
    return f(...point);
  } catch (error) {
    throw new InputError(key, `the function failed at ${briefPoint(point)}: ${messageOf(error)}`);
  }
}

/** A function of the coordinates as a `SmoothFunction`. It cannot cross to a worker. */
export function plainFunction(f: PlainFunction, arity: number, key: string): SmoothFunction {
  const point = Array.from({ length: arity }, () => 0);
  const moved = [...point];
  /** The last step that worked along each axis: the guess for the next point. */
  const steps: (number | undefined)[] = [];

  function valueAtPoint(): number {
    if (point.some(Number.isNaN)) return NaN;
    const value = callPlain(f, point, key);
    if (typeof value === 'number') return value;
    throw new InputError(
      key,
      `the function must return a number, but at ${briefPoint(point)} its result is of type ${typeof value}.`,
    );
  }

  /** The function along a line through the point. A trial step may leave its domain, which only shortens the step. */
  const line =
    (i: number, j = i, ratio = 0) =>
    (offset: number): number => {
      for (let axis = 0; axis < arity; axis++) moved[axis] = point[axis];
      moved[i] += offset;
      moved[j] += ratio * offset;
      try {
        return f(...moved);
      } catch {
        return NaN;
      }
    };

  function alongAxis(axis: number, centre: number): Stencil {
    const along = line(axis);
    const shortest = 2 ** -40 * Math.abs(point[axis]);
    // Steps are not round numbers, which a periodic function could hide from.
    const guess = steps[axis] ?? 2.7e-7 * (Math.max(...point.map(Math.abs)) || 1e-9);
    const at = (step: number): Stencil => stencil(along, centre, point[axis] + Math.max(step, shortest) - point[axis]);
    const found = settle(at, guess, steps[axis] === undefined ? 12 : 1);
    if (!isFlat(found) && found.roughness <= ROUGHNESS.noise) steps[axis] = found.step;
    return found;
  }

  return {
    arity,
    evaluate({ count, coordinates }, order, out) {
      for (let index = 0; index < count; index++) {
        for (let axis = 0; axis < arity; axis++) point[axis] = coordinates[axis * count + index];
        const centre = (out[index] = valueAtPoint());
        if (order === 0) continue;
        const axes = point.map((_, axis) =>
          Number.isFinite(centre) ? alongAxis(axis, centre) : stencil(() => NaN, NaN, 1),
        );
        axes.forEach((own, i) => {
          out[(1 + i) * count + index] = own.slope / own.step;
          for (let j = i; order > 1 && j < arity; j++) {
            const other = axes[j];
            const mixed = (): number =>
              (stencil(line(i, j, other.step / own.step), centre, own.step).bend - own.bend - other.bend) / 2;
            out[hessianRow(arity, i, j) * count + index] = (i === j ? own.bend : mixed()) / (own.step * other.step);
          }
        });
      }
    },
  };
}
