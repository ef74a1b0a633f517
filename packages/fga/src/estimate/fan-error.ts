// A fan's asymptotic error, as a mean over the energy that its probes bring. At first order a beam errs by b / omega.
// At second order it errs by the change of that across the beams that add up with it, and by half its square.
import { across, type Fan, type FanRay } from '../launch/fan.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import { FAN } from '../plan/tuning.js';
import type { Probe } from '../plan/visibility.js';
import { fanCorrections } from './fan-correction.js';

export interface FanError {
  readonly aperture: number;
  /** Relative, for the target where it is worst. */
  readonly error: number;
  /** The root mean square of b, without the rays on which it is not small. */
  readonly sizeOfB: number;
}

/** A mean of capped errors rises to 1 as all of them reach the cap. */
const uncapped = (mean: number): number => mean / (1 - (1 - FAN.mostRayError) * (mean / FAN.mostRayError) ** 4);

/** The corrections of some probes, for each of several apertures. */
export class FanProbes {
  /** t b at each node; and its mean over the neighbours, less that, for the probes that have them. */
  private readonly corrections: Float64Array[];
  private readonly changes: Float64Array[];
  /** The angle to each probe's neighbours, once it has any. */
  private readonly angles: number[] = [];

  constructor(
    private readonly fan: Fan,
    private readonly probes: readonly Probe[],
    private readonly apertures: readonly number[],
    private readonly spectrum: SourceSpectrum,
  ) {
    this.corrections = fanCorrections(
      fan,
      probes.map(({ ray }) => ray),
      apertures,
    );
    this.changes = this.corrections.map(({ length }) => new Float64Array(length));
  }

  /** An error below `negligible` is not looked into further. */
  firstOrder(negligible: number): FanError[] {
    // The field feels only the mean of b over a beam's width in angle. A probe that hit a narrower peak gets that mean.
    for (let round = 0; ; round++) {
      const estimates = this.apertures.map((_, variant) => this.estimate(variant, 1));
      const { error, parts } = estimates.reduce((a, b) => (b.error < a.error ? b : a));
      const dominant = [...parts.keys()].filter((probe) => parts[probe] > FAN.dominant && !this.angles[probe]);
      if (dominant.length === 0 || error < negligible || round === FAN.mostAveraged) return estimates;
      this.addNeighbours(dominant);
    }
  }

  secondOrder(): FanError[] {
    this.addNeighbours([...this.probes.keys()].filter((probe) => !this.angles[probe]));
    return this.apertures.map((_, variant) => this.estimate(variant, 2));
  }

  /** They lie one standard deviation of the beams away, on either side along each angle. */
  private addNeighbours(indices: readonly number[]): void {
    const { fan, spectrum } = this;
    const [dimension, length] = [fan.frame.origin.length, 2 * (fan.steps + 1)];
    const rays = indices.flatMap((probe): FanRay[] => {
      const { ray, arrivals } = this.probes[probe];
      const { stretch } = arrivals.reduce((a, b) => (b.energy > a.energy ? b : a));
      const angle = (this.angles[probe] = Math.min(
        FAN.spacing[dimension - 1],
        1 / Math.sqrt(spectrum.meanFrequency * stretch),
      ));
      return across(ray.direction, dimension).flatMap((unit) =>
        [-angle, angle].map((turn) => {
          const turned = (axis: number): number => Math.cos(turn) * ray.direction[axis] + Math.sin(turn) * unit[axis];
          return { ...ray, direction: [turned(0), turned(1), turned(2)] };
        }),
      );
    });
    const each = 2 * (dimension - 1);
    fanCorrections(fan, rays, this.apertures).forEach((values, variant) => {
      for (let i = 0; i < values.length; i++) {
        const at = indices[Math.floor(i / (each * length))] * length + (i % length);
        this.changes[variant][at] += (values[i] - this.corrections[variant][at]) / each;
      }
    });
  }

  /** `parts` are the probes' parts of the squared error. */
  private estimate(variant: number, order: number): FanError & { parts: number[] } {
    const { fan, spectrum, angles } = this;
    const [aperture, corrections, changes] = [
      this.apertures[variant],
      this.corrections[variant],
      this.changes[variant],
    ];
    const narrowing = (aperture + 1 / aperture) / (fan.aperture + 1 / fan.aperture);
    const cap = FAN.mostRayError ** 2;
    const sums: { energy: number; first: number; second: number; b: number }[] = [];
    const parts = this.probes.map(({ arrivals, chance }, probe) => {
      const own: number[] = [];
      for (const { target, time, energy, stretch } of arrivals) {
        const place = Math.min(time / fan.step, fan.steps - 1e-9);
        const [at, next] = [2 * (probe * (fan.steps + 1) + Math.floor(place)), place % 1];
        const scale = 1 / Math.max(time, 1 / spectrum.meanFrequency);
        const read = (list: Float64Array, part: number): number =>
          scale * ((1 - next) * list[at + part] + next * list[at + 2 + part]);
        const [changeRe, changeIm] = [read(changes, 0), read(changes, 1)];
        // The Gaussian mean over three points gives each neighbour a third.
        const b = (read(corrections, 0) + (2 / 3) * changeRe) ** 2 + (read(corrections, 1) + (2 / 3) * changeIm) ** 2;
        const bend = (changeRe ** 2 + changeIm ** 2) / (angles[probe] ** 2 * stretch * narrowing) ** 2 || 0;
        const [sum, weight] = [(sums[target] ??= { energy: 0, first: 0, second: 0, b: 0 }), energy / chance];
        const before = sum.first;
        sum.energy += weight;
        sum.b += weight * Math.min(b, cap * spectrum.meanFrequency ** 2);
        for (const { frequency, energy: fraction } of spectrum.band) {
          const first = Math.min(cap, b / frequency ** 2);
          const second = (FAN.secondOrderFactor ** 2 * bend) / frequency ** 4 + (first * first) / 4;
          sum.first += weight * fraction * first;
          sum.second += weight * fraction * Math.min(FAN.mostLeft ** 2 * cap, second);
        }
        own[target] = (own[target] ?? 0) + sum.first - before;
      }
      return own;
    });
    const worst = (name: 'first' | 'second' | 'b'): number =>
      Math.sqrt(sums.reduce((most, sum) => Math.max(most, sum[name] / sum.energy), 0));
    const first = uncapped(worst('first'));
    // The correction gains less and less as the first order's error nears the cap.
    const second = Math.min(first, Math.max(worst('second'), first * (first / FAN.mostRayError) ** 2));
    return {
      aperture,
      error: order === 1 ? first : second,
      sizeOfB: worst('b'),
      parts: parts.map((own) => own.reduce((most, part, target) => Math.max(most, part / sums[target].first), 0)),
    };
  }
}
