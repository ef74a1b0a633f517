import type { Wavelet } from '@frozenwave/core';
import { forEachNode } from './quadrature.js';

/** cos(t sqrt(L)) and sin(t sqrt(L)) / sqrt(L), which are smooth in L through 0. */
export function cosine(eigenvalue: number, time: number): number {
  return eigenvalue >= 0 ? Math.cos(time * Math.sqrt(eigenvalue)) : Math.cosh(time * Math.sqrt(-eigenvalue));
}

export function sine(eigenvalue: number, time: number): number {
  const root = Math.sqrt(Math.abs(eigenvalue));
  return root === 0 ? time : (eigenvalue > 0 ? Math.sin(time * root) : Math.sinh(time * root)) / root;
}

/**
 * h'' + eigenvalue h = wavelet(start + t) from rest, for each eigenvalue, by Duhamel's integral. Gives h and h' at
 * rising times. `rate` bounds the frequency of the integrand.
 */
export function drivenOscillators(wavelet: Wavelet, start: number, eigenvalues: Float64Array, rate: number) {
  const [inPhase, inQuadrature] = [new Float64Array(eigenvalues.length), new Float64Array(eigenvalues.length)];
  let reached = 0;
  return (time: number): [value: Float64Array, slope: Float64Array] => {
    forEachNode(reached, time, rate * (time - reached), (s, weight) => {
      const push = weight * wavelet.value(start + s);
      for (let i = 0; push !== 0 && i < eigenvalues.length; i++) {
        inPhase[i] += push * cosine(eigenvalues[i], s);
        inQuadrature[i] += push * sine(eigenvalues[i], s);
      }
    });
    reached = time;
    return [
      eigenvalues.map((value, i) => sine(value, time) * inPhase[i] - cosine(value, time) * inQuadrature[i]),
      eigenvalues.map((value, i) => cosine(value, time) * inPhase[i] + value * sine(value, time) * inQuadrature[i]),
    ];
  };
}
