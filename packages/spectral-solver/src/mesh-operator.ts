import { type Box, type ComplexArray, fft, fftAxis, gridSpacing, product, rangeOf } from '@frozenwave/core';
import { type OperatorSamples, quadraticForm, stiffnessAt, stiffnessRange } from '@frozenwave/direct';
import { dropNyquist, modesWithin, type PeriodicMesh } from './mesh.js';
import type { SystemOperator } from './systems/operator.js';

export type Operator = MeshOperator | SystemOperator;

/** L on a mesh, as plain data: L u = weight P u + potential u, with P = -div(stiffness grad). */
export interface MeshOperator {
  readonly shape: readonly number[];
  readonly weight: Float64Array;
  readonly potential?: Float64Array;
  /** For a constant stiffness P multiplies each mode by its symbol; otherwise it takes derivatives axis by axis. */
  readonly stiff:
    | { readonly symbol: Float64Array }
    | { readonly modes: readonly Float64Array[]; readonly stiffness: OperatorSamples['stiffness'] };
  /** Bounds on the eigenvalues. */
  readonly low: number;
  readonly high: number;
}

/** The field has nothing outside `band` and `radius`, so the symbol is held constant there. */
export function meshOperator(mesh: PeriodicMesh, samples: OperatorSamples, band: Box, radius: number): MeshOperator {
  const { weight, stiffness, potential } = samples;
  const shape = mesh.grid.points;
  const modes = modesWithin(mesh, band);
  const constant = stiffness.flat().every((entry) => entry.every((value) => value === entry[0]));
  const diagonal = stiffness.every((row, a) => row.every((entry, b) => a === b || entry[0] === 0));
  if (!(constant && diagonal)) dropNyquist(mesh, modes);

  let stiff: MeshOperator['stiff'];
  let [least, greatest] = [Infinity, 0];
  if (constant) {
    const cap = stiffnessRange(stiffness, 0)[1] * radius ** 2;
    const symbol = quadraticForm(modes, stiffnessAt(stiffness, 0, shape.length));
    for (let i = 0; i < symbol.length; i++) if (symbol[i] > cap) symbol[i] = cap;
    stiff = { symbol };
    [least, greatest] = rangeOf(symbol);
  } else {
    stiff = { modes, stiffness };
    for (let i = 0; i < weight.length; i++) {
      const range = stiffnessRange(stiffness, i);
      least = Math.min(least, Math.max(0, range[0]));
      greatest = Math.max(greatest, range[1]);
    }
    const squares = modes.map((along) => rangeOf(along.map((k) => k * k)));
    least *= squares.reduce((sum, range) => sum + range[0], 0);
    greatest *= squares.reduce((sum, range) => sum + range[1], 0);
  }
  const [lightest, heaviest] = rangeOf(weight);
  const [bottom, top] = potential ? rangeOf(potential) : [0, 0];
  const [low, high] = [lightest * least + bottom, heaviest * greatest + top];
  const sliver = 1e-9 * Math.max(Math.abs(low), Math.abs(high)) || 1 / product(gridSpacing(mesh.grid));
  return { shape, weight, potential, stiff, low, high: high + sliver };
}

function differentiate(values: ComplexArray, shape: readonly number[], axis: number, modes: Float64Array): void {
  fftAxis(values, shape, axis);
  const run = 2 * product(shape.slice(axis + 1));
  for (let at = 0; at < values.length;) {
    for (let mode = 0; mode < modes.length; mode++) {
      for (const end = at + run; at < end; at += 2) {
        const re = values[at];
        values[at] = -modes[mode] * values[at + 1];
        values[at + 1] = modes[mode] * re;
      }
    }
  }
  fftAxis(values, shape, axis, true);
}

function addScaled(out: ComplexArray, factors: Float64Array, values: ComplexArray): void {
  for (let i = 0; i < factors.length; i++) {
    out[2 * i] += factors[i] * values[2 * i];
    out[2 * i + 1] += factors[i] * values[2 * i + 1];
  }
}

/** A function that gives P u, in a buffer that it uses again. */
export function stiffPart({ shape, stiff }: MeshOperator): (u: ComplexArray) => ComplexArray {
  const out = new Float64Array(2 * product(shape));
  if ('symbol' in stiff) {
    const { symbol } = stiff;
    return (u) => {
      out.set(u);
      fft(out, shape);
      for (let i = 0; i < symbol.length; i++) {
        out[2 * i] *= symbol[i];
        out[2 * i + 1] *= symbol[i];
      }
      fft(out, shape, true);
      return out;
    };
  }
  const { modes, stiffness } = stiff;
  const gradient = shape.map(() => new Float64Array(out.length));
  const flux = new Float64Array(out.length);
  return (u) => {
    gradient.forEach((slope, axis) => {
      slope.set(u);
      differentiate(slope, shape, axis, modes[axis]);
    });
    out.fill(0);
    gradient.forEach((slope, axis) => {
      flux.fill(0);
      if (stiffness.length === 1) addScaled(flux, stiffness[0][0], slope);
      else stiffness[axis].forEach((entry, other) => addScaled(flux, entry, gradient[other]));
      differentiate(flux, shape, axis, modes[axis]);
      for (let i = 0; i < out.length; i++) out[i] -= flux[i];
    });
    return out;
  };
}
