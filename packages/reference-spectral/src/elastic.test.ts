// The spectral method on solids. Its error must stay below the tolerance.
import { type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { onGrid, relativeError } from '../../../test/support/fields.js';
import { ricker } from '../../../test/support/green.js';
import { type SolidSource, stokesField, stokesTraces } from '../../../test/support/stokes.js';
import { spectral } from './index.js';

const solver = new Solver([equations(), media(), spectral()]);
const square = (half: number, points?: number) => ({
  min: [-half, -half],
  max: [half, half],
  ...(points && { points: [points, points] }),
});

async function solve(problem: object, tolerance: number): Promise<Result> {
  const result = await solver.solve({ equation: 'elastic', ...problem } as ProblemInput, { tolerance });
  expect(result.record.warnings).toEqual([]);
  return result;
}

describe('a source in a uniform solid', () => {
  const medium = { vp: 3000, vs: 1800, density: 2200 };
  const [wavelet, signal] = [{ frequency: 20, delay: 0.08 }, ricker(20, 0.08)];
  const exactTraces = ({ record }: Result, source: SolidSource, solid = medium): number[] => {
    const { points, step, samples } = record.receivers!;
    return stokesTraces(signal, solid, source, points, step, samples);
  };

  it('gives the field of a line force and moment, near and far, in traces and snapshots', async () => {
    const source = {
      at: [3, -7],
      force: [1e9, -2e9],
      moment: [
        [2e10, 1e10],
        [1e10, -4e10],
      ],
    };
    const receivers = {
      points: [
        [30, 15],
        [-170, 120],
      ],
      step: 0.008,
      until: 0.24,
    };
    const grid = { min: [-210, -190], max: [230, 180], points: [7, 6] };
    const result = await solve(
      { medium, sources: [{ ...source, wavelet }], receivers, times: [0.09, 0.18], grid },
      1e-3,
    );
    expect(relativeError(result.traces!.values, exactTraces(result, source))).toBeLessThan(1e-3);
    for (const { values, time } of result.snapshots)
      expect(
        relativeError(
          values,
          onGrid(grid, (point) => stokesField(signal, medium, source, point, time)),
        ),
      ).toBeLessThan(1e-3);
  });

  it("gives Stokes's solution", async () => {
    const source = {
      at: [0, 0, 0],
      force: [1e9, 0, 2e9],
      moment: [
        [0, 3e10, 1e10],
        [3e10, 0, 0],
        [1e10, 0, 2e10],
      ],
    };
    const receivers = { points: [[60, -40, 50]], step: 0.005, until: 0.12 };
    const solid = { ...medium, vs: 2300 };
    const result = await solve({ medium: solid, sources: [{ ...source, wavelet }], receivers }, 3e-2);
    expect(relativeError(result.traces!.values, exactTraces(result, source, solid))).toBeLessThan(1e-2);
  });

  it('takes an explosion in a fluid, in each shot of a survey', async () => {
    const [fluid, moment] = [
      { ...medium, vs: 0 },
      [
        [1e10, 0],
        [0, 1e10],
      ],
    ];
    const shots = {
      points: [
        [0, 0],
        [50, 0],
      ],
      moment,
      wavelet,
    };
    const receivers = { points: [[200, 150]], step: 0.008, until: 0.24 };
    const result = await solve({ medium: fluid, shots, receivers }, 1e-3);
    const exact = shots.points.flatMap((at) => exactTraces(result, { at, moment }, fluid));
    expect(relativeError(result.traces!.values, exact)).toBeLessThan(1e-3);
  });
});

describe('initial data in a solid', () => {
  it('part into plane P and S waves', async () => {
    // The data are plane within 0.5 of the x axis, and no wave from further out gets to it in time.
    const pulse = 'exp(-60 * x^2 + 30 * i * x) * (erf(8 * (y + 1)) - erf(8 * (y - 1))) / 2';
    const initial = { type: 'field', u: [pulse, `2 * ${pulse}`], support: { min: [-0.6, -1.6], max: [0.6, 1.6] } };
    const grid = { min: [-0.9, 0], max: [0.9, 0], points: [61, 1] };
    const { snapshots } = await solve({ medium: { vp: 2, vs: 1, density: 3 }, initial, times: [0.25], grid }, 1e-6);
    const exact = onGrid(grid, ([x]) =>
      [
        [0.5, 0.5],
        [1, 0.25],
      ].flatMap(([size, way]) =>
        [Math.cos, Math.sin].map((part) =>
          [x - way, x + way].reduce((sum, s) => sum + size * Math.exp(-60 * s * s) * part(30 * s), 0),
        ),
      ),
    );
    expect(relativeError(snapshots[0].values, exact)).toBeLessThan(1e-6);
  });

  /** A lens, seen in axes that are turned by this angle. */
  function lens(angle: number) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [x, y] = [`(${cos} * x + ${sin} * y)`, `(${cos} * y - ${sin} * x)`];
    const [along, across] = ['cos', 'sin'].map((wave) => `exp(-30 * (x^2 + y^2)) * ${wave}(15 * ${x})`);
    return {
      medium: { vp: `2 + 0.3 * sin(2 * ${x} + ${y})`, vs: `1 + 0.2 * cos(3 * ${y} + 1)`, density: `2 + sin(2 * ${x})` },
      initial: {
        type: 'field',
        u: [`${cos} * ${along} - ${sin} * ${across}`, `${sin} * ${along} + ${cos} * ${across}`],
        support: square(0.8),
      },
    };
  }

  it('give the turned field in a turned problem', async () => {
    const [cos, sin] = [Math.cos(0.7), Math.sin(0.7)];
    const turned = ([x, y]: readonly number[]): number[] => [cos * x - sin * y, sin * x + cos * y];
    const points = [
      [0.3, 0.1],
      [-0.2, 0.25],
      [0.05, -0.4],
    ];
    const [plain, other] = [
      await solve({ ...lens(0), receivers: { points, step: 0.05, until: 0.3 } }, 1e-4),
      await solve({ ...lens(0.7), receivers: { points: points.map(turned), step: 0.05, until: 0.3 } }, 1e-4),
    ].map(({ traces }) => traces!.values);
    const expected = [...plain].flatMap((x, i) => (i % 2 === 0 ? turned([x, plain[i + 1]]) : []));
    expect(relativeError(other, expected)).toBeLessThan(1e-4);
  });

  it('keep their energy, the integral of density (u_t^2 - u u_tt)', async () => {
    const [step, grid] = [1e-4, square(1.7, 81)];
    const times = [0.02, 0.35].flatMap((time) => [time - step, time, time + step]);
    const { snapshots } = await solve({ ...lens(0), times, grid }, 1e-5);
    const density = onGrid(grid, ([x]) => 2 + Math.sin(2 * x));
    const [early, late] = [0, 3].map((first) => {
      const [before, now, after] = snapshots.slice(first).map(({ values }) => values);
      return now.reduce(
        (sum, u, i) => sum + density[i >> 1] * ((after[i] - before[i]) ** 2 / 4 - u * (after[i] - 2 * u + before[i])),
        0,
      );
    });
    expect(Math.abs(late / early - 1)).toBeLessThan(1e-5);
  });
});
