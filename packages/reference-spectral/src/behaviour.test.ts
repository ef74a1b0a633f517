import { ComputationError, LimitError, type ProblemInput, type Result, Solver } from '@frozenwave/core';
import { equationFromSymbol, equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { relativeError } from '../../../test/support/fields.js';
import { spectral } from './index.js';

const unstable = equationFromSymbol({
  name: 'unstable',
  description: 'Long waves grow.',
  coefficients: {},
  timeOrder: 2,
  hamiltonian: 'p',
  operator: { stiffness: 1, potential: -1e4 },
});
const solver = new Solver([equations(), media(), spectral(), { name: 'test', equations: [unstable] }]);

/** A packet that runs to the right, with lengths multiplied by `unit`. */
function packet(speed: string, unit = 1): ProblemInput {
  const scaled = (formula: string): string => formula.replaceAll(/\bx\b/g, `(x/${unit})`);
  return {
    medium: { speed: `${unit}*(${scaled(speed)})` },
    initial: {
      amplitude: scaled('exp(-50*x^2)'),
      phase: scaled('100*x'),
      support: { min: [-0.7 * unit], max: [0.7 * unit] },
    },
    times: [1.5],
    grid: { min: [-2 * unit], max: [2.5 * unit], points: [451] },
  };
}

const SMOOTH = '1 + 0.3*tanh(2*x)';
const last = ({ snapshots }: Result): Float64Array => snapshots.at(-1)!.values;
const codes = ({ record }: Result): string[] => record.warnings.map(({ code }) => code);

describe('the answer', () => {
  it('is the same in any units', async () => {
    const want = last(await solver.solve(packet(SMOOTH)));
    for (const unit of [1e-6, 1e5])
      expect(relativeError(last(await solver.solve(packet(SMOOTH, unit))), want)).toBeLessThan(1e-4);
  });

  it('does not depend on the other snapshots, which stream out in order', async () => {
    const seen: number[] = [];
    let final: Float64Array = new Float64Array();
    await solver.solve(
      { ...packet(SMOOTH), times: { from: 0, to: 1.5, count: 150 } },
      { tolerance: 1e-6, onSnapshot: ({ index, values }) => void (seen.push(index), (final = values)) },
    );
    expect(seen).toEqual(Array.from({ length: 150 }, (_, index) => index));
    expect(relativeError(final, last(await solver.solve(packet(SMOOTH), { tolerance: 1e-6 })))).toBeLessThan(1e-6);
  });

  it('is zero for zero data, and where the wave never gets', async () => {
    const base = packet(SMOOTH);
    const far = await solver.solve({ ...base, grid: { min: [1000], max: [1001], points: [5] } });
    const none = await solver.solve({ ...base, initial: { type: 'field', u: '0', support: { min: [0], max: [1] } } });
    expect([...last(far), ...last(none)].every((value) => value === 0)).toBe(true);
  });

  it('holds the echo of a wall outside the grid, unless `domain` leaves the wall out', async () => {
    const receivers = { points: [[0.5]], step: 0.005, until: 4 };
    const watch = async (speed: string, more = {}) =>
      (await solver.solve({ ...packet(speed), times: [], receivers, ...more }, { tolerance: 1e-3 })).traces!.values;
    const wall = '1 - 0.25*(1 + tanh(150*(x-2)))';
    const free = await watch('1');
    expect(relativeError(await watch(wall), free)).toBeGreaterThan(0.01);
    expect(relativeError(await watch(wall, { domain: { min: [-1], max: [1] } }), free)).toBeLessThan(1e-3);
  });
});

describe('warnings', () => {
  it('gives the points a wavelength of a forced mesh that is too coarse, and uses a fine one as told', async () => {
    const forced = (spacing: number) => solver.solve(packet(SMOOTH), { options: { spectral: { spacing } } });
    const [coarse, fine] = [await forced(0.04), await forced(0.008)];
    expect(coarse.record.warnings[0].message).toMatch(/0\.04 gives [01]\.\d+ points a wavelength/);
    expect(codes(fine)).toEqual([]);
    expect((fine.record.parameters.spacing as number[])[0]).toBeCloseTo(0.008, 12);
    expect(relativeError(last(fine), last(await solver.solve(packet(SMOOTH))))).toBeLessThan(1e-3);
  });

  it('says when a wavelet starts too abruptly for the tolerance', async () => {
    const shot = { ...packet('1'), initial: undefined, sources: [{ at: [0], wavelet: { frequency: 2, delay: 0.5 } }] };
    expect(codes(await solver.solve(shot, { tolerance: 1e-3 }))).toEqual([]);
    expect(codes(await solver.solve(shot, { tolerance: 1e-5 }))).toContain('abrupt-source');
  });

  it('says when a jump in the medium cannot be resolved', async () => {
    const result = await solver.solve({ ...packet('1 + 0.3*tanh(1e9*(x-0.8))'), times: [0.55] }, { tolerance: 1e-4 });
    expect(codes(result)).toContain('rough-medium');
  });
});

describe('errors', () => {
  it('refuses what cannot fit, and names FGA and the option', async () => {
    const shot = {
      medium: { speed: 1 },
      sources: [{ at: [0, 0, 0], wavelet: { frequency: 500 } }],
      times: [1],
      grid: { min: [-1, -1, -1], max: [1, 1, 1], points: [3, 3, 3] },
    };
    await expect(solver.solve(shot)).rejects.toThrow(/spectral\.maxGigabytes: .*FGA/);
    await expect(solver.solve(packet(SMOOTH), { options: { spectral: { maxHours: 1e-9 } } })).rejects.toThrow(
      LimitError,
    );
  });

  it('names a medium that is invalid where the wave goes, and only there', async () => {
    await expect(solver.solve(packet('1 + 0.01*sqrt(1.2 - x)'))).rejects.toThrow(/medium\.speed: is NaN/);
    await expect(solver.solve(packet('-tanh(1e9*(x - 1.2))'))).rejects.toThrow(/medium\.speed: is -1/);
    expect(codes(await solver.solve(packet('1 + 0.01*sqrt(2.4 - x)')))).toEqual([]);
    expect(codes(await solver.solve({ ...packet('1 - x'), times: [1] }))).toEqual([]);
  });

  it('refuses a domain that does not hold the grid', async () => {
    await expect(solver.solve({ ...packet(SMOOTH), domain: { min: [-1], max: [1] } })).rejects.toThrow(
      /^domain: must hold the grid/,
    );
  });

  it('stops when the solution blows up', async () => {
    const problem = {
      equation: 'unstable',
      initial: { type: 'field', u: 'exp(-x^2)', support: { min: [-6], max: [6] } },
      times: [10],
      grid: { min: [-1], max: [1], points: [3] },
    };
    await expect(solver.solve(problem)).rejects.toThrow(ComputationError);
    await expect(solver.solve(problem)).rejects.toThrow(/blew up/);
  });
});
