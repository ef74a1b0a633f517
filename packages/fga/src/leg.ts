import { type Emission, type Problem, type RunContext, type Shard } from '@frozenwave/core';
import { GAUSSIAN_SUM, type GaussianSum, recordLength } from '@frozenwave/gaussians';
import { batched, concatenated } from './arrays.js';
import { secondsToFly } from './plan/cost.js';
import type { LegPlan } from './plan/leg-plan.js';
import { type Listening, receiverTable } from './trace/receivers.js';
import { BUNDLE, emptyTally, portableMotion, type Tally, traceTask } from './trace/task.js';

/** What one leg has to deliver. */
export interface LegOrder {
  readonly start: number;
  /** The snapshots that fall into it. */
  readonly snapshots: readonly number[];
  /** The trace samples that fall into it, if any. */
  readonly samples?: { readonly first: number; readonly count: number; readonly traces: Float64Array };
  readonly shard: Shard;
  /** Takes the Gaussians at its end, in one or more parts, when another leg follows. */
  readonly handOver?: (sum: GaussianSum) => Promise<void>;
  progress(fraction: number): void;
}

export interface LegOutcome {
  readonly count: number;
  /** For each snapshot, and then for the end. */
  readonly tallies: readonly Tally[];
  /** The sum of the squared weights at the start. */
  readonly startEnergy: number;
}

/** Gaussians wait for the reconstructor until they fill this many numbers: 64 MB. */
const MOST_HELD = 2 ** 23;

/** Empties `parts` into one sum. */
function joined(parts: Float64Array[], dimension: number, width: number): GaussianSum {
  const records = concatenated(parts.splice(0));
  return { kind: GAUSSIAN_SUM, dimension, width, count: records.length / recordLength(dimension), records };
}

function listeningOf(
  { receivers }: Problem,
  { samples, start }: LegOrder,
  { weakest, motion }: LegPlan,
): Listening | undefined {
  if (!receivers || !samples) return undefined;
  const { points, step } = receivers;
  return {
    count: points.count,
    table: receiverTable(points, motion.width),
    step,
    start: Math.max(0, samples.first * step - start),
    samples: samples.count,
    faintest: weakest / 4,
  };
}

function addTraces(
  part: Float64Array,
  { first, count, traces }: NonNullable<LegOrder['samples']>,
  samplesInAll: number,
): void {
  for (let from = 0, to = 2 * first; from < part.length; to += 2 * (samplesInAll - count))
    for (let i = 0; i < 2 * count; i++) traces[to++] += part[from++];
}

/** Streams a leg's Gaussians along their rays in batches, and emits them at each snapshot. */
export async function* runLeg(
  plan: LegPlan,
  order: LegOrder,
  problem: Problem,
  context: RunContext,
): AsyncGenerator<Emission, LegOutcome> {
  const { dimension } = problem;
  const { start, snapshots, handOver, shard } = order;
  const duration = plan.end - start;
  const stops = [...snapshots.map((index) => problem.times[index] - start), ...(handOver ? [duration] : [])];
  const listening = listeningOf(problem, order, plan);
  const length = recordLength(dimension);

  const portable = portableMotion(plan.motion);
  const crosses = typeof portable !== 'string';
  if (!crosses && context.workers.threads > 1)
    context.warn(
      'single-thread',
      `${portable} cannot cross to a worker, so the rays run on one thread. Formulas, gridded models and Butcher tableaus can.`,
    );
  const heard = listening ? listening.count * listening.samples : 0;
  const seconds = secondsToFly(problem, plan.expectedCount / shard.count, duration / plan.motion.step + stops.length);
  // From 10 ms of work, to 40 ms in a long leg, but enough to outweigh the traces that each batch sends back.
  const slice = Math.min(0.04, Math.max(0.01, seconds / 300));
  const bundles = Math.min(32, Math.ceil((slice * plan.expectedCount) / (BUNDLE * seconds * shard.count)));
  const size = BUNDLE * Math.max(bundles, Math.ceil(heard / 16_384));

  let startEnergy = 0;
  const common = {
    motion: crosses ? portable : plan.motion,
    stops,
    duration,
    latticeSteps: plan.latticeSteps,
    mostGain: plan.mostGain,
    listening,
    view: problem.grid,
  };
  const jobs = (function* () {
    for (const seeds of batched(plan.seeds(shard), size * length)) {
      for (let at = length - 2; at < seeds.length; at += length) startEnergy += seeds[at] ** 2 + seeds[at + 1] ** 2;
      yield { ...common, seeds };
    }
  })();

  const held = stops.map((): Float64Array[] => []);
  async function* release(): AsyncGenerator<Emission> {
    for (const [stop, parts] of held.entries()) {
      const wavefield = joined(parts, dimension, plan.motion.width);
      if (wavefield.count === 0) continue;
      if (stop < snapshots.length) yield { type: 'wavefield', index: snapshots[stop], wavefield };
      else await handOver?.(wavefield);
    }
  }

  const tallies = [...stops, duration].map(emptyTally);
  let [count, released] = [0, 0];
  const results = context.workers.map(traceTask, jobs, crosses ? seconds : 0)[Symbol.asyncIterator]();
  for (;;) {
    const { done, value: result } = await context.timed('rays', () => results.next());
    if (done) break;
    count += result.count;
    result.records.forEach((records, stop) => held[stop].push(records));
    result.tallies.forEach((tally, stop) => addTally(tallies[stop], tally));
    if (result.traces) addTraces(result.traces, order.samples!, problem.receivers!.samples);
    order.progress(0.8 * Math.min(1, (count * shard.count) / plan.expectedCount));
    if ((count - released) * length * stops.length < MOST_HELD) continue;
    released = count;
    yield* release();
  }
  yield* release();
  order.progress(1);
  return { count, tallies, startEnergy };
}

function addTally(sum: Tally, part: Tally): void {
  sum.energy += part.energy;
  sum.ghosts += part.ghosts;
  sum.singular += part.singular;
  sum.inView += part.inView;
  sum.lost += part.lost;
}
