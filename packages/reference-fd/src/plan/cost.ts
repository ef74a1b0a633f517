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

/** The real fields that make up the solution. */
export const partsOf = ({ problem }: Pick<Plan, 'problem'>): number =>
  (problem.real ? 1 : 2) * (problem.components?.length ?? 1);

/** How many snapshots are summed at one time. */
export function sumsOf(plan: Plan): number {
  if (!plan.seen) return 0;
  const bytes = partsOf(plan) * product(plan.seen.count) * bytesOf(plan.mesh.precision);
  return Math.min(plan.problem.times.length, Math.max(FEWEST_SUMS, Math.min(256, Math.floor(SUM_BYTES / bytes))));
}

/** For each real field: its work fields, the taps at a node, and the memories and further taps at a node of a layer. */
function schemeCost({ problem, stencil, shape, operator }: Plan) {
  const { dimension } = problem;
  const radius = stencil.order / 2;
  const layer = { memories: 2, layerTaps: radius + 6 * PASS_TAPS };
  if (problem.equation.elastic) {
    const [stresses, taps] = [
      (dimension * (dimension + 1)) / 2,
      2 * dimension * radius + (3 * dimension + 1) * PASS_TAPS,
    ];
    return { ...layer, work: 1 + stresses / dimension, taps, coefficients: dimension ** 2 + dimension };
  }
  const own = operator.potential ? 2 : 1;
  if (shape.diagonal) return { ...layer, work: 0, taps: dimension * radius + PASS_TAPS, coefficients: own };
  const coefficients = own + dimension + shape.couplings.length;
  return shape.couplings.length > 0
    ? { ...layer, memories: 4, work: 3 * dimension + 1, taps: dimension * (4 * radius + 7 * PASS_TAPS), coefficients }
    : { ...layer, work: dimension + 1, taps: dimension * (2 * radius + 3 * PASS_TAPS), coefficients };
}

/** `seconds` is for one thread; `meshBytes` is the part of the memory that WebAssembly must hold. */
export function costOf(plan: Plan): Cost & { readonly meshBytes: number } {
  const { problem, mesh, stencil, shape, clock } = plan;
  const { receivers, duration } = problem;
  const [parts, bytes, sums] = [partsOf(plan), bytesOf(mesh.precision), sumsOf(plan)];
  const nodes = product(mesh.whole.count);
  const padded = product(mesh.whole.count.map((count) => count + stencil.order / 2 + 1));
  const layerNodes = mesh.layers.reduce((sum, layer) => sum + product(mesh.slabOf(layer).count), 0);
  const seenNodes = plan.seen ? product(plan.seen.count) : 0;
  const { work, taps, memories, layerTaps, coefficients } = schemeCost(plan);

  const state = parts * (2 * padded + memories * layerNodes);
  const fluxes = shape.diagonal ? layerNodes : padded * work;
  const medium = coefficients * (shape.diagonal ? nodes : padded);
  const meshBytes = bytes * (state + parts * (fluxes + sums * seenNodes) + medium);
  const ticks = clock.window(duration)[1] - clock.window(0)[0];
  const data = plan.start ? 32 * product(plan.start.count) : 0;
  const traces = receivers ? 16 * receivers.points.count * (ticks + 2 * receivers.samples + 40) : 0;
  const output = problem.grid ? 32 * product(problem.grid.points) + 8 * seenNodes : 0;
  const deltas = plan.tapered.reduce(
    (sum, { footprint }) => sum + product(mesh.spacing.map((step) => (2 * footprint) / step + 2)),
    0,
  );
  const copies = problem.times.length > sums || (plan.start && problem.sources.length > 0) ? bytes * state : 0;
  const components = problem.components?.length ?? 1;

  const sweep = (parts * (nodes * taps + layerNodes * layerTaps) * SECONDS_PER_TAP * bytes) / 4;
  return {
    points: mesh.whole.count,
    meshBytes,
    bytes: meshBytes + copies + components * (data + traces + output + 8 * components * deltas),
    seconds: ticks * clock.stride * (sweep + SECONDS_PER_STEP),
  };
}
