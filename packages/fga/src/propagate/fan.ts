// The rays of a fan. In the source's frame a ray's amplitude is sqrt(density det(dP/dangles - i dQ/dangles / (k t), P)),
// with k the aperture.
import { wasmMemory } from '@frozenwave/core';
import { scaled, constant } from '@frozenwave/functions';
import { DeterminantRoots, type RayBundle, type RayMatrix } from '@frozenwave/rays';
import { CORRECTION, NODE } from '../../assembly/lib/node-layout.js';
import { fanCorrections } from '../estimate/fan-correction.js';
import { wasm } from '../generated/arrivals.js';
import { type Fan, type FanRay, launchRays } from '../launch/fan.js';
import { radiatedVectors, type Radiation } from '../launch/radiation.js';
import { BUNDLE } from './bundle.js';
import { VectorTransport } from './transport.js';

type Call = (...numbersAndAddresses: number[]) => number;

/** The exports of assembly/arrivals.ts. */
export type FanKernel = Record<
  'setFan' | 'storeNodes' | 'storePlanningNodes' | 'setSearch' | 'farthest' | 'sortSteps',
  Call
> &
  Record<
    'setBalls' | 'passBalls' | 'setSpectrum' | 'setView' | 'sumArrivals' | 'setSignalTable' | 'fillSignalRow',
    Call
  >;

/** The first node lies this fraction of a step after the source, where 1 / t is finite. */
const HEAD_START = 1e-9;

/** On the problem's axes. The parameters are the frame's metric over k t, row by row, and then the factor of the last column. */
const fanMatrix: RayMatrix = ({ graph, dimension: d, row, jacobian, parameter }, i, j) => {
  if (j === d - 1) return [graph.multiply(row(d + i), parameter(d * d)), constant(0)];
  const axes = [...Array(d).keys()];
  const lowered = graph.dot(
    axes.map((l) => parameter(i * d + l)),
    axes.map((l) => jacobian(l, j)),
  );
  return [jacobian(d + i, j), scaled(lowered, -1)];
};

/** The kernel, set up for the nodes of `count` rays at this address. */
export function fanKernel({ frame, aperture, step, steps }: Fan, count: number, paths: number): FanKernel {
  const kernel = wasmMemory().kernel<FanKernel>(wasm);
  kernel.setFan(frame.origin.length, count, steps + 1, aperture, HEAD_START * step, step, paths);
  return kernel;
}

/** Follows f and its Laplacian along the rays, and writes them to `out` at each node: four numbers for each component. */
function vectorWriter(
  fan: Fan,
  radiation: Radiation,
  rays: RayBundle,
  list: readonly FanRay[],
  out: Float64Array,
): (node: number) => void {
  const { stride } = rays;
  const directions = Array.from({ length: stride }, (_, ray) => (list[ray] ?? list[0]).direction);
  const vectors = radiatedVectors(fan, radiation, directions);
  const turning = new VectorTransport(fan.branch.polarisation!.transport, rays, vectors);
  const rows = vectors[0].length / stride;
  return (node) => {
    turning.follow(rays.time);
    for (let ray = 0; ray < list.length; ray++)
      for (let i = 0, at = 2 * rows * (ray * (fan.steps + 1) + node); i < 2 * rows; i++)
        out[at + i] = vectors[(i >> 1) % 2][(2 * (i >> 2) + (i % 2)) * stride + ray];
  };
}

function traceBundle(
  fan: Fan,
  list: readonly FanRay[],
  out: Float64Array,
  follower?: (rays: RayBundle) => (node: number) => void,
): void {
  const { frame, aperture, step, steps } = fan;
  const { rays, densities } = launchRays(
    fan,
    list.map(({ direction }) => direction),
  );
  const { dimension: d, stride, state } = rays;
  const metric = Array.from({ length: d * d }, (_, entry) =>
    frame.origin.reduce(
      (sum, _value, l) =>
        sum + frame.inverse[2 * d * l + Math.floor(entry / d)] * frame.inverse[2 * d * l + (entry % d)],
      0,
    ),
  );
  const roots = new DeterminantRoots(fanMatrix, rays, new Float64Array((d * d + 1) * stride));
  list.forEach(
    ({ direction }, ray) => (roots.parameters[d * d * stride + ray] = frame.volume * (d === 1 ? direction[0] : 1)),
  );
  const [memory, rates, atNode] = [wasmMemory(), state.slice(), follower?.(rays)];
  memory.scoped(() => {
    const weights = memory.put(list.map(({ weight }, ray) => weight * Math.sqrt(densities[ray])));
    const [origin, inverse] = [memory.put(frame.origin), memory.put(frame.inverse)];
    const [paths, stateAt, ratesAt, rootsAt] = [out, state, state, roots.values].map(({ byteLength }) =>
      memory.allocate(byteLength),
    );
    const kernel = fanKernel(fan, list.length, paths);
    for (let node = 0; node <= steps; node++) {
      const time = (node + HEAD_START) * step;
      rays.advance(time, { step });
      for (let entry = 0; entry < d * d; entry++)
        roots.parameters.fill(metric[entry] / (aperture * time), entry * stride, (entry + 1) * stride);
      roots.follow();
      atNode?.(node);
      memory.f64.set(state, stateAt / 8);
      memory.f64.set(roots.values, rootsAt / 8);
      rays.rates(rates);
      memory.f64.set(rates, ratesAt / 8);
      kernel.storeNodes(node, stride, stateAt, origin, inverse, ratesAt, rootsAt, weights);
    }
    out.set(memory.view(paths, out.length));
  });
}

/** Rays as the planner sees them, whatever the aperture. */
export interface PlanningRays {
  readonly list: readonly FanRay[];
  /** The address of their nodes, ray by ray, as assembly/lib/node-layout.ts gives them. */
  readonly paths: number;
}

/** The nodes lie in the caller's scope of the memory. */
export function traceForPlanning(fan: Fan, list: readonly FanRay[]): PlanningRays {
  const [{ frame, step, steps }, memory] = [fan, wasmMemory()];
  const rayBytes = 8 * NODE * (steps + 1);
  const paths = memory.allocate(list.length * rayBytes);
  const [origin, inverse] = [memory.put(frame.origin), memory.put(frame.inverse)];
  for (let first = 0; first < list.length; first += BUNDLE) {
    const { rays } = launchRays(
      fan,
      list.slice(first, first + BUNDLE).map(({ direction }) => direction),
    );
    const kernel = fanKernel(fan, rays.count, paths + first * rayBytes);
    memory.scoped(() => {
      const state = memory.allocate(rays.state.byteLength);
      for (let node = 0; node <= steps; node++) {
        if (node > 0) rays.advance(node * step, { step });
        memory.f64.set(rays.state, state / 8);
        kernel.storePlanningNodes(node, rays.stride, state, origin, inverse);
      }
    });
  }
  return { list, paths };
}

/** The rays of a fan, as they are summed. */
export interface FanNodes {
  /** The nodes of each ray in turn, as assembly/lib/node-layout.ts gives them. The correction b is 0 at first order. */
  readonly paths: Float64Array;
  /** For a system, at each of those nodes and for each component: the complex f and Lap f of launch/radiation.ts. */
  readonly vectors: Float64Array;
}

/** The numbers at each node in `FanNodes.vectors`. */
export const vectorLength = ({ frame }: Pick<Fan, 'frame'>, radiation?: Radiation): number =>
  radiation ? 4 * frame.origin.length : 0;

export function traceFan(fan: Fan, rays: readonly FanRay[], order = 1, radiation?: Radiation): FanNodes {
  const [length, each] = [NODE, vectorLength(fan, radiation)].map((entries) => (fan.steps + 1) * entries);
  const [paths, vectors] = [new Float64Array(rays.length * length), new Float64Array(rays.length * each)];
  for (let first = 0; first < rays.length; first += BUNDLE) {
    const list = rays.slice(first, first + BUNDLE);
    const follower =
      radiation && ((bundle: RayBundle) => vectorWriter(fan, radiation, bundle, list, vectors.subarray(first * each)));
    traceBundle(fan, list, paths.subarray(first * length, (first + BUNDLE) * length), follower);
  }
  if (order === 1) return { paths, vectors };
  const [corrections] = fanCorrections(fan, rays, [fan.aperture]);
  for (let node = 0; 2 * node < corrections.length; node++) {
    paths[node * NODE + CORRECTION] = corrections[2 * node];
    paths[node * NODE + CORRECTION + 1] = corrections[2 * node + 1];
  }
  return { paths, vectors };
}
