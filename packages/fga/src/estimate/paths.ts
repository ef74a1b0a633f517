import type { AxisMirror, Branch } from '@frozenwave/core';
import { foldPath, isUnfolded, type UnfoldedBranch } from '@frozenwave/rays';
import type { RayStates } from './aliasing.js';

/** A few rays at each of `times`, with the fraction of the energy that each stands for. */
export interface RayPaths {
  readonly times: readonly number[];
  readonly states: readonly RayStates[];
  readonly weights: Float64Array;
}

/** A ray in the interior, from one reflection to the next: its points (Q, K), and their times. */
export interface PathPiece {
  readonly points: readonly number[][];
  readonly times: readonly number[];
}

/** One ray's points (Q, K), as far as they are finite. */
export function pathOf({ states }: RayPaths, ray: number): number[][] {
  const path: number[][] = [];
  for (const { state, stride, dimension } of states) {
    const point: number[] = [];
    for (let row = 0; row < 2 * dimension; row++) point.push(state[row * stride + ray]);
    if (!point.every(Number.isFinite)) break;
    path.push(point);
  }
  return path;
}

/** Those of the axes along which the medium varies, so that its mirror image may have a kink. */
export function mirrorsOfKinks({ hamiltonian, amplitude }: Branch): AxisMirror[] {
  const all = [hamiltonian, amplitude].flatMap((f) => (isUnfolded(f) ? f.mirrors : []));
  return all.filter(({ axis }, index) => all.findIndex((other) => other.axis === axis) === index);
}

/** The branch that holds along `piecesOf`. */
export const interiorBranch = (branch: UnfoldedBranch): UnfoldedBranch => branch.unfolding?.interior ?? branch;

export function piecesOf(branch: UnfoldedBranch, paths: RayPaths, ray: number): PathPiece[] {
  const points = pathOf(paths, ray);
  const mirrors = mirrorsOfKinks(branch);
  if (mirrors.length === 0) return [{ points, times: paths.times.slice(0, points.length) }];
  const timed = points.map((point, index) => [...point, paths.times[index]]);
  return foldPath(timed, mirrors, branch.amplitude.arity).flatMap((piece) => {
    const apart = piece.filter((point, index) => index === 0 || point.at(-1)! > piece[index - 1].at(-1)!);
    return { points: apart.map((point) => point.slice(0, -1)), times: apart.map((point) => point.at(-1)!) };
  });
}
