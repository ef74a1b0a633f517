// The P part of sqrt(density) u is its projection on k in Fourier space, and the S part is the rest.
import {
  type BandSamples,
  type ComplexArray,
  concatenate,
  type Equation,
  evaluateAt,
  fft,
  gridPoints,
  isZero,
  modeWavenumbers,
  type SmoothFunction,
} from '@frozenwave/core';

/** Projects the spectra of a vector's components on k, in place. k = 0 takes the mean over all directions. */
function projectOnWavenumber(spectra: readonly ComplexArray[], { grid, carrier }: BandSamples): void {
  const dimension = spectra.length;
  const axes = carrier.map((centre, axis) => modeWavenumbers(grid, axis, centre));
  const k = new Float64Array(dimension);
  for (let mode = 0; 2 * mode < spectra[0].length; mode++) {
    let square = 0;
    let re = 0;
    let im = 0;
    for (let axis = dimension - 1, rest = mode; axis >= 0; rest = Math.floor(rest / axes[axis--].length)) {
      k[axis] = axes[axis][rest % axes[axis].length];
      square += k[axis] ** 2;
      re += k[axis] * spectra[axis][2 * mode];
      im += k[axis] * spectra[axis][2 * mode + 1];
    }
    for (let axis = 0; axis < dimension; axis++) {
      const values = spectra[axis];
      values[2 * mode] = square > 0 ? (k[axis] * re) / square : values[2 * mode] / dimension;
      values[2 * mode + 1] = square > 0 ? (k[axis] * im) / square : values[2 * mode + 1] / dimension;
    }
  }
}

/** The components of the P part and of the S part. `root` is sqrt(density), and 0 where that is invalid. */
function modesOf(field: ComplexArray, root: Float64Array, data: BandSamples): ComplexArray[][] {
  const { points } = data.grid;
  const whole = points.map((_, axis) => field.subarray(2 * axis * root.length, 2 * (axis + 1) * root.length));
  if (isZero(field)) return [whole, whole];
  const pressure = whole.map((values) => values.slice());
  for (const values of pressure) {
    for (let i = 0; i < values.length; i++) values[i] *= root[i >> 1];
    fft(values, points);
  }
  projectOnWavenumber(pressure, data);
  const shear = pressure.map((values, axis) => {
    fft(values, points, true);
    const rest = whole[axis].slice();
    for (let i = 0; i < values.length; i++) rest[i] -= values[i] = root[i >> 1] > 0 ? values[i] / root[i >> 1] : 0;
    return rest;
  });
  return [pressure, shear];
}

/** The parts of u on +P, -P, +S and -S. `scalars` are the scalar equations of the two modes. */
export function splitElastic(
  data: BandSamples,
  density: SmoothFunction,
  scalars: readonly Equation[],
  tolerance: number,
): ComplexArray[] {
  const root = evaluateAt(density, gridPoints(data.grid)).map((value) =>
    value > 0 && value < Infinity ? Math.sqrt(value) : 0,
  );
  const [u, ut] = [data.u, data.ut].map((field) => modesOf(field, root, data));
  return scalars.flatMap((scalar, mode) => {
    const parts = u[mode].map((values, axis) => scalar.split({ ...data, u: values, ut: ut[mode][axis] }, tolerance));
    return scalar.branches.map((_, branch) => concatenate(parts.map((pair) => pair[branch])));
  });
}
