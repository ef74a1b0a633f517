// One step for rays that may meet a plane. Each takes steps of its own length: up to the plane, and on from it.
// There the normal parts of K and of the Jacobian change their signs. The mirrored medium has a kink, so the Hessian of H
// holds a delta function, and the Jacobian jumps: dK_n gains -J dQ_n / |Q_n'|, where J is the jump of dH/dx_n.
import {
  type AxisMirror,
  hessianRow,
  type Integrator,
  type SmoothFunction,
  type Stepper,
  wasmMemory,
} from '@frozenwave/core';
import { constant, type Program, ProgramBuilder, scaled } from '@frozenwave/functions';
import type { InMemorySystem } from '@frozenwave/integrators';
import { rateTerms } from './ray-system.js';
import type { UnfoldedFunction } from './unfold.js';

/** Rays in the interior, at the start of a step. */
export interface FoldedRays {
  readonly hamiltonian: UnfoldedFunction;
  readonly integrator: Integrator;
  readonly stride: number;
  readonly columns: number;
  readonly start: Float64Array;
  /** For each mirror, a row with each ray's cell. A reflection moves it on. */
  readonly cells: Int32Array;
}

/** A ray first goes this part of the predicted way, so that no stage lies beyond the plane, unless the way is `SHORT`. */
const UNDERSHOOT = 0.98;
/** As fractions of the step: a short way, and one that is taken as none. */
const [SHORT, ARRIVED] = [0.05, 1e-6];
/** A ray that falls back on a plane within this fraction of the step slides along it. */
const SHORTEST_HOP = 1 / 64;
/** A ray that takes more parts than this for one step is lost. */
const MOST_PARTS = 3000;
/** A reflected ray starts this far inside, relative to its coordinate, so that rounding leaves it in its new cell. */
const CLEARANCE = 1e-13;

/** When depth + speed t + acceleration t^2 / 2 falls through 0. It is negative for a ray that has just passed. */
function timeToPlane(depth: number, speed: number, acceleration: number): number {
  const root = Math.sqrt(speed * speed - 2 * acceleration * depth);
  if (speed < 0 && root >= 0) return (2 * depth) / (root - speed);
  return acceleration < 0 ? (speed + (root || 0)) / -acceleration : Infinity;
}

/** For each axis in turn: Q', Q'' and dH/dx. */
function compileMotion(hamiltonian: SmoothFunction): Program {
  const [n, builder] = [hamiltonian.arity, new ProgramBuilder()];
  const [d, jet] = [n / 2, builder.jet(hamiltonian, 2)];
  const variables = [...Array(n).keys()];
  const rates = variables.map((i) => (i < d ? jet[1 + d + i] : scaled(jet[1 + i - d], -1)));
  const acceleration = (axis: number) =>
    builder.graph.dot(
      variables.map((i) => jet[hessianRow(n, d + axis, i)]),
      rates,
    );
  return builder.compile(variables.slice(0, d).flatMap((axis) => [rates[axis], acceleration(axis), jet[1 + axis]]));
}

/** The rays' rates times a last row, which holds each ray's own fraction of the step. */
function compileScaledRates(hamiltonian: SmoothFunction, columns: number): Program {
  const builder = new ProgramBuilder();
  const rates = rateTerms(builder, hamiltonian, columns);
  const fraction = builder.graph.variable(rates.length);
  return builder.compile([...rates.map((rate) => builder.graph.multiply(rate, fraction)), constant(0)]);
}

/** The work space for up to `size` rays. */
class Crossing {
  private readonly state: Float64Array;
  /** The rows of `compileMotion`. */
  private readonly motion: Float64Array;
  private readonly stepper: Stepper;
  /** The time that each ray has left, and the axis along which it slides, or -1. */
  private readonly left: Float64Array;
  private readonly sliding: Int8Array;
  private readonly fractions: Float64Array;
  /** For each mirror, the least and the greatest coordinate at which the medium is read. */
  private limits: (readonly [number, number])[] = [];

  constructor(
    private readonly hamiltonian: UnfoldedFunction,
    integrator: Integrator,
    private readonly programs: { readonly motion: Program; readonly rates: Program },
    private readonly size: number,
  ) {
    this.state = new Float64Array(size * programs.rates.outputRows);
    this.fractions = this.state.subarray(-size);
    this.motion = new Float64Array(size * programs.motion.outputRows);
    [this.left, this.sliding] = [new Float64Array(size), new Int8Array(size)];
    const memory = wasmMemory();
    const system: InMemorySystem = {
      size: this.state.length,
      derivative: (_time, state, out) =>
        programs.rates.evaluate({ count: size, coordinates: this.confine(state.slice(), 0) }, out),
      derivativeAt: (_time, state, out) => {
        this.confine(memory.f64, state / 8);
        programs.rates.runAt(size, state, out);
      },
    };
    this.stepper = integrator.stepper(system);
  }

  advance(given: FoldedRays, rays: readonly number[], step: number, out: Float64Array): void {
    const { state, size, left, fractions } = this;
    const { start, stride } = given;
    for (let lane = 0; lane < size; lane++)
      for (let from = rays[lane] ?? rays[0], to = lane; from < start.length; from += stride, to += size)
        state[to] = start[from];
    // A medium may have no derivatives on the plane itself.
    this.limits = this.hamiltonian.mirrors.map(({ axis, low, high }) => {
      const reach = rays.reduce((most, ray) => Math.max(most, Math.abs(start[axis * stride + ray])), 0);
      const margin = (plane: number): number => (Number.isFinite(plane) ? CLEARANCE * (reach + Math.abs(plane)) : 0);
      return [low + margin(low), high - margin(high)];
    });
    left.fill(0).fill(step, 0, rays.length);
    this.sliding.fill(-1);
    for (let part = 0; part < MOST_PARTS && this.plan(given, rays, step); part++) {
      this.stepper(state, 0, step);
      for (let lane = 0; lane < rays.length; lane++)
        left[lane] = fractions[lane] === left[lane] / step ? 0 : left[lane] - fractions[lane] * step;
    }
    this.confine(state, 0);
    rays.forEach((ray, lane) => {
      for (let from = lane, to = ray; to < out.length; from += size, to += stride)
        out[to] = left[lane] === 0 ? state[from] : NaN;
    });
  }

  /** Puts rays that lie beyond a plane on it, and holds the sliding ones there. Their rows start at `first`. */
  private confine(rows: Float64Array, first: number): Float64Array {
    const { size, sliding, hamiltonian } = this;
    for (const [index, { axis }] of hamiltonian.mirrors.entries()) {
      const [low, high] = this.limits[index];
      for (let lane = 0, at = first + axis * size; lane < size; lane++, at++) {
        rows[at] = rows[at] < low ? low : rows[at] > high ? high : rows[at];
        if (sliding[lane] === axis) rows[at + (hamiltonian.arity / 2) * size] = 0;
      }
    }
    return rows;
  }

  private measure(): void {
    const { size, state, programs } = this;
    const coordinates = this.confine(state.slice(0, this.hamiltonian.arity * size), 0);
    programs.motion.evaluate({ count: size, coordinates }, this.motion);
  }

  /** Reflects the rays that have arrived, and sets each ray's next fraction of the step. Says whether any goes on. */
  private plan(given: FoldedRays, rays: readonly number[], step: number): boolean {
    const { state, size, left, fractions, hamiltonian } = this;
    const isDone = (lane: number): boolean =>
      left[lane] === 0 &&
      !hamiltonian.mirrors.some(
        ({ axis, low, high }) => state[axis * size + lane] < low || state[axis * size + lane] > high,
      );
    if (rays.every((_, lane) => isDone(lane))) return false;
    fractions.fill(0);
    this.measure();
    for (let lanes = [...rays.keys()].filter((lane) => !isDone(lane)); lanes.length > 0;) {
      const arrivals = lanes.flatMap((lane) => {
        const { time, index, inward } = this.nextPlane(lane, step);
        if (Math.abs(time) <= ARRIVED * step) return [{ lane, ray: rays[lane], index, inward }];
        const aim = time > SHORT * step ? UNDERSHOOT * time : time;
        fractions[lane] = Math.min(aim, left[lane]) / step;
        if (fractions[lane] === 0) this.confineLane(lane);
        return [];
      });
      if (arrivals.length > 0) this.reflect(given, arrivals, step);
      lanes = arrivals.map(({ lane }) => lane);
    }
    return true;
  }

  private confineLane(lane: number): void {
    for (const { axis, low, high } of this.hamiltonian.mirrors)
      this.state[axis * this.size + lane] = Math.min(high, Math.max(low, this.state[axis * this.size + lane]));
  }

  /** `index` is that of its mirror, and `inward` the sign of its normal. */
  private nextPlane(lane: number, step: number): { time: number; index: number; inward: number } {
    const { state, motion, size, sliding } = this;
    const next = { time: Infinity, index: 0, inward: 0 };
    this.hamiltonian.mirrors.forEach(({ axis, low, high }, index) => {
      for (let inward = 1; inward >= -1 && sliding[lane] !== axis; inward -= 2) {
        const depth = inward * (state[axis * size + lane] - (inward > 0 ? low : high));
        if (depth === Infinity) continue;
        const speed = inward * motion[3 * axis * size + lane];
        const time = timeToPlane(depth, speed, inward * motion[(3 * axis + 1) * size + lane]);
        if (speed >= 0 && time < SHORTEST_HOP * step) sliding[lane] = axis;
        else if (time < next.time) Object.assign(next, { time, index, inward });
      }
    });
    return next;
  }

  private reflect(
    { cells, stride, columns }: FoldedRays,
    arrivals: readonly { lane: number; ray: number; index: number; inward: number }[],
    step: number,
  ): void {
    const { state, motion, size } = this;
    const { mirrors, arity: n } = this.hamiltonian;
    const slopeAt = ({ axis }: AxisMirror, lane: number): number => motion[(3 * axis + 2) * size + lane];
    const slopesBefore = arrivals.map(({ lane, ray, index, inward }) => {
      const mirror = mirrors[index];
      const [{ axis }, plane] = [mirror, inward > 0 ? mirror.low : mirror.high];
      const cell = (cells[index * stride + ray] -= inward * mirror.imageIn(cells[index * stride + ray]).flip);
      const scale =
        Math.abs(plane) + Math.abs(mirror.imageIn(cell).shift) + Math.abs(motion[3 * axis * size + lane]) * step;
      state[axis * size + lane] = plane + inward * CLEARANCE * scale;
      state[(n / 2 + axis) * size + lane] *= -1;
      return slopeAt(mirror, lane);
    });
    this.measure();
    arrivals.forEach(({ lane, index, inward }, arrival) => {
      const { axis } = mirrors[index];
      const kink = inward * (slopesBefore[arrival] + slopeAt(mirrors[index], lane));
      const focusing = -kink / Math.abs(motion[3 * axis * size + lane]);
      for (let j = 0; j < columns; j++) {
        const q = (n + 1 + axis * columns + j) * size + lane;
        const k = q + (n / 2) * columns * size;
        state[q] *= -1;
        state[k] = focusing * state[q] - state[k];
      }
    });
  }
}

interface Compiled {
  readonly motion: Program;
  readonly rates: Program[];
  readonly crossings: WeakMap<Integrator, Map<string, Crossing>>;
}

const compiled = new WeakMap<SmoothFunction, Compiled>();

/** Writes to `out` where these of the rays are after `step`, in the interior. */
export function crossPlanes(given: FoldedRays, rays: readonly number[], step: number, out: Float64Array): void {
  const { hamiltonian, integrator, columns } = given;
  const { interior } = hamiltonian;
  if (!compiled.has(hamiltonian))
    compiled.set(hamiltonian, { motion: compileMotion(interior), rates: [], crossings: new WeakMap() });
  const { motion, rates, crossings } = compiled.get(hamiltonian)!;
  rates[columns] ??= compileScaledRates(interior, columns);
  const known = crossings.get(integrator) ?? crossings.set(integrator, new Map()).get(integrator)!;
  // Work spaces come in a few sizes, so that they can be kept.
  const size = Math.max(2, 2 ** Math.ceil(Math.log2(rays.length)));
  const key = `${columns} ${size}`;
  if (!known.has(key)) known.set(key, new Crossing(hamiltonian, integrator, { motion, rates: rates[columns] }, size));
  known.get(key)!.advance(given, rays, step, out);
}
