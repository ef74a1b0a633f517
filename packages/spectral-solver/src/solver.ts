// The spectral method. Time is cut into slabs, and each gets a periodic mesh fitted to where the wave then is, in space
// and in wavenumber. After each slab the wave is measured again, which both checks that mesh and sizes the next.
import {
  type Box,
  brief,
  type ComplexArray,
  componentsOf,
  ComputationError,
  concatenate,
  gridPoints,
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
  extentOfData,
  pointBox,
  Recorder,
  type Unfolding,
  warnOfAbruptOnset,
  warnOfMissedWaves,
  type Warner,
} from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import { forcingOn } from './forcing.js';
import { type Bounds, type Outlook, outlookOf } from './forecast.js';
import { coarseGrid } from './local-medium.js';
import type { MeshMedium } from './medium.js';
import { EnergyDistribution, type Extent, type State, symmetric } from './mesh.js';
import type { Operator } from './mesh-operator.js';
import type { Setting, SlabPlan } from './plan.js';
import { Planner } from './planner.js';
import { resample } from './resample.js';
import { drivenResponse, freeResponse, type Input } from './responses.js';
import { type SlabResult, solveSlab } from './slab.js';
import type { FourierField } from './snapshot.js';
import { trim, type Trimmed } from './trim.js';

/** What a run covers. */
export interface Scope {
  readonly medium: MeshMedium;
  /** Where the wave matters from this time on; nowhere if it will never be seen. */
  window(time: number): Box | undefined;
  /** The highest wavenumber that refraction can give, if that is known. */
  readonly wavenumber?: number;
  /** If it is not: a guess at it, which limits how fine a mesh may be. */
  readonly likelyWavenumber?: number;
  /** Where nothing has checked the medium beforehand, this is given points that the wave has reached. */
  readonly checkMedium?: Problem['checkMedium'];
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

/** One run. Iterate over `snapshots`; afterwards `state` and `traces` are final. */
export class SpectralSolver {
  /** The solution at `time`; none while there is no wave that matters. Its v is u_t / `frequency`. */
  state?: State;
  extent?: Extent;
  readonly frequency: number;
  readonly history: { readonly points: readonly number[]; readonly spacing: number[]; readonly terms: number }[] = [];
  readonly setting: Setting;
  /** One for each component. */
  private readonly recorders: readonly Recorder[];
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
    const { medium } = scope;
    const emitters = medium.emittersOf(sources, BUDGET.unresolved * tolerance);
    warnOfAbruptOnset(emitters, context);
    this.setting = {
      layout: equation.timeOrder === 1 ? 'single' : real ? 'packed' : 'pair',
      medium,
      hasReceivers: problem.receivers !== undefined,
      emitters,
      wavenumber: scope.wavenumber ?? Infinity,
      finest: MOST_REFINEMENT[dimension - 1] * (scope.wavenumber ?? scope.likelyWavenumber ?? emitters[0]?.wavenumber),
      spacing: options.spacing,
      periods: scope.unfolding?.periods ?? [],
    };
    this.frequency = scope.frequency / 3 || 1 / (problem.duration || 1);
    this.filter = deltaFilter(BUDGET.unresolved * tolerance);
    // Near fields reach past one period, so the recorder adds their images itself.
    const folded = scope.unfolding?.folded;
    const own = folded ? medium.emittersOf(folded.sources, BUDGET.unresolved * tolerance) : emitters;
    this.recorders = Array.from(
      { length: medium.components },
      (_, component) => new Recorder(folded ?? problem, own, BUDGET.unresolved * tolerance, component),
    );
    this.planner = new Planner(this.setting, dimension, options.checkCost, context);
    this.dropped = (BUDGET.dropped * tolerance) / (scope.gain ?? 1);
    const data = extentOfData(problem, this.dropped);
    warnOfMissedWaves(data ?? {}, context);
    this.extent = data && { support: data.box, band: data.band, radius: data.wavenumberAt(this.dropped) };
  }

  /** Shape [components, receivers, samples]. */
  get traces(): ComplexArray | undefined {
    return this.problem.receivers && concatenate(this.recorders.map(({ traces }) => traces!));
  }

  /** Before the run: what it will cost, and miss. */
  outlook(bounds: Bounds): Outlook {
    return outlookOf(this.problem, this.setting, bounds, this.extent, this.context.tolerance);
  }

  /** Each has a wavefield for every component. */
  async *snapshots(): AsyncGenerator<{ index: number; wavefields: FourierField[] }> {
    const { times, duration } = this.problem;
    const { recorders } = this;
    let index = 0;
    do {
      const trimmed = this.trimmed();
      const room = Math.max(
        4,
        Math.min(64, Math.floor(SNAPSHOT_POINTS / recorders.length / product(this.state?.grid.points ?? [2 ** 20]))),
      );
      const batch = times.slice(index, index + room);
      const limit = index + room < times.length ? batch[room - 1] : duration;
      const wait = trimmed ? this.time : this.nextOnset();
      const slab = wait > this.time ? this.rest(Math.min(wait, limit)) : await this.advance(trimmed, limit, batch);
      for (const [place, time] of batch.filter((due) => due <= this.time).entries()) {
        const parts = slab && componentsOf(slab.snapshots[place], recorders.length);
        const wavefields = recorders.map((recorder, component): FourierField => {
          const series = parts && { ...slab.mesh, values: parts[component] };
          return { kind: 'fourier', series, near: recorder.nearFieldsAt(time) };
        });
        yield { index: index++, wavefields };
      }
    } while (this.time < duration || index < times.length);
    for (const recorder of recorders) await recorder.finish(this.context);
  }

  private nextOnset(): number {
    const pending = this.setting.emitters.filter(({ to }) => to > this.time);
    return pending.reduce((first, { from }) => Math.min(first, from), Infinity);
  }

  /** Lets time pass with no wave. */
  private rest(until: number): undefined {
    this.state = this.extent = undefined;
    for (const recorder of this.recorders) recorder.take(until);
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
  private balanced(state: State, { high }: Operator): State {
    const { layout } = this.setting;
    const factor = Math.min(1, (2 * this.frequency) / Math.sqrt(Math.abs(high)));
    const [first, second] = state.fields;
    if (layout === 'single') return state;
    if (layout === 'pair') return { ...state, fields: [first, second.map((value) => factor * value)] };
    return { ...state, fields: [first.map((value, i) => (i % 2 === 0 ? value : factor * value))] };
  }

  /** The norm to measure against while these sources have barely begun. */
  private radiated(emitters: readonly Emitter[]): number {
    return emitters.reduce((most, emitter) => Math.max(most, this.setting.medium.radiatedBy(emitter)), 0);
  }

  /** Takes one slab that ends no later than `limit`, as often as it takes to get it right. */
  private async advance(trimmed: Trimmed | undefined, limit: number, snapshotTimes: readonly number[]) {
    const { time, planner } = this;
    const start = { time, longest: limit - time, extent: trimmed?.extent };
    for (;;) {
      const { plan, operator } = planner.next(start, this.problem.duration - time);
      const end = plan.step === start.longest ? limit : time + plan.step;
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
      const bulk = this.scope.checkMedium && distribution.extent(this.context.tolerance);
      if (bulk) this.scope.checkMedium(gridPoints(coarseGrid(bulk.support)));
      if (!planner.accepts(plan, distribution)) continue;

      this.recorders.forEach((recorder, component, { length }) =>
        recorder.take(
          end,
          result.onMesh,
          result.samples.map((values) => componentsOf(values, length)[component]),
        ),
      );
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

  private inputsOn(plan: SlabPlan, { weight }: Operator, trimmed: Trimmed | undefined): Input[] {
    const { time, frequency, filter } = this;
    const { layout, medium } = this.setting;
    const fields = trimmed ? this.fieldsOn(plan, trimmed) : [];
    const rate = plan.emitters.reduce((most, emitter) => Math.max(most, emitter.frequency), 0);
    const forcing = forcingOn(
      plan,
      plan.emitters,
      [time, time + plan.step],
      filter,
      BUDGET.series * this.context.tolerance,
      weight!,
      medium,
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
    operator: Operator,
    inputs: Input[],
    end: number,
    snapshotTimes: readonly number[],
  ): Promise<SlabResult> {
    const { time, context, problem } = this;
    const slab = {
      plan,
      inputs,
      layout: this.setting.layout,
      medium: this.setting.medium,
      operator,
      snapshotTimes: snapshotTimes.filter((due) => due <= end).map((due) => due - time),
      sampleTimes: this.recorders[0].timesUpTo(end).map((due) => due - time),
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
