// How the tolerance and the progress bar are divided among packets.
import type { Packet } from '../launch/packet.js';
import { normOfSplit, type Split } from '../launch/split.js';
import type { LegPlan, Setting, Span, Wave } from './plan.js';
import { BUDGET, errorWorthNoWork, LONG_WAVE_TOLERANCE, WEAK_PACKETS } from './tuning.js';

/** `length` of `count` equal parts, from part `first` on. */
export function partOf([from, to]: Span, first: number, count: number, length = 1): Span {
  return [from + (first * (to - from)) / count, from + ((first + length) * (to - from)) / count];
}

export function newWave(began: number, tolerance: number, relativeNorm: number, span: Span): Wave {
  return { began, tolerance, relativeNorm, span, errorSoFar: 0, stepErrorSoFar: 0 };
}

/** Relative to their own norm. */
export function longWaveTolerance(split: Split, tolerance: number): number {
  return Math.min(LONG_WAVE_TOLERANCE, (BUDGET.packet * tolerance * normOfSplit(split)) / split.longWaves!.norm);
}

/** The packets that matter, strongest first. Those below the error that the run has made by their turn are left out. */
export function* firstWaves(
  split: Split,
  span: Span,
  run: Setting & { readonly errors: { readonly ownError: number } },
): Generator<[Packet, Wave]> {
  const allowed = run.context.tolerance * normOfSplit(split);
  const packets = split.packets.filter(({ norm }) => norm > BUDGET.packet * allowed).sort((a, b) => b.norm - a.norm);
  const sumOf = (power: number): number => packets.reduce((sum, { norm }) => sum + norm ** power, 0);
  let done = 0;
  for (const packet of packets) {
    const { norm, time } = packet;
    if (norm < errorWorthNoWork(run.errors.ownError) * normOfSplit(split)) return;
    const budget = allowed * Math.sqrt(norm ** WEAK_PACKETS.power / sumOf(WEAK_PACKETS.power));
    const tolerance = Math.min(WEAK_PACKETS.loosest, budget / norm);
    const relativeNorm = norm / normOfSplit(split);
    yield [packet, newWave(time, tolerance, relativeNorm, partOf(span, done, sumOf(1), norm))];
    done += norm;
  }
}

/** The packets that a leg of `wave` ended in, each with its part of the wave. The run lasts `until`. */
export function nextWaves(packets: readonly Packet[], plan: LegPlan, wave: Wave, until: number): [Packet, Wave][] {
  const { start, end, asymptotic } = plan;
  const rest = partOf(wave.span, end - start, until - start, until - end);
  return packets.map((packet, index) => [
    packet,
    {
      ...wave,
      relativeNorm: (wave.relativeNorm * packet.norm) / normOfSplit({ packets }),
      errorSoFar: wave.errorSoFar + (asymptotic?.error ?? 0),
      stepErrorSoFar: wave.stepErrorSoFar + plan.timeStepError,
      lastDuration: end - start,
      span: partOf(rest, index, packets.length),
    },
  ]);
}
