// The part of a source's field that its tapered delta leaves out, to first order in the medium's slopes.
// Distances z and wavenumbers q are in units of the wavelet's highest frequency, so that the speed is 1. Mode q of the
// field is H(q, t), and the part left out is (1 - filter) H. For large q, H = a / (1 + q^2) + b / (1 + q^2)^2 + ...;
// those two terms hold the singularity and have closed forms in space, and the rest is a short radial integral.
// Green's function is symmetric, so to first order it is that of the medium frozen midway between its two points. With
// h = 1 - filter, a change dH of the modes along the offset x from the source so adds x / 2 times the transform of
// h dH - integral from q to infinity of dH dh. For the logarithm of the mass dH = -H, and for that of c^2, q H' / 2.
import { type Box, cholesky, type Grid, gridPoints, growBox, type Patch, pointAt } from '@frozenwave/core';
import bessel from 'bessel';
import { gridWithin, pointBox } from '../boxes.js';
import { dot } from '../occupancy.js';
import type { Emitter } from './emitters.js';
import type { LocalChange } from './local-change.js';
import { drivenOscillators } from './oscillator.js';
import { HIGHEST_Q, lazyTable, lookUp, radialRule, TABLE_STEP } from './radial.js';

/** A real field that vanishes outside its box. */
export interface LocalField {
  readonly box: Box;
  at(point: readonly number[]): number;
}

/** In 2-D and 3-D the field is infinite at a source. A point this near one gets the field at `STAND_OFF` instead. */
export const ON_SOURCE = 1e-4;
export const STAND_OFF = 0.5;

/** What the wavenumbers of modulus q add at the distance z. */
function radialKernel(dimension: number, q: number, z: number): number {
  if (dimension === 1) return Math.cos(q * z) / Math.PI;
  if (dimension === 2) return (q * bessel.besselj(q * z, 0)) / (2 * Math.PI);
  return (q * (z === 0 ? q : Math.sin(q * z) / z)) / (2 * Math.PI ** 2);
}

/** The transform of a / (1 + q^2) + b / (1 + q^2)^2. */
function singularPart(dimension: number, a: number, b: number, z: number): number {
  if (dimension === 1) return (Math.exp(-z) * (2 * a + b * (1 + z))) / 4;
  if (dimension === 3) return (Math.exp(-z) * ((2 * a) / z + b)) / (8 * Math.PI);
  return (2 * a * bessel.besselk(z, 0) + b * z * bessel.besselk(z, 1)) / (4 * Math.PI);
}

export class NearFields {
  private readonly radius: number;
  /** Rising. */
  private readonly nodes: Float64Array;
  private readonly leftOut: Float64Array;
  /** The kernel times the weight of each node, for each tabulated distance. */
  private readonly kernelAt: (row: number) => Float64Array;

  constructor(
    private readonly dimension: number,
    fraction: number,
  ) {
    const rule = radialRule(fraction);
    [this.radius, this.nodes, this.leftOut] = [rule.radius, rule.nodes, rule.leftOut];
    this.kernelAt = lazyTable((row) =>
      this.nodes.map((q, i) => rule.weights[i] * radialKernel(dimension, q, row * TABLE_STEP)),
    );
  }

  /** The radial table of these modes, less the two terms of `singularPart`. */
  private tableOf(modes: Float64Array, a: number, b: number): (row: number) => number {
    const rest = this.nodes.map((q, i) => modes[i] - (a + b / (1 + q * q)) / (1 + q * q));
    return lazyTable((row) => dot(this.kernelAt(row), rest));
  }

  /** What a change of the modes does to the part left out. */
  private firstOrder(change: Float64Array): Float64Array {
    const { leftOut } = this;
    const modes = change.map((value, i) => leftOut[i] * value);
    for (let i = modes.length - 2, integral = 0; i >= 0; i--) {
      integral += ((change[i] + change[i + 1]) / 2) * (leftOut[i + 1] - leftOut[i]);
      modes[i] -= integral;
    }
    return modes;
  }

  /** q H' / 2. */
  private stretched(modes: Float64Array): Float64Array {
    const { nodes } = this;
    return nodes.map((q, i) => {
      // The modes at both ends have no weight.
      if (i === 0 || i === nodes.length - 1) return 0;
      const [before, after] = [q - nodes[i - 1], nodes[i + 1] - q];
      const slopes = ((modes[i] - modes[i - 1]) * after) / before + ((modes[i + 1] - modes[i]) * before) / after;
      return (q * slopes) / (2 * (before + after));
    });
  }

  /** One source's near field at rising times. */
  of(emitter: Emitter, { massSlope, speedSlope }: LocalChange): (time: number) => LocalField {
    const { dimension, nodes, leftOut } = this;
    const { wavelet, frequency, from } = emitter;
    const eigenvalues = nodes.map((q) => (q * frequency) ** 2);
    const oscillators = drivenOscillators(wavelet, from, eigenvalues, (HIGHEST_Q * frequency) / 2);
    const factor = cholesky(emitter.metric.flat(), dimension);
    const scale = emitter.at.reduce((value, _, i) => value / factor[i * (dimension + 1)], frequency ** (dimension - 2));
    const distanceOf = distanceFrom(emitter);
    return (time) => {
      const a = wavelet.value(time);
      const nudge = TABLE_STEP / frequency;
      const b = a - (wavelet.value(time + nudge) - 2 * a + wavelet.value(time - nudge)) / TABLE_STEP ** 2;
      const modes = oscillators(time - from)[0].map((h) => frequency ** 2 * h);
      const frozen = this.tableOf(
        modes.map((h, i) => leftOut[i] * h),
        a,
        b,
      );
      const ofMass = massSlope.some(Boolean) && this.tableOf(this.firstOrder(modes), a, b);
      const ofSpeed = speedSlope.some(Boolean) && this.tableOf(this.firstOrder(this.stretched(modes)), -a, a - 2 * b);
      return {
        box: growBox(pointBox(emitter.at), emitter.footprint),
        at: (point) => {
          const distance = distanceOf(point);
          const z = dimension > 1 && distance < ON_SOURCE ? STAND_OFF : distance;
          if (z >= this.radius) return 0;
          let [mass, speed] = [0, 0];
          for (let axis = 0; axis < dimension; axis++) {
            const half = (point[axis] - emitter.at[axis]) / 2;
            mass += massSlope[axis] * half;
            speed += speedSlope[axis] * half;
          }
          const row = z / TABLE_STEP;
          let value = singularPart(dimension, a * (1 - mass - speed), b * (1 - mass) + (a - 2 * b) * speed, z);
          value += lookUp(frozen, row);
          if (ofMass) value -= mass * lookUp(ofMass, row);
          if (ofSpeed) value += speed * lookUp(ofSpeed, row);
          return scale * value;
        },
      };
    };
  }
}

/** The travel time from a source, in radians of its highest frequency. */
function distanceFrom({ at, metric, frequency }: Emitter): (point: readonly number[]) => number {
  const factor = cholesky(metric.flat(), at.length);
  const scaled = at.map(() => 0);
  return (point) => {
    let square = 0;
    for (let i = 0; i < at.length; i++) {
      let rest = point[i] - at[i];
      for (let j = 0; j < i; j++) rest -= factor[i * at.length + j] * scaled[j];
      scaled[i] = rest / factor[i * (at.length + 1)];
      square += scaled[i] ** 2;
    }
    return frequency * Math.sqrt(square);
  };
}

export function liesOnSource(emitter: Emitter, point: readonly number[]): boolean {
  return point.length > 1 && distanceFrom(emitter)(point) < ON_SOURCE;
}

export function localPatch(field: LocalField, grid: Grid): Patch | undefined {
  const part = gridWithin(grid, field.box);
  if (!part) return undefined;
  const points = gridPoints(part.grid);
  const values = new Float64Array(2 * points.count);
  for (let i = 0; i < points.count; i++) values[2 * i] = field.at(pointAt(points, i));
  return { ...part, values };
}
