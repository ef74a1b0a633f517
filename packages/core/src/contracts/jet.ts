// The kernels import this file too, so it is valid AssemblyScript.

/** The row in which `SmoothFunction.evaluate` writes the second derivative along variables i and j. */
export function hessianRow(arity: number, i: number, j: number): number {
  const low = Math.min(i, j);
  return 1 + arity + low * arity - (low * (low - 1)) / 2 + Math.abs(j - i);
}
