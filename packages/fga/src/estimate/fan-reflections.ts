// b across a reflection. At a kink both T and C jump, and no stencil gives the jump of T. But in ray theory b is continuous
// at a free plane, so it is carried over the step of the reflection. estimate/planes.ts counts what that leaves out.
import { type Fan, type FanRay, frameOf, launchRays } from '../launch/fan.js';
import { interiorBranch, mirrorsOfKinks } from './paths.js';

/** The fan of a source that lies so far from the planes that no ray meets one by `time`, if this one does not. */
export function clearOfPlanes(fan: Fan, time: number): Fan | undefined {
  const { origin, axes } = fan.frame;
  const [d, moved] = [origin.length, [...origin]];
  for (const { axis, low, high } of mirrorsOfKinks(fan.branch)) {
    const reach = Math.min((high - low) / 2, time * Math.hypot(...axes.subarray(2 * d * axis, 2 * d * axis + d)));
    moved[axis] = Math.max(low + reach, Math.min(high - reach, origin[axis]));
  }
  if (moved.every((x, axis) => x === origin[axis])) return undefined;
  const branch = interiorBranch(fan.branch);
  return { ...fan, branch, frame: frameOf(branch, moved) };
}

/** For each ray, the nodes up to `last` that end a step in which it crosses a kink. */
export function nodesAfterKinks(fan: Fan, list: readonly FanRay[], last: number): number[][] {
  const [mirrors, nodes] = [mirrorsOfKinks(fan.branch), list.map((): number[] => [])];
  if (mirrors.length === 0) return nodes;
  const { rays } = launchRays(
    fan,
    list.map(({ direction }) => direction),
  );
  let cells = mirrors.map(() => new Float64Array(rays.stride));
  for (let node = 1; node <= last; node++) {
    rays.advance(node * fan.step, { step: fan.step });
    const now = mirrors.map((mirror) => rays.row(mirror.axis).map((x) => mirror.cellOf(x)));
    nodes.forEach((found, ray) => now.some((row, index) => row[ray] !== cells[index][ray]) && found.push(node));
    cells = now;
  }
  return nodes;
}

/** Whether `carryAcross` needs b at this node. */
export const isBesideKink = (node: number, after: readonly number[]): boolean =>
  after.some((kink) => node >= kink - 3 && node <= kink + 1);

/**
 * Makes t b, given at each node, go on as a straight line into the nodes `after` a kink and into those where it is
 * infinite, and shifts the later b to join on. `firstRise` is its rise over the first step.
 */
export function carryAcross(timesB: Float64Array, after: readonly number[], firstRise: number): void {
  let [shift, wasInfinite] = [0, false];
  for (let node = 1; node < timesB.length; node++) {
    const own = timesB[node] + node * shift;
    const carried = timesB[node - 1] + (node > 1 ? timesB[node - 1] - timesB[node - 2] : firstRise);
    const isInfinite = Math.abs(own) === Infinity;
    const breaks = (isInfinite || wasInfinite || after.includes(node)) && Number.isFinite(carried);
    if (breaks && Number.isFinite(own)) shift += (carried - own) / node;
    timesB[node] = breaks ? carried : isInfinite ? NaN : own;
    wasInfinite = isInfinite;
  }
}
