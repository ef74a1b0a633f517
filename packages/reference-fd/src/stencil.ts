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
}

/** The wavenumber that the stencil sees in a wave of `angle` radians a cell. It is largest at pi. */
export function discreteWavenumber({ order, staggered }: Stencil, angle: number): number {
  if (staggered)
    return staggeredDifference(order).reduce((sum, weight, r) => sum + 2 * weight * Math.sin((r + 0.5) * angle), 0);
  const terms = secondDifference(order).map((weight, r) => 4 * weight * Math.sin(((r + 1) * angle) / 2) ** 2);
  return Math.sqrt(terms.reduce((sum, term) => sum + term));
}

/** The relative error of that wavenumber. */
export function dispersionError(stencil: Stencil, angle: number): number {
  return Math.abs(1 - discreteWavenumber(stencil, Math.min(angle, Math.PI)) / angle);
}

/** The relative error of the centred first difference, which forms mixed derivatives. */
export function mixedError(order: number, angle: number): number {
  const seen = firstDifference(order).reduce((sum, weight, r) => sum + 2 * weight * Math.sin((r + 1) * angle), 0);
  return Math.abs(1 - seen / angle);
}
