import { brief, ComputationError, type FieldPair } from '@frozenwave/core';
import { ActiveRegion } from './active-region.js';
import { Derivatives, type StepPasses } from './derivatives.js';
import { Ghosts } from './ghosts.js';
import type { Coefficients } from './medium/coefficients.js';
import type { Moduli } from './medium/moduli.js';
import { type Phase, writePhase } from './passes.js';
import type { Plan } from './plan/plan.js';
import { levelsOf, staggeringOf } from './plan/setup.js';
import { Scheme } from './scheme.js';
import { solidStep } from './solid-scheme.js';
import type { Team } from './team.js';
import type { Block, Field, StoredField, Workspace } from './workspace.js';

/** A copy of all that the next steps depend on. */
export type State = readonly (Float32Array | Float64Array)[];

/** The field is scaled so that it stays near or below 1; past this it has blown up. */
const BLOWN_UP = 1e8;
const PROBES = 4096;

/** The recurrence u(n+1) = 2 u(n) - u(n-1) - step^2 A u(n), on the real and the imaginary part. */
export class Stepper {
  /** The two time levels, each with the real part of every component, and then any imaginary parts. */
  readonly levels: readonly (readonly StoredField[])[];
  /** Which of them holds u(n). */
  parity = 0;
  readonly region: ActiveRegion;
  private readonly ghosts: Ghosts;
  private readonly memories: readonly StoredField[];
  private readonly phases: readonly (readonly Phase[])[];

  constructor(
    private readonly space: Workspace,
    private readonly team: Team,
    private readonly plan: Plan,
    coefficients: Coefficients | Moduli,
  ) {
    const { mesh, problem, stencil } = plan;
    const derivatives = new Derivatives(space, plan, coefficients);
    const scheme = 'shear' in coefficients ? undefined : new Scheme(derivatives, coefficients);
    const parts = Array.from(
      { length: problem.real ? 1 : 2 },
      (): StepPasses => scheme?.part() ?? solidStep(derivatives, coefficients as Moduli),
    );
    const levels = [0, 1].map(() =>
      parts.map(() => staggeringOf(plan).map(() => space.field(mesh.whole, stencil.order / 2))),
    );
    this.levels = levels.map((level) => level.flat());
    this.region = new ActiveRegion(space, plan, coefficients, this.levels.flat());
    this.ghosts = new Ghosts(space, mesh);
    this.memories = derivatives.memories;
    this.phases = [0, 1].map((now) => {
      const passes = parts.map((passesOf, part) => passesOf(levels[now][part], levels[1 - now][part]));
      return passes[0].map((_, stage) =>
        writePhase(
          space,
          passes.flatMap((stages) => stages[stage]),
          this.region.address,
        ),
      );
    });
  }

  get now(): readonly StoredField[] {
    return this.levels[this.parity];
  }

  private get before(): readonly StoredField[] {
    return this.levels[1 - this.parity];
  }

  async step(): Promise<void> {
    for (const phase of this.phases[this.parity]) if (phase.passes > 0) await this.team.run(phase);
    this.parity = 1 - this.parity;
    if (this.plan.mesh.planes.length > 0) for (const field of this.now) this.ghosts.fill(field, this.region.table());
  }

  clear(): void {
    for (const values of this.state()) values.fill(0);
    this.region.coverAll();
  }

  save(): State {
    return this.state().map((values) => values.slice());
  }

  add(saved: State): void {
    this.region.coverAll();
    this.state().forEach((values, field) => {
      const other = saved[field];
      for (let i = 0; i < values.length; i++) values[i] += other[i];
    });
  }

  /**
   * Sets u(0) and u(-1) from each component's data over `scale`, to go forward in time (`direction` 1) or backward (-1).
   * With X = step^2 A / 4, u(-1) = (1 - 2 X) u - step sqrt(1 - X) u_t. Horner's rule sums the series of the root.
   */
  async start(data: readonly FieldPair[], block: Block, scale: number, direction: 1 | -1): Promise<void> {
    const { space, plan } = this;
    const { step, timeOrder } = plan.clock.law;
    const addTo = (fields: readonly Field[], name: keyof FieldPair, factor: number): void =>
      fields.forEach((field, index) => {
        const values = data[index % data.length][name].subarray(Math.floor(index / data.length));
        space.addTo(field, block, values, factor / scale, 2);
        this.ghosts.fill(field, this.region.table());
      });
    const rates = (timeOrder === 2 ? this.rootSeries() : [0, 0]).map((term) => -direction * step * term);
    this.clear();
    for (let power = rates.length - 1; power >= 0; power--) {
      if (power < rates.length - 1) await this.multiplyByX();
      addTo(this.now, 'ut', rates[power]);
      if (power < 2) addTo(this.now, 'u', power === 1 ? -2 : 1);
    }
    this.parity = 1 - this.parity;
    for (const field of this.now) space.view(field).fill(0);
    addTo(this.now, 'u', 1);
  }

  /** Throws if the field has blown up by `time`. An instability injections fast, so a few thousand nodes tell. */
  checkBounded(time: number): void {
    for (const field of this.now) {
      const values = this.space.view(field);
      for (let i = 0, skip = Math.floor(values.length / PROBES) | 1; i < values.length; i += skip) {
        if (Math.abs(values[i]) < BLOWN_UP) continue;
        const advice = this.plan.problem.equation.elastic
          ? 'Absorbing layers can amplify the guided waves of a plate. Shorten the run, or set a larger `domain`.'
          : 'Check that the equation has no growing modes (a negative potential, a stiffness that is not positive), or set a smaller fd.timeStep.';
        throw new ComputationError(`The finite-difference solution blew up near t = ${brief(time)}. ${advice}`);
      }
    }
  }

  /** The Taylor coefficients of sqrt(1 - X), as far as they matter in the band. Plain leapfrog takes the root as 1. */
  private rootSeries(): number[] {
    const { law, error } = this.plan.clock;
    if (!law.corrected) return [1, 0];
    const top = Math.min(0.85, (law.step ** 2 * levelsOf(this.plan)) / 4);
    const terms = [1, -0.5];
    for (let k = 2; Math.abs(terms[k - 1]) * top ** k > error * (1 - top); k++)
      terms.push((terms[k - 1] * (k - 1.5)) / k);
    return terms;
  }

  /** A step from u(n) = -v / 4 and u(n-1) = -v / 2 gives X v. */
  private async multiplyByX(): Promise<void> {
    this.now.forEach((field, part) => {
      const [now, before] = [this.space.view(field), this.space.view(this.before[part])];
      for (let i = 0; i < now.length; i++) {
        before[i] = -0.5 * now[i];
        now[i] *= -0.25;
      }
    });
    await this.step();
    for (const memory of this.memories) this.space.view(memory).fill(0);
  }

  private state(): State {
    return [...this.now, ...this.before, ...this.memories].map((field) => this.space.view(field));
  }
}
