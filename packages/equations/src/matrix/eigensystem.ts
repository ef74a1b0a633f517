// A matrix whose eigenvalues have no closed form, diagonalised point by point, with its derivatives in that basis.
import { jetRows, type Points, type SmoothFunction } from '@frozenwave/core';
import { type Program, ProgramBuilder, reviveFunction } from '@frozenwave/functions';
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

/** One level of a matrix. A part's value is a function, or that function's portable data. */
export interface LevelOf<Value> extends Level {
  readonly size: number;
  readonly arity: number;
  readonly parts: readonly Part<Value>[];
  readonly subprincipal: readonly Part<Value>[];
}

const partsOf = (matrix: Matrix): Part<SmoothFunction>[] =>
  matrix.flatMap((entries, row) =>
    entries.flatMap(({ re, im }, column) =>
      [re, im].flatMap((part) =>
        column < row || part.constant === 0 ? [] : [{ row, column, imaginary: part === im, value: part.toFunction() }],
      ),
    ),
  );

export function levelsOf(
  levels: readonly Level[],
  matrix: Matrix,
  subprincipal: Matrix = [],
): LevelOf<SmoothFunction>[] {
  const parts = partsOf(matrix);
  const shared = { size: matrix.length, arity: parts[0].value.arity, parts, subprincipal: partsOf(subprincipal) };
  return levels.map((level) => ({ ...level, ...shared }));
}

function withValues<A, B>(level: LevelOf<A>, change: (value: A) => B): LevelOf<B> {
  const [parts, subprincipal] = [level.parts, level.subprincipal].map((list) =>
    list.map((part) => ({ ...part, value: change(part.value) })),
  );
  return { ...level, parts, subprincipal };
}

/** None if the medium cannot cross to a worker. */
export function portableLevel(level: LevelOf<SmoothFunction>): LevelOf<unknown> | undefined {
  const crosses = [...level.parts, ...level.subprincipal].every(({ value }) => value.portable);
  return crosses ? withValues(level, ({ portable }) => portable) : undefined;
}

export const revivedLevel = (data: LevelOf<unknown>): LevelOf<SmoothFunction> => withValues(data, reviveFunction);

/** The jets of this many points are held at a time. */
const BATCH = 128;

export class Eigensystem extends HermitianEigensolver {
  private readonly programs: Program[] = [];
  private readonly image: Float64Array;
  /** The jets of a batch; where the current point's begin; and the distances between rows, and between parts. */
  private jets = new Float64Array(0);
  private point = 0;
  private rowStride = 0;
  private partStride = 0;

  constructor(private readonly level: LevelOf<SmoothFunction>) {
    super(level.size);
    this.image = new Float64Array(2 * level.size);
  }

  /** Diagonalises the matrix at each point, and calls `fill`, whose `result` is that point's column of `out`. */
  evaluate(points: Points, order: 0 | 1 | 2, result: Float64Array, fill: () => void, out: Float64Array): void {
    const { count, coordinates } = points;
    const { arity } = this.level;
    const program = (this.programs[order] ??= this.compile(order));
    const batch = Math.min(BATCH, count);
    const own = new Float64Array(arity * batch);
    if (this.jets.length < program.outputRows * batch) this.jets = new Float64Array(program.outputRows * batch);
    for (let first = 0; first < count; first += batch) {
      const length = Math.min(batch, count - first);
      for (let row = 0, from = first; row < arity; row++, from += count)
        own.set(coordinates.subarray(from, from + length), row * length);
      program.evaluate({ count: length, coordinates: own }, this.jets);
      [this.rowStride, this.partStride] = [length, jetRows(arity, order) * length];
      for (this.point = 0; this.point < length; this.point++) {
        this.diagonalise();
        fill();
        for (let row = 0; row < result.length; row++) out[row * count + first + this.point] = result[row];
      }
    }
  }

  /** Writes w* H_a v for each eigenvector w, in falling order, to `out` from `to` on. v is eigenvector number `index`. */
  projectSlope(variable: number, index: number, out: Float64Array, to: number): void {
    this.project(this.level.parts, this.point + (1 + variable) * this.rowStride, this.partStride, index, out, to);
  }

  /** The same for the subprincipal symbol. */
  projectSubprincipal(index: number, out: Float64Array, to: number): void {
    const { parts, subprincipal } = this.level;
    this.project(subprincipal, this.point + parts.length * this.partStride, this.rowStride, index, out, to);
  }

  /** Adds v* D v to `jet`, for the matrix D in each row of the jets from `firstRow` on. */
  addExpectations(index: number, firstRow: number, jet: Float64Array): void {
    const { size, vectors, jets, rowStride } = this;
    const v = 2 * this.columns[index];
    let at = this.point;
    for (const { row, column, imaginary } of this.level.parts) {
      const i = 2 * size * row + v;
      const j = 2 * size * column + v;
      const overlap = imaginary
        ? vectors[i + 1] * vectors[j] - vectors[i] * vectors[j + 1]
        : vectors[i] * vectors[j] + vectors[i + 1] * vectors[j + 1];
      const weight = i === j ? overlap : 2 * overlap;
      for (let r = firstRow; r < jet.length; r++) jet[r] += weight * jets[at + r * rowStride];
      at += this.partStride;
    }
  }

  private compile(order: 0 | 1 | 2): Program {
    const { parts, subprincipal } = this.level;
    const builder = new ProgramBuilder();
    const further = order > 0 ? subprincipal.map(({ value }) => builder.embed(value)) : [];
    return builder.compile([...parts.flatMap(({ value }) => builder.jet(value, order)), ...further]);
  }

  private diagonalise(): void {
    const { matrix, size } = this;
    matrix.fill(0);
    let at = this.point;
    for (const { row, column, imaginary } of this.level.parts) {
      const offset = imaginary ? 1 : 0;
      matrix[2 * (column * size + row) + offset] = imaginary ? -this.jets[at] : this.jets[at];
      matrix[2 * (row * size + column) + offset] = this.jets[at];
      at += this.partStride;
    }
    this.solve();
  }

  private project(
    parts: readonly Part<unknown>[],
    at: number,
    stride: number,
    index: number,
    out: Float64Array,
    to: number,
  ): void {
    const { size, vectors, columns, image, jets } = this;
    const v = 2 * columns[index];
    image.fill(0);
    for (let part = 0; part < parts.length; part++) {
      const { row, column, imaginary } = parts[part];
      const re = imaginary ? 0 : jets[at + part * stride];
      const im = imaginary ? jets[at + part * stride] : 0;
      const i = 2 * size * row + v;
      const j = 2 * size * column + v;
      image[2 * row] += re * vectors[j] - im * vectors[j + 1];
      image[2 * row + 1] += re * vectors[j + 1] + im * vectors[j];
      if (row === column) continue;
      image[2 * column] += re * vectors[i] + im * vectors[i + 1];
      image[2 * column + 1] += re * vectors[i + 1] - im * vectors[i];
    }
    for (let l = 0; l < size; l++) {
      let re = 0;
      let im = 0;
      for (let i = 0, w = 2 * columns[l]; i < 2 * size; i += 2, w += 2 * size) {
        re += vectors[w] * image[i] + vectors[w + 1] * image[i + 1];
        im += vectors[w] * image[i + 1] - vectors[w + 1] * image[i];
      }
      out[to + 2 * l] = re;
      out[to + 2 * l + 1] = im;
    }
  }
}
