// The part of a force's or a moment's field that its tapered delta leaves out, in the medium frozen at the source. The
// units are those of sources/radial.ts, for the slowest wave. With P(q, t) and S(q, t) the modes of the two speeds, each
// times 1 - filter, Green's tensor is (A I - grad grad B) / density, where A and B transform S and (P - S) / q^2.
// On a radial function grad is x D, with D = (1 / z) d/dz. So a force f gives  f (A - D B) - x (x.f) D^2 B,
// and a moment M gives  M x (2 D^2 B - D A) + x (tr M D^2 B + x.M.x D^3 B).
// For large q the modes are series in s = 1 / (1 + q^2), whose first terms hold the singularity and have closed forms.
import { type ElasticOperator, growBox, pointsFrom, type Source } from '@frozenwave/core';
import bessel from 'bessel';
import { pointBox } from '../boxes.js';
import { dot } from '../occupancy.js';
import { sampleOperator } from '../operator.js';
import { type Emitter, emittersOf } from '../sources/emitters.js';
import { type LocalField, ON_SOURCE, STAND_OFF } from '../sources/near-field.js';
import { drivenOscillators } from '../sources/oscillator.js';
import { HIGHEST_Q, lazyTable, lookUp, type RadialRule, radialRule, TABLE_STEP } from '../sources/radial.js';
import { isFluid, sampleSolid, slowestOperator } from './enclosed.js';

/** Below this argument Bessel's recurrence loses digits, and so many terms of the power series do. */
const [SERIES_BELOW, SERIES_TERMS] = [4, 16];

/** J(x) / x^order, for a whole or a half order. */
function reducedBessel(order: number, x: number): number {
  if (x < SERIES_BELOW) {
    let term = order % 1 ? Math.sqrt(2 / Math.PI) : 1;
    for (let factor = order; factor > 0.5; factor--) term /= 2 * factor;
    let sum = 0;
    for (let n = 1; n <= SERIES_TERMS; term *= (-x * x) / (4 * n * (n + order)), n++) sum += term;
    return sum;
  }
  if (order % 1 === 0) return bessel.besselj(x, order) / x ** order;
  let [lower, value] = [Math.cos(x), Math.sin(x)];
  for (let own = 0.5; own < order; own++) [lower, value] = [value, (2 * own * value) / x - lower];
  return (Math.sqrt(2 / (Math.PI * x)) * value) / x ** order;
}

/** z^order K(z), for a whole or a half order. */
function reducedMacdonald(order: number, z: number): number {
  if (order % 1 === 0) return z ** order * bessel.besselk(z, Math.abs(order));
  let [lower, value] = [1, 1];
  for (let own = 0.5; own < Math.abs(order); own++) [lower, value] = [value, (2 * own * value) / z + lower];
  return z ** order * Math.sqrt(Math.PI / (2 * z)) * Math.exp(-z) * value;
}

/** For an explosion the S waves in A and B must cancel, and do so only as far as their series go. */
const POWERS_OF_S = 7;

/** A polynomial in 1 / q^2 = s / (1 - s) as a series in s, by Horner's rule. */
function inPowersOfS(terms: readonly number[]): number[] {
  return terms.reduceRight((series, term) => {
    let sum = 0;
    return [term, ...series.slice(0, -1).map((value) => (sum += value))];
  }, Array<number>(POWERS_OF_S).fill(0));
}

/** The sources in a solid. In a fluid, all but an explosion leave a displacement around them that may stay for good. */
export function solidEmitters(solid: ElasticOperator, sources: readonly Source[], fraction: number): Emitter[] {
  const slowest = slowestOperator(solid);
  return emittersOf(sources, (points) => sampleOperator(slowest, points), fraction).map((emitter) => {
    const { at, force, moment } = emitter;
    const { vp, vs } = sampleSolid(solid, pointsFrom([at]));
    const explosive = !force && moment?.every((row, a) => row.every((m, b) => m === (a === b ? moment[0][0] : 0)));
    return isFluid(vp[0], vs[0]) && !explosive ? { ...emitter, to: Infinity } : emitter;
  });
}

export class SolidNearFields {
  private readonly rule: RadialRule;
  /** For each power of D and each tabulated distance: the kernel times the weight of each node. */
  private readonly kernels: readonly ((row: number) => Float64Array)[];

  constructor(
    private readonly solid: ElasticOperator,
    private readonly dimension: number,
    fraction: number,
  ) {
    const { nodes, weights } = (this.rule = radialRule(fraction));
    this.kernels = [0, 1, 2, 3].map((power) =>
      lazyTable((row) =>
        nodes.map(
          (q, i) =>
            weights[i] *
            q ** (dimension - 1 + 2 * power) *
            reducedBessel(dimension / 2 - 1 + power, q * row * TABLE_STEP),
        ),
      ),
    );
  }

  /** D^power of the transform of modes that go as the sum of terms[n] / q^(2n) for large q. */
  private transform(modes: Float64Array, terms: readonly number[]): (power: number, z: number) => number {
    const { dimension, rule } = this;
    const series = inPowersOfS(terms);
    const rest = rule.nodes.map(
      (q, i) => rule.leftOut[i] * modes[i] - series.reduceRight((sum, term) => sum / (1 + q * q) + term),
    );
    const tables = this.kernels.map((kernelAt) => lazyTable((row) => dot(kernelAt(row), rest)));
    return (power, z) => {
      let value = lookUp(tables[power], z / TABLE_STEP);
      for (let n = 1, divisor = 1; n < series.length; divisor *= 2 * n, n++)
        value += (series[n] / divisor) * reducedMacdonald(n - dimension / 2 - power, z);
      return ((-1) ** power * value) / (2 * Math.PI) ** (dimension / 2);
    };
  }

  /** One component of a source's near field, at rising times. */
  of(emitter: Emitter, component: number): (time: number) => LocalField {
    const { dimension, rule } = this;
    const { at, wavelet, frequency, wavenumber, from, force, moment } = emitter;
    const { vp, vs, density } = sampleSolid(this.solid, pointsFrom([at]));
    const speeds = [vp[0], isFluid(vp[0], vs[0]) ? 0 : vs[0]].map((speed) => (speed * wavenumber) / frequency);
    const oscillators = speeds.map((speed) =>
      drivenOscillators(
        wavelet,
        from,
        rule.nodes.map((q) => (speed * q * frequency) ** 2),
        (1 + speed * HIGHEST_Q) * frequency,
      ),
    );
    const scale = wavenumber ** dimension / (density[0] * frequency ** 2);
    const inner = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);
    return (time) => {
      const [value, nudge] = [wavelet.value(time), TABLE_STEP / frequency];
      const curvature = (wavelet.value(time + nudge) - 2 * value + wavelet.value(time - nudge)) / TABLE_STEP ** 2;
      const [p, s] = speeds.map((speed, mode) => {
        const modes = oscillators[mode](time - from)[0].map((h) => frequency ** 2 * h);
        return { modes, terms: speed > 0 ? [0, value / speed ** 2, -curvature / speed ** 4] : [modes[0], 0, 0] };
      });
      const A = this.transform(s.modes, s.terms);
      const B = this.transform(
        rule.nodes.map((q, i) => (p.modes[i] - s.modes[i]) / (q * q)),
        [0, ...p.terms.map((term, n) => term - s.terms[n])],
      );
      return {
        box: growBox(pointBox(at), emitter.footprint),
        at(point) {
          const x = point.map((place, axis) => wavenumber * (place - at[axis]));
          const distance = Math.hypot(...x);
          const z = distance < ON_SOURCE ? STAND_OFF : distance;
          if (z >= rule.radius) return 0;
          const second = B(2, z);
          let u = force ? force[component] * (A(0, z) - B(1, z)) - x[component] * inner(x, force) * second : 0;
          if (moment) {
            const turned = moment.map((row) => inner(row, x));
            const trace = moment.reduce((sum, row, axis) => sum + row[axis], 0);
            const radial = trace * second + inner(x, turned) * B(3, z);
            u += wavenumber * (turned[component] * (2 * second - A(1, z)) + x[component] * radial);
          }
          return scale * u;
        },
      };
    };
  }
}
