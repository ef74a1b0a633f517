/** The factors of a value and a slope at the start of a step, and of both at its end, at the fraction `t` of it. */
export function hermiteFactors(t: number, step: number): [number, number, number, number] {
  const rest = 1 - t;
  return [rest * rest * (1 + 2 * t), step * t * rest * rest, t * t * (1 + 2 * rest), -step * t * t * rest];
}
