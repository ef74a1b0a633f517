// A fan's asymptotic error, as a mean over the energy that its probes bring. At first order a beam errs by b / omega.
// At second order it errs by the change of that across the beams that add up with it, and by half its square.
import { across, type Fan, type FanRay, turned } from '../launch/fan.js';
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

const CAP = FAN.mostRayError ** 2;

/** Between the complex values of two nodes. */
const between = (list: Float64Array, at: number, next: number): number => (1 - next) * list[at] + next * list[at + 2];

/** The mean of min(cap, size / omega^power). `band` has pairs of 1 / omega^2 and a fraction of the energy. */
function cappedMean(band: Float64Array, size: number, power: 2 | 4, cap: number): number {
  let sum = 0;
  for (let i = 0; i < band.length; i += 2)
    sum += band[i + 1] * Math.min(cap, size * band[i] * (power === 4 ? band[i] : 1));
  return sum;
}

/** The corrections of some probes, for each of several apertures. */
export class FanProbes {
  /** t b at each node; and its mean over the neighbours, less that, for the probes that have them. */
  private readonly corrections: Float64Array[];
  private readonly changes: Float64Array[];
  /** The angle to each probe's neighbours, once it has any. */
  private readonly angles: number[] = [];
  private readonly band: Float64Array;
  private readonly targets: number;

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
    const heard = spectrum.band.filter(({ energy }) => energy > Number.EPSILON);
    this.band = Float64Array.from(heard.flatMap(({ frequency, energy }) => [frequency ** -2, energy]));
    this.targets = 1 + Math.max(0, ...probes.map(({ arrivals }) => Math.max(...arrivals.map(({ target }) => target))));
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
        [-angle, angle].map((turn) => ({ ...ray, direction: turned(ray.direction, unit, turn) })),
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
    const sums = Array.from({ length: this.targets }, () => ({ energy: 0, first: 0, second: 0, b: 0 }));
    const own = new Float64Array(this.probes.length * this.targets);
    for (const [probe, { arrivals, chance }] of this.probes.entries()) {
      for (const { target, time, energy, stretch } of arrivals) {
        const place = Math.min(time / fan.step, fan.steps - 1e-9);
        const at = 2 * (probe * (fan.steps + 1) + Math.floor(place));
        const next = place % 1;
        const scale = 1 / Math.max(time, 1 / spectrum.meanFrequency);
        const changeRe = scale * between(changes, at, next);
        const changeIm = scale * between(changes, at + 1, next);
        // The Gaussian mean over three points gives each neighbour a third.
        const re = scale * between(corrections, at, next) + (2 / 3) * changeRe;
        const im = scale * between(corrections, at + 1, next) + (2 / 3) * changeIm;
        const b = re * re + im * im;
        const sum = sums[target];
        const weight = energy / chance;
        const first = weight * cappedMean(this.band, b, 2, CAP);
        sum.energy += weight;
        sum.b += weight * Math.min(b, CAP * spectrum.meanFrequency ** 2);
        sum.first += first;
        own[probe * this.targets + target] += first;
        if (order === 1) continue;
        const bend = (changeRe ** 2 + changeIm ** 2) / (angles[probe] ** 2 * stretch * narrowing) ** 2 || 0;
        sum.second += weight * cappedMean(this.band, bend + (b * b) / 4, 4, FAN.mostLeft ** 2 * CAP);
      }
    }
    const worst = (name: 'first' | 'second' | 'b'): number =>
      Math.sqrt(sums.reduce((most, sum) => Math.max(most, sum[name] / sum.energy || 0), 0));
    const first = uncapped(worst('first'));
    // The correction gains less and less as the first order's error nears the cap.
    const second = Math.min(first, Math.max(worst('second'), first * (first / FAN.mostRayError) ** 2));
    return {
      aperture,
      error: order === 1 ? first : second,
      sizeOfB: worst('b'),
      parts: this.probes.map((_, probe) =>
        Math.max(...sums.map((sum, target) => own[probe * this.targets + target] / sum.first || 0)),
      ),
    };
  }
}
