import { type ComplexArray, componentsOf, fft, product, type Wavelet } from '@frozenwave/core';
import { deltaSpectrum, dot, type Emitter, forEachNode } from '@frozenwave/direct';
import type { MeshMedium } from './medium.js';
import type { PeriodicMesh } from './mesh.js';

/**
 * Over one slab, all the wavelets are sums of a few of them, however many sources there are. Finds those by
 * Gram-Schmidt with pivoting: wavelet j is the sum over r of factors[r][j] basis[r].
 */
function commonWavelets(emitters: readonly Emitter[], from: number, to: number, error: number) {
  const rate = emitters.reduce((most, { frequency }) => Math.max(most, frequency), 0);
  const rests = emitters.map(({ wavelet }) => {
    const values: number[] = [];
    forEachNode(from, to, 2 * rate * (to - from), (t, weight) => values.push(Math.sqrt(weight) * wavelet.value(t)));
    return Float64Array.from(values);
  });
  const pivots: number[] = [];
  const factors: Float64Array[] = [];
  for (;;) {
    const sizes = rests.map((rest, j) => dot(rest, rest) / emitters[j].energy);
    const pivot = sizes.reduce((best, size, j) => (size > sizes[best] ? j : best), 0);
    if (!(sizes[pivot] > error * error)) return { basis: pivots.map((j) => emitters[j].wavelet), factors };
    const direction = rests[pivot].slice();
    const square = dot(direction, direction);
    const factor = Float64Array.from(rests, (rest) => dot(rest, direction) / square);
    rests.forEach((rest, j) => rest.forEach((value, i) => (rest[i] = value - factor[j] * direction[i])));
    // The new direction is the pivot less its parts along the earlier wavelets.
    for (const earlier of factors) {
      const overlap = earlier[pivot];
      earlier.forEach((value, j) => (earlier[j] = value - overlap * factor[j]));
    }
    pivots.push(pivot);
    factors.push(factor);
  }
}

/**
 * The forcing over a slab, as fields whose real and imaginary parts are each driven by one wavelet. It is
 * delta / weight that is tapered: the near field left out then does not feel their gradient.
 */
export function forcingOn(
  mesh: PeriodicMesh,
  emitters: readonly Emitter[],
  [from, to]: readonly [number, number],
  filter: (ratio: number) => number,
  error: number,
  weights: Float64Array,
  { components, spectrumOf }: MeshMedium,
): { field: ComplexArray; wavelets: Wavelet[] }[] {
  if (emitters.length === 0) return [];
  const { basis, factors } = commonWavelets(emitters, from, to, error);
  const pairs = Array.from({ length: Math.ceil(basis.length / 2) }, (_, pair) => ({
    field: new Float64Array(2 * components * product(mesh.grid.points)),
    wavelets: basis.slice(2 * pair, 2 * pair + 2),
  }));
  emitters.forEach((emitter, j) => {
    const delta = spectrumOf(emitter, deltaSpectrum(emitter, mesh.grid, filter), mesh);
    pairs.forEach(({ field }, pair) => {
      const [re, im] = [0, 1].map((part) => (factors[2 * pair + part]?.[j] ?? 0) / emitter.weight);
      for (let i = 0; i < field.length; i += 2) {
        field[i] += re * delta[i] - im * delta[i + 1];
        field[i + 1] += re * delta[i + 1] + im * delta[i];
      }
    });
  });
  for (const field of pairs.flatMap((pair) => componentsOf(pair.field, components))) {
    fft(field, mesh.grid.points, true);
    for (let i = 0; i < field.length; i++) field[i] *= weights[i >> 1];
  }
  return pairs;
}
