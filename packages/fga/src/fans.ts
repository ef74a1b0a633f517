// Point sources as fans of rays: plan each, trace its rays, and sum their arrivals. Those for which the lattice promises
// less error are left to it.
import {
  type Branch,
  type Emission,
  type Forecast,
  LimitError,
  pointsFrom,
  type Problem,
  product,
  type RunContext,
  sharedFloat64,
  type Source,
  UnsupportedError,
} from '@frozenwave/core';
import { NODE } from '../assembly/lib/node-layout.js';
import { frameOf } from './launch/fan.js';
import { measurePattern, radiationsOf } from './launch/radiation.js';
import { sharedSpectrumOf } from './launch/shared-spectra.js';
import { modesOf } from './launch/system.js';
import { snapshotGroups } from './observe/outputs.js';
import { deliver, type PlacedView, targetsOf, viewsOf } from './observe/views.js';
import type { FgaOptions } from './options.js';
import { remainderAt } from './plan/cancellation.js';
import { wallSeconds } from './plan/cost.js';
import { type FanPlan, planFan } from './plan/fan.js';
import { forecastSource } from './plan/forecast.js';
import type { Asymptotics, Setting, Span } from './plan/plan.js';
import { FAN } from './plan/tuning.js';
import { partOf } from './plan/waves.js';
import { observeTask, type PlanJob, planTask, secondsOfFan, traceTask } from './propagate/fan-tasks.js';
import { vectorLength } from './propagate/fan.js';
import { portablePhysics } from './propagate/portable.js';
import type { Run } from './run.js';

/** A task should take about this long: worth its message, and short enough to balance and to cancel. */
const TASK_SECONDS = 0.03;
/** Rays are held for summing in groups of so many nodes: 75 MB. */
const MOST_NODES_HELD = 2 ** 19;
/** A source's outputs come back with its plan if they have at most so many values. */
const MOST_VALUES_AT_ONCE = 2 ** 20;

/** Whether sources may start as fans. Options of the lattice ask for the lattice. */
export function takesFans({ equation, sources }: Problem, options: FgaOptions): boolean {
  const { launch, width, latticeStep, cutoff, legs, bands } = options;
  if (sources.length === 0 || launch === 'lattice') return false;
  if (launch === 'auto')
    return equation.branches[0].homogeneous && (width ?? latticeStep ?? cutoff ?? legs ?? bands) === undefined;
  if (equation.branches[0].homogeneous) return true;
  throw new UnsupportedError(
    'fga.launch',
    'a fan needs a frequency that is proportional to the wavenumber, and this equation has none. Use `lattice`.',
  );
}

/**
 * A fan with at most this error is kept without a look at the lattice. A system's in 3-D is always kept: starting its
 * lattice takes longer than the direct solve that the warning then names.
 */
function acceptableError({ problem, options, context }: Setting): number {
  if (options.launch === 'fan' || (problem.components && problem.dimension === 3)) return Infinity;
  return FAN.latticeGain * Math.max(context.tolerance, FAN.latticeFloor);
}

/** One fan of a source: there is one for each mode, and for each of a force and a moment. */
export interface PlannedFan {
  readonly branch: Branch;
  /** The mean square of its pattern, over that of the strongest mode. */
  readonly strength: number;
  readonly job: PlanJob;
  readonly plan: FanPlan;
  readonly values?: Float64Array[];
}

type WantedFan = Omit<PlannedFan, 'plan' | 'values'>;

/** A source that is silent has no fans, and one that is past a fan's limits has `failure`. */
export interface PlannedSource {
  readonly fans: PlannedFan[];
  readonly failure?: unknown;
}

/** A mode whose pattern has less than this part of the strongest one's mean square, such as the S of an explosion, has no fan. */
const SILENT = 1e-20;

function jobsOf(
  source: Source,
  problem: Problem,
  snapshots: readonly number[],
  withTraces: boolean,
  { options, context }: Omit<Setting, 'problem'>,
): WantedFan[] {
  const { tolerance, shard } = context;
  const { receivers, grid, boundaries, components, dimension } = problem;
  const [modes, targets] = [modesOf(problem.equation), targetsOf(problem, snapshots, withTraces)];
  const values =
    snapshots.length * product(grid?.points ?? []) + (receivers ? receivers.points.count * receivers.samples : 0);
  const atOnce = values * (components?.length ?? 1) <= MOST_VALUES_AT_ONCE && shard.count === 1;
  const common = {
    origin: source.at,
    targets,
    views: atOnce ? viewsOf(problem, snapshots, withTraces) : undefined,
    acceptable: acceptableError({ problem, options, context }),
    tolerance,
    options,
  };
  if (components) problem.checkMedium(pointsFrom([source.at]));
  return radiationsOf(source).flatMap((radiation) => {
    const spectrumTo = (level: number) => sharedSpectrumOf(source.wavelet, problem, level, !!radiation?.moment);
    const plain = spectrumTo(tolerance);
    if (!plain) return [];
    const speed = boundaries && frameOf(modes[0], source.at).volume ** (1 / dimension);
    const remainder = speed ? remainderAt(targets, source.at, plain.meanFrequency / speed, boundaries) : 1;
    const spectrum = (remainder < 1 && spectrumTo(remainder * tolerance)) || plain;
    const patterns = modes.map((branch) =>
      radiation ? measurePattern({ branch, frame: frameOf(branch, source.at) }, radiation) : { strength: 1, lobes: 0 },
    );
    const strongest = Math.max(...patterns.map(({ strength }) => strength));
    return modes
      .map((branch, mode) => {
        const [{ strength, lobes }, { physics }] = [patterns[mode], portablePhysics(branch, context)];
        const job = { ...common, physics, spectrum, remainder, radiation: radiation && { ...radiation, lobes } };
        return { branch, strength: strength / strongest, job };
      })
      .filter(({ strength }) => strength > SILENT);
  });
}

export type FanStream = AsyncIterator<PlannedSource, void>;

/**
 * Plans every source for each group of snapshots in turn, on all threads. In a survey it goes on through the later shots,
 * so that each thread works on a shot of its own.
 */
export async function* planSources(
  first: Problem,
  options: FgaOptions,
  context: RunContext,
  withValues = true,
): FanStream {
  const { shot } = first;
  const shots = shot?.at ? shot.count - shot.index : 1;
  const waiting: (PlannedSource & { wanted: WantedFan[] })[] = [];
  function* jobs(): Generator<PlanJob> {
    for (let ahead = 0; ahead < shots; ahead++) {
      const problem = ahead > 0 ? shot!.at!(shot!.index + ahead) : first;
      const groups = snapshotGroups(problem);
      for (const snapshots of groups) {
        for (const source of problem.sources) {
          try {
            waiting.push({
              fans: [],
              wanted: jobsOf(source, problem, snapshots, snapshots === groups.at(-1), { options, context }),
            });
          } catch (failure) {
            waiting.push({ fans: [], wanted: [], failure });
          }
          for (const { job } of waiting.at(-1)!.wanted) yield withValues ? job : { ...job, views: undefined };
        }
      }
    }
  }
  const count = shots * first.sources.length * modesOf(first.equation).length;
  const [entry, { crosses }] = [first.dimension - 1, portablePhysics(first.equation.branches[0], context)];
  const seconds = count > 1 && crosses ? count * FAN.seconds.plan[entry] : 0;
  const points = first.times.length * product(first.grid?.points ?? []);
  if (crosses && withValues) context.workers.expect(points * FAN.arrivalsAPoint[entry] * FAN.seconds.arrival);
  for await (const result of context.workers.map(planTask, jobs(), seconds)) {
    while (waiting[0].wanted.length === 0) yield waiting.shift()!;
    const [{ fans, wanted }] = waiting;
    fans.push({ ...wanted[fans.length], ...result });
    if (fans.length === wanted.length) yield waiting.shift()!;
  }
  yield* waiting;
}

/** A long fan, with its rays and then its outputs divided among the threads. Shards take turns at the outputs. */
async function* sumInPieces(
  { plan, branch, job: { physics, spectrum, radiation } }: PlannedFan,
  { problem, context, outputs }: Run,
  span: Span,
): AsyncGenerator<[PlacedView, Float64Array]> {
  const { frame, aperture, step, steps, rays, order, sizeOfB } = plan;
  const { workers, shard } = context;
  const fan = { physics, frame, aperture, step, steps, order, sizeOfB };
  const [{ trace, sum }, threaded] = [secondsOfFan(plan, branch), 'branch' in physics ? 0 : 1];
  // Each group has rays from all over the fan, since a point without a near ray is taken as not yet reached.
  const groups = Math.ceil((rays.length * (steps + 1)) / MOST_NODES_HELD);
  const pieces = Math.max(shard.count, Math.ceil(sum / groups / TASK_SECONDS));
  const views = viewsOf(problem, outputs.snapshots, outputs.traces !== undefined, pieces).filter(
    (_, index) => index % shard.count === shard.index,
  );
  workers.expect(threaded * (trace + sum));
  for (let group = 0, done = 0; group < groups && views.length > 0; group++) {
    const own = rays.filter((_, index) => index % groups === group);
    const size = Math.ceil((rays.length * TASK_SECONDS) / trace);
    const batches = Array.from({ length: Math.ceil(own.length / size) }, (_, i) => ({
      ...fan,
      radiation,
      rays: own.slice(i * size, (i + 1) * size),
    }));
    const [paths, vectors] = [NODE, vectorLength(plan, radiation)].map((each) =>
      sharedFloat64(own.length * (steps + 1) * each),
    );
    const advance = (seconds: number): void =>
      context.progress(partOf(span, 0, trace + sum, (done += seconds / groups))[1]);
    await context.timed('rays', async () => {
      let filled = 0;
      for await (const part of workers.map(traceTask, batches, (threaded * trace) / groups)) {
        paths.set(part.paths, filled);
        vectors.set(part.vectors, (filled / NODE) * vectorLength(plan, radiation));
        filled += part.paths.length;
        advance(trace / batches.length);
      }
    });
    const jobs = views.map((view) => ({ ...fan, nodes: { paths, vectors }, spectrum, view }));
    const results = workers.map(observeTask, jobs, (threaded * sum) / groups)[Symbol.asyncIterator]();
    for (const view of views) {
      yield [view, (await context.timed('arrivals', () => results.next())).value as Float64Array];
      advance(sum / views.length);
    }
  }
}

/** The root mean square of an error over a source's fans, by their strengths. Those that reach an output count alone. */
export function errorOfFans(fans: readonly PlannedFan[], errorOf = ({ error }: Asymptotics): number => error): number {
  const seen = fans.filter(({ plan }) => plan.rays.length > 0);
  let [squares, total] = [0, 0];
  for (const { strength, plan } of seen.length > 0 ? seen : fans) {
    squares += strength * errorOf(plan.asymptotic) ** 2;
    total += strength;
  }
  return total > 0 ? Math.sqrt(squares / total) : 0;
}

/** The lattice's forecast, if it does so much better than a fan with this error that it is worth its time. */
export async function latticeIsBetter(
  error: number,
  setting: Setting,
  forecast: () => Promise<Forecast>,
): Promise<Forecast | undefined> {
  if (error <= acceptableError(setting)) return undefined;
  const lattice = await forecast();
  return FAN.latticeGain * lattice.error < error ? lattice : undefined;
}

/** The seconds of a source's fans on one thread, with their sums taken so many times. */
export function secondsOfFans(fans: readonly PlannedFan[], sums = 1): number {
  return fans.reduce((total, { plan, branch }) => {
    const { trace, sum } = secondsOfFan(plan, branch);
    return total + FAN.seconds.plan[plan.frame.origin.length - 1] + trace + sum * sums;
  }, 0);
}

/** Emits the field of the sources that do well as fans, and gives the others. */
export async function* sumFans(stream: FanStream, run: Run, span: Span): AsyncGenerator<Emission, Source[]> {
  const { problem, options, context, outputs, errors, choices } = run;
  const others: Source[] = [];
  let lattice: Forecast | undefined;
  for (const [index, source] of problem.sources.entries()) {
    const { fans, failure } = (await context.timed('fans', () => stream.next())).value!;
    if (failure && (options.launch === 'fan' || !(failure instanceof LimitError))) throw failure;
    if (failure) others.push(source);
    if (fans.length === 0) continue;
    const suspects = fans.map(({ branch, job, plan }) => {
      problem.checkMedium(plan.visited);
      const retry = (other: Branch) => planFan(other, context.integrator, job).asymptotic;
      return { branch, asymptotic: plan.asymptotic, retry };
    });
    const error = errorOfFans(fans);
    const declined = await latticeIsBetter(error, run, async () => (lattice ??= await forecastSource(source, run)));
    if (lattice) choices.launchEstimates ??= { fan: error, lattice: lattice.error };
    if (declined) {
      for (const suspect of suspects) errors.declineFan(suspect);
      others.push(source);
      continue;
    }
    errors.checkFan(suspects[0]);
    if (index === 0) context.expect?.(wallSeconds(run.repeats * problem.sources.length * secondsOfFans(fans), context));
    const part = partOf(span, index, problem.sources.length);
    for (const [place, fan] of fans.entries()) {
      const { job, plan, values } = fan;
      const results =
        values?.map((list, view) => [job.views![view] as PlacedView, list] as const) ??
        sumInPieces(fan, run, partOf(part, place, fans.length));
      let energy = 0;
      for await (const [view, list] of results) energy += yield* deliver(view, list, outputs);
      errors.addFan(plan, energy, suspects[place]);
      choices.addFan(plan, energy);
    }
    if (others.length === 0) context.progress(part[1]);
  }
  return others;
}
