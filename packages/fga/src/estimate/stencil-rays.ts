// FGA is exact where the flow is linear across a Gaussian. A stencil of neighbours round a ray shows how far it is not:
// from them assembly/correction.ts gets b, the first term that FGA leaves out.
import { type AxisMirror, type Branch, evaluateAt, type Integrator, type Points, wasmMemory } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { wasm } from '../generated/correction.js';
import { PLANES } from '../plan/tuning.js';
import type { RayStates } from './aliasing.js';
import { mirrorsOfKinks } from './paths.js';
import { around, stencilOf } from './stencil.js';

/** The stencils at one time. In each row their centres come first. */
export interface StencilState extends RayStates {
  readonly time: number;
  /** The Hamiltonian's jet on the stencil round each centre, and the amplitude's at the centre. */
  readonly jet: Float64Array;
  readonly amplitude: Float64Array;
}

export interface StencilSetting {
  readonly branch: Branch;
  readonly integrator: Integrator;
  /** The neighbours lie `offset` times this width away. */
  readonly width: number;
  readonly offset: number;
  readonly timeOrder: 1 | 2;
}

interface CorrectionExports {
  readonly correction: (...numbersAndAddresses: number[]) => void;
}

export class StencilRays {
  readonly rays: RayBundle;
  private readonly count: number;
  private readonly stencil: number[][];
  private readonly startAmplitudes: Float64Array;

  /** `centres` has the rows q and k. */
  constructor(
    private readonly setting: StencilSetting,
    { count, coordinates }: Points,
  ) {
    const { branch, integrator, width, offset } = setting;
    const d = branch.amplitude.arity;
    this.count = count;
    this.stencil = stencilOf(Array.from({ length: 2 * d }, (_, axis) => offset * (axis < d ? width : 1 / width)));
    this.rays = new RayBundle(branch.hamiltonian, integrator, around(this.stencil, coordinates, count, count));
    this.startAmplitudes = evaluateAt(branch.amplitude, this.rays.positions());
  }

  /** Goes back to time 0 with as many other centres, keeping the work space. */
  restart({ count, coordinates }: Points): void {
    this.rays.restart(around(this.stencil, coordinates, count, count));
    this.setting.branch.amplitude.evaluate(this.rays.positions(), 0, this.startAmplitudes);
  }

  /** It refers to the rays' own state. */
  at(time: number): StencilState {
    const { stencil, count } = this;
    const [{ state, stride, dimension }, { hamiltonian, amplitude }] = [this.rays, this.setting.branch];
    const jet = evaluateAt(hamiltonian, around(stencil, state, count, stride), 2);
    return {
      time,
      state,
      stride,
      dimension,
      jet,
      amplitude: evaluateAt(
        amplitude,
        around(
          stencil.map(() => [0]),
          state,
          count,
          stride,
        ),
        2,
      ),
    };
  }

  /**
   * For each centre, two complex numbers: the rate of b, and the centring term, whose change adds to b. They are
   * Infinity while the stencil is crossing a plane.
   */
  terms({ state, jet, amplitude, dimension }: StencilState, width: number): Float64Array {
    const { count, setting } = this;
    const memory = wasmMemory();
    const { correction } = memory.kernel<CorrectionExports>(wasm);
    const terms = memory.scoped(() => {
      const inputs = [state, this.startAmplitudes, jet, amplitude].map((values) => memory.put(values));
      const out = memory.allocate(32 * count);
      correction(
        dimension,
        count,
        width,
        setting.offset * setting.width,
        setting.offset / setting.width,
        setting.timeOrder - 1,
        ...inputs,
        out,
      );
      return memory.view(out, 4 * count).slice();
    });
    for (const mirror of mirrorsOfKinks(setting.branch))
      for (let centre = 0; centre < count; centre++)
        if (this.isCrossing(state, centre, mirror)) terms.fill(Infinity, 4 * centre, 4 * centre + 4);
    return terms;
  }

  /** The rays on one side have taken the jump of their Jacobians, and the others not. One that grazes never gets across. */
  private isCrossing(state: Float64Array, centre: number, mirror: AxisMirror): boolean {
    const [{ stride, dimension }, { width, offset }] = [this.rays, this.setting];
    const first = mirror.axis * stride + centre;
    if (!(Math.abs(state[first + dimension * stride]) * width > PLANES.steep)) return false;
    let [low, high] = [state[first] - offset * width, state[first] + offset * width];
    for (let at = first; at < first - centre + stride; at += this.count)
      [low, high] = [Math.min(low, state[at]), Math.max(high, state[at])];
    return mirror.cellOf(low) !== mirror.cellOf(high);
  }
}

/** b along some rays, from their `terms` at one time after another. */
export class CorrectionSum {
  /** Complex: b, and its rate of change. */
  readonly values: Float64Array;
  readonly rates: Float64Array;
  private time = 0;
  private last: Float64Array;
  private before?: { readonly step: number; readonly terms: Float64Array };

  constructor(first: Float64Array) {
    const last = (this.last = first.map((term) => (term === Infinity ? 0 : term)));
    this.values = new Float64Array(last.length / 2);
    this.rates = this.values.map((_, i) => last[2 * i - (i % 2)]);
  }

  /** The trapezoidal rule, less its error as the parabola through the step before gives that. Infinite terms stay as they were. */
  add(time: number, given: Float64Array): void {
    const { values, rates, last, before } = this;
    const terms = given.includes(Infinity) ? given.map((term, i) => (term === Infinity ? last[i] : term)) : given;
    const step = time - this.time;
    // A parabola through a much shorter step would magnify its noise.
    const curved = before && before.step > step / 3;
    for (let i = 0; i < values.length; i++) {
      const at = 2 * i - (i % 2);
      const bend = curved
        ? ((terms[at] - last[at]) / step - (last[at] - before.terms[at]) / before.step) / (step + before.step)
        : 0;
      values[i] += (step * (terms[at] + last[at])) / 2 - (bend * step ** 3) / 6 + terms[at + 2] - last[at + 2];
      rates[i] = terms[at] + (terms[at + 2] - last[at + 2]) / step;
    }
    [this.before, this.last, this.time] = [{ step, terms: last }, terms, time];
  }
}
