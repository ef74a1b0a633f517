import type { Box } from '../geometry.js';

/** A plane normal to an axis, beyond which there is no wave. On it u = 0 (`free`), or du/dn = 0 (`rigid`). */
export interface Boundary {
  readonly axis: number;
  /** Its coordinate along the axis. */
  readonly at: number;
  /** The end of space that it closes: with `min`, the wave lives where the coordinate is `at` or more. */
  readonly side: 'min' | 'max';
  readonly type: 'free' | 'rigid';
}

/** The part of space that the planes leave. It is infinite on the open sides. */
export function interiorOf(boundaries: readonly Boundary[], dimension: number): Box {
  const box = { min: Array<number>(dimension).fill(-Infinity), max: Array<number>(dimension).fill(Infinity) };
  for (const { axis, at, side } of boundaries) box[side][axis] = at;
  return box;
}

/** Coordinates that differ by less than this fraction of the lengths at hand differ by rounding. */
const ROUNDING = 1e-12;

/** How far inside the plane a coordinate lies: negative beyond it, and 0 within the rounding of lengths like `scale`. */
export function depthInside({ at, side }: Boundary, coordinate: number, scale = 0): number {
  const depth = side === 'min' ? coordinate - at : at - coordinate;
  return Math.abs(depth) <= ROUNDING * Math.max(Math.abs(at), scale) ? 0 : depth;
}
