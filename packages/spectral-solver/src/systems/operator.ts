// A system's operator on a mesh, as plain data: L = weight S (C(k) + B(k)' M(x) B(k)) S, with sparse matrices.
// B takes the components to channels, such as the strains of a solid. The first channels are the components themselves.
import { type ComplexArray, componentsOf, fft, type Points, product } from '@frozenwave/core';

/** An entry of a sparse matrix: scale values, times i if it is `imaginary`. */
export interface Entry {
  readonly to: number;
  readonly from: number;
  readonly values: Float64Array;
  readonly scale: number;
  readonly imaginary?: boolean;
}

export interface SystemOperator {
  readonly shape: readonly number[];
  readonly components: number;
  readonly channels: number;
  readonly weight?: Float64Array;
  readonly scaling?: readonly Float64Array[];
  /** C, between components. */
  readonly multipliers: readonly Entry[];
  /** B, which is real, from the components to the further channels. */
  readonly derivatives: readonly Entry[];
  /** M, between channels. */
  readonly coefficients: readonly Entry[];
  /** Bounds on the eigenvalues. */
  readonly low: number;
  readonly high: number;
}

/** Every mode of a mesh, in C order, from the wavenumbers along each axis. */
export function allModes(modes: readonly Float64Array[]): Points {
  const shape = modes.map(({ length }) => length);
  const count = product(shape);
  const coordinates = new Float64Array(count * modes.length);
  modes.forEach((along, axis) => {
    const run = product(shape.slice(axis + 1));
    for (let at = axis * count, mode = 0; at < (axis + 1) * count; mode = (mode + 1) % along.length)
      for (const end = at + run; at < end; at++) coordinates[at] = along[mode];
  });
  return { count, coordinates };
}

function addProduct(out: ComplexArray, { values, scale, imaginary }: Entry, field: ComplexArray): void {
  const [swap, sign] = imaginary ? [1, -1] : [0, 1];
  for (let i = 0, at = 0; i < values.length; i++, at += 2) {
    const factor = scale * values[i];
    out[at] += sign * factor * field[at + swap];
    out[at + 1] += factor * field[at + 1 - swap];
  }
}

function multiply(field: ComplexArray, factors: Float64Array | undefined): void {
  for (let i = 0; factors && i < factors.length; i++) {
    field[2 * i] *= factors[i];
    field[2 * i + 1] *= factors[i];
  }
}

/** out += a row of the matrix times the fields. */
function addRow(out: ComplexArray, matrix: readonly Entry[], row: number, fields: readonly ComplexArray[]): void {
  for (const entry of matrix) if (entry.to === row) addProduct(out, entry, fields[entry.from]);
}

/** A function that gives L u, in a buffer that it uses again. */
export function systemProduct(operator: SystemOperator): (u: ComplexArray) => ComplexArray {
  const { shape, components, weight, scaling, multipliers, derivatives, coefficients } = operator;
  const field = (): ComplexArray => new Float64Array(2 * product(shape));
  const channels = Array.from({ length: operator.channels }, field);
  const spectra = Array.from({ length: components }, field);
  const flux = field();
  const out = new Float64Array(components * flux.length);
  const parts = componentsOf(out, components);
  return (u) => {
    componentsOf(u, components).forEach((values, component) => {
      channels[component].set(values);
      multiply(channels[component], scaling?.[component]);
      spectra[component].set(channels[component]);
      fft(spectra[component], shape);
    });
    for (let channel = components; channel < channels.length; channel++) {
      addRow(channels[channel].fill(0), derivatives, channel, spectra);
      fft(channels[channel], shape, true);
    }
    parts.forEach((part, component) => addRow(part.fill(0), multipliers, component, spectra));
    for (let channel = components; channel < channels.length; channel++) {
      addRow(flux.fill(0), coefficients, channel, channels);
      fft(flux, shape);
      for (const entry of derivatives) if (entry.to === channel) addProduct(parts[entry.from], entry, flux);
    }
    parts.forEach((part, component) => {
      fft(part, shape, true);
      addRow(part, coefficients, component, channels);
      multiply(part, scaling?.[component]);
      multiply(part, weight);
    });
    return out;
  };
}
