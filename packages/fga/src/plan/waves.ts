// How the tolerance and the progress bar are divided among packets.
import type { Packet } from '../launch/packet.js';
import type { LegPlan, Setting, Span, Wave } from './plan.js';
import { BUDGET, errorWorthNoWork, WEAK_PACKETS } from './tuning.js';

/** `length` of `count` equal parts, from part `first` on. */
export function partOf([from, to]: Span, first: number, count: number, length = 1): Span {
  return [from + (first * (to - from)) / count, from + ((first + length) * (to - from)) / count];
}

export const totalNorm = (packets: readonly Packet[]): number => Math.hypot(...packets.map(({ norm }) => norm));

/** The packets that matter, strongest first. Those below the error that the run has made by their turn are left out. */
export function* firstWaves(
  all: readonly Packet[],
  span: Span,
  run: Setting & { readonly errors: { readonly ownError: number } },
): Generator<[Packet, Wave]> {
  const allowed = run.context.tolerance * totalNorm(all);
  const packets = all.filter(({ norm }) => norm > BUDGET.packet * allowed).sort((a, b) => b.norm - a.norm);
  const sumOf = (power: number): number => packets.reduce((sum, { norm }) => sum + norm ** power, 0);
  let done = 0;
  for (const packet of packets) {
    const { norm, time } = packet;
    if (norm < errorWorthNoWork(run.errors.ownError) * packets[0].norm) return;
    const budget = allowed * Math.sqrt(norm ** WEAK_PACKETS.power / sumOf(WEAK_PACKETS.power));
    const tolerance = Math.min(WEAK_PACKETS.loosest, budget / norm);
    const relativeNorm = norm / totalNorm(all);
    yield [packet, { began: time, tolerance, relativeNorm, errorSoFar: 0, span: partOf(span, done, sumOf(1), norm) }];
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
      relativeNorm: (wave.relativeNorm * packet.norm) / totalNorm(packets),
      errorSoFar: Math.hypot(wave.errorSoFar, asymptotic?.error ?? 0, asymptotic?.reflection ?? 0),
      lastDuration: end - start,
      span: partOf(rest, index, packets.length),
    },
  ]);
}
