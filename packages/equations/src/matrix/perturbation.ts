// A branch by perturbation theory. With a unit eigenvector v of lambda, and the other eigenvalues mu with their vectors w,
//   lambda_a = v* H_a v,   lambda_ab = v* H_ab v + 2 Re sum (v* H_a w) (w* H_b v) / (lambda - mu).
// If lambda is repeated everywhere, any v of its eigenspace serves, and the sum leaves that space out.
// The projector and the transport are those of polarisation.ts, in the basis of the eigenvectors.
import { jetRows, type MatrixFunction, type SmoothFunction } from '@frozenwave/core';
import { defineFunction, defineMatrix } from '@frozenwave/functions';
import { Eigensystem, type LevelOf, portableLevel, revivedLevel } from './eigensystem.js';

type Given = LevelOf<SmoothFunction>;

const isOwn = ({ first, multiplicity }: Given, index: number): boolean =>
  index >= first && index < first + multiplicity;

function eigenvalue(level: Given): SmoothFunction {
  const { size, arity, first } = level;
  const system = new Eigensystem({ ...level, subprincipal: [] });
  const { values } = system;
  const slopes = new Float64Array(2 * size * arity);
  const fill = (jet: Float64Array): void => {
    jet.fill(Number.isNaN(values[first]) ? NaN : 0);
    jet[0] = values[first];
    system.addExpectations(first, 1, jet);
    if (jet.length <= 1 + arity) return;
    for (let a = 0; a < arity; a++) system.projectSlope(a, first, slopes, 2 * size * a);
    for (let l = 0; l < size; l++) {
      if (isOwn(level, l)) continue;
      const weight = 2 / (values[first] - values[l]);
      for (let a = 2 * l, row = 1 + arity; a < slopes.length; a += 2 * size)
        for (let b = a; b < slopes.length; b += 2 * size)
          jet[row++] += weight * (slopes[a] * slopes[b] + slopes[a + 1] * slopes[b + 1]);
    }
  };
  return {
    arity,
    evaluate(points, order, out) {
      const jet = new Float64Array(jetRows(arity, order));
      system.evaluate(points, order, jet, () => fill(jet), out);
    },
  };
}

/** matrix += (re + i im) w v*, for the eigenvectors with these numbers. */
function addOuter(matrix: Float64Array, system: Eigensystem, w: number, v: number, re: number, im: number): void {
  const { size, vectors, columns } = system;
  for (let i = 2 * columns[w], at = 0; i < vectors.length; i += 2 * size) {
    const leftRe = re * vectors[i] - im * vectors[i + 1];
    const leftIm = re * vectors[i + 1] + im * vectors[i];
    for (let j = 2 * columns[v]; j < vectors.length; j += 2 * size, at += 2) {
      matrix[at] += leftRe * vectors[j] + leftIm * vectors[j + 1];
      matrix[at + 1] += leftIm * vectors[j] - leftRe * vectors[j + 1];
    }
  }
}

/** A gap below this fraction of the largest eigenvalue is rounding: it is closed, and the projector undefined. */
const CLOSED_GAP = 1e-13;

function projector(level: Given): MatrixFunction {
  const { size, first, multiplicity } = level;
  const system = new Eigensystem(level);
  const { values } = system;
  const matrix = new Float64Array(2 * size * size);
  const fill = (): void => {
    const [above, below] = [values[first - 1] ?? Infinity, values[first + multiplicity] ?? -Infinity];
    const gap = Math.min(above - values[first], values[first] - below);
    matrix.fill(gap > CLOSED_GAP * Math.max(values[0], -values[size - 1]) ? 0 : NaN);
    for (let v = first; v < first + multiplicity; v++) addOuter(matrix, system, v, v, 1, 0);
  };
  return { evaluate: (points, out) => system.evaluate(points, 0, matrix, fill, out) };
}

function transport(level: Given): MatrixFunction {
  const { size, arity, first, multiplicity } = level;
  const system = new Eigensystem(level);
  const { values } = system;
  const matrix = new Float64Array(2 * size * size);
  /** For each own vector v: w* H_a v for each variable a, and then w* subprincipal v. Those of k follow those of x by `half`. */
  const blocks = Array.from({ length: multiplicity }, () => new Float64Array(2 * size * (arity + 1)));
  const half = size * arity;

  /** The real or the imaginary part of w* X v, for a w outside the eigenspace: w* H' v / (lambda - mu). */
  const outside = (w: number, own: Float64Array, part: number): number => {
    let rate = 0;
    for (let x = 0; x < half; x += 2 * size)
      rate +=
        blocks[0][x + half + 2 * first] * own[x + 2 * w + part] -
        blocks[0][x + 2 * first] * own[x + half + 2 * w + part];
    return rate / (values[first] - values[w]);
  };
  /** And for one inside it: -w* (sum of H_k R H_x + i subprincipal) v / 2. */
  const inside = (w: number, own: Float64Array, part: number): number => {
    const other = blocks[w - first];
    const sign = part === 0 ? 1 : -1;
    let sum = -sign * own[2 * half + 2 * w + 1 - part];
    for (let l = 0; l < size; l++)
      for (let x = 2 * l; x < half && !isOwn(level, l); x += 2 * size)
        sum +=
          (other[x + half] * own[x + part] + sign * other[x + half + 1] * own[x + 1 - part]) /
          (values[first] - values[l]);
    return -sum / 2;
  };
  const fill = (): void => {
    blocks.forEach((own, v) => {
      for (let a = 0; a < arity; a++) system.projectSlope(a, first + v, own, 2 * size * a);
      system.projectSubprincipal(first + v, own, 2 * half);
    });
    matrix.fill(0);
    blocks.forEach((own, v) => {
      for (let w = 0; w < size; w++) {
        const entry = isOwn(level, w) ? inside : outside;
        const re = entry(w, own, 0);
        const im = entry(w, own, 1);
        addOuter(matrix, system, w, first + v, re, im);
        addOuter(matrix, system, first + v, w, -re, im);
      }
    });
  };
  return { evaluate: (points, out) => system.evaluate(points, 1, matrix, fill, out) };
}

/** Builds with `portable` data if the level has them. */
function portably<Product>(
  define: (kind: {
    name: string;
    module: string;
    create(data: LevelOf<unknown>): Product;
  }) => (data: LevelOf<unknown>) => Product,
  name: string,
  create: (level: Given) => Product,
): (level: Given) => Product {
  const portable = define({ name, module: import.meta.url, create: (data) => create(revivedLevel(data)) });
  return (level) => {
    const data = portableLevel(level);
    return data ? portable(data) : create(level);
  };
}

export const eigenvalueOf = portably<SmoothFunction>(defineFunction, 'matrix-eigenvalue', eigenvalue);
export const projectorOf = portably<MatrixFunction>(defineMatrix, 'matrix-projector', projector);
export const transportOf = portably<MatrixFunction>(defineMatrix, 'matrix-transport', transport);
