import { concatenate, type Emission, mirrorsOf } from '@frozenwave/core';
import { GAUSSIAN_SUM, type GaussianSum, recordLength } from '@frozenwave/gaussians';
import { batched } from '../arrays.js';
import { type Energies, noEnergies } from '../estimate/energies.js';
import { deviationsTo } from '../launch/gabor.js';
import type { Launch } from '../launch/lattice.js';
import { withImages } from '../observe/images.js';
import type { LegOutputs } from '../observe/outputs.js';
import { addTraces, traceWindowOf } from '../observe/receivers.js';
import { jointLength } from '../observe/records.js';
import { secondsOfCorrection, secondsOfLeg } from '../plan/cost.js';
import type { LegPlan, Setting } from '../plan/plan.js';
import { BUDGET } from '../plan/tuning.js';
import { BUNDLE } from './bundle.js';
import { portablePhysics } from './portable.js';
import { batchTask, CORRECTED_BUNDLE } from './task.js';

export interface LegOutcome {
  /** The Gaussians of each launch. */
  readonly counts: readonly number[];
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

/** Streams a leg's Gaussians along their rays in batches, on all threads, and emits them at each snapshot.
 * A second launch is the correction's. */
export async function* propagateLeg(
  launches: readonly Launch[],
  plan: LegPlan,
  { snapshots, samples, continues, shard }: LegOutputs,
  { problem, context }: Setting,
  listener: { progress(fraction: number): void; handOver(sums: readonly GaussianSum[]): Promise<void> },
): AsyncGenerator<Emission, LegOutcome> {
  const { dimension, receivers, times, grid, components } = problem;
  const [{ width, mostGain }, [launch]] = [plan, launches];
  const duration = plan.end - plan.start;
  const stops = [...snapshots.map((index) => times[index] - plan.start), ...(continues ? [duration] : [])];
  const traceWindow = samples && traceWindowOf(receivers!, samples, plan, launch.cell);
  const { physics, crosses } = portablePhysics(launch.branch, context);
  const errorRate = (BUDGET.timeStep * plan.tolerance) / duration;
  const job = { physics, width, errorRate, stops, duration, traceWindow, latticeSteps: launch.steps, mostGain };

  const [length, parts] = [recordLength(dimension), components?.length ?? 1];
  const sums = [plan, plan.correction!].slice(0, launches.length).map(({ expectedCount, timeStep: step }, order) => {
    const [expected, steps] = [expectedCount / shard.count, duration / step + stops.length];
    return { step, expected, seconds: (order ? secondsOfCorrection : secondsOfLeg)(problem, expected, steps) };
  });
  const seconds = sums.reduce((total, sum) => total + sum.seconds, 0);
  const batchSeconds = Math.min(BATCH.longest, Math.max(BATCH.shortest, seconds / BATCH.inALeg));
  const jobs = (function* () {
    // The correction's batches are the longer ones, so they go first, and no thread waits long for the last.
    for (const [order, { step, expected, seconds: own }] of [...sums.entries()].reverse()) {
      const bundle = order ? CORRECTED_BUNDLE : BUNDLE;
      const bundles = Math.max(
        Math.min(BATCH.mostBundles, (expected * batchSeconds) / own / bundle),
        samples && !order ? (receivers!.points.count * samples.count) / SAMPLES_A_BUNDLE : 1,
      );
      const correction = order ? { timeOrder: problem.equation.timeOrder, offset: plan.correction!.offset } : undefined;
      for (const starts of batched(
        launches[order].gaussians(shard),
        bundle * Math.ceil(bundles) * jointLength(dimension, parts),
      ))
        yield { ...job, step, correction, view: grid, starts };
    }
  })();

  const [mirrors, reach] = [mirrorsOf(problem.boundaries), width * deviationsTo(BUDGET.tail * plan.tolerance)];
  const held = stops.map(() => Array.from({ length: parts }, (): Float64Array[] => []));
  async function* release(): AsyncGenerator<Emission> {
    for (const [stop, lists] of held.entries()) {
      const fields = lists.map((list): GaussianSum => {
        const records = concatenate(list.splice(0));
        return { kind: GAUSSIAN_SUM, dimension, width, count: records.length / length, records };
      });
      if (fields[0].count === 0) continue;
      if (stop === snapshots.length) await listener.handOver(fields);
      else
        for (const [component, field] of fields.entries()) {
          const wavefield = withImages(field, mirrors, grid!, reach);
          yield { type: 'wavefield', index: snapshots[stop], wavefield, ...(components && { component }) };
        }
    }
  }

  const energies = [...stops, duration].map(noEnergies);
  const counts = launches.map(() => 0);
  let [count, released] = [0, 0];
  const results = context.workers.map(batchTask, jobs, crosses ? seconds : 0)[Symbol.asyncIterator]();
  for (;;) {
    const { done, value: result } = await context.timed('rays', () => results.next());
    if (done) break;
    count += result.count;
    counts[Number(result.correction)] += result.count;
    result.records.forEach((lists, stop) => lists.forEach((records, part) => held[stop][part].push(records)));
    result.energies.forEach((part, stop) => {
      for (const name of Object.keys(part) as (keyof Energies)[]) energies[stop][name] += part[name];
    });
    if (result.traces) addTraces(result.traces, samples!, receivers!.samples);
    const worked = counts.reduce(
      (total, some, order) => total + sums[order].seconds * Math.min(1, some / sums[order].expected),
      0,
    );
    listener.progress(((1 - SUMMING) * worked) / seconds);
    if ((count - released) * length * parts * stops.length < MOST_HELD) continue;
    released = count;
    yield* release();
  }
  yield* release();
  listener.progress(1);
  return { counts, energies };
}
