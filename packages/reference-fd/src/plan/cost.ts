import { product } from '@frozenwave/core';
import type { Cost } from '@frozenwave/direct';
import { bytesOf } from '../workspace.js';
import type { Plan } from './plan.js';

/** One pair of neighbours at one node, in float32 on one core. It only has to be right to a small factor. */
const SECONDS_PER_TAP = 1.4e-10;
const SECONDS_PER_STEP = 1e-6;
/** What a pass costs besides its taps, in taps. */
const PASS_TAPS = 4;
/** Snapshots in the making may take this much memory, but a few are always allowed. */
const [SUM_BYTES, FEWEST_SUMS] = [2 ** 25, 6];

export const partsOf = ({ problem }: Pick<Plan, 'problem'>): number => (problem.real ? 1 : 2);

/** How many snapshots are summed at one time. */
export function sumsOf(plan: Plan): number {
  if (!plan.seen) return 0;
  const bytes = partsOf(plan) * product(plan.seen.count) * bytesOf(plan.mesh.precision);
  return Math.min(plan.problem.times.length, Math.max(FEWEST_SUMS, Math.min(256, Math.floor(SUM_BYTES / bytes))));
}

/** `seconds` is for one thread; `meshBytes` is the part of the memory that WebAssembly must hold. */
export function costOf(plan: Plan): Cost & { readonly meshBytes: number } {
  const { problem, mesh, stencil, shape, operator, clock } = plan;
  const { dimension, receivers, duration } = problem;
  const [parts, bytes, sums] = [partsOf(plan), bytesOf(mesh.precision), sumsOf(plan)];
  const radius = stencil.order / 2;
  const nodes = product(mesh.whole.count);
  const padded = product(mesh.whole.count.map((count) => count + radius + 1));
  const layerNodes = mesh.layers.reduce((sum, layer) => sum + product(mesh.slabOf(layer).count), 0);
  const seenNodes = plan.seen ? product(plan.seen.count) : 0;
  const mixed = shape.couplings.length > 0;

  const state = parts * (2 * padded + (mixed ? 4 : 2) * layerNodes);
  const fluxes = shape.diagonal ? layerNodes : padded * (dimension * (mixed ? 3 : 1) + 1);
  const coefficients =
    nodes * (operator.potential ? 2 : 1) + (shape.diagonal ? 0 : padded * (dimension + shape.couplings.length));
  const meshBytes = bytes * (state + parts * (fluxes + sums * seenNodes) + coefficients);
  const ticks = clock.window(duration)[1] - clock.window(0)[0];
  const data = plan.start ? 32 * product(plan.start.count) : 0;
  const traces = receivers ? 16 * receivers.points.count * (ticks + 2 * receivers.samples + 40) : 0;
  const output = problem.grid ? 32 * product(problem.grid.points) + 8 * seenNodes : 0;
  const deltas = plan.tapered.reduce(
    (sum, { footprint }) => sum + product(mesh.spacing.map((step) => (2 * footprint) / step + 2)),
    0,
  );
  const copies = problem.times.length > sums || (plan.start && problem.sources.length > 0) ? bytes * state : 0;

  const passes = shape.diagonal ? 1 : dimension * (mixed ? 7 : 3);
  const taps = dimension * radius * (shape.diagonal ? 1 : mixed ? 4 : 2) + passes * PASS_TAPS;
  const sweep = (parts * (nodes * taps + layerNodes * (radius + 6 * PASS_TAPS)) * SECONDS_PER_TAP * bytes) / 4;
  return {
    points: mesh.whole.count,
    meshBytes,
    bytes: meshBytes + data + traces + output + copies + 8 * deltas,
    seconds: ticks * clock.stride * (sweep + SECONDS_PER_STEP),
  };
}
