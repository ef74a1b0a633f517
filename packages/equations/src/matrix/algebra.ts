// Square matrices of complex formulas. Zero entries drop out as the formulas are built, so sparse matrices stay cheap.
import type { Formula } from '@frozenwave/functions';

export type Matrix = readonly (readonly Formula[])[];

export const total = (terms: readonly Formula[]): Formula => terms.reduce((sum, term) => sum.with('+', term));

export const squaredSize = (z: Formula): Formula => z.re.with('*', z.re).with('+', z.im.with('*', z.im));

export const mapEntries = (a: Matrix, change: (entry: Formula, row: number, column: number) => Formula): Matrix =>
  a.map((entries, row) => entries.map((entry, column) => change(entry, row, column)));

export const sum = (matrices: readonly Matrix[]): Matrix =>
  mapEntries(matrices[0], (_, i, j) => total(matrices.map((matrix) => matrix[i][j])));

export const scaled = (a: Matrix, factor: Formula | number): Matrix =>
  mapEntries(a, (entry) => entry.with('*', factor));

export const product = (a: Matrix, b: Matrix): Matrix =>
  mapEntries(a, (_, i, j) => total(a[i].map((entry, l) => entry.with('*', b[l][j]))));

export const derivative = (a: Matrix, variable: string): Matrix => mapEntries(a, (entry) => entry.derivative(variable));

/** A matrix that is Hermitian on paper, made so in rounding too. Its lower triangle is then never computed. */
export const hermitian = (a: Matrix): Matrix =>
  mapEntries(a, (entry, i, j) => (i < j ? entry : i === j ? entry.re : a[j][i].conjugate));
