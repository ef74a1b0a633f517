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
  wasmMemory,
} from '@frozenwave/core';
import { inBatches, type Program, ProgramBuilder } from '@frozenwave/functions';
import { mirrorKernelFor } from './mirror-kernel.js';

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
  const [setUp, memory] = [mirrorKernelFor(mirrors, dimension, 0), wasmMemory()];
  const compile = (order: 0 | 1 | 2): Program['evaluate'] => {
    const builder = new ProgramBuilder();
    const program = builder.compile(builder.jet(interior, order));
    const odd = mirrors.map(({ axis }) => oddRows(arity, order, arity > dimension ? [axis, dimension + axis] : [axis]));
    const inMemory = (count: number, input: number, jet: number): void => {
      const [kernel, cells] = [setUp(), memory.allocate(8 * count * mirrors.length)];
      kernel.fold(input, count, cells, Number(arity > dimension));
      program.runAt(count, input, jet);
      for (let mirror = 0; mirror < odd.length; mirror++)
        for (const row of odd[mirror]) kernel.flipRow(jet, row, count, cells, mirror);
      memory.free(cells);
    };
    return (points, out) => inBatches(memory, points, arity, program.outputRows, out, inMemory);
  };
  const compiled: Program['evaluate'][] = [];
  const unfolded: UnfoldedFunction = {
    arity,
    interior,
    mirrors,
    evaluate: (points, order, out) => (compiled[order] ??= compile(order))(points, out),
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
