// FGA is exact where the flow is linear across a Gaussian. Scouts measure how far it is not: each is a pilot ray with
// a stencil of neighbours, from which assembly/correction.ts gets the first term that FGA leaves out.
import { evaluateAt, type Points, WasmKernel } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { wasm } from '../generated/correction.js';
import type { Motion } from '../trace/flight.js';
import type { Pilots } from './cloud.js';
import { gram, isSingular, type Jacobians, scaledJacobian } from './stretch.js';
import { resolvingSteps, typicalSpeed } from './time-step.js';

/** What the scouts foresee for one width, up to one time. Both figures are the worst so far. */
export interface Outlook {
  /** FGA's asymptotic error, relative. */
  readonly error: number;
  /** How many more Gaussians the stretch asks for. */
  readonly density: number;
}

/** The scouts after one step. In each row the pilots come first. */
export interface Sighting extends Jacobians {
  readonly time: number;
  /** The Hamiltonian's jet on the stencil round each pilot, and the amplitude's at the pilot. */
  readonly jet: Float64Array;
  readonly amplitude: Float64Array;
}

interface Course extends Pick<Motion, 'branch' | 'integrator' | 'width'> {
  readonly timeOrder: 1 | 2;
  readonly tolerance: number;
}

interface CorrectionExports {
  correction(...numbersAndAddresses: number[]): void;
}

let kernel: WasmKernel<CorrectionExports> | undefined;

/** Neighbours lie this many widths away. */
const OFFSET = 0.05;
const MOST_STEPS = 256;

/** The stencil of assembly/correction.ts: for each row of (q, k), the shift of each point. */
function stencilOf(offsets: readonly number[]): number[][] {
  const moves = [...offsets.keys()].map((axis) => [axis]);
  for (let high = 1; high < offsets.length; high++) for (let low = 0; low < high; low++) moves.push([low, high]);
  return offsets.map((offset, row) => [
    0,
    ...moves.flatMap((axes) => (axes.includes(row) ? [offset, -offset] : [0, 0])),
  ]);
}

/** The stencil round each of `count` points, whose rows are `stride` apart. */
function around(stencil: readonly number[][], rows: Float64Array, count: number, stride: number): Points {
  const coordinates = new Float64Array(stencil.length * stencil[0].length * count);
  for (let row = 0, at = 0; row < stencil.length; row++)
    for (const shift of stencil[row])
      for (let pilot = 0; pilot < count; pilot++) coordinates[at++] = rows[row * stride + pilot] + shift;
  return { count: stencil[0].length * count, coordinates };
}

/** A step with which the pilots keep their frequency: one that resolves the medium. */
function resolvingStep({ branch, integrator, width }: Course, pilots: Pilots, horizon: number): number {
  const speed = typicalSpeed(branch, pilots);
  const before = evaluateAt(branch.hamiltonian, pilots.start);
  let steps = Math.min(MOST_STEPS, resolvingSteps(horizon * speed, width));
  for (; 2 * steps <= MOST_STEPS; steps *= 2) {
    const rays = new RayBundle(branch.hamiltonian, integrator, pilots.start, false);
    rays.advance(horizon, { step: horizon / steps });
    const after = evaluateAt(branch.hamiltonian, {
      count: rays.stride,
      coordinates: rays.state.subarray(0, 2 * rays.dimension * rays.stride),
    });
    const drift = pilots.shares.reduce(
      (sum, share, ray) => sum + share * (Math.abs(after[ray] - before[ray]) * horizon || 0),
      0,
    );
    if (drift < 0.02) break;
  }
  return horizon / steps;
}

export class Scouts {
  readonly sightings: Sighting[] = [];
  private readonly tails: Jacobians[];
  private readonly offsets: number[];
  private readonly startAmplitudes: Float64Array;

  /** Flies them to each of `times`, with the neighbours placed for the course's width. Outriders only show the stretch. */
  constructor(
    private readonly course: Course,
    readonly pilots: Pilots,
    private readonly outriders: Pilots,
    readonly times: readonly number[],
  ) {
    const { hamiltonian, amplitude } = course.branch;
    const d = amplitude.arity;
    const { count, coordinates } = pilots.start;
    this.offsets = Array.from({ length: 2 * d }, (_, axis) => OFFSET * (axis < d ? course.width : 1 / course.width));
    const stencil = stencilOf(this.offsets);
    const rays = new RayBundle(hamiltonian, course.integrator, around(stencil, coordinates, count, count));
    this.startAmplitudes = evaluateAt(amplitude, rays.positions());

    const sight = (time: number): void => {
      const { stride, dimension, state } = rays;
      const centres = new Float64Array(d * count);
      for (let axis = 0; axis < d; axis++) centres.set(rays.row(axis).subarray(0, count), axis * count);
      const jet = evaluateAt(hamiltonian, around(stencil, state, count, stride), 2);
      this.sightings.push({
        time,
        state: state.slice(),
        stride,
        dimension,
        jet,
        amplitude: evaluateAt(amplitude, { count, coordinates: centres }, 2),
      });
    };
    sight(0);
    const step = resolvingStep(course, pilots, times[times.length - 1]);
    const tails = new RayBundle(hamiltonian, course.integrator, outriders.start);
    this.tails = times.map((time) => {
      rays.advance(time, { step, onStep: sight });
      tails.advance(time, { step });
      return { state: tails.state.slice(), stride: tails.stride, dimension: d };
    });
  }

  /** One outlook for each of `times`. */
  outlooks(width: number): Outlook[] {
    const { shares } = this.pilots;
    const outlooks: Outlook[] = [];
    const start = this.terms(this.sightings[0], width);
    const integral = new Float64Array(2 * shares.length);
    let last = { time: 0, terms: start };
    let [error, density] = [0, 1];
    for (const sighting of this.sightings) {
      const terms = this.terms(sighting, width);
      const half = (sighting.time - last.time) / 2;
      let squared = 0;
      for (let pilot = 0; pilot < shares.length; pilot++) {
        let size = 0;
        for (let part = 0, at = 4 * pilot; part < 2; part++, at++) {
          integral[2 * pilot + part] += half * (terms[at] + last.terms[at]);
          size += (integral[2 * pilot + part] + terms[at + 2] - start[at + 2]) ** 2;
        }
        squared += shares[pilot] * (size < 1 ? size : 1);
      }
      error = Math.max(error, Math.sqrt(squared));
      last = { time: sighting.time, terms };
      while (this.times[outlooks.length] <= sighting.time) {
        density = Math.max(density, this.density(this.tails[outlooks.length], width));
        outlooks.push({ error, density });
      }
    }
    return outlooks;
  }

  /** For each pilot, the rate of the correction and its centring term, both complex. */
  private terms({ state, jet, amplitude, dimension }: Sighting, width: number): Float64Array {
    const { count } = this.pilots.start;
    const active = (kernel ??= new WasmKernel(wasm));
    active.reset();
    const inputs = [state, this.startAmplitudes, jet, amplitude].map((values) => {
      const address = active.allocate(8 * values.length);
      active.f64.set(values, address / 8);
      return address;
    });
    const out = active.allocate(32 * count);
    active.exports.correction(
      dimension,
      count,
      width,
      this.offsets[0],
      this.offsets[dimension],
      this.course.timeOrder - 1,
      ...inputs,
      out,
    );
    return active.f64.slice(out / 8, out / 8 + 4 * count);
  }

  /** A ray whose share of the energy is w needs step^2 spread <= 4 pi^2 / log(w / tolerance^2) along each axis. */
  private density(sighting: Jacobians, width: number): number {
    const n = 2 * sighting.dimension;
    const matrix = new Float64Array(n * n);
    const needs = new Float64Array(n).fill(2);
    const depth = -2 * Math.log(this.course.tolerance / n);
    this.outriders.shares.forEach((share, ray) => {
      // A narrower width must not look cheap for making every outrider singular.
      if (isSingular(this.course.branch, this.outriders.start, ray, Math.max(width, this.course.width))) return;
      scaledJacobian(sighting, ray, width, matrix);
      const urgency = 1 + Math.log(share) / depth;
      for (let axis = 0; axis < n; axis++)
        needs[axis] = Math.max(needs[axis], urgency * gram(matrix, n, axis, axis) || 0);
    });
    return needs.reduce((total, need) => total * Math.sqrt(need / 2), 1);
  }
}
