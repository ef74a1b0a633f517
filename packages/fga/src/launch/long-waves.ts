// Waves of which the run holds only a few wavelengths defeat rays, and cost a direct solver almost nothing.
import type { BandSamples, Emission, Equation } from '@frozenwave/core';
import type { Outputs } from '../observe/outputs.js';
import type { Setting } from '../plan/plan.js';

export interface LongWaves {
  readonly data: BandSamples;
  /** When the data hold: 0, or the time of a trace sample. */
  readonly time: number;
  readonly highestWavenumber: number;
  readonly norm: number;
}

/** Whether the direct solvers take it. */
export const hasOperator = ({ operator, elastic, matrix }: Equation): boolean => !!(operator ?? elastic ?? matrix);

/** Adds them to the outputs, with an error of `tolerance` times their own norm. */
export async function* solveDirectly(
  waves: LongWaves,
  tolerance: number,
  { problem, context }: Setting,
  outputs: Outputs,
): AsyncGenerator<Emission> {
  if (context.shard.index > 0) return;
  const { time } = waves;
  // A source's own solve has given the outputs up to the very time of the data.
  const skipped = time > 0 ? 1 : 0;
  const snapshots = outputs.snapshots.filter((index) => time === 0 || problem.times[index] > time);
  const all = outputs.traces && problem.receivers;
  const first = all ? Math.round(time / all.step) : 0;
  const receivers = all && first + skipped < all.samples ? { ...all, samples: all.samples - first } : undefined;
  if (snapshots.length === 0 && !receivers) return;

  const { solveLongWaves } = await import('@frozenwave/spectral-solver');
  const times = snapshots.map((index) => problem.times[index] - time);
  const later = { ...problem, times, receivers, duration: outputs.until - time };
  const { signal, workers } = context;
  const solving = solveLongWaves(later, waves.data, waves.highestWavenumber, {
    tolerance,
    signal,
    workers,
    pause: () => context.pause(),
    warn: (code, message) => context.warn(code, `In the direct solve of the longest waves: ${message}`),
    progress: () => {},
  });
  for (;;) {
    const { done, value } = await context.timed('long waves', () => solving.next());
    if (!done) {
      yield { type: 'patch', index: snapshots[value.index], patch: value, component: value.component };
      continue;
    }
    for (
      let from = 0, to = 2 * first;
      value && receivers && from < value.length;
      from += 2 * receivers.samples, to += 2 * all!.samples
    )
      for (let i = 2 * skipped; i < 2 * receivers.samples; i++) outputs.traces![to + i] += value[from + i];
    return;
  }
}
