import { type ProblemInput, Solver } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { media } from '@frozenwave/media';
import { describe, expect, it } from 'vitest';
import { boundWave } from './bounds.js';

const bounds = async (input: ProblemInput) => boundWave(await new Solver([equations(), media()]).prepare(input), 1e-3)!;

function expectBetween(value: number, least: number, most: number): void {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
}

const shot = (speed: string | number, until: number): ProblemInput => ({
  medium: { speed },
  sources: [{ at: [0, 0], wavelet: { frequency: 10 } }],
  receivers: { points: [[6, 0]], step: 0.5, until },
});

describe('boundWave', () => {
  it('keeps the ellipse from which a wave can get to the receiver in time', async () => {
    const found = await bounds(shot(1, 10));
    expectBetween(found.box.min[0], -2.9, -2);
    expectBetween(found.box.max[0], 8, 8.9);
    expectBetween(found.box.max[1], 4, 5);
    expect(found.absorbing).toEqual({ min: [false, false], max: [false, false] });
    expectBetween(found.wavenumber / (20 * Math.PI), 3.2, 3.6);
    expectBetween(found.window(9, 10)!.min[0], 4.2, 5);
  });

  it('finds a fast layer far from the straight path, along which a head wave arrives first', async () => {
    expect((await bounds(shot(1, 5))).window(0, 5)).toBeUndefined();
    expect((await bounds(shot('11 + 10*tanh(20*(y - 2))', 5))).box.max[1]).toBeGreaterThan(2);
  });

  it('bounds the wavenumber for c = x^2, which vanishes at the edge of the support', async () => {
    const found = await bounds({
      epsilon: 1 / 256,
      medium: { speed: 'x^2' },
      initial: { amplitude: 'exp(-100*(x-0.5)^2)', phase: 'x', support: { min: [0], max: [1] } },
      times: [0.5],
      grid: { min: [0], max: [2], points: [3] },
    });
    // 1/x moves at unit speed. The backward wave from x has its wavenumber multiplied by (1 + x/2)^2.
    // The data fall to the overlooked tail, 1e-4 of their norm, this far from their centre.
    const [left, right] = [0.5 - 0.281, 0.5 + 0.281];
    const reached = found.window(0, 0.5)!;
    expectBetween(reached.min[0] * (1 / left + 0.5), 0.95, 1);
    expectBetween(reached.max[0] * (1 / right - 0.5), 1, 1.06);
    expectBetween(found.wavenumber / (1 + right / 2) ** 2, 256 + 50, 1.15 * (256 + 60));
  });

  it('keeps a packet in its well, however long it runs', async () => {
    const found = await bounds({
      equation: 'schroedinger',
      epsilon: 1 / 1024,
      medium: { potential: 'x^2/2' },
      initial: { amplitude: 'exp(-(x-1)^2/(2*eps))', phase: '0', support: { min: [0.7], max: [1.3] } },
      times: [1000],
      grid: { min: [-50], max: [50], points: [3] },
    });
    expectBetween(-found.box.min[0], 1.12, 1.3);
    expectBetween(found.box.max[0], 1.12, 1.3);
    expectBetween(found.wavenumber / 1024, 1.12, 1.2);
  });

  it('names a speed that the wave can follow down to zero, but not one that holds it back for ever', async () => {
    await expect(bounds(shot('sqrt(1 - y)', 10))).rejects.toThrow(/medium\.speed: is NaN/);
    expectBetween((await bounds(shot('1 - tanh(y)^3*abs(y)/tanh(1)^3', 10))).box.max[1], 0.8, 1.3);
  });

  it('takes a domain as given, and says which of its faces must absorb', async () => {
    const domain = { min: [-9, -9], max: [9, 1] };
    const found = await bounds({ ...shot(1, 10), domain });
    expect(found.box).toEqual(domain);
    expect(found.absorbing).toEqual({ min: [false, false], max: [false, true] });
  });
});
