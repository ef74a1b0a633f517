// What holds of a matrix wherever it is defined. It is tried with the coefficients as free variables, at many scales:
// points of the real medium could all miss a small region that differs from the rest.
import { brief, InputError, pointAt, type Points } from '@frozenwave/core';
import { type Formula, formulaMatrix } from '@frozenwave/functions';
import type { SymbolSpace } from '../symbol-space.js';
import { type Matrix, squaredSize, total } from './algebra.js';
import type { Level } from './eigensystem.js';
import { HermitianEigensolver } from './jacobi.js';

export interface Spectrum {
  readonly levels: readonly Level[];
  /** If each level is always mean + ratio spread, as for any 2 x 2 matrix and for Maxwell's: those ratios. */
  readonly ratios?: readonly number[];
  /** False if some eigenvalues are always equal, but not always the same ones in falling order. */
  readonly ordered: boolean;
}

const TRIALS = 256;
/** The trials take turns to spread each variable over this many decades either side of 1. */
const DECADES = [0.3, 1, 4, 12];
/** Differences below this fraction of the largest entry or eigenvalue are rounding. */
const ROUNDING = 1e-11;

function trialPoints({ variables }: SymbolSpace, positive: readonly string[]): Points {
  const coordinates = Float64Array.from({ length: TRIALS * variables.length }, (_, i) => {
    const negative =
      i % TRIALS >= TRIALS / 2 && Math.cos(i * i) < 0 && !positive.includes(variables[Math.floor(i / TRIALS)]);
    return (negative ? -1 : 1) * 10 ** (DECADES[i % DECADES.length] * Math.sin(3 * i * i));
  });
  return { count: TRIALS, coordinates };
}

/** The matrix at the points at which it is finite. */
export type Trials = readonly { readonly at: readonly number[]; readonly entries: Float64Array }[];

export function tryMatrix(matrix: Matrix, space: SymbolSpace, positive: readonly string[], key: string): Trials {
  const points = trialPoints(space, positive);
  const length = 2 * matrix.length ** 2;
  const rows = new Float64Array(length * TRIALS);
  formulaMatrix(matrix).evaluate(points, rows);
  const trials = Array.from({ length: TRIALS }, (_, trial) => ({
    at: pointAt(points, trial),
    entries: Float64Array.from({ length }, (_entry, row) => rows[row * TRIALS + trial]),
  })).filter(({ entries }) => Number.isFinite(Math.hypot(...entries) ** 2));
  if (trials.length > 0) return trials;
  throw new InputError(key, 'is undefined wherever it was tried. Check its roots, logarithms and quotients.');
}

const complexText = (re: number, im: number): string =>
  im === 0 ? brief(re) : `${brief(re)} ${im < 0 ? '-' : '+'} ${brief(Math.abs(im))} i`;

export function checkHermitian(trials: Trials, size: number, { variables }: SymbolSpace, key: string): void {
  for (const { at, entries } of trials) {
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++) {
        const [a, b] = [size * i + j, size * j + i].map((index) => entries.subarray(2 * index, 2 * index + 2));
        if (Math.hypot(a[0] - b[0], a[1] + b[1]) <= ROUNDING * Math.hypot(...entries)) continue;
        const place = variables.map((name, index) => `${name} = ${brief(at[index])}`).join(', ');
        const found = `[${i}][${j}] is ${complexText(a[0], a[1])}`;
        throw new InputError(
          key,
          i === j
            ? `is not Hermitian: at ${place}, entry ${found}. Make the diagonal real.`
            : `is not Hermitian: at ${place}, entry ${found} and [${j}][${i}] is ${complexText(b[0], b[1])}. Make each the conjugate of the other.`,
        );
      }
    }
  }
}

export function spectrumOf(trials: Trials, size: number): Spectrum {
  const solver = new HermitianEigensolver(size);
  const spectra = trials.map(({ entries }) => {
    solver.matrix.set(entries);
    solver.solve();
    const mean = solver.values.reduce((sum, value) => sum + value) / size;
    const offsets = solver.values.map((value) => value - mean);
    return { offsets, spread: Math.hypot(...offsets), noise: ROUNDING * Math.hypot(...solver.values) };
  });
  const parts = ({ offsets, noise }: (typeof spectra)[number], i: number): boolean =>
    i === 0 || offsets[i - 1] - offsets[i] > noise;
  const firsts = [...Array(size).keys()].filter((i) => spectra.some((spectrum) => parts(spectrum, i)));
  const clearest = spectra.reduce((best, next) => (next.spread * best.noise > best.spread * next.noise ? next : best));
  const ratios = clearest.offsets.map((offset) => (Math.abs(offset) > clearest.noise ? offset / clearest.spread : 0));
  const rigid = spectra.every(({ offsets, spread, noise }) =>
    offsets.every((offset, i) => Math.abs(offset - ratios[i] * spread) <= noise),
  );
  return {
    levels: firsts.map((first, index) => ({ first, multiplicity: (firsts[index + 1] ?? size) - first })),
    ratios: rigid ? firsts.map((first) => ratios[first]) : undefined,
    ordered: spectra.some((spectrum) => firsts.every((first) => parts(spectrum, first))),
  };
}

/** mean + ratio spread, where the spread is the Frobenius norm of the matrix less its mean eigenvalue. */
export function closedForms(matrix: Matrix, ratios: readonly number[]): Formula[] {
  const { length } = matrix;
  const mean = total(matrix.map((row, i) => row[i])).with('/', length);
  const squares = matrix.flatMap((row, i) =>
    row
      .slice(0, i)
      .flatMap((entry, j) => [
        squaredSize(entry).with('*', 2),
        squaredSize(row[i].with('-', matrix[j][j])).with('/', length),
      ]),
  );
  const spread = mean.derive('sqrt(square)', { square: total([mean.derive(0), ...squares]) });
  return ratios.map((ratio) => mean.with('+', spread.with('*', ratio)));
}
