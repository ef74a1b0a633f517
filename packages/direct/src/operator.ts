import { evaluateAt, type Points, type Problem, type SpatialOperator, UnsupportedError } from '@frozenwave/core';

/** The coefficients of L u = -weight div(stiffness grad u) + potential u at some points. */
export interface OperatorSamples {
  readonly weight: Float64Array;
  /** The rows of the matrix, or [[s]] for a multiple of the identity. */
  readonly stiffness: readonly (readonly Float64Array[])[];
  readonly potential?: Float64Array;
}

/** weight k.stiffness.k lies between smallest |k|^2 and largest |k|^2. For waves these are squared speeds. */
export interface LocalSymbol {
  readonly smallest: Float64Array;
  readonly largest: Float64Array;
}

export function operatorOf({ equation }: Problem): SpatialOperator {
  if (equation.operator) return equation.operator;
  throw new UnsupportedError(
    'equation',
    'gives no spatial operator, and a direct solve needs one. Give the equation an `operator`, or use a ray method.',
  );
}

export function isUniform({ weight, stiffness, potential }: SpatialOperator): boolean {
  return [weight, ...[stiffness].flat(2), potential ?? weight].every((part) => part.constant !== undefined);
}

/** Where the medium is undefined, or a weight or stiffness is negative, every coefficient is 0: nothing moves there. */
export function sampleOperator(operator: SpatialOperator, points: Points): OperatorSamples {
  const rows = 'evaluate' in operator.stiffness ? [[operator.stiffness]] : operator.stiffness;
  const weight = evaluateAt(operator.weight, points);
  const stiffness = rows.map((row) => row.map((entry) => evaluateAt(entry, points)));
  const potential = operator.potential && evaluateAt(operator.potential, points);
  const all = [weight, ...stiffness.flat(), ...(potential ? [potential] : [])];
  const positive = new Set([weight, ...stiffness.map((row, axis) => row[axis])]);
  for (const values of all) {
    const least = positive.has(values) ? 0 : -Number.MAX_VALUE;
    for (let i = 0; i < values.length; i++)
      if (!(values[i] >= least && values[i] < Infinity)) for (const other of all) other[i] = 0;
  }
  return { weight, stiffness, potential };
}

/** The least and the greatest eigenvalue of the stiffness at one point, by the trigonometric formula in 3-D. */
export function stiffnessRange(s: OperatorSamples['stiffness'], i: number): [number, number] {
  if (s.length === 1) return [s[0][0][i], s[0][0][i]];
  if (s.length === 2) {
    const mean = (s[0][0][i] + s[1][1][i]) / 2;
    const radius = Math.hypot(s[0][0][i] - mean, s[0][1][i]);
    return [mean - radius, mean + radius];
  }
  const mean = (s[0][0][i] + s[1][1][i] + s[2][2][i]) / 3;
  const [a, b, c] = [s[0][0][i] - mean, s[1][1][i] - mean, s[2][2][i] - mean];
  const [xy, xz, yz] = [s[0][1][i], s[0][2][i], s[1][2][i]];
  const spread = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  if (spread <= 1e-14 * mean) return [mean, mean];
  const determinant = a * b * c + 2 * xy * xz * yz - a * yz * yz - b * xz * xz - c * xy * xy;
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * spread ** 3)))) / 3;
  return [mean + 2 * spread * Math.cos(angle + (2 * Math.PI) / 3), mean + 2 * spread * Math.cos(angle)];
}

export function localSymbol({ weight, stiffness }: OperatorSamples): LocalSymbol {
  const largest = new Float64Array(weight.length);
  if (stiffness.length === 1) {
    const [[scalar]] = stiffness;
    for (let i = 0; i < weight.length; i++) largest[i] = weight[i] * scalar[i];
    return { smallest: largest, largest };
  }
  const smallest = new Float64Array(weight.length);
  for (let i = 0; i < weight.length; i++) {
    const [low, high] = stiffnessRange(stiffness, i);
    smallest[i] = weight[i] * Math.max(0, low);
    largest[i] = weight[i] * high;
  }
  return { smallest, largest };
}

/** k.matrix.k at each mode of a mesh, in C order; |k|^2 with no matrix. */
export function quadraticForm(modes: readonly Float64Array[], matrix?: readonly (readonly number[])[]): Float64Array {
  const pad = 3 - modes.length;
  const [x, y, z] = [0, 1, 2].map((axis) => modes[axis - pad] ?? Float64Array.of(0));
  const entry = (a: number, b: number): number => (matrix ? (matrix[a - pad]?.[b - pad] ?? 0) : Number(a === b));
  const zz = entry(2, 2);
  const out = new Float64Array(x.length * y.length * z.length);
  let at = 0;
  for (const kx of x) {
    for (const ky of y) {
      const constant = entry(0, 0) * kx * kx + 2 * entry(0, 1) * kx * ky + entry(1, 1) * ky * ky;
      const linear = 2 * (entry(0, 2) * kx + entry(1, 2) * ky);
      for (let k = 0; k < z.length; k++) out[at++] = constant + z[k] * (linear + zz * z[k]);
    }
  }
  return out;
}

/** An entry of a stiffness that may be given as [[s]], a multiple of the identity. */
export const entryOf = <T>(rows: readonly (readonly T[])[], a: number, b: number): T => rows[a]?.[b] ?? rows[0][0];

/** The stiffness at one point, as a full matrix. */
export function stiffnessAt(rows: OperatorSamples['stiffness'], index: number, dimension: number): number[][] {
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  return axes.map((a) => axes.map((b) => (a === b || rows.length > 1 ? entryOf(rows, a, b)[index] : 0)));
}

export type Sampler = (points: Points) => OperatorSamples;
