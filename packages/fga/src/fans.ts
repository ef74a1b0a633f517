// Point sources as fans of rays: plan each, trace its rays, and sum their arrivals. Those for which the lattice promises
// less error are left to it.
import {
  type Branch,
  type Emission,
  type Forecast,
  LimitError,
  type Problem,
  product,
  type RunContext,
  sharedFloat64,
  type Source,
  UnsupportedError,
} from '@frozenwave/core';
import { NODE } from '../assembly/lib/node-layout.js';
import { frameOf } from './launch/fan.js';
import { spectrumOf, type SourceSpectrum } from './launch/spectrum.js';
import { snapshotGroups } from './observe/outputs.js';
import { deliver, type PlacedView, targetsOf, viewsOf } from './observe/views.js';
import type { FgaOptions } from './options.js';
import { remainderAt } from './plan/cancellation.js';
import { wallSeconds } from './plan/cost.js';
import { type FanPlan, planFan } from './plan/fan.js';
import { forecastSource } from './plan/forecast.js';
import type { Setting, Span } from './plan/plan.js';
import { FAN } from './plan/tuning.js';
import { partOf } from './plan/waves.js';
import { observeTask, type PlanJob, planTask, secondsOfFan, traceTask } from './propagate/fan-tasks.js';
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

/** A fan with at most this error is kept without a look at the lattice. */
const acceptableError = ({ launch }: FgaOptions, { tolerance }: RunContext): number =>
  launch === 'fan' ? Infinity : FAN.latticeGain * Math.max(tolerance, FAN.latticeFloor);

/** What comes back for one source. A source that is silent has no job, and one that is past a fan's limits has `failure`. */
export interface PlannedSource {
  readonly source: Source;
  readonly job?: PlanJob;
  readonly failure?: unknown;
}

function prepare(
  source: Source,
  problem: Problem,
  snapshots: readonly number[],
  withTraces: boolean,
  { options, context }: Omit<Setting, 'problem'>,
): PlannedSource {
  const { tolerance, shard } = context;
  const [[branch], targets] = [problem.equation.branches, targetsOf(problem, snapshots, withTraces)];
  let [spectrum, remainder]: [SourceSpectrum | undefined, number] = [undefined, 1];
  try {
    spectrum = spectrumOf(source.wavelet, problem, tolerance);
    if (spectrum && problem.boundaries) {
      const speed = frameOf(branch, source.at).volume ** (1 / problem.dimension);
      remainder = remainderAt(targets, source.at, spectrum.meanFrequency / speed, problem.boundaries);
      if (remainder < 1) spectrum = spectrumOf(source.wavelet, problem, remainder * tolerance);
    }
  } catch (failure) {
    return { source, failure };
  }
  if (!spectrum) return { source };
  const { receivers, grid } = problem;
  const values =
    snapshots.length * product(grid?.points ?? []) + (receivers ? receivers.points.count * receivers.samples : 0);
  const job = {
    physics: portablePhysics(branch, context).physics,
    origin: source.at,
    spectrum,
    targets,
    remainder,
    views: values <= MOST_VALUES_AT_ONCE && shard.count === 1 ? viewsOf(problem, snapshots, withTraces) : undefined,
    acceptable: acceptableError(options, context),
    tolerance,
    options,
  };
  return { source, job };
}

export type FanStream = AsyncIterator<PlannedSource & { plan?: FanPlan; values?: Float64Array[] }, void>;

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
  const waiting: PlannedSource[] = [];
  function* jobs(): Generator<PlanJob> {
    for (let ahead = 0; ahead < shots; ahead++) {
      const problem = ahead > 0 ? shot!.at!(shot!.index + ahead) : first;
      const groups = snapshotGroups(problem);
      for (const snapshots of groups) {
        for (const source of problem.sources) {
          const prepared = prepare(source, problem, snapshots, snapshots === groups.at(-1), { options, context });
          waiting.push(prepared);
          if (prepared.job) yield withValues ? prepared.job : { ...prepared.job, views: undefined };
        }
      }
    }
  }
  const count = shots * first.sources.length;
  const seconds =
    count > 1 && portablePhysics(first.equation.branches[0], context).crosses
      ? count * FAN.seconds.plan[first.dimension - 1]
      : 0;
  for await (const result of context.workers.map(planTask, jobs(), seconds)) {
    while (!waiting[0].job) yield waiting.shift()!;
    yield { ...waiting.shift()!, ...result };
  }
  yield* waiting;
}

/** A long fan, with its rays and then its outputs divided among the threads. Shards take turns at the outputs. */
async function* sumInPieces(
  plan: FanPlan,
  { physics, spectrum }: PlanJob,
  { problem, context, outputs }: Run,
  span: Span,
): AsyncGenerator<[PlacedView, Float64Array]> {
  const { frame, aperture, step, steps, rays, order, sizeOfB } = plan;
  const { workers, shard } = context;
  const fan = { physics, frame, aperture, step, steps, order, sizeOfB };
  const [{ trace, sum }, threaded] = [secondsOfFan(plan), 'branch' in physics ? 0 : 1];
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
      rays: own.slice(i * size, (i + 1) * size),
    }));
    const paths = sharedFloat64(own.length * (steps + 1) * NODE);
    const advance = (seconds: number): void =>
      context.progress(partOf(span, 0, trace + sum, (done += seconds / groups))[1]);
    await context.timed('rays', async () => {
      let filled = 0;
      for await (const part of workers.map(traceTask, batches, (threaded * trace) / groups)) {
        paths.set(part, filled);
        filled += part.length;
        advance(trace / batches.length);
      }
    });
    const jobs = views.map((view) => ({ ...fan, paths, spectrum, view }));
    const results = workers.map(observeTask, jobs, (threaded * sum) / groups)[Symbol.asyncIterator]();
    for (const view of views) {
      yield [view, (await context.timed('arrivals', () => results.next())).value as Float64Array];
      advance(sum / views.length);
    }
  }
}

/** The lattice's forecast, if it does so much better than this fan that it is worth its time. */
export async function latticeIsBetter(
  plan: FanPlan,
  { options, context }: Setting,
  forecast: () => Promise<Forecast>,
): Promise<Forecast | undefined> {
  if (plan.asymptotic.error <= acceptableError(options, context)) return undefined;
  const lattice = await forecast();
  return FAN.latticeGain * lattice.error < plan.asymptotic.error ? lattice : undefined;
}

/** Emits the field of the sources that do well as fans, and gives the others. */
export async function* sumFans(stream: FanStream, run: Run, span: Span): AsyncGenerator<Emission, Source[]> {
  const { problem, options, context, outputs, errors, choices } = run;
  const [branch] = problem.equation.branches;
  const others: Source[] = [];
  let lattice: Forecast | undefined;
  for (const [index, source] of problem.sources.entries()) {
    const { job, plan, values, failure } = (await context.timed('fans', () => stream.next())).value!;
    if (failure && (options.launch === 'fan' || !(failure instanceof LimitError))) throw failure;
    if (failure) others.push(source);
    if (!job || !plan) continue;
    problem.checkMedium(plan.visited);
    const suspect = {
      branch,
      asymptotic: plan.asymptotic,
      retry: (other: Branch) => planFan(other, context.integrator, job).asymptotic,
    };
    const declined = await latticeIsBetter(plan, run, async () => (lattice ??= await forecastSource(source, run)));
    if (lattice) choices.launchEstimates ??= { fan: plan.asymptotic.error, lattice: lattice.error };
    if (declined) {
      errors.declineFan(suspect);
      others.push(source);
      continue;
    }
    errors.checkFan(suspect);
    const { trace, sum } = secondsOfFan(plan);
    if (index === 0)
      context.expect?.(
        wallSeconds(
          run.repeats * problem.sources.length * (FAN.seconds.plan[problem.dimension - 1] + trace + sum),
          context,
        ),
      );
    const part = partOf(span, index, problem.sources.length);
    const results =
      values?.map((list, view) => [job.views![view] as PlacedView, list] as const) ?? sumInPieces(plan, job, run, part);
    let energy = 0;
    for await (const [view, list] of results) {
      energy += yield* deliver(view, list, outputs);
    }
    errors.addFan(plan, energy, suspect);
    choices.addFan(plan, energy);
    if (others.length === 0) context.progress(part[1]);
  }
  return others;
}
