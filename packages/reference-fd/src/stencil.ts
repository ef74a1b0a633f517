// Difference weights on a mesh of spacing 1. A stencil of order 2R has R weights, the nearest neighbours' first.

/** u'' = sum over r = 1..R of weight_r (u_r + u_-r - 2 u_0). */
export function secondDifference(order: number): number[] {
  return firstDifference(order).map((weight, index) => (2 * weight) / (index + 1));
}

/** u' = sum of weight_r (u_r - u_-r). */
export function firstDifference(order: number): number[] {
  const radius = order / 2;
  let ratio = -1;
  return Array.from({ length: radius }, (_, index) => {
    ratio *= -(radius - index) / (radius + index + 1);
    return ratio / (index + 1);
  });
}

/** u' = sum of weight_r (u_(r - 1/2) - u_(1/2 - r)), halfway between two nodes. */
export function staggeredDifference(order: number): number[] {
  const odd = Array.from({ length: order / 2 }, (_, index) => 2 * index + 1);
  return odd.map((own) =>
    odd.reduce((weight, other) => (other === own ? weight : (weight * other ** 2) / (other ** 2 - own ** 2)), 1 / own),
  );
}

/** The staggered weights of a flux whose two-point difference is exactly the given second difference. */
export function fluxOf(second: readonly number[]): number[] {
  return second.map((_, index) => second.slice(index).reduce((sum, weight) => sum + weight));
}

/** How u'' is formed: by one centred stencil, or by a staggered one twice, which a variable stiffness needs. */
export interface Stencil {
  readonly order: number;
  readonly staggered: boolean;
  readonly weights: readonly number[];
  /** Fitted weights keep the relative error of the wavenumber within `ripple`, up to `band` radians a cell. */
  readonly band: number;
  readonly ripple: number;
}

/** The classical weights, which are exact for polynomials up to the order. */
export function taylorStencil(order: number, staggered: boolean): Stencil {
  const weights = staggered ? staggeredDifference(order) : secondDifference(order);
  return { order, staggered, weights, band: 0, ripple: 0 };
}

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 0; i < k; i++) value = (value * (n - i)) / (i + 1);
  return k < 0 ? 0 : value;
}

/**
 * Weights of the same width that spread their error evenly over a band. With s = sin^2(angle / 2), the stencil's symbol
 * is s P(s), or sqrt(s) P(s) if staggered. Taylor's P cuts off the power series of the exact symbol; this one
 * interpolates it at Chebyshev nodes, which include s = 0, and so is the series' remainder on division by their product.
 */
export function fittedStencil(order: number, staggered: boolean, band: number): Stencil {
  const radius = order / 2;
  const top = Math.sin(band / 2) ** 2;
  const series = [staggered ? 2 : 4];
  for (let n = 1; n < 4 * radius - 60 / Math.log(top); n++)
    series.push(series[n - 1] * (staggered ? (n - 0.5) ** 2 / (n * (n + 0.5)) : n ** 2 / ((n + 1) * (n + 0.5))));
  // Synthetic division by each factor in turn leaves Newton's divided differences, with no cancellation.
  const nodes = Array.from({ length: radius }, (_, j) => top * Math.sin((Math.PI * j) / (2 * radius - 1)) ** 2);
  nodes.forEach((node, j) => {
    for (let n = series.length - 2; n >= j; n--) series[n] += node * series[n + 1];
  });
  for (let j = radius - 2; j >= 0; j--) for (let n = j; n < radius - 1; n++) series[n] -= nodes[j] * series[n + 1];

  // Each power of s is a binomial difference.
  const tap = (n: number, r: number): number =>
    staggered ? binomial(2 * n + 1, n - r) / 2 / 4 ** n : binomial(2 * n + 2, n - r) / 4 ** (n + 1);
  const weights = nodes.map((_, r) => (-1) ** r * nodes.reduce((sum, _node, n) => sum + series[n] * tap(n, r), 0));
  const stencil = { order, staggered, weights, band: 0, ripple: 0 };
  const errors = Array.from({ length: 4 * order }, (_, i) => dispersionError(stencil, (band * (i + 1)) / (4 * order)));
  return { ...stencil, band, ripple: Math.max(...errors) };
}

/** The wavenumber that the stencil sees in a wave of `angle` radians a cell. It is largest at pi. */
export function discreteWavenumber({ weights, staggered }: Stencil, angle: number): number {
  let sum = 0;
  for (let r = 0; r < weights.length; r++)
    sum += weights[r] * (staggered ? 2 * Math.sin((r + 0.5) * angle) : 4 * Math.sin(((r + 1) * angle) / 2) ** 2);
  return staggered ? sum : Math.sqrt(sum);
}

/** The greatest relative error of that wavenumber, up to this angle. */
export function dispersionError(stencil: Stencil, angle: number): number {
  if (angle <= stencil.band) return stencil.ripple;
  return Math.max(stencil.ripple, Math.abs(1 - discreteWavenumber(stencil, Math.min(angle, Math.PI)) / angle));
}

/** The relative error of the centred first difference, which forms mixed derivatives. */
export function mixedError(order: number, angle: number): number {
  const seen = firstDifference(order).reduce((sum, weight, r) => sum + 2 * weight * Math.sin((r + 1) * angle), 0);
  return Math.abs(1 - seen / angle);
}
