import {
  CancelledError,
  type Grid,
  gridPoints,
  type Points,
  pointsFrom,
  product,
  type Reconstructor,
  type Task,
  type WorkContext,
} from '@frozenwave/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { relativeError } from '../../../test/support/fields.js';
import { coherence } from './coherence.js';
import { Cutoff } from './cutoff.js';
import { GAUSSIAN_SUM, type GaussianSum, plainSum, recordLength, tiledFourierSum } from './index.js';
import { planTiles } from './tiled/plan.js';

/** Tasks run on a copy of their input, as on another thread. */
function contextFor(tolerance: number, pause = async (): Promise<void> => {}): WorkContext {
  async function* map<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): AsyncIterable<Output> {
    for (const input of inputs) yield task.run(structuredClone(input));
  }
  const workers = { threads: 1, expect() {}, map, on: () => Promise.reject(new Error('There is one thread.')) };
  return { tolerance, signal: new AbortController().signal, workers, pause };
}

function randomFrom(seed: number): (low?: number, high?: number) => number {
  let state = seed;
  return (low = 0, high = 1) => low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2147483647;
}

function sumOf(width: number, records: readonly (readonly number[])[]): GaussianSum {
  const dimension = records[0].length / 2 - 1;
  return { kind: GAUSSIAN_SUM, dimension, width, count: records.length, records: Float64Array.from(records.flat()) };
}

/** Centres in the unit box, and wavenumbers within `spread` widths of a carrier. */
function cloud(dimension: number, count: number, width: number, carrier: number, spread = 4, seed = 7): GaussianSum {
  const random = randomFrom(seed);
  const each = (value: (axis: number) => number): number[] => Array.from({ length: dimension }, (_, i) => value(i));
  const records = Array.from({ length: count }, () => {
    const [size, phase] = [Math.exp(random(-5, 0)), random(0, 7)];
    const wavenumber = each((axis) => (carrier / (1 - 3 * axis) + random(-spread, spread)) / width);
    return [...each(() => random()), ...wavenumber, size * Math.cos(phase), size * Math.sin(phase)];
  });
  return sumOf(width, records);
}

function mapped(sum: GaussianSum, change: (record: number[], index: number) => number[], width = sum.width) {
  const length = recordLength(sum.dimension);
  const record = (index: number): number[] => [...sum.records.subarray(index * length, (index + 1) * length)];
  return sumOf(
    width,
    Array.from({ length: sum.count }, (_, index) => change(record(index), index)),
  );
}

function unitGrid(...points: number[]): Grid {
  return { min: points.map((n) => (n > 1 ? 0 : 0.4)), max: points.map((n) => (n > 1 ? 1 : 0.4)), points };
}

/** The definition, with no cut-off. */
function byFormula({ records, dimension, width }: GaussianSum, { count, coordinates }: Points): Float64Array {
  const out = new Float64Array(2 * count);
  for (let at = 0; at < records.length; at += recordLength(dimension)) {
    for (let i = 0; i < count; i++) {
      let [decay, phase] = [0, Math.atan2(records[at + 2 * dimension + 1], records[at + 2 * dimension])];
      for (let axis = 0; axis < dimension; axis++) {
        const offset = coordinates[axis * count + i] - records[at + axis];
        decay += (offset * offset) / (2 * width * width);
        phase += records[at + dimension + axis] * offset;
      }
      const size = Math.hypot(records[at + 2 * dimension], records[at + 2 * dimension + 1]) * Math.exp(-decay);
      out[2 * i] += size * Math.cos(phase);
      out[2 * i + 1] += size * Math.sin(phase);
    }
  }
  return out;
}

async function onGrid(reconstructor: Reconstructor<GaussianSum>, sum: GaussianSum, grid: Grid, tolerance: number) {
  const out = new Float64Array(2 * product(grid.points));
  await reconstructor.addOnGrid(sum, grid, out, contextFor(tolerance));
  return out;
}

async function expectTiledToMatch(sum: GaussianSum, grid: Grid, tolerances = [1e-3]): Promise<void> {
  const truth = await onGrid(plainSum(), sum, grid, Math.min(...tolerances) / 100);
  for (const tolerance of tolerances)
    expect(relativeError(await onGrid(tiledFourierSum(), sum, grid, tolerance), truth)).toBeLessThan(tolerance / 5);
}

/** The tiles on a unit grid with more than one point on each axis. */
function tilesOf(sum: GaussianSum, grid: Grid) {
  const steps = grid.points.map((points) => 1 / (points - 1) / sum.width);
  return planTiles(sum, 0, sum.count, grid, new Cutoff(sum, grid, 1e-3), { points: grid.points, steps, precision: 4 });
}

describe('the plain sum', () => {
  it.each([[[301]], [[37, 24]], [[9, 12, 11]]])('is the formula on %j points', async (points) => {
    const [sum, grid] = [cloud(points.length, 150, 0.05, 12), unitGrid(...points)];
    const truth = byFormula(sum, gridPoints(grid));
    for (const tolerance of [1e-2, 1e-6, 1e-12])
      expect(relativeError(await onGrid(plainSum(), sum, grid, tolerance), truth)).toBeLessThan(tolerance / 5);
  });

  it.each([1, 2, 3])('is the formula at scattered, repeated and remote points in %i-D', async (dimension) => {
    const random = randomFrom(3);
    const list = Array.from({ length: 400 }, () => Array.from({ length: dimension }, () => random(-0.2, 1.2)));
    const sum = cloud(dimension, 300, 0.04, 12);
    for (const chosen of [list, [...list, list[0], list[0].map(() => 1e9)], [list[0].map(() => 0.5)]]) {
      const [points, out] = [pointsFrom(chosen), new Float64Array(2 * chosen.length)];
      await plainSum().addAtPoints(sum, points, out, contextFor(1e-7));
      expect(relativeError(out, byFormula(sum, points))).toBeLessThan(2e-8);
    }
  });
});

describe('the tiled Fourier sum', () => {
  it.each([
    { points: [4001], count: 2000, width: 0.02 },
    { points: [181, 200], count: 600, width: 0.05 },
    { points: [44, 41, 46], count: 120, width: 0.3 },
  ])('meets each tolerance through spectra on $points points', async ({ points, count, width }) => {
    const [sum, grid] = [cloud(points.length, count, width, 15, 2), unitGrid(...points)];
    expect(tilesOf(sum, grid).some(({ axes }) => axes.every(({ middle }) => middle !== undefined))).toBe(true);
    await expectTiledToMatch(sum, grid, [1e-1, 1e-3, 2e-5, 1e-5, 1e-10]);
  });

  it('matches on any grid: odd, coarse, off centre or one point wide', async () => {
    const axis = fc.record({
      points: fc.constantFrom(1, 2, 3, 8, 17, 40, 71),
      start: fc.integer({ min: -30, max: 80 }),
      length: fc.integer({ min: 1, max: 150 }),
    });
    const property = fc.asyncProperty(
      fc.array(axis, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: -300, max: 300 }),
      fc.constantFrom(1e-3, 1e-8),
      async (axes, carrier, tolerance) => {
        const min = axes.map(({ start }) => start / 100);
        const max = axes.map(({ points, length }, i) => min[i] + (points > 1 ? length / 100 : 0));
        const grid = { min, max, points: axes.map(({ points }) => points) };
        // A handful of points has no norm to speak of.
        fc.pre(product(grid.points) > 15 && product(grid.points) < 30_000);
        await expectTiledToMatch(cloud(axes.length, 200, 0.15, carrier), grid, [tolerance]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('gives opposite waves and stray wavenumbers tiles of their own', async () => {
    const grid = unitGrid(201, 201);
    const oneWay = cloud(2, 2000, 0.04, 200);
    const random = randomFrom(5);
    const mixed = mapped(oneWay, ([x, y, kx, ky, ...weight], index) => {
      if (index % 300 === 0) return [x, y, random(-1e7, 1e7), random(-1e7, 1e7), ...weight];
      return index % 2 ? [x, y, kx, ky, ...weight] : [x, y, -kx, -ky, ...weight];
    });
    await expectTiledToMatch(mixed, grid);
    const work = (sum: GaussianSum): number => tilesOf(sum, grid).reduce((total, { cost }) => total + cost, 0);
    expect(work(mixed)).toBeLessThan(2.5 * work(oneWay));
  });

  it('is right for a coherent, redundant sum: a frame that resolves one Gaussian', async () => {
    // With lattice step h, the Gaussian at (0, 0) has the coefficients h^2 / (2 pi) exp(-(q^2 + k^2) / 4 + i q k / 2).
    const [h, width, carrier] = [0.25, 0.05, 400];
    const nodes = Array.from({ length: 97 }, (_, i) => (i - 48) * h);
    const records = nodes.flatMap((q) =>
      nodes.map((k) => {
        const size = ((h * h) / (2 * Math.PI)) * Math.exp(-(q * q + k * k) / 4);
        const phase = (q * k) / 2 + carrier * q * width;
        return [0.5 + q * width, carrier + k / width, size * Math.cos(phase), size * Math.sin(phase)];
      }),
    );
    const grid = unitGrid(1001);
    const truth = byFormula(sumOf(width, [[0.5, carrier, 1, 0]]), gridPoints(grid));
    for (const tolerance of [1e-3, 1e-9]) {
      const field = await onGrid(tiledFourierSum(), sumOf(width, records), grid, tolerance);
      expect(relativeError(field, truth)).toBeLessThan(tolerance / 5);
    }
  });

  it('cuts a coherent sum off closer, and still meets the tolerance', async () => {
    // The same frame in 3-D, with h = 1 and the stronger coefficients only.
    const width = 0.12;
    const nodes = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
    const pairs = nodes.flatMap((q) => nodes.map((k) => ({ q, k, squared: q * q + k * k })));
    let triples: (typeof pairs)[] = [[]];
    for (let axis = 0; axis < 3; axis++)
      triples = triples
        .flatMap((some) => pairs.map((pair) => [...some, pair]))
        .filter((some) => some.reduce((total, { squared }) => total + squared, 0) <= 16);
    const frame = sumOf(
      width,
      triples.map((triple) => {
        const size = Math.exp(-triple.reduce((total, { squared }) => total + squared, 0) / 4);
        const phase = triple.reduce((total, { q, k }) => total + (q * k) / 2 + 9 * q, 0);
        const [centre, wavenumber] = [triple.map(({ q }) => 0.5 + q * width), triple.map(({ k }) => (9 + k) / width)];
        return [...centre, ...wavenumber, size * Math.cos(phase), size * Math.sin(phase)];
      }),
    );
    const grid = unitGrid(14, 15, 16);
    expect(frame.count).toBeGreaterThan(20_000);
    expect(coherence(frame, grid, 1)).toBeGreaterThan(8);
    expect(coherence(frame, { min: [0.9, 0, 0], max: [2, 1, 1] }, 1)).toBe(1);
    expect(coherence(cloud(3, 20_000, width, 9), grid, 1)).toBeLessThan(1.5);
    await expectTiledToMatch(frame, grid, [1e-2, 1e-4, 1e-7]);
  });

  it('adds up batches, and the pieces of long tiles', async () => {
    const [few, grid] = [cloud(1, 100, 0.2, 15), unitGrid(200)];
    const copies = 6000;
    const records = new Float64Array(copies * few.records.length);
    for (let copy = 0; copy < copies; copy++) records.set(few.records, copy * few.records.length);
    const field = await onGrid(tiledFourierSum(), { ...few, count: 100 * copies, records }, grid, 1e-3);
    const truth = byFormula(few, gridPoints(grid)).map((value) => copies * value);
    expect(relativeError(field, truth)).toBeLessThan(2e-4);
  });

  it('cuts a tile into windows when one Gaussian covers too many points', async () => {
    const [sum, grid] = [cloud(1, 2, 0.3, 15), unitGrid(1_500_001)];
    expect(tilesOf(sum, grid).length).toBeGreaterThan(1);
    await expectTiledToMatch(sum, grid, [1e-9]);
  });
});

describe.each([
  ['plain', plainSum()],
  ['tiled', tiledFourierSum()],
])('the %s sum', (_name, reconstructor) => {
  const [sum, grid] = [cloud(2, 200, 0.08, 15), unitGrid(64, 75)];

  it('does not depend on the units or the origin', async () => {
    const truth = byFormula(sum, gridPoints(grid));
    for (const [length, size, shift] of [
      [1e-9, 1e200, 0],
      [1e7, 1e-200, 1e4],
    ]) {
      const place = (x: number): number => (x + shift) * length;
      const scaled = mapped(
        sum,
        ([x, y, kx, ky, re, im]) => [place(x), place(y), kx / length, ky / length, re * size, im * size],
        sum.width * length,
      );
      const moved = { ...grid, min: grid.min.map(place), max: grid.max.map(place) };
      const field = (await onGrid(reconstructor, scaled, moved, 1e-3)).map((value) => value / size);
      expect(relativeError(field, truth)).toBeLessThan(2e-4);
    }
  });

  it('keeps a weak wave on the grid beside a strong one just off it', async () => {
    const both = mapped(sum, ([x, y, kx, ky, re, im], index) =>
      index % 2 ? [x, y, kx, ky, re, im] : [1.45 + x, y, kx, ky, 1e7 * re, 1e7 * im],
    );
    const field = await onGrid(reconstructor, both, grid, 1e-3);
    expect(relativeError(field, byFormula(both, gridPoints(grid)))).toBeLessThan(2e-4);
  });

  it('adds to what is there, and adds nothing for an empty, zero or remote sum', async () => {
    const out = new Float64Array(2 * product(grid.points)).fill(3);
    const zero = mapped(sum, (record) => [...record.slice(0, 4), 0, 0]);
    const remote = mapped(sum, ([x, ...rest]) => [x + 1e30, ...rest]);
    for (const nothing of [{ ...sum, count: 0 }, zero, remote]) {
      await reconstructor.addOnGrid(nothing, grid, out, contextFor(1e-3));
      await reconstructor.addAtPoints(nothing, gridPoints(grid), out, contextFor(1e-3));
    }
    expect(out.every((value) => value === 3)).toBe(true);
    await reconstructor.addOnGrid(sum, grid, out, contextFor(1e-8));
    const truth = byFormula(sum, gridPoints(grid)).map((value) => value + 3);
    expect(relativeError(out, truth)).toBeLessThan(2e-9);
  });

  it('serves two runs at once, and stops when one is cancelled', async () => {
    const other = cloud(2, 900, 0.02, -9, 4, 11);
    const alone = [await onGrid(reconstructor, sum, grid, 1e-3), await onGrid(reconstructor, other, grid, 1e-3)];
    expect(await Promise.all([sum, other].map((each) => onGrid(reconstructor, each, grid, 1e-3)))).toEqual(alone);
    const cancelled = contextFor(1e-3, () => Promise.reject(new CancelledError()));
    await expect(reconstructor.addOnGrid(sum, grid, alone[0], cancelled)).rejects.toThrow(CancelledError);
  });
});
