// A few rays with stencils, traced once, which forecast FGA's error for any width and any length of a leg.
import { RayBundle } from '@frozenwave/rays';
import type { Pilots } from '../plan/husimi.js';
import { PROBES, SECOND_ORDER } from '../plan/tuning.js';
import { isSingular, type RayStates, stretches, typicalStretch } from './aliasing.js';
import type { RayPaths } from './paths.js';
import { CorrectionSum, StencilRays, type StencilSetting, type StencilState } from './stencil-rays.js';

/** For one width, the worst up to one time. */
export interface Forecast {
  readonly time: number;
  /** FGA's relative asymptotic error at first and at second order. */
  readonly errors: readonly [number, number];
  /** The Gaussians that a unit cell needs. */
  readonly density: number;
}

/** The errors at first and at second order, from the complex b of rays with these weights. A lost ray errs by 1, and none by more. */
function errorsOf(b: Float64Array, weights: Float64Array): [number, number] {
  const { factor, power, common, leastLeft } = SECOND_ORDER;
  let [meanRe, meanIm, first, second] = [0, 0, 0, 0];
  for (let ray = 0; ray < weights.length; ray++) {
    if (!(b[2 * ray] ** 2 + b[2 * ray + 1] ** 2 < 1)) continue;
    meanRe += weights[ray] * b[2 * ray];
    meanIm += weights[ray] * b[2 * ray + 1];
  }
  for (let ray = 0; ray < weights.length; ray++) {
    const squared = b[2 * ray] ** 2 + b[2 * ray + 1] ** 2;
    const apart = (b[2 * ray] - common * meanRe) ** 2 + (b[2 * ray + 1] - common * meanIm) ** 2;
    first += weights[ray] * (squared < 1 ? squared : 1);
    // The damping of the correction leaves b^5.
    const left = Math.max(factor ** 2 * apart ** power, leastLeft ** 2 * squared, squared ** 5);
    second += weights[ray] * (squared < 1 ? Math.min(squared, left) : 1);
  }
  return [Math.sqrt(first), Math.sqrt(second)];
}

export class Probes {
  readonly offset: number;
  private readonly stencils: StencilRays;
  private readonly states: StencilState[] = [];
  private readonly pilotStates: RayStates[];

  /** Traces a stencil round each of the `centres` to each of `times`. The `pilots` come along to show the stretch. */
  constructor(
    readonly setting: Omit<StencilSetting, 'offset'> & { readonly step: number; readonly tolerance: number },
    readonly centres: Pilots,
    private readonly pilots: Pilots,
    readonly times: readonly number[],
  ) {
    const { branch, integrator, step, width } = setting;
    const others = new RayBundle(branch.hamiltonian, integrator, pilots.start);
    this.pilotStates = times.map((time) => {
      others.advance(time, { step });
      return { state: others.state.slice(), stride: others.stride, dimension: others.dimension };
    });
    const stretch = Math.max(...this.pilotStates.map((rays) => typicalStretch(rays, pilots.weights, width).typical));
    this.offset = Math.min(PROBES.offset, PROBES.farthest / Math.sqrt(stretch));
    const { rays } = (this.stencils = new StencilRays({ ...setting, offset: this.offset }, centres.start));
    const onStep = (time: number): void =>
      void this.states.push({ ...this.stencils.at(time), state: rays.state.slice() });
    onStep(0);
    for (const time of times) rays.advance(time, { step, onStep });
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
    const sum = new CorrectionSum(this.stencils.terms(this.states[0], width));
    let [first, second, density] = [0, 0, 1];
    for (const state of this.states) {
      if (state.time > 0) sum.add(state.time, this.stencils.terms(state, width));
      const [before, after] = errorsOf(sum.values, weights);
      [first, second] = [Math.max(first, before), Math.max(second, after)];
      while (this.times[forecasts.length] <= state.time) {
        density = Math.max(density, this.density(this.pilotStates[forecasts.length], width));
        forecasts.push({ time: this.times[forecasts.length], errors: [first, second], density });
      }
    }
    return forecasts;
  }

  /** The longest step at which b, up to `duration`, errs by at most `budget`. */
  correctionStep(width: number, duration: number, budget: number): number {
    const states = this.states.filter(({ time }) => time <= duration);
    const terms = states.map((state) => this.stencils.terms(state, width));
    const every = (stride: number): Float64Array => {
      const sum = new CorrectionSum(terms[0]);
      for (let at = ((states.length - 2) % stride) + 1; at < states.length; at += stride)
        sum.add(states[at].time, terms[at]);
      return sum.values;
    };
    const exact = every(1);
    const errorAt = (stride: number): number =>
      Math.sqrt(
        every(stride).reduce(
          (total, value, i) => total + this.centres.weights[i >> 1] * (Math.min(1, (value - exact[i]) ** 2) || 0),
          0,
        ),
      );
    let stride = 1;
    while ((stride + 1) * SECOND_ORDER.fewestSteps < states.length && errorAt(stride + 1) < budget) stride++;
    // The rule is of third order, so the probes' own step errs by a seventh of the change from twice that step.
    const finer = Math.max(1 / SECOND_ORDER.mostRefinement, Math.min(1, Math.cbrt((7 * budget) / errorAt(2))) || 1);
    return (stride * finer * duration) / (states.length - 1);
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
