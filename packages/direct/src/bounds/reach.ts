// When the wave can first be at each node of a graph, and until when it can still get from there to an observer.
// Nothing here follows rays, so the bounds hold for reflected and scattered waves too.
import { boundsOf, type Box, evaluateAt, growBox, type Points, type Problem, rangeOf } from '@frozenwave/core';
import { localSymbol, type LocalSymbol, operatorOf, sampleOperator } from '../operator.js';
import { TravelGraph } from './graph.js';

/** Places where the wave starts. `levels` holds the greatest eigenvalue of L that each one excites. */
export interface Seeds {
  readonly points: Points;
  readonly levels: Float64Array;
}

export interface Reach extends LocalSymbol {
  readonly graph: TravelGraph;
  readonly potential: Float64Array;
  /** The factor that the amplitude of a wave carries. */
  readonly amplitude: Float64Array;
  /** The greatest group speed; 0 where the wave cannot be. */
  readonly speed: Float64Array;
  /** The greatest eigenvalue of L among the waves that matter at each node. */
  readonly level: Float64Array;
  /** A wave at a node matters only between these two times. */
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
}

/** Seeds whose levels are within this ratio spread together. */
const LEVEL_RATIO = 1.2;

/** For i u_t = L u: the group speed where the level allows the wave, tunnelling down to `fraction` included. */
function dispersiveSpeed(
  graph: TravelGraph,
  { smallest, largest }: LocalSymbol,
  potential: Float64Array,
  seeds: Seeds,
  fraction: number,
): Float64Array {
  const [, top] = rangeOf(seeds.levels);
  const decay = potential.map((v, i) => (largest[i] > 0 ? Math.sqrt(Math.max(0, v - top) / largest[i]) : Infinity));
  const depth = new Float64Array(decay.length).fill(Infinity);
  const nodes = Array.from(seeds.levels, (_, i) => [graph.nearest(seeds.points, i), 0] as const);
  graph.spread(depth, nodes, decay, -Math.log(fraction));
  const speed = potential.map((v, i) =>
    depth[i] < Infinity && smallest[i] > 0 ? 2 * largest[i] * Math.sqrt(Math.max(0, top - v) / smallest[i]) : 0,
  );
  // Rays slow to a halt at a turning point, but the wave's tail runs ahead of them.
  const floor = rangeOf(speed)[1] / 2;
  return speed.map((value, i) => (depth[i] < Infinity ? Math.max(value, floor) : 0));
}

/** Each observer's nodes, with minus its last time. Past a face of the graph, an observer takes the whole face. */
function* observerSeeds({ grid, times, receivers }: Problem, graph: TravelGraph, observed: Box, duration: number) {
  const { count, coordinates } = graph.points;
  const { min, max, points } = graph.grid;
  const halfCell = graph.spacing.map((step) => step / 2);
  const seen = grid && times.length > 0 && growBox(grid, halfCell);
  for (let node = 0; node < count; node++) {
    let [inside, beyond] = [Boolean(seen), false];
    for (let axis = 0; axis < points.length; axis++) {
      const x = coordinates[axis * count + node];
      const index = graph.indexOf(node, axis);
      if (seen && (x < seen.min[axis] || x > seen.max[axis])) inside = false;
      if (index === 0) beyond ||= observed.min[axis] < min[axis] - halfCell[axis];
      if (index === points[axis] - 1) beyond ||= observed.max[axis] > max[axis] + halfCell[axis];
    }
    if (beyond || inside) yield [node, beyond ? -duration : -times[times.length - 1]] as const;
  }
  for (let i = 0; receivers && i < receivers.points.count; i++)
    yield [graph.nearest(receivers.points, i), -receivers.step * (receivers.samples - 1)] as const;
}

export function reachOn(box: Box, problem: Problem, seeds: Seeds, observed: Box, fraction: number): Reach {
  const { equation, duration } = problem;
  const graph = new TravelGraph(box);
  const { count } = graph.points;
  const samples = sampleOperator(operatorOf(problem), graph.points);
  const symbol = localSymbol(samples);
  const potential = samples.potential ?? new Float64Array(count);
  const amplitude = evaluateAt(equation.branches[0].amplitude, graph.points);
  const speed = (
    equation.timeOrder === 2
      ? symbol.largest.map(Math.sqrt)
      : dispersiveSpeed(graph, symbol, potential, seeds, fraction)
  ).map((value, i) => (amplitude[i] > 0 ? value : 0));
  const slowness = speed.map((value) => 1 / value);

  // Seeds and observers lie up to half a diagonal from their nodes, and so start that much earlier.
  const halfDiagonal = Math.hypot(...graph.spacing) / 2;
  const head = (node: number): number => (speed[node] > 0 ? Math.min(duration, halfDiagonal * slowness[node]) : 0);
  const lateness = new Float64Array(count).fill(Infinity);
  const observers = Array.from(
    observerSeeds(problem, graph, observed, duration),
    ([node, time]) => [node, time - head(node)] as const,
  );
  graph.spread(lateness, observers, slowness, duration);
  const latest = lateness.map((time) => -time);

  const seedLevel = new Map<number, number>();
  seeds.levels.forEach((value, i) => {
    const node = graph.nearest(seeds.points, i);
    seedLevel.set(node, Math.max(value, seedLevel.get(node) ?? -Infinity));
  });
  const earliest = new Float64Array(count).fill(Infinity);
  const level = new Float64Array(count).fill(-Infinity);
  const waiting = [...seedLevel].sort((a, b) => b[1] - a[1]);
  while (waiting.length > 0) {
    const top = waiting[0][1];
    const size =
      equation.timeOrder === 2 ? waiting.findIndex(([, value], i) => i > 0 && value < top / LEVEL_RATIO) : -1;
    const group = waiting.splice(0, size < 0 ? waiting.length : size).map(([node]) => [node, -head(node)] as const);
    graph.spread(earliest, group, slowness, duration, (node) => {
      if (earliest[node] <= latest[node]) level[node] = Math.max(level[node], top);
    });
  }
  return { ...symbol, graph, potential, amplitude, speed, level, earliest, latest };
}

export function matters({ earliest, latest }: Reach, node: number): boolean {
  return earliest[node] <= latest[node];
}

/** The box in which the wave matters between two times. */
export function windowOf(reach: Reach, from = -Infinity, to = Infinity): Box | undefined {
  const { graph, earliest, latest } = reach;
  const box = boundsOf(graph.points, (node) => earliest[node] <= to && latest[node] >= from && matters(reach, node));
  return box && growBox(box, graph.spacing);
}
