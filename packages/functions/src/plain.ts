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

/** Between `least` and `most` neither rounding nor truncation shows. Roughness up to `noise` may be the function's own. */
const ROUGHNESS = { least: 1e-12, most: 1e-8, noise: 1e-4 };
/** With this much variation, a longer step gains nothing against rounding. */
const AMPLE_VARIATION = 1e-2;
const MOST_GROWTH = 1e24;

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

const curvature = ({ bend, step }: Stencil): number => bend / (step * step);

const isClean = ({ variation, roughness }: Stencil): boolean =>
  roughness >= ROUGHNESS.least && roughness <= Math.min(ROUGHNESS.most, variation / 100);

/**
 * The stencil whose step balances truncation against rounding, or against noise. A fourfold step has a thousand times
 * the truncation but the same noise, which tells them apart. The search comes from below, where no period is aliased.
 */
function settle(at: (step: number) => Stencil, first: Stencil): Stencil {
  let best = first;
  while (
    best.roughness <= ROUGHNESS.noise &&
    best.variation < AMPLE_VARIATION &&
    best.step < MOST_GROWTH * first.step
  ) {
    const shorter = best;
    best = at(best.step * (best.variation + best.roughness < 1e-14 ? 1024 : 4));
    if (best.roughness <= 100 * shorter.roughness) continue;
    if (isClean(best)) return best;
    if (shorter.roughness > 2e-15 && shorter.roughness < Math.min(ROUGHNESS.most, shorter.variation / 10))
      return shorter;
  }
  for (let left = 60; left > 0 && best.roughness > ROUGHNESS.most; left--) {
    const shorter = at(best.step / 4);
    if (best.roughness <= ROUGHNESS.noise && shorter.roughness > best.roughness / 30) break;
    best = shorter;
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
  /** The shortest clean step so far along each axis: the first guess at every point. */
  const steps = point.map(() => Infinity);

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

  function alongAxis(axis: number, centre: number, extent: number): Stencil {
    const along = line(axis);
    const shortest = 2 ** -40 * Math.abs(point[axis]);
    const at = (step: number): Stencil => stencil(along, centre, point[axis] + Math.max(step, shortest) - point[axis]);
    const trusted = steps[axis] < extent / 10;
    // Steps are not round numbers, which a periodic function could hide from.
    const first = at(trusted ? steps[axis] : 2.7e-7 * (extent || 1e-9));
    const found = trusted && isClean(first) ? first : settle(at, first);
    if (isClean(found)) steps[axis] = Math.min(steps[axis], found.step);
    return found;
  }

  /** From the curvature along a diagonal. An axis along which the function is flat or linear says nothing of its step. */
  function mixed(i: number, j: number, axes: readonly Stencil[], centre: number, extent: number): number {
    if (!Number.isFinite(centre)) return NaN;
    const usual = Math.min(4 * steps[i], 4 * steps[j], extent / 100 || Infinity);
    const [along, across] = [i, j].map((axis) =>
      Math.min(axes[axis].step, steps[axis] < Infinity ? 4 * steps[axis] : usual),
    );
    const ratio = across / along;
    const at = (step: number): Stencil => stencil(line(i, j, ratio), centre, step);
    const first = at(along);
    const diagonal = isClean(first) ? first : settle(at, first);
    return (curvature(diagonal) - curvature(axes[i]) - ratio * ratio * curvature(axes[j])) / (2 * ratio);
  }

  return {
    arity,
    evaluate({ count, coordinates }, order, out) {
      const extent = coordinates.reduce(
        (most, x) => (Math.abs(x) > most && Number.isFinite(x) ? Math.abs(x) : most),
        0,
      );
      for (let index = 0; index < count; index++) {
        for (let axis = 0; axis < arity; axis++) point[axis] = coordinates[axis * count + index];
        const centre = (out[index] = valueAtPoint());
        if (order === 0) continue;
        const axes = point.map((_, axis) =>
          Number.isFinite(centre) ? alongAxis(axis, centre, extent) : stencil(() => NaN, NaN, 1),
        );
        axes.forEach((own, i) => {
          out[(1 + i) * count + index] = own.slope / own.step;
          for (let j = i; order > 1 && j < arity; j++) {
            out[hessianRow(arity, i, j) * count + index] = i === j ? curvature(own) : mixed(i, j, axes, centre, extent);
          }
        });
      }
    },
  };
}
