// The spectral method. Time is cut into slabs, and each gets a periodic mesh fitted to where the wave then is, in space
// and in wavenumber. After each slab the wave is measured again, which both checks that mesh and sizes the next.
import {
  type Box,
  brief,
  type ComplexArray,
  ComputationError,
  gridSpacing,
  growBox,
  hull,
  type Problem,
  product,
  type RunContext,
  type WorkContext,
} from '@frozenwave/core';
import {
  type Cost,
  deltaFilter,
  type Emitter,
  emittersOf,
  extentOfData,
  isUniform,
  operatorOf,
  pointBox,
  Recorder,
  type Sampler,
  type Unfolding,
  warnOfAbruptOnset,
  warnOfMissedWaves,
  type Warner,
  type WaveBounds,
} from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import { forcingOn } from './forcing.js';
import { type Outlook, outlookOf } from './forecast.js';
import { EnergyDistribution, type Extent, type State, symmetric } from './mesh.js';
import { meshOperator, type MeshOperator } from './mesh-operator.js';
import type { Setting, SlabPlan } from './plan.js';
import { Planner } from './planner.js';
import { resample } from './resample.js';
import { drivenResponse, freeResponse, type Input } from './responses.js';
import { type SlabResult, solveSlab } from './slab.js';
import type { FourierField } from './snapshot.js';
import { trim, type Trimmed } from './trim.js';

/** What a run covers. */
export interface Scope {
  readonly sample: Sampler;
  /** Where the wave matters from this time on; nowhere if it will never be seen. */
  window(time: number): Box | undefined;
  /** The highest wavenumber that refraction can give, if that is known. */
  readonly wavenumber?: number;
  /** The highest angular frequency. */
  readonly frequency: number;
  /** How much a tail of the wave may yet grow against the rest, by running into a faster medium. */
  readonly gain?: number;
  /** If the problem is the unfolding of one with planes. */
  readonly unfolding?: Unfolding;
}

export interface SolverOptions {
  /** Throws if what is left of the run would cost too much. */
  readonly checkCost: (cost: Cost) => void;
  /** Forces the spacing of the mesh. */
  readonly spacing?: number;
}

export type SolverContext = WorkContext & Warner & Pick<RunContext, 'progress'>;

/** By dimension: the finest mesh, as a multiple of the wave's highest wavenumber. */
const MOST_REFINEMENT = [16, 3, 2];
/** The snapshots of one slab are held together: at most this many points of them, and between 4 and 64 of them. */
const SNAPSHOT_POINTS = 2 ** 22;

/** One run. Iterate over `snapshots`; afterwards `state` and `recorder.traces` are final. */
export class SpectralSolver {
  readonly recorder: Recorder;
  /** The solution at `time`; none while there is no wave that matters. Its v is u_t / `frequency`. */
  state?: State;
  extent?: Extent;
  readonly frequency: number;
  readonly history: { readonly points: readonly number[]; readonly spacing: number[]; readonly terms: number }[] = [];
  readonly setting: Setting;
  private readonly filter: (ratio: number) => number;
  private readonly planner: Planner;
  /** The fraction of the wave that a slab may drop. */
  private readonly dropped: number;
  private time = 0;
  private distribution?: EnergyDistribution;

  constructor(
    private readonly problem: Problem,
    private readonly scope: Scope,
    options: SolverOptions,
    private readonly context: SolverContext,
  ) {
    const { equation, real, sources, dimension } = problem;
    const { tolerance } = context;
    const operator = operatorOf(problem);
    const emitters = emittersOf(sources, scope.sample, BUDGET.unresolved * tolerance);
    warnOfAbruptOnset(emitters, context);
    this.setting = {
      layout: equation.timeOrder === 1 ? 'single' : real ? 'packed' : 'pair',
      sample: scope.sample,
      uniform: isUniform(operator),
      constantStiffness: [operator.stiffness].flat(2).every(({ constant }) => constant !== undefined),
      hasReceivers: problem.receivers !== undefined,
      emitters,
      wavenumber: scope.wavenumber ?? Infinity,
      finest: MOST_REFINEMENT[dimension - 1] * (scope.wavenumber ?? emitters[0]?.wavenumber),
      spacing: options.spacing,
      periods: scope.unfolding?.periods ?? [],
    };
    this.frequency = scope.frequency / 3 || 1 / (problem.duration || 1);
    this.filter = deltaFilter(BUDGET.unresolved * tolerance);
    // Near fields reach past one period, so the recorder adds their images itself.
    const folded = scope.unfolding?.folded;
    const own = folded ? emittersOf(folded.sources, scope.sample, BUDGET.unresolved * tolerance) : emitters;
    this.recorder = new Recorder(folded ?? problem, own, BUDGET.unresolved * tolerance);
    this.planner = new Planner(this.setting, dimension, options.checkCost, context);
    this.dropped = (BUDGET.dropped * tolerance) / (scope.gain ?? 1);
    const data = extentOfData(problem, this.dropped);
    warnOfMissedWaves(data ?? {}, context);
    this.extent = data && { support: data.box, band: data.band, radius: data.wavenumberAt(this.dropped) };
  }

  /** Before the run: what it will cost, and miss. */
  outlook(bounds: WaveBounds): Outlook {
    return outlookOf(this.problem, this.setting, bounds, this.extent, this.context.tolerance);
  }

  async *snapshots(): AsyncGenerator<{ index: number; wavefield: FourierField }> {
    const { times, duration } = this.problem;
    let index = 0;
    do {
      const trimmed = this.trimmed();
      const room = Math.max(
        4,
        Math.min(64, Math.floor(SNAPSHOT_POINTS / product(this.state?.grid.points ?? [2 ** 20]))),
      );
      const batch = times.slice(index, index + room);
      const limit = index + room < times.length ? batch[room - 1] : duration;
      const wait = trimmed ? this.time : this.nextOnset();
      const slab = wait > this.time ? this.rest(Math.min(wait, limit)) : await this.advance(trimmed, limit, batch);
      for (const [place, time] of batch.filter((due) => due <= this.time).entries()) {
        const series = slab && { ...slab.mesh, values: slab.snapshots[place] };
        yield { index: index++, wavefield: { kind: 'fourier', series, near: this.recorder.nearFieldsAt(time) } };
      }
    } while (this.time < duration || index < times.length);
    await this.recorder.finish(this.context);
  }

  private nextOnset(): number {
    const pending = this.setting.emitters.filter(({ to }) => to > this.time);
    return pending.reduce((first, { from }) => Math.min(first, from), Infinity);
  }

  /** Lets time pass with no wave. */
  private rest(until: number): undefined {
    this.state = this.extent = undefined;
    this.recorder.take(until);
    this.time = until;
  }

  /** What must be kept of the wave. A source's footprint reaches ahead of the wave, and stays whole while it acts. */
  private trimmed(): Trimmed | undefined {
    const { extent, distribution, time } = this;
    if (!extent || !distribution) return extent && { extent, mask: () => 1 };
    const acting = this.setting.emitters.filter(({ from, to }) => from <= time && to > time);
    const boxes = [this.scope.window(time), ...acting.map(({ at, footprint }) => growBox(pointBox(at), footprint))];
    const window = boxes.filter((box) => !!box);
    return window.length > 0 ? trim(distribution, extent, hull(window), this.dropped) : undefined;
  }

  /**
   * The state to measure. A ripple in u of the mesh's highest frequency is far larger in u_t, so v is scaled down to
   * match: or else what one slab drops would look like a wave to the next, and the mesh would grow to hold it.
   */
  private balanced(state: State, { high }: MeshOperator): State {
    const { layout } = this.setting;
    const factor = Math.min(1, (2 * this.frequency) / Math.sqrt(Math.abs(high)));
    const [first, second] = state.fields;
    if (layout === 'single') return state;
    if (layout === 'pair') return { ...state, fields: [first, second.map((value) => factor * value)] };
    return { ...state, fields: [first.map((value, i) => (i % 2 === 0 ? value : factor * value))] };
  }

  /** About the integral of |state|^2 that these sources will radiate: the norm to measure against while they have barely begun. */
  private radiated(emitters: readonly Emitter[]): number {
    const norms = emitters.map(({ energy, frequency, wavenumber }) => {
      const shell = (wavenumber / (3 * Math.PI)) ** (this.problem.dimension - 1);
      return (energy * shell * wavenumber) / frequency ** 3;
    });
    return norms.reduce((most, norm) => Math.max(most, norm), 0);
  }

  /** Takes one slab that ends no later than `limit`, as often as it takes to get it right. */
  private async advance(trimmed: Trimmed | undefined, limit: number, snapshotTimes: readonly number[]) {
    const { time, planner } = this;
    const start = { time, longest: limit - time, extent: trimmed?.extent };
    for (;;) {
      const { plan, samples } = planner.next(start, this.problem.duration - time);
      const end = plan.step === start.longest ? limit : time + plan.step;
      const operator = meshOperator(plan, samples, plan.band, plan.radius);
      const result = await this.solve(plan, operator, this.inputsOn(plan, operator, trimmed), end, snapshotTimes);
      const state = { grid: plan.grid, carrier: plan.carrier, wraps: plan.wraps, fields: result.fields };
      const spacing = gridSpacing(plan.grid);
      const distribution = new EnergyDistribution(
        this.balanced(state, operator),
        product(spacing),
        Math.max(this.distribution?.peak ?? 0, this.radiated(plan.emitters)),
      );
      if (!Number.isFinite(distribution.peak))
        throw new ComputationError(
          `The solution blew up between t = ${brief(time)} and ${brief(end)}. Check that the equation is stable ` +
            'in this medium, or shorten the run.',
        );
      this.history.push({ points: plan.grid.points, spacing, terms: result.terms });
      if (!planner.accepts(plan, distribution)) continue;

      this.recorder.take(end, result.onMesh, result.samples);
      const extent = distribution.extent(this.dropped);
      this.extent = extent && this.problem.real ? { ...extent, band: symmetric(extent.band) } : extent;
      [this.time, this.state, this.distribution] = [end, state, distribution];
      return { mesh: { grid: plan.grid, carrier: plan.carrier }, snapshots: result.snapshots };
    }
  }

  /** The state on the plan's mesh: the last one, or at first the initial data. */
  private fieldsOn({ grid, band }: SlabPlan, { mask }: Trimmed): readonly ComplexArray[] {
    const { state, frequency } = this;
    if (state) return state.fields.map((values) => resample({ ...state, values }, grid, { band, mask }));
    const { u, ut } = this.problem.initial!.sample(grid);
    if (this.setting.layout === 'packed') return [u.map((value, i) => (i % 2 === 0 ? value : ut[i - 1] / frequency))];
    return this.setting.layout === 'single' ? [u] : [u, ut.map((value) => value / frequency)];
  }

  private inputsOn(plan: SlabPlan, { weight }: MeshOperator, trimmed: Trimmed | undefined): Input[] {
    const { time, frequency, filter } = this;
    const { layout } = this.setting;
    const fields = trimmed ? this.fieldsOn(plan, trimmed) : [];
    const rate = plan.emitters.reduce((most, emitter) => Math.max(most, emitter.frequency), 0);
    const forcing = forcingOn(
      plan,
      plan.emitters,
      [time, time + plan.step],
      filter,
      BUDGET.series * this.context.tolerance,
      weight,
    );
    return [
      ...fields.map((field, index) => ({ field, response: freeResponse(layout, index, frequency) })),
      ...forcing.map(({ field, wavelets }) => ({
        field,
        response: drivenResponse(layout, wavelets, time, frequency, rate),
      })),
    ];
  }

  private solve(
    plan: SlabPlan,
    operator: MeshOperator,
    inputs: Input[],
    end: number,
    snapshotTimes: readonly number[],
  ): Promise<SlabResult> {
    const { time, context, problem } = this;
    const slab = {
      plan,
      inputs,
      layout: this.setting.layout,
      uniform: this.setting.uniform,
      operator,
      snapshotTimes: snapshotTimes.filter((due) => due <= end).map((due) => due - time),
      sampleTimes: this.recorder.timesUpTo(end).map((due) => due - time),
      receivers: problem.receivers?.points,
      // An error in the u_t of the longest waves grows into u for all the time that is left.
      error:
        (BUDGET.series * context.tolerance) /
        (1 + (problem.equation.timeOrder - 1) * this.frequency * (problem.duration - end)),
    };
    const progress = (fraction: number): void =>
      context.progress((time + fraction * plan.step) / (problem.duration || 1));
    progress(0);
    return solveSlab(slab, context, progress);
  }
}
