// With the medium mirrored in its planes, a reflected ray is one that runs on into the next cell (core/src/mirror.ts).
// Rays are given in those unfolded coordinates, in which they are continuous.
import {
  type AxisMirror,
  type Boundary,
  type Branch,
  hessianRow,
  mirrorsOf,
  type Points,
  type SmoothFunction,
} from '@frozenwave/core';
import { ProgramBuilder } from '@frozenwave/functions';

/** A function of x or of (x, k), continued beyond the planes by its mirror images. */
export interface UnfoldedFunction extends SmoothFunction {
  readonly interior: SmoothFunction;
  /** Those of the axes along which it varies. */
  readonly mirrors: readonly AxisMirror[];
}

/** A branch of the mirrored medium. Without planes it is the branch itself, and has no `unfolding`. */
export interface UnfoldedBranch extends Branch {
  readonly unfolding?: {
    readonly interior: Branch;
    readonly boundaries: readonly Boundary[];
    readonly mirrors: readonly AxisMirror[];
  };
}

export const isUnfolded = (f: SmoothFunction): f is UnfoldedFunction => 'mirrors' in f;

/** The points of the interior of which these are images. Rows past the first `dimension` are wavenumbers. */
export function foldPoints(mirrors: readonly AxisMirror[], dimension: number, { count, coordinates }: Points): Points {
  const folded = coordinates.slice();
  for (const mirror of mirrors) {
    for (let at = mirror.axis * count, end = at + count; at < end; at++) {
      const cell = mirror.cellOf(folded[at]);
      if (cell === 0) continue;
      folded[at] = mirror.fold(folded[at]);
      if (cell % 2 !== 0 && at + dimension * count < folded.length) folded[at + dimension * count] *= -1;
    }
  }
  return { count, coordinates: folded };
}

/** The rows of a jet that change their sign with these variables. */
function oddRows(arity: number, order: number, flipped: readonly number[]): number[] {
  const others = [...Array(arity).keys()].filter((variable) => !flipped.includes(variable));
  return flipped.flatMap((i) => [
    ...(order > 0 ? [1 + i] : []),
    ...(order > 1 ? others.map((j) => hessianRow(arity, i, j)) : []),
  ]);
}

function unfoldAnew(interior: SmoothFunction, all: readonly AxisMirror[], dimension: number): SmoothFunction {
  const { arity } = interior;
  const slopes = new ProgramBuilder().jet(interior, 1);
  const mirrors = all.filter(({ axis }) => slopes[1 + axis].scale !== 0);
  if (mirrors.length === 0) return interior;
  const unfolded: UnfoldedFunction = {
    arity,
    interior,
    mirrors,
    evaluate({ count, coordinates }, order, out) {
      const points = { count, coordinates: coordinates.subarray(0, arity * count) };
      interior.evaluate(foldPoints(mirrors, dimension, points), order, out);
      for (const mirror of order > 0 ? mirrors : []) {
        const { axis } = mirror;
        const rows = oddRows(arity, order, arity > dimension ? [axis, dimension + axis] : [axis]);
        for (let point = 0; point < count; point++)
          if (mirror.cellOf(coordinates[axis * count + point]) % 2 !== 0)
            for (const row of rows) out[row * count + point] *= -1;
      }
    },
  };
  return unfolded;
}

/** The latest for each function, so that the programs that are compiled for it are used again. */
const known = new WeakMap<SmoothFunction, { readonly key: string; readonly unfolded: SmoothFunction }>();

function unfold(interior: SmoothFunction, mirrors: readonly AxisMirror[], dimension: number): SmoothFunction {
  const key = JSON.stringify(mirrors);
  if (known.get(interior)?.key !== key)
    known.set(interior, { key, unfolded: unfoldAnew(interior, mirrors, dimension) });
  return known.get(interior)!.unfolded;
}

/** A `RayBundle` of its Hamiltonian reflects at the planes, and reads the medium only inside them. */
export function unfoldBranch(interior: Branch, boundaries: readonly Boundary[] = []): UnfoldedBranch {
  if (boundaries.length === 0) return interior;
  const [mirrors, dimension] = [mirrorsOf(boundaries), interior.amplitude.arity];
  const [hamiltonian, amplitude] = [interior.hamiltonian, interior.amplitude].map((f) => unfold(f, mirrors, dimension));
  return { ...interior, hamiltonian, amplitude, unfolding: { interior, boundaries, mirrors } };
}
