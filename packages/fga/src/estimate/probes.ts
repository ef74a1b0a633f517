// FGA is exact where the flow is linear across a Gaussian. A probe measures how far it is not: it is a ray with a stencil
// of neighbours, from which assembly/correction.ts gets b, the first term that FGA leaves out.
import { type Branch, evaluateAt, type Integrator, wasmMemory } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { wasm } from '../generated/correction.js';
import type { Pilots } from '../plan/husimi.js';
import { resolvingStep } from '../plan/time-step.js';
import { PROBES } from '../plan/tuning.js';
import { isSingular, type RayStates, stretches } from './aliasing.js';
import type { RayPaths } from './medium-scan.js';
import { around, stencilOf } from './stencil.js';

/** For one width, the worst up to one time: FGA's relative asymptotic error, and the Gaussians that a unit cell needs. */
export interface Forecast {
  readonly time: number;
  readonly error: number;
  readonly density: number;
}

/** The stencils after one step. In each row their centres come first. */
interface StencilState extends RayStates {
  readonly time: number;
  /** The Hamiltonian's jet on the stencil round each centre, and the amplitude's at the centre. */
  readonly jet: Float64Array;
  readonly amplitude: Float64Array;
}

export interface ProbeSetting {
  readonly branch: Branch;
  readonly integrator: Integrator;
  /** The width for which the neighbours are placed. */
  readonly width: number;
  readonly timeOrder: 1 | 2;
  readonly tolerance: number;
}

interface CorrectionExports {
  readonly correction: (...numbersAndAddresses: number[]) => void;
}

export class Probes {
  private readonly states: StencilState[] = [];
  private readonly pilotStates: RayStates[];
  private readonly offsets: number[];
  private readonly startAmplitudes: Float64Array;

  /** Traces a stencil round each of the `centres` to each of `times`. The `pilots` come along to show the stretch. */
  constructor(
    private readonly setting: ProbeSetting,
    readonly centres: Pilots,
    private readonly pilots: Pilots,
    private readonly times: readonly number[],
  ) {
    const { branch, integrator, width } = setting;
    const { hamiltonian, amplitude } = branch;
    const dimension = amplitude.arity;
    const { count, coordinates } = centres.start;
    this.offsets = Array.from(
      { length: 2 * dimension },
      (_, axis) => PROBES.offset * (axis < dimension ? width : 1 / width),
    );
    const stencil = stencilOf(this.offsets);
    const rays = new RayBundle(hamiltonian, integrator, around(stencil, coordinates, count, count));
    const { stride, state } = rays;
    this.startAmplitudes = evaluateAt(amplitude, rays.positions());
    const onStep = (time: number): void => {
      const jet = evaluateAt(hamiltonian, around(stencil, state, count, stride), 2);
      const atCentres = evaluateAt(
        amplitude,
        around(
          stencil.map(() => [0]),
          state,
          count,
          stride,
        ),
        2,
      );
      this.states.push({ time, state: state.slice(), stride, dimension, jet, amplitude: atCentres });
    };
    onStep(0);
    const step = resolvingStep(setting, centres, times[times.length - 1]);
    const others = new RayBundle(hamiltonian, integrator, pilots.start);
    this.pilotStates = times.map((time) => {
      rays.advance(time, { step, onStep });
      others.advance(time, { step });
      return { state: others.state.slice(), stride: others.stride, dimension };
    });
  }

  /** The centres' paths up to `duration`. */
  paths(duration: number): RayPaths {
    const states = this.states.filter(({ time }) => time <= duration);
    return { times: states.map(({ time }) => time), states, weights: this.centres.weights };
  }

  /** One for each of `times`. */
  forecasts(width: number): Forecast[] {
    const { weights } = this.centres;
    const forecasts: Forecast[] = [];
    const start = this.terms(this.states[0], width);
    const integral = new Float64Array(2 * weights.length);
    let last = { time: 0, terms: start };
    let [error, density] = [0, 1];
    for (const state of this.states) {
      const terms = state.time > 0 ? this.terms(state, width) : start;
      const half = (state.time - last.time) / 2;
      let squared = 0;
      for (let probe = 0; probe < weights.length; probe++) {
        let size = 0;
        for (let part = 0, at = 4 * probe; part < 2; part++, at++) {
          integral[2 * probe + part] += half * (terms[at] + last.terms[at]);
          size += (integral[2 * probe + part] + terms[at + 2] - start[at + 2]) ** 2;
        }
        squared += weights[probe] * (size < 1 ? size : 1);
      }
      error = Math.max(error, Math.sqrt(squared));
      last = { time: state.time, terms };
      while (this.times[forecasts.length] <= state.time) {
        density = Math.max(density, this.density(this.pilotStates[forecasts.length], width));
        forecasts.push({ time: this.times[forecasts.length], error, density });
      }
    }
    return forecasts;
  }

  /** For each probe, the rate of b and its centring term, both complex. */
  private terms({ state, jet, amplitude, dimension }: StencilState, width: number): Float64Array {
    const { count } = this.centres.start;
    const [offsetQ, offsetK] = [this.offsets[0], this.offsets[dimension]];
    const memory = wasmMemory();
    const { correction } = memory.kernel<CorrectionExports>(wasm);
    return memory.scoped(() => {
      const inputs = [state, this.startAmplitudes, jet, amplitude].map((values) => memory.put(values));
      const out = memory.allocate(32 * count);
      correction(dimension, count, width, offsetQ, offsetK, this.setting.timeOrder - 1, ...inputs, out);
      return memory.view(out, 4 * count).slice();
    });
  }

  /** A ray whose fraction of the energy is w needs step^2 stretch <= 4 pi^2 / log(w / tolerance^2) along each axis. */
  private density(rays: RayStates, width: number): number {
    const { branch, tolerance, width: placedFor } = this.setting;
    const stretch = stretches(rays, width);
    // Rays that have not moved have a stretch of 2.
    const needs = new Float64Array(2 * rays.dimension).fill(2);
    const depth = -2 * Math.log(tolerance / needs.length);
    this.pilots.weights.forEach((weight, ray) => {
      // A narrower width must not look cheap for making every pilot singular.
      if (isSingular(branch, this.pilots.start, ray, Math.max(width, placedFor))) return;
      for (let axis = 0; axis < needs.length; axis++)
        needs[axis] = Math.max(needs[axis], (1 + Math.log(weight) / depth) * stretch[axis * rays.stride + ray] || 0);
    });
    return needs.reduce((total, need) => total * Math.sqrt(need / 2), 1);
  }
}
