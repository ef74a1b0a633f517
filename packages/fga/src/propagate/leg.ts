import type { Emission } from '@frozenwave/core';
import { GAUSSIAN_SUM, type GaussianSum, recordLength } from '@frozenwave/gaussians';
import { batched, concatenated } from '../arrays.js';
import { type Energies, noEnergies } from '../estimate/energies.js';
import type { Launch } from '../launch/lattice.js';
import type { LegOutputs } from '../observe/outputs.js';
import { addTraces, traceWindowOf } from '../observe/receivers.js';
import { secondsOfLeg } from '../plan/cost.js';
import type { LegPlan, Setting } from '../plan/plan.js';
import { BUDGET } from '../plan/tuning.js';
import { BUNDLE } from './bundle.js';
import { portablePhysics } from './portable.js';
import { batchTask } from './task.js';

export interface LegOutcome {
  readonly count: number;
  /** For each snapshot, and then for the end. */
  readonly energies: readonly Energies[];
}

/** Gaussians wait for the reconstructor until they fill this many numbers: 64 MB. */
const MOST_HELD = 2 ** 23;
/** Seconds of work in a batch: worth a message, and few enough to balance and to cancel. A long leg has the longer ones. */
const BATCH = { shortest: 0.01, longest: 0.04, inALeg: 300, mostBundles: 32 };
/** Sending back so many trace samples costs as much as one bundle. */
const SAMPLES_A_BUNDLE = 2 ** 14;
/** The part of a leg's progress that is left for summing. */
const SUMMING = 0.2;

/** Streams a leg's Gaussians along their rays in batches, on all threads, and emits them at each snapshot. */
export async function* propagateLeg(
  launch: Launch,
  plan: LegPlan,
  { snapshots, samples, continues, shard }: LegOutputs,
  { problem, context }: Setting,
  listener: { progress(fraction: number): void; handOver(sum: GaussianSum): Promise<void> },
): AsyncGenerator<Emission, LegOutcome> {
  const { dimension, receivers, times } = problem;
  const { width, timeStep: step, mostGain } = plan;
  const duration = plan.end - plan.start;
  const stops = [...snapshots.map((index) => times[index] - plan.start), ...(continues ? [duration] : [])];
  const traceWindow = samples && traceWindowOf(receivers!, samples, plan, launch.cell);
  const { physics, crosses } = portablePhysics(launch.branch, context);
  const errorRate = (BUDGET.timeStep * plan.tolerance) / duration;
  const job = { physics, width, step, errorRate, stops, duration, traceWindow, latticeSteps: launch.steps, mostGain };

  const [expected, length] = [plan.expectedCount / shard.count, recordLength(dimension)];
  const seconds = secondsOfLeg(problem, expected, duration / step + stops.length);
  const batches = seconds / Math.min(BATCH.longest, Math.max(BATCH.shortest, seconds / BATCH.inALeg));
  const bundles = Math.max(
    Math.min(BATCH.mostBundles, expected / batches / BUNDLE),
    samples ? (receivers!.points.count * samples.count) / SAMPLES_A_BUNDLE : 0,
  );
  const jobs = (function* () {
    for (const starts of batched(launch.gaussians(shard), BUNDLE * Math.ceil(bundles) * length))
      yield { ...job, view: problem.grid, starts };
  })();

  const held = stops.map((): Float64Array[] => []);
  async function* release(): AsyncGenerator<Emission> {
    for (const [stop, parts] of held.entries()) {
      const records = concatenated(parts.splice(0));
      const wavefield: GaussianSum = { kind: GAUSSIAN_SUM, dimension, width, count: records.length / length, records };
      if (wavefield.count === 0) continue;
      if (stop < snapshots.length) yield { type: 'wavefield', index: snapshots[stop], wavefield };
      else await listener.handOver(wavefield);
    }
  }

  const energies = [...stops, duration].map(noEnergies);
  let [count, released] = [0, 0];
  const results = context.workers.map(batchTask, jobs, crosses ? seconds : 0)[Symbol.asyncIterator]();
  for (;;) {
    const { done, value: result } = await context.timed('rays', () => results.next());
    if (done) break;
    count += result.count;
    result.records.forEach((records, stop) => held[stop].push(records));
    result.energies.forEach((part, stop) => {
      for (const name of Object.keys(part) as (keyof Energies)[]) energies[stop][name] += part[name];
    });
    if (result.traces) addTraces(result.traces, samples!, receivers!.samples);
    listener.progress((1 - SUMMING) * Math.min(1, count / expected));
    if ((count - released) * length * stops.length < MOST_HELD) continue;
    released = count;
    yield* release();
  }
  yield* release();
  listener.progress(1);
  return { count, energies };
}
