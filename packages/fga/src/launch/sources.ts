// Point sources on the lattice.
import { type Emission, type Source } from '@frozenwave/core';
import type { Outputs } from '../observe/outputs.js';
import { remainderOf } from '../plan/cancellation.js';
import type { Setting } from '../plan/plan.js';
import { BUDGET } from '../plan/tuning.js';
import { frameOf, pointsInFrame } from './fan.js';
import { packetsOf, type Split } from './split.js';

/** Sources whose waves meet while they sound, as those of an array do, are solved together. */
export function groupSources(sources: readonly Source[], { problem, context }: Setting): Source[][] {
  const groups: Source[][] = [];
  for (const source of sources) {
    const frame = frameOf(problem.equation.branches[0], source.at);
    const [start, end] = source.wavelet.span(BUDGET.tail * context.tolerance);
    const meets = ({ at, wavelet }: Source): boolean =>
      Math.hypot(...pointsInFrame(frame, { count: 1, coordinates: Float64Array.from(at) }, 3)) +
        Math.abs(wavelet.span(BUDGET.tail * context.tolerance)[1] - end) <
      2 * (end - start);
    const group = groups.find((members) => members.some(meets));
    if (group) group.push(source);
    else groups.push([source]);
  }
  return groups;
}

/** A short direct solve gives the outputs while the wavelets last, and then the free wave that becomes packets. */
export async function* splitSources(
  sources: readonly Source[],
  run: Setting,
  outputs: Outputs,
): AsyncGenerator<Emission, Split> {
  const { problem, context } = run;
  const { fireSource } = await import('@frozenwave/spectral-solver');
  const leads = context.shard.index === 0;
  const times = leads ? outputs.snapshots.map((index) => problem.times[index]) : [];
  const receivers = leads && outputs.traces ? problem.receivers : undefined;
  const firing = fireSource({ ...problem, times, receivers }, sources, context, problem.receivers?.step);
  for (;;) {
    const step = await context.timed('sources', () => firing.next());
    if (step.done) {
      const { time, samples, traces } = step.value;
      traces?.forEach((value, i) => (outputs.traces![i] += value));
      if (!samples || time >= outputs.until) return { packets: [] };
      const split = await context.timed('split', () => packetsOf(samples, { ...run, time }));
      const wavenumber = split.packets[0]?.profile.radial.mean((k) => k) ?? Infinity;
      return {
        ...split,
        remainder: remainderOf(
          sources.map(({ at }) => at),
          wavenumber,
          problem.boundaries,
        ),
      };
    }
    yield {
      type: 'patch',
      index: outputs.snapshots[step.value.index],
      patch: step.value,
      component: step.value.component,
    };
  }
}
