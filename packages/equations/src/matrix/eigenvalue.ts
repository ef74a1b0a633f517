// An eigenvalue that has no closed form. With its unit eigenvector v, and the other eigenvalues mu with their vectors w,
//   lambda_a = v* H_a v,   lambda_ab = v* H_ab v + 2 Re sum (v* H_a w) (w* H_b v) / (lambda - mu).
// If lambda is repeated everywhere, any v of its eigenspace serves, and the sum leaves that space out.
import { jetRows, type Points, type SmoothFunction } from '@frozenwave/core';
import { defineFunction, type Program, ProgramBuilder, reviveFunction } from '@frozenwave/functions';
import type { Matrix } from './algebra.js';
import { HermitianEigensolver } from './jacobi.js';

/** Some neighbours among the eigenvalues, in falling order, which are equal everywhere. */
export interface Level {
  readonly first: number;
  readonly multiplicity: number;
}

/** The real or the imaginary part of an entry, on or above the diagonal. */
interface Part<Value> {
  readonly row: number;
  readonly column: number;
  readonly imaginary: boolean;
  readonly value: Value;
}

interface Description<Value> extends Level {
  readonly size: number;
  readonly arity: number;
  readonly parts: readonly Part<Value>[];
}

/** The jets of this many points are held at a time. */
const BATCH = 128;

class Eigenvalue implements SmoothFunction {
  readonly arity: number;
  private readonly programs: Program[] = [];
  private readonly solver: HermitianEigensolver;
  /** w* E v for each part's unit matrix E and each eigenvector w, and then w* H_a v for each variable a. */
  private readonly ofParts: Float64Array;
  private readonly ofSlopes: Float64Array;

  constructor(private readonly given: Description<SmoothFunction>) {
    const { size, arity, parts } = given;
    this.arity = arity;
    this.solver = new HermitianEigensolver(size);
    this.ofParts = new Float64Array(2 * size * parts.length);
    this.ofSlopes = new Float64Array(2 * size * arity);
  }

  evaluate({ count, coordinates }: Points, order: 0 | 1 | 2, out: Float64Array): void {
    const program = (this.programs[order] ??= this.compile(order));
    const rows = jetRows(this.arity, order);
    const batch = Math.min(BATCH, count);
    const [own, jets, jet] = [this.arity * batch, program.outputRows * batch, rows].map((n) => new Float64Array(n));
    for (let first = 0; first < count; first += batch) {
      const length = Math.min(batch, count - first);
      for (let row = 0, from = first; row < this.arity; row++, from += count)
        own.set(coordinates.subarray(from, from + length), row * length);
      program.evaluate({ count: length, coordinates: own }, jets);
      for (let i = 0; i < length; i++) {
        this.diagonalise(jets, i, rows * length);
        jet[0] = this.solver.values[this.given.first];
        if (order > 0) this.differentiate(jets, i, length, jet);
        for (let row = 0; row < rows; row++) out[row * count + first + i] = jet[row];
      }
    }
  }

  private compile(order: 0 | 1 | 2): Program {
    const builder = new ProgramBuilder();
    return builder.compile(this.given.parts.flatMap(({ value }) => builder.jet(value, order)));
  }

  private diagonalise(jets: Float64Array, point: number, stride: number): void {
    const { matrix, size } = this.solver;
    matrix.fill(0);
    this.given.parts.forEach(({ row, column, imaginary }, part) => {
      const [value, offset] = [jets[part * stride + point], imaginary ? 1 : 0];
      matrix[2 * (row * size + column) + offset] = value;
      matrix[2 * (column * size + row) + offset] = imaginary ? -value : value;
    });
    this.solver.solve();
  }

  private projectParts(): void {
    const { ofParts } = this;
    const { size, vectors, columns } = this.solver;
    const v = 2 * columns[this.given.first];
    this.given.parts.forEach(({ row, column, imaginary }, part) => {
      const [i, j] = [2 * size * row, 2 * size * column];
      for (let l = 0, to = 2 * size * part; l < size; l++, to += 2) {
        const w = 2 * columns[l];
        const upperRe = vectors[i + w] * vectors[j + v] + vectors[i + w + 1] * vectors[j + v + 1];
        const upperIm = vectors[i + w] * vectors[j + v + 1] - vectors[i + w + 1] * vectors[j + v];
        const lowerRe = i === j ? 0 : vectors[j + w] * vectors[i + v] + vectors[j + w + 1] * vectors[i + v + 1];
        const lowerIm = i === j ? 0 : vectors[j + w] * vectors[i + v + 1] - vectors[j + w + 1] * vectors[i + v];
        ofParts[to] = imaginary ? lowerIm - upperIm : upperRe + lowerRe;
        ofParts[to + 1] = imaginary ? upperRe - lowerRe : upperIm + lowerIm;
      }
    });
  }

  private differentiate(jets: Float64Array, point: number, count: number, jet: Float64Array): void {
    const { ofParts, ofSlopes, arity } = this;
    const { size, parts, first, multiplicity } = this.given;
    const { values } = this.solver;
    this.projectParts();
    jet.fill(0 * values[first], 1);
    ofSlopes.fill(0);
    for (let part = 0; part < parts.length; part++) {
      const [from, at] = [2 * size * part, part * jet.length * count + point];
      for (let row = 1; row < jet.length; row++) jet[row] += ofParts[from + 2 * first] * jets[at + row * count];
      for (let a = 0; a < arity; a++) {
        const slope = jets[at + (1 + a) * count];
        for (let l = 0; slope !== 0 && l < 2 * size; l++) ofSlopes[2 * size * a + l] += slope * ofParts[from + l];
      }
    }
    for (let l = 0; l < size && jet.length > 1 + arity; l++) {
      if (l >= first && l < first + multiplicity) continue;
      const weight = 2 / (values[first] - values[l]);
      for (let a = 2 * l, row = 1 + arity; a < ofSlopes.length; a += 2 * size)
        for (let b = a; b < ofSlopes.length; b += 2 * size)
          jet[row++] += weight * (ofSlopes[a] * ofSlopes[b] + ofSlopes[a + 1] * ofSlopes[b + 1]);
    }
  }
}

const withValues = <A, B>(given: Description<A>, change: (value: A) => B): Description<B> => ({
  ...given,
  parts: given.parts.map((part) => ({ ...part, value: change(part.value) })),
});

const portableEigenvalue = defineFunction({
  name: 'matrix-eigenvalue',
  module: import.meta.url,
  create: (data: Description<unknown>) => new Eigenvalue(withValues(data, reviveFunction)),
});

export function eigenvalueOf(matrix: Matrix, { first, multiplicity }: Level): SmoothFunction {
  const parts = matrix.flatMap((entries, row) =>
    entries.flatMap(({ re, im }, column) =>
      [re, im].flatMap((part) =>
        column < row || part.constant === 0 ? [] : [{ row, column, imaginary: part === im, value: part.toFunction() }],
      ),
    ),
  );
  const given = { first, multiplicity, size: matrix.length, arity: parts[0].value.arity, parts };
  return parts.every(({ value }) => value.portable)
    ? portableEigenvalue(withValues(given, ({ portable }) => portable))
    : new Eigenvalue(given);
}
