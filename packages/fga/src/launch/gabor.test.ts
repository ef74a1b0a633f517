import { concatenate, gridPoints, pointAt } from '@frozenwave/core';
import { expect, it } from 'vitest';
import { cellCentres } from './packet.js';
import { GaborTransform } from './gabor.js';

const [WIDTH, SPREAD] = [0.1, 0.12];
const CARRIER = [900, -35, 0];

/** exp(i carrier.x - x^2 / (2 SPREAD^2)), on a grid that is far coarser than its wavelength. */
function packet(dimension: number) {
  const carrier = CARRIER.slice(0, dimension);
  const grid = cellCentres(
    { min: carrier.map(() => -0.8), max: carrier.map(() => 0.9) },
    carrier.map(() => 64),
  );
  const points = gridPoints(grid);
  const values = new Float64Array(2 * points.count);
  for (let index = 0; index < points.count; index++) {
    const x = pointAt(points, index);
    const phase = x.reduce((sum, part, axis) => sum + part * carrier[axis], 0);
    const size = Math.exp(-((Math.hypot(...x) / SPREAD) ** 2) / 2);
    values.set([size * Math.cos(phase), size * Math.sin(phase)], 2 * index);
  }
  return { grid, carrier, values };
}

/** The closed form of psi, as its size and phase. */
function exact(q: number[], k: number[]): [number, number] {
  const total = WIDTH ** 2 + SPREAD ** 2;
  const variance = (WIDTH * SPREAD) ** 2 / total;
  let [size, phase] = [1, 0];
  q.forEach((centre, axis) => {
    const detuning = CARRIER[axis] - k[axis];
    size *= Math.sqrt(2 * Math.PI * variance) * Math.exp(-(centre ** 2) / (2 * total) - (variance * detuning ** 2) / 2);
    phase += k[axis] * centre + (detuning * centre * SPREAD ** 2) / total;
  });
  return [size, phase];
}

it.each([
  [1, [0.7, 0.31], false],
  [2, [0.9, 1.1, 1.0, 1.25], true],
  [3, [1.2, 1.2, 1.2, 1.3, 1.4, 1.5], true],
])('has the closed form in %i-D, and prunes nothing that counts', (d, steps, checkerboard) => {
  const transform = new GaborTransform(packet(d), { width: WIDTH, steps, checkerboard, reach: 7 });
  const [peak] = exact(Array(d).fill(0), CARRIER);
  const records = concatenate([...transform.records(1e-6 * peak ** 2)]);
  let [worst, energy] = [0, 0];
  for (let at = 0; at < records.length; at += 2 * d + 2) {
    const [size, phase] = exact([...records.subarray(at, at + d)], [...records.subarray(at + d, at + 2 * d)]);
    const [re, im] = records
      .subarray(at + 2 * d)
      .slice(0, 2)
      .map((part) => part / transform.cell);
    worst = Math.max(worst, Math.hypot(re - size * Math.cos(phase), im - size * Math.sin(phase)) / peak);
    energy += (re * re + im * im) * transform.cell;
  }
  expect(worst).toBeLessThan(1e-9);
  expect(Math.abs(energy / (Math.sqrt(Math.PI) * SPREAD) ** d - 1)).toBeLessThan(1e-3);
});

it('lets two walks take turns', () => {
  const transforms = [1, 0.6].map(
    (step) =>
      new GaborTransform(packet(2), { width: WIDTH, steps: Array(4).fill(step), checkerboard: false, reach: 5 }),
  );
  const [first, second] = transforms.map((transform) => transform.records(1e-8));
  const mixed = [];
  for (const slab of first) {
    mixed.push(slab);
    second.next();
  }
  expect(concatenate(mixed)).toEqual(concatenate([...transforms[0].records(1e-8)]));
});
