// The exact solution over one slab of time, as functions of the eigenvalue of L.
import type { ComplexArray, Wavelet } from '@frozenwave/core';
import { cosine, drivenOscillators, sine } from '@frozenwave/direct';
import type { BlockFunction } from './chebyshev.js';
import type { Layout } from './mesh.js';

/** Given the eigenvalues, a function of the time since the slab began (asked in rising order): a block for each field. */
export type Response = (eigenvalues: Float64Array) => (time: number) => BlockFunction[];

/** A field that the solution depends on: a part of the state at the slab's start, or the shape of some sources. */
export interface Input {
  readonly field: ComplexArray;
  readonly response: Response;
}

const diagonal = (entry: Float64Array): BlockFunction => [entry, undefined, undefined, entry];

/** How field `index` of a state moves on. v is u_t / `frequency`. */
export function freeResponse(layout: Layout, index: number, frequency: number): Response {
  return (eigenvalues) => (time) => {
    if (layout === 'single') {
      const cos = eigenvalues.map((value) => Math.cos(value * time));
      const sin = eigenvalues.map((value) => Math.sin(value * time));
      return [[cos, sin, sin.map((value) => -value), cos]];
    }
    const same = eigenvalues.map((value) => cosine(value, time));
    const uFromV = eigenvalues.map((value) => frequency * sine(value, time));
    const vFromU = uFromV.map((value, i) => (-eigenvalues[i] / frequency ** 2) * value);
    if (layout === 'packed') return [[same, uFromV, vFromU, same]];
    return (index === 0 ? [same, vFromU] : [uFromV, same]).map(diagonal);
  };
}

/** The response to a field whose real part is driven by the first wavelet, and its imaginary part by the second, if any. `highest` is their highest frequency. */
export function drivenResponse(
  layout: Layout,
  wavelets: readonly Wavelet[],
  start: number,
  frequency: number,
  highest: number,
): Response {
  return (eigenvalues) => {
    const fastest = Math.sqrt(Math.max(...eigenvalues.map(Math.abs)));
    const oscillators = wavelets.map((wavelet) =>
      drivenOscillators(wavelet, start, eigenvalues, (highest + fastest) / 2),
    );
    return (time) => {
      const motions = oscillators.map((advance) => advance(time));
      const u = [motions[0][0], motions[1]?.[0]];
      const v = [0, 1].map((index) => motions[index]?.[1].map((slope) => slope / frequency));
      return layout === 'packed' ? [[...u, ...v]] : [u, v];
    };
  };
}
