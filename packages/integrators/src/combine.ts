/** out = start + step * (a fixed weighted sum of slopes). `out` may be `start`. */
export type Combination = (out: Float64Array, start: Float64Array, step: number) => void;

type Row = Float64Array;

function addOne(out: Row, start: Row, a: number, u: Row): void {
  for (let i = 0; i < out.length; i++) out[i] = start[i] + a * u[i];
}

function addTwo(out: Row, start: Row, a: number, u: Row, b: number, v: Row): void {
  for (let i = 0; i < out.length; i++) out[i] = start[i] + (a * u[i] + b * v[i]);
}

function addFour(out: Row, start: Row, step: number, weights: Row, slopes: readonly Row[], first: number): void {
  const a = step * weights[first];
  const b = step * weights[first + 1];
  const c = step * weights[first + 2];
  const d = step * weights[first + 3];
  const u = slopes[first];
  const v = slopes[first + 1];
  const w = slopes[first + 2];
  const x = slopes[first + 3];
  for (let i = 0; i < out.length; i++) out[i] = start[i] + (a * u[i] + b * v[i] + c * w[i] + d * x[i]);
}

/** Drops the zero weights once, and adds up to four slopes in each pass over the state. */
export function combination(allWeights: readonly number[], allSlopes: readonly Row[]): Combination {
  const weights = Float64Array.from(allWeights.filter((weight) => weight !== 0));
  const slopes = allSlopes.filter((_, stage) => (allWeights[stage] ?? 0) !== 0);
  const count = weights.length;
  if (count === 0) return (out, start) => out.set(start);
  return (out, start, step) => {
    let next = 0;
    for (; next + 4 <= count; next += 4, start = out) addFour(out, start, step, weights, slopes, next);
    if (next + 2 <= count) {
      addTwo(out, start, step * weights[next], slopes[next], step * weights[next + 1], slopes[next + 1]);
      next += 2;
      start = out;
    }
    if (next < count) addOne(out, start, step * weights[next], slopes[next]);
  };
}
