import {
  type Box,
  type DataReader,
  fft,
  type Grid,
  gridPoints,
  type InitialData,
  modeWavenumbers,
  type Plugin,
  pointAt,
  pointsFrom,
  product,
  type ProblemInput,
  REAL_OPERATIONS,
  TOKENS,
  type TypedInput,
} from '@frozenwave/core';
import { describe, expect, it } from 'vitest';
import { cube, prepared } from '../../../../test/support/prepared.js';

async function data(dimension: number, initial: TypedInput, rest: ProblemInput = {}, plugins: Plugin[] = []) {
  const { initial: built, warnings } = await prepared(
    dimension,
    { initial: { support: cube(dimension, 1), ...initial }, ...rest },
    plugins,
  );
  return { initial: built!, warnings };
}

function largestError(values: Float64Array, grid: Grid, exact: (...point: number[]) => number[]): number {
  const points = gridPoints(grid);
  const expected = Array.from({ length: points.count }, (_, at) => exact(...pointAt(points, at))).flat();
  return expected.reduce((largest, value, at) => Math.max(largest, Math.abs(value - values[at])), 0);
}

/** The part of u outside a band, in relative L2 norm, from a full transform on a fine grid. */
function leakage(initial: InitialData, band: Box, shape: number[], carrier = shape.map(() => 0)): number {
  const grid = { ...cube(shape.length, 1.25), points: shape };
  const { u } = initial.sample(grid);
  fft(u, shape);
  const outside = shape.map((_, axis) =>
    modeWavenumbers(grid, axis, carrier[axis]).map((k) => Number(k < band.min[axis] || k > band.max[axis])),
  );
  let [lost, total] = [0, 0];
  for (let at = 0; at < product(shape); at++) {
    const energy = u[2 * at] ** 2 + u[2 * at + 1] ** 2;
    total += energy;
    if (shape.length === 1 ? outside[0][at] : outside[0][Math.floor(at / shape[1])] || outside[1][at % shape[1]])
      lost += energy;
  }
  return Math.sqrt(lost / total);
}

/** For a Gaussian whose energy falls as exp(-((k - centre) / width)^2), the band must hold all but the tolerance, and not much more. */
function expectGaussianBand({ min, max }: Box, centre: number[], width: number, tolerance: number): void {
  const tails = (narrowing: number): number =>
    centre.reduce(
      (sum, k, axis) =>
        sum +
        [k - min[axis], max[axis] - k].reduce(
          (part, side) => part + REAL_OPERATIONS.erfc((narrowing * side) / width) / 2,
          0,
        ),
      0,
    );
  expect(Math.sqrt(tails(1))).toBeLessThan(tolerance);
  expect(Math.sqrt(tails(0.7))).toBeGreaterThan(tolerance);
}

const packet = (dimension: number): string => `exp(-50*(${['x^2', 'y^2', 'z^2'].slice(0, dimension).join('+')}))`;

describe('wkb', () => {
  const grid = { min: [-1.3, -0.9], max: [1.1, 1.4], points: [57, 41] };
  const inside = (x: number, y: number): number => Number(Math.abs(x) <= 1 && Math.abs(y) <= 1);

  it.each([
    { amplitude: '(1 + i*y)*exp(-x^2)', phase: 'x + y^2' },
    {
      amplitude: (x: number, y: number) => [Math.exp(-x * x), y * Math.exp(-x * x)],
      phase: (x: number, y: number) => x + y * y,
    },
  ])('is a forward wave by default', async (given) => {
    const { initial } = await data(2, given, { epsilon: 0.1, medium: { speed: '2 + x' } });
    const u = (x: number, y: number): number[] => {
      const [size, angle] = [inside(x, y) * Math.exp(-x * x) * Math.hypot(1, y), 10 * (x + y * y) + Math.atan(y)];
      return [size * Math.cos(angle), size * Math.sin(angle)];
    };
    const ut = (x: number, y: number): number[] =>
      [u(x, y)[1], -u(x, y)[0]].map((part) => part * 10 * (2 + x) * Math.hypot(1, 2 * y));
    expect(largestError(initial.sample(grid).u, grid, u)).toBeLessThan(1e-13);
    expect(largestError(initial.sample(grid).ut, grid, ut)).toBeLessThan(1e-10);
    expect(initial.real).toBe(false);
  });

  it('takes a velocity, and gives envelopes that vanish outside the support', async () => {
    const { initial } = await data(1, { amplitude: '2', phase: 'x', velocity: '3*i*x' }, { epsilon: 0.25 });
    const { u, ut } = initial.wkb!.envelopes(pointsFrom([[1], [1.01]]));
    expect([...u, ...ut]).toEqual([2, 0, 0, 0, 0, 12, 0, 0]);
    expect((await data(1, { amplitude: packet(1), phase: 0 })).initial.real).toBe(true);
  });

  it.each([
    ['x^2', 'x', 0],
    [1, 'x^2 + y^2', 0],
    [1, 'hypot(x, y)', 1],
  ])('has a finite rate at the origin for the speed %s and the phase %s', async (speed, phase, frequency) => {
    const { initial } = await data(2, { amplitude: packet(2), phase }, { medium: { speed } });
    expect(initial.sample({ ...cube(2, 0), points: [1, 1] }).ut[1]).toBeCloseTo(-frequency, 12);
  });

  it('needs a valid medium only where the data matter', async () => {
    const band = async (speed: string): Promise<Box> =>
      (await data(1, { amplitude: packet(1), phase: '99*x' }, { medium: { speed } })).initial.band(1e-3);
    await expect(band('sqrt(x + 0.1)')).rejects.toThrow(/^medium.speed: is NaN at/);
    await expect(band('x + 0.1')).rejects.toThrow(/^medium.speed: is -/);
    expectGaussianBand(await band('sqrt(x + 0.9)'), [99], 10, 1e-3);
  });

  it.each([1, 2, 3])('has the band of its envelope about its carrier in %d-D, at any frequency', async (dimension) => {
    for (const carrier of [256, 2 ** 24]) {
      const { initial, warnings } = await data(
        dimension,
        { amplitude: packet(dimension), phase: 'x' },
        { epsilon: 1 / carrier },
      );
      for (const tolerance of [1e-3, 1e-6])
        expectGaussianBand(initial.band(tolerance), [carrier, 0, 0].slice(0, dimension), 10, tolerance);
      expect(warnings).toEqual([]);
    }
  });

  it.each([10, 300, 1e6])('has the band of a chirp of rate %d', async (rate) => {
    const { initial } = await data(3, { amplitude: packet(3), phase: `${rate}*(x^2 + y^2 + z^2)`, velocity: 0 });
    expectGaussianBand(initial.band(1e-3), [0, 0, 0], 10 * Math.hypot(1, rate / 50), 1e-3);
  });

  it.each(['128*(cos(2*y) - x)', '0.1*sin(120*y) - 128*x', '150*x*y - 128*x'])(
    'holds the spectrum of the phase %s',
    async (phase) => {
      const { initial } = await data(2, { amplitude: packet(2), phase });
      expect(leakage(initial, initial.band(1e-3), [256, 512], [-128, 0])).toBeLessThan(1e-3);
    },
  );
});

describe('field', () => {
  it.each([1e-6, 1, 1e6])('is not fooled by aliasing, in units of %d', async (unit) => {
    const u = `exp(1024*i*x - 50*(x^2 + y^2))`.replaceAll(/\b[xy]\b/g, `($&/${unit})`);
    const { initial } = await data(2, { type: 'field', u, support: cube(2, unit) });
    expectGaussianBand(initial.band(1e-4), [1024 / unit, 0], 10 / unit, 1e-4);
    expect(initial.real).toBe(false);
  });

  it.each(['cos(200*pi*x)', '1 + 0.01*cos(4096*x)', 'tanh(300*x)', 'abs(x)'])(
    'holds the spectrum of a packet times %s',
    async (text) => {
      const { initial, warnings } = await data(1, { type: 'field', u: `(${text})*${packet(1)}` });
      const band = initial.band(1e-3);
      expect(leakage(initial, band, [2 ** 16])).toBeLessThan(1e-3);
      expect(leakage(initial, { min: [band.min[0] / 2], max: [band.max[0] / 2] }, [2 ** 16])).toBeGreaterThan(1e-3);
      expect([initial.real, warnings]).toEqual([true, []]);
    },
  );

  it.each([1, 2, 3])('finds a narrow pulse in a huge %d-D support', async (dimension) => {
    const { initial } = await data(dimension, {
      type: 'field',
      ut: packet(dimension).replace('x^2', '(x - 313)^2'),
      support: cube(dimension, 1e4),
    });
    expectGaussianBand(initial.band(1e-3), Array<number>(dimension).fill(0), 10, 1e-3);
  });

  it.each([
    'exp(-30*(x^2 + y^2)) - 0.3*exp(-20000*((x - 0.21)^2 + (y + 0.13)^2))',
    (x: number, y: number) =>
      Math.exp(-30 * (x * x + y * y)) + 0.3 * Math.exp(-20000 * ((x - 0.21) ** 2 + (y + 0.13) ** 2)),
    'exp(-20*hypot(x, y))',
  ])('sees the fine detail in %s', async (u) => {
    const { initial } = await data(2, { type: 'field', u });
    expect(leakage(initial, initial.band(3e-3), [1024, 1024])).toBeLessThan(3e-3);
  });

  it.each([
    ['exp(-2*x^2)', /edge of the support/],
    [`step(x)*${packet(1)}`, /not smooth/],
  ])('caps the band of %s, and says how much is lost', async (u, cause) => {
    const { initial, warnings } = await data(1, { type: 'field', u });
    const lost = leakage(initial, initial.band(1e-4), [2 ** 17]);
    expect(warnings).toEqual([{ code: 'rough-data', message: expect.stringMatching(cause) }]);
    expect(Math.abs(Number(/about (\S+)/.exec(warnings[0].message)![1]) / lost - 1)).toBeLessThan(0.25);
  });

  it('warns of data that are zero', async () => {
    const { warnings } = await data(1, { type: 'field', u: 'exp(-(x - 500)^2)' });
    expect(warnings.map(({ code }) => code)).toEqual(['zero-data']);
  });

  const wave = (x: number, y: number): number[] =>
    [Math.cos(40 * x), Math.sin(40 * x)].map((part) => part * Math.exp(-30 * (x * x + 2 * y * y)));
  const stored = { min: [-1, -0.75], max: [1, 0.75], points: [81, 51] };
  const reader: DataReader = {
    rows: () => Promise.resolve([]),
    array({ file }) {
      const points = gridPoints(stored);
      const values = Float64Array.from(
        Array.from({ length: points.count }, (_, at) => wave(...(pointAt(points, at) as [number, number]))).flat(),
      );
      return Promise.resolve({ shape: file === 'turned' ? [51, 81] : [81, 51], complex: true, values });
    },
  };
  const files: Plugin[] = [
    { name: 'files', configure: (container) => void container.register(TOKENS.dataReader, { useValue: reader }) },
  ];
  const u = { file: 'u', spacing: [0.025, 0.03], origin: stored.min };

  it.each([
    { u, support: undefined },
    { u: { file: 'u' }, support: { min: stored.min, max: stored.max } },
  ])('interpolates a file', async (given) => {
    const { initial, warnings } = await data(2, { type: 'field', ...given }, {}, files);
    const grid = { min: [-1.2, -0.31], max: [0.4, 0.9], points: [151, 14] };
    expect(largestError(initial.sample(grid).u, grid, wave)).toBeLessThan(2e-7);
    expect(initial.sample(grid).ut.every((value) => value === 0)).toBe(true);
    expect(leakage(initial, initial.band(1e-4), [128, 128])).toBeLessThan(1e-4);
    expect(initial.band(1e-4).min[0]).toBeGreaterThan(0);
    expect([initial.real, warnings]).toEqual([false, []]);
  });

  it('warns of samples that are too coarse', async () => {
    const { initial, warnings } = await data(1, { type: 'field', u: { values: [0, 0, 1, 0, 0] } });
    expect(initial.band(1e-3).max[0]).toBeGreaterThan(5);
    expect(warnings[0].message).toMatch(/^initial.u: .*too coarse/);
  });

  const schroedinger = { equation: 'schroedinger', medium: { potential: 0 } };
  it.each<[TypedInput, RegExp, ProblemInput?]>([
    [
      { type: 'field', u, ut: { ...u, file: 'turned' } },
      /^initial.ut: has the shape \[51, 81\], but initial.u has \[81, 51\]/,
    ],
    [{ type: 'field', u: { values: [1, 2, 3] } }, /^initial.u: has the shape \[3\], but the problem is 2-D/],
    [{ type: 'field', u: { ...u, origin: [5, 5] } }, /^initial.u: .*outside the support/],
    [{ type: 'field', u: 'x', support: undefined }, /^initial.support: is missing/],
    [{ type: 'field', u: 1, ut: 'log(x)' }, /^initial.ut: is NaN at/],
    [{ type: 'field', u: 1, ut: 1 }, /^initial.ut: .*first order/, schroedinger],
    [{ type: 'field' }, /^initial.u: is missing/],
    [{ amplitude: 1 }, /^initial.phase: is missing/],
    [{ amplitude: 1, phase: 'i*x' }, /^initial.phase: is complex/],
    [{ amplitude: 1, phase: 'sqrt(x)' }, /^initial.phase: is NaN/],
    [{ amplitude: 'sqrt(x)', phase: 0 }, /^initial.amplitude: is NaN/],
    [{ amplitude: 1, phase: 0, velocity: 0 }, /^initial.velocity: .*first order/, schroedinger],
  ])('refuses %j', (initial, message, rest = {}) => expect(data(2, initial, rest, files)).rejects.toThrow(message));
});
