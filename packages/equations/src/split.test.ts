import {
  type BandSamples,
  type Equation,
  fft,
  type Grid,
  gridFrom,
  gridPoints,
  modeWavenumbers,
  pointAt,
} from '@frozenwave/core';
import { describe, expect, it, vi } from 'vitest';
import { buildEquation, builtIn } from '../../../test/support/equations.js';
import { equationFromSymbol } from './index.js';

type Profile = (x: number[]) => number;

const tabulate = (grid: Grid, f: Profile): number[] => {
  const points = gridPoints(grid);
  return Array.from({ length: points.count }, (_, index) => f(pointAt(points, index)));
};
const times = (factors: number[], values: Float64Array): Float64Array => values.map((v, i) => v * factors[i >> 1]);
const norm = (values: Float64Array): number => Math.sqrt(values.reduce((sum, v) => sum + v * v, 0));
const gap = (a: Float64Array, b: Float64Array): number => norm(a.map((v, i) => v - b[i])) / norm(b);

/** A packet in u_t, on a grid of about [-1, 1] that does not resolve its wavelength. */
function packet(carrier: number[], size: number, unit = 1): BandSamples {
  const each = (value: number): number[] => carrier.map(() => value);
  const grid = gridFrom(each(-unit), each((2 * unit) / size), each(size));
  const envelope = tabulate(grid, (x) => Math.exp(-30 * (Math.hypot(...x) / unit) ** 2));
  const phase = tabulate(grid, (x) => x.reduce((sum, value, axis) => sum + value * carrier[axis], 0));
  const ut = Float64Array.from(envelope.flatMap((a, i) => [a * Math.cos(phase[i]), a * Math.sin(phase[i])]));
  return { grid, carrier, u: new Float64Array(ut.length), ut };
}

/** With u = 0 the first part is (i / 2) L^(-1/2) u_t, so two splits give -L^(-1) u_t / 4. */
function inverse(equation: Equation, data: BandSamples, tolerance: number): Float64Array {
  const [once] = equation.split(data, tolerance);
  return equation.split({ ...data, ut: once }, tolerance)[0].map((value) => -4 * value);
}

function derivative({ grid, carrier }: BandSamples, values: Float64Array, axis: number): Float64Array {
  const spectrum = values.slice();
  fft(spectrum, grid.points);
  const wavenumbers = modeWavenumbers(grid, axis, carrier[axis]);
  const k = (i: number): number =>
    wavenumbers[Math.floor(i / grid.points[0] ** (carrier.length - 1 - axis)) % grid.points[0]];
  const result = spectrum.map((_, i) => k(i >> 1) * (i % 2 === 0 ? -spectrum[i + 1] : spectrum[i - 1]));
  fft(result, grid.points, true);
  return result;
}

/** -weight div(diag(stiffness) grad values) + potential values, by Fourier derivatives. */
function applyOperator(
  data: BandSamples,
  values: Float64Array,
  weight: Profile,
  stiffness: Profile[],
  potential = 0,
): Float64Array {
  const terms = stiffness.map((entry, axis) =>
    derivative(data, times(tabulate(data.grid, entry), derivative(data, values, axis)), axis),
  );
  const divergence = values.map((_, i) => terms.reduce((sum, term) => sum + term[i], 0));
  return times(tabulate(data.grid, weight), divergence).map((value, i) => potential * values[i] - value);
}

const own = (hamiltonian: string) =>
  equationFromSymbol({ name: 'own', description: '', coefficients: { a: {}, b: {} }, timeOrder: 2, hamiltonian });
const [A, B] = ['2 + sin(3*x + y)', '1 + 0.6*cos(2*y - x)'];
const a: Profile = ([x, y]) => 2 + Math.sin(3 * x + y);
const b: Profile = ([x, y]) => 1 + 0.6 * Math.cos(2 * y - x);
const one: Profile = () => 1;

describe('the split into two branches', () => {
  it.each([
    ['wave', builtIn('wave'), { speed: A }, (x: number[]) => a(x) ** 2, [one, one], 0],
    [
      'acoustic',
      builtIn('acoustic'),
      { speed: A, density: B },
      (x: number[]) => b(x) * a(x) ** 2,
      Array<Profile>(2).fill((x) => 1 / b(x)),
      0,
    ],
    ['anisotropic', own('sqrt(a*px^2 + b*py^2)'), { a: A, b: B }, one, [a, b], 0],
    ['massive', own('sqrt(a*p^2 + 2)'), { a: A, b: 0 }, one, [a, a], 2],
  ])('is of second order for the %s equation', async (_name, provider, medium, weight, stiffness, mass) => {
    const errors = [];
    for (const k of [32 * Math.PI, 64 * Math.PI]) {
      const equation = await buildEquation(provider, 2, medium, { epsilon: 1 / k });
      const data = packet([k, -k / 2], 64);
      errors.push(gap(applyOperator(data, inverse(equation, data, 1e-8), weight, stiffness, mass * k * k), data.ut));
    }
    expect(errors[0]).toBeLessThan(3e-4);
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
  });

  it.each([1, 2, 3])('puts a travelling plane wave on one branch, and halves the mean, in %i-D', async (dimension) => {
    const equation = await buildEquation(builtIn('wave'), dimension, { speed: 3 });
    const k = [3 * Math.PI, -Math.PI, 2 * Math.PI].slice(0, dimension);
    const { grid } = packet(k, 8);
    const omega = 3 * Math.hypot(...k);
    const phase = tabulate(grid, (x) => x.reduce((sum, value, axis) => sum + value * k[axis], 0));
    const field = (f: (angle: number) => number[]): Float64Array => Float64Array.from(phase.flatMap(f));
    const u = field((s) => [2 + Math.cos(s), Math.sin(s)]);
    const ut = field((s) => [5 + omega * Math.sin(s), -omega * Math.cos(s)]);
    const [forward, backward] = equation.split({ grid, carrier: k.map(() => 0), u, ut }, 1e-3);
    expect(
      gap(
        forward,
        field((s) => [1 + Math.cos(s), Math.sin(s)]),
      ),
    ).toBeLessThan(1e-14);
    expect(
      gap(
        backward,
        field(() => [1, 0]),
      ),
    ).toBeLessThan(1e-14);
  });

  it.each([1e-2, 1e-4, 1e-6])('meets a tolerance of %d for a symbol that does not separate', async (tolerance) => {
    const warn = vi.fn();
    const equation = await buildEquation(own('sqrt(a*px^2 + b*py^2)'), 2, { a: A, b: B }, { warn });
    const data = packet([15, 10], 64);
    const error = gap(equation.split(data, tolerance)[0], equation.split(data, 1e-11)[0]);
    expect(error).toBeLessThan(tolerance);
    expect(warn).not.toHaveBeenCalled();
  });

  it('warns when no separation is good enough', async () => {
    const warn = vi.fn();
    const equation = await buildEquation(own('p * (2 + sin(a*px^2 + b*py^2))'), 2, { a: A, b: B }, { warn });
    equation.split(packet([15, 10], 32), 1e-6);
    expect(warn).toHaveBeenCalledWith('split', expect.stringMatching(/not to 1.0e-6/));
  });

  it('warns when the Hamiltonian has the wrong sign', async () => {
    const warn = vi.fn();
    const equation = await buildEquation(own('-a * p'), 2, { a: A, b: B }, { warn });
    equation.split(packet([15, 10], 16), 1e-3);
    expect(warn).toHaveBeenCalledWith('split', expect.stringMatching(/nowhere above zero/));
  });

  it('does not depend on units', async () => {
    const [metres, millimetres] = await Promise.all(
      [1, 1e3].map(async (unit) => {
        const medium = { a: `${unit}^2 * (2 + sin(x/${unit}))`, b: unit ** 2 };
        const equation = await buildEquation(own('sqrt(a*px^2 + b*py^2)'), 2, medium);
        return equation.split(packet([40 / unit, 20 / unit], 32, unit), 1e-9)[0];
      }),
    );
    expect(gap(millimetres, metres)).toBeLessThan(1e-9);
  });

  it.each(['(x + 0.9375 - 1e-16)^2', '(x + 0.9375 - 1e-5)^2', 'x + 0.9', 'sqrt(x + 0.9)'])(
    'is not disturbed where the speed %s vanishes or is invalid, outside the wave',
    async (speed) => {
      const equation = await buildEquation(builtIn('wave'), 1, { speed });
      const data = packet([400], 128);
      const inside = tabulate(data.grid, ([x]) => Number(x > -0.8));
      const noisy = data.ut.map((value) => value + 1e-15);
      const [expected] = equation.split({ ...data, ut: times(inside, data.ut) }, 1e-3);
      expect(gap(equation.split({ ...data, ut: noisy }, 1e-3)[0], expected)).toBeLessThan(1e-5);
    },
  );

  it('halves standing data without evaluating the medium', async () => {
    const evaluate = vi.fn();
    const equation = await buildEquation(builtIn('wave'), 1, { speed: { arity: 1, evaluate } });
    const { ut: u, u: ut, ...rest } = packet([10], 16);
    expect(equation.split({ ...rest, u, ut }, 1e-3)).toEqual([u.map((v) => v / 2), u.map((v) => v / 2)]);
    expect(evaluate).not.toHaveBeenCalled();
  });
});
