// The solver sees an equation in its medium through one interface. Here is that of a scalar; systems/ has the others.
import { type Box, type ComplexArray, gridPoints, rangeOf, type Source, type SpatialOperator } from '@frozenwave/core';
import { type Emitter, emittersOf, isUniform, localSymbol, sampleOperator, type Sampler } from '@frozenwave/direct';
import { type Dispersion, quadraticDispersion } from './dispersion.js';
import { localMediumOf, type Roughness, roughnessOf } from './local-medium.js';
import type { PeriodicMesh } from './mesh.js';
import { meshOperator, type Operator } from './mesh-operator.js';

/** A mesh on which the field has nothing outside `band` and `radius`. */
export interface BandedMesh extends PeriodicMesh {
  readonly band: Box;
  readonly radius: number;
}

export interface MeshMedium {
  readonly components: number;
  readonly uniform: boolean;
  /** Whether every Fourier mode is an eigenfunction. */
  readonly diagonal: boolean;
  /** The cost of a Chebyshev term at one point, over that for a scalar with a constant stiffness. */
  readonly work: number;
  /** For waves up to `wavenumber`, with the squared speeds times `slack`. */
  dispersionIn(box: Box, wavenumber: number, slack: number): Dispersion;
  /** Along each axis. */
  roughnessIn(box: Box, wavenumber: number, band: Box): Roughness[];
  /** With the `largest` of `Dispersion`, as the points of the mesh give it. */
  onMesh(mesh: BandedMesh): { readonly operator: Operator; readonly largest: number };
  emittersOf(sources: readonly Source[], fraction: number): Emitter[];
  /** The spectrum of what a source adds to each component of u_tt in the medium frozen there, from that of its delta. */
  spectrumOf(this: void, emitter: Emitter, delta: ComplexArray, mesh: PeriodicMesh): ComplexArray;
  /** About the integral of |state|^2 that a source will radiate. */
  radiatedBy(emitter: Emitter): number;
}

/** `work` for each pair of transforms of a whole field, with the products between them. */
export const WORK_PER_PAIR = 1.2;

export function scalarRadiation({ at, energy, frequency, wavenumber }: Emitter): number {
  const shell = (wavenumber / (3 * Math.PI)) ** (at.length - 1);
  return (energy * shell * wavenumber) / frequency ** 3;
}

/** With `modes`, the operator is the one that encloses a solid. */
export function scalarMedium(operator: SpatialOperator, timeOrder: 1 | 2, modes = false): MeshMedium {
  const sample: Sampler = (points) => sampleOperator(operator, points);
  const uniform = isUniform(operator);
  return {
    components: 1,
    uniform,
    diagonal: uniform,
    work: [operator.stiffness].flat(2).every(({ constant }) => constant !== undefined) ? 1 : 2 * WORK_PER_PAIR,
    dispersionIn(box, wavenumber, slack) {
      const local = localMediumOf(box, sample, timeOrder, wavenumber, modes);
      return quadraticDispersion({ ...local, largest: local.largest * slack }, timeOrder);
    },
    roughnessIn: (box, wavenumber) => roughnessOf(box, sample, wavenumber),
    onMesh(mesh) {
      const samples = sample(gridPoints(mesh.grid));
      const [, largest] = rangeOf(localSymbol(samples).largest);
      return { operator: meshOperator(mesh, samples, mesh.band, mesh.radius), largest };
    },
    emittersOf: (sources, fraction) => emittersOf(sources, sample, fraction),
    spectrumOf: (_emitter, delta) => delta,
    radiatedBy: scalarRadiation,
  };
}
