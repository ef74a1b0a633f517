// f(L) u as a sum of Chebyshev polynomials of L (Tal-Ezer, Kosloff). For the exact propagator the coefficients are
// Bessel functions, which fall faster than any exponential past a known order, so there is no time error to speak of.
import { type ComplexArray, defineTask, fftAxis, nextFftLength } from '@frozenwave/core';
import { type Operator, stiffPart } from './mesh-operator.js';
import { type Probes, readProbes } from './probes.js';
import { systemProduct } from './systems/operator.js';

/**
 * A real 2 x 2 matrix that acts on the real and imaginary parts of a field, row by row. Each entry is a function of L,
 * given by its values at some eigenvalues or by its Chebyshev coefficients; a missing entry is 0.
 */
export type BlockFunction = readonly (Float64Array | undefined)[];

/** Chebyshev nodes, enough for functions that turn by up to `radians` for each radian of the nodes' angle. */
export function chebyshevNodes(low: number, high: number, radians: number): Float64Array {
  const length = nextFftLength(radians + 12 * Math.cbrt(radians) + 16);
  return Float64Array.from(
    { length },
    (_, j) => low + (high - low) * Math.cos((Math.PI * (j + 0.5)) / (2 * length)) ** 2,
  );
}

/** The Chebyshev coefficients of a function, from its values at the nodes. */
export function chebyshevSeries(values: Float64Array): Float64Array {
  const { length } = values;
  const even = new Float64Array(4 * length);
  for (let j = 0; j < length; j++) even[2 * j] = even[2 * (2 * length - 1 - j)] = values[j];
  fftAxis(even, [2 * length], 0);
  const series = new Float64Array(length);
  for (let n = 0; n < length; n++) {
    const angle = (Math.PI * n) / (2 * length);
    series[n] = (even[2 * n] * Math.cos(angle) + even[2 * n + 1] * Math.sin(angle)) / (n === 0 ? 2 * length : length);
  }
  return series;
}

export function blockSeries(block: BlockFunction): BlockFunction {
  return block.map((entry) => entry && chebyshevSeries(entry));
}

/** The number of terms after which every coefficient is below `cutoff` times the largest. */
export function termsNeeded(blocks: readonly BlockFunction[], cutoff: number): number {
  const entries = blocks.flat().filter((entry) => !!entry);
  const largest = Math.max(
    ...entries.map((entry) => entry.reduce((most, value) => Math.max(most, Math.abs(value)), 0)),
  );
  return 1 + Math.max(0, ...entries.map((entry) => entry.findLastIndex((value) => Math.abs(value) > cutoff * largest)));
}

/** out += block(term) field. */
export function addBlock(out: ComplexArray, block: BlockFunction, term: number, field: ComplexArray): void {
  const [a, b, c, d] = [block[0]?.[term] ?? 0, block[1]?.[term] ?? 0, block[2]?.[term] ?? 0, block[3]?.[term] ?? 0];
  for (let i = 0; i < field.length; i += 2) {
    out[i] += a * field[i] + b * field[i + 1];
    out[i + 1] += c * field[i] + d * field[i + 1];
  }
}

/** Several functions of L applied to one field. */
export interface Expansion {
  readonly operator: Operator;
  readonly field: ComplexArray;
  readonly blocks: readonly BlockFunction[];
  readonly terms: number;
  readonly probes?: Probes;
}

/** Adds each block's result to its output, and pauses after each term. Returns T_n(L) field at the probes, for each n. */
export function* expand(
  { operator, field, blocks, terms, probes }: Expansion,
  outputs: readonly ComplexArray[],
): Generator<void, ComplexArray[]> {
  const recur = recurrenceOf(operator);
  const readings = [];
  let [previous, current] = [new Float64Array(field.length), field.slice()];
  for (let term = 0; ; term++) {
    blocks.forEach((block, index) => addBlock(outputs[index], block, term, current));
    if (probes) readings.push(readProbes(probes, current));
    if (term + 1 === terms) return readings;
    recur(previous, current, (term === 0 ? 2 : 4) / (operator.high - operator.low));
    [previous, current] = [current, previous];
    yield;
  }
}

/** previous = scale (L - centre) current - previous, where the centre is that of the eigenvalues. */
function recurrenceOf(operator: Operator): (previous: ComplexArray, current: ComplexArray, scale: number) => void {
  const centre = (operator.low + operator.high) / 2;
  if ('stiff' in operator) {
    const stiff = stiffPart(operator);
    return (previous, current, scale) =>
      advance(previous, current, stiff(current), operator.weight, operator.potential, centre, scale);
  }
  const apply = systemProduct(operator);
  return (previous, current, scale) => {
    const image = apply(current);
    for (let i = 0; i < image.length; i++) previous[i] = scale * (image[i] - centre * current[i]) - previous[i];
  };
}

/** The same for a scalar, where `stiff` is P current. */
function advance(
  previous: ComplexArray,
  current: ComplexArray,
  stiff: ComplexArray,
  weight: Float64Array,
  potential: Float64Array | undefined,
  centre: number,
  scale: number,
): void {
  for (let i = 0, at = 0; i < weight.length; i++, at += 2) {
    const shift = (potential ? potential[i] : 0) - centre;
    previous[at] = scale * (weight[i] * stiff[at] + shift * current[at]) - previous[at];
    previous[at + 1] = scale * (weight[i] * stiff[at + 1] + shift * current[at + 1]) - previous[at + 1];
  }
}

/** One whole expansion, for a background thread. */
export const expansionTask = defineTask({
  name: 'chebyshev-expansion',
  module: import.meta.url,
  run(expansion: Expansion) {
    const outputs = expansion.blocks.map(() => new Float64Array(expansion.field.length));
    const steps = expand(expansion, outputs);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return { outputs, readings: step.value };
  },
  transfer: ({ outputs }) => outputs.map(({ buffer }) => buffer),
});
