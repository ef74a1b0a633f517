// The longest step with which a fan's probes, interpolated as for the outputs, stay close to those of a much finer run.
import { chooseStepCount } from '@frozenwave/rays';
import { AMPLITUDE, CORRECTION, NODE, POSITION, RATE, SLOWNESS } from '../../assembly/lib/node-layout.js';
import { mirrorsOfKinks } from '../estimate/paths.js';
import { type Fan, fromFrame } from '../launch/fan.js';
import { traceFan } from '../propagate/fan.js';
import { hermiteFactors } from '../propagate/hermite.js';
import { FAN } from './tuning.js';
import type { Probe } from './visibility.js';

/** The same rays up to `until`, in equal steps of at most `step`. */
export function covering(fan: Omit<Fan, 'step' | 'steps'>, until: number, step: number): Fan {
  const steps = Math.max(FAN.fewestSteps, Math.ceil(until / step - 1e-9));
  return { ...fan, step: until / steps, steps };
}

/** A probe at its time. No step resolves the jumps at a plane: of the amplitude, and of b. */
interface Arrived {
  readonly node: Float64Array;
  /** Whether its interpolation reaches across no plane, and whether it has crossed one. */
  readonly smooth: boolean;
  readonly reflected: boolean;
}

function nodesAtArrival(fan: Fan, probes: readonly Probe[], order: number): Arrived[] {
  const rays = probes.map(({ ray, time }) => ({ ...ray, window: [time, time] as const }));
  const [nodes, mirrors] = [traceFan(fan, rays, order).paths, mirrorsOfKinks(fan.branch)];
  return probes.map(({ time }, probe) => {
    const place = Math.min(time / fan.step, fan.steps - 1e-9);
    const before = Math.floor(place);
    const first = Math.max(0, Math.min(before - 1, fan.steps - 3));
    const at = (node: number, entry: number): number => nodes[(probe * (fan.steps + 1) + node) * NODE + entry];
    const [a, b, c, d] = hermiteFactors(place - before, fan.step);
    const four = [0, 1, 2, 3];
    const lagrange = four.map((i) =>
      four.reduce((term, j) => (i === j ? term : (term * (place - first - j)) / (i - j)), 1),
    );
    const cellsAt = (node: number): string => {
      const offset = fromFrame(
        fan.frame,
        [0, 1, 2].map((axis) => at(node, POSITION + axis)),
        0,
      );
      return mirrors.map((mirror) => mirror.cellOf(fan.frame.origin[mirror.axis] + offset[mirror.axis])).join();
    };
    const node = new Float64Array(NODE).map((_, entry) =>
      entry < RATE
        ? a * at(before, entry) +
          b * at(before, entry + RATE) +
          c * at(before + 1, entry) +
          d * at(before + 1, entry + RATE)
        : lagrange.reduce((sum, factor, i) => sum + factor * at(first + i, entry), 0),
    );
    if (mirrors.length === 0) return { node, smooth: true, reflected: false };
    return { node, smooth: cellsAt(first) === cellsAt(first + 3), reflected: cellsAt(0) !== cellsAt(first + 3) };
  });
}

/** The squared relative distance between the beams of two nodes. */
function squaredDistance(
  { node, smooth, reflected }: Arrived,
  { node: exact }: Arrived,
  time: number,
  aperture: number,
  frequency: number,
): number {
  const miss = node.map((value, entry) => value - exact[entry]);
  const squared = (values: Float64Array, first: number, length: number): number =>
    Math.hypot(...values.subarray(first, first + length)) ** 2;
  const radians = Math.max(1, frequency * time);
  const phase = frequency * [0, 1, 2].reduce((sum, axis) => sum + miss[POSITION + axis] * exact[SLOWNESS + axis], 0);
  if (!smooth) return phase ** 2;
  const shift =
    (squared(miss, POSITION, 3) * frequency ** 2) / (aperture * radians) +
    squared(miss, SLOWNESS, 3) * aperture * radians;
  // Where b is large it is damped, and its errors with it.
  const correction =
    squared(miss, CORRECTION, 2) / (radians ** 2 + squared(exact, CORRECTION, 2) / FAN.mostRayError ** 4);
  return (
    phase ** 2 + shift / 2 + squared(miss, AMPLITUDE, 2) / squared(exact, AMPLITUDE, 2) + (reflected ? 0 : correction)
  );
}

export interface FanStepRequest {
  /** The fan with a step that resolves the medium. */
  readonly fan: Fan;
  readonly probes: readonly Probe[];
  readonly order: number;
  readonly frequency: number;
  readonly budget: number;
  readonly most: number;
  readonly forced?: number;
}

export function chooseFanStep({ fan, probes: all, order, frequency, budget, most, forced }: FanStepRequest): {
  fan: Fan;
  error: number;
} {
  const until = fan.step * fan.steps;
  const probes = all.filter((_, index) => index % (order === 2 ? FAN.fewerWithCorrection : 1) === 0);
  const total = probes.reduce((sum, { weight }) => sum + weight, 0);
  const trace = (steps: number): Arrived[] => nodesAtArrival(covering(fan, until, until / steps), probes, order);
  const { steps, error } = chooseStepCount({
    // Interpolation by cubics is of order 4 too.
    order: Math.min(4, fan.integrator.order),
    budget,
    resolving: fan.steps,
    fewest: FAN.fewestSteps,
    most,
    forced: forced && Math.ceil(until / forced - 1e-9),
    reference: trace,
    error(count, exact) {
      const squares = trace(count).map((node, index) => {
        const squared = squaredDistance(node, exact[index], probes[index].time, fan.aperture, frequency);
        return exact[index].node.every(Number.isFinite)
          ? (probes[index].weight / total) * (squared < 4 ? squared : 4)
          : 0;
      });
      return Math.sqrt(squares.reduce((sum, square) => sum + square, 0));
    },
  });
  return { fan: covering(fan, until, until / steps), error };
}
