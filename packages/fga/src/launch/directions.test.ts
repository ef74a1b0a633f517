import { expect, it } from 'vitest';
import { type Direction, DirectionGrid } from './directions.js';

const unit = (x: number, y: number, z: number): Direction => [
  x / Math.hypot(x, y, z),
  y / Math.hypot(x, y, z),
  z / Math.hypot(x, y, z),
];
const CENTRES = [unit(0, 0, 1), unit(0.05, 0, -1), unit(1, -2, 0.5), unit(-1, 1e-9, 0)];
const cosine = (a: Direction, b: Direction): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

it.each(CENTRES)('integrates a bump as narrow as its spacing, round (%f, %f, %f)', (...centre) => {
  const [grid, sharpness] = [new DirectionGrid(3, 0.1), 100];
  let sum = 0;
  for (let index = 0; index < grid.count; index++)
    sum += grid.weight(index) * Math.exp(sharpness * (cosine(grid.direction(index), centre) - 1));
  expect(Math.abs((sum * sharpness) / (2 * Math.PI) - 1)).toBeLessThan(1e-7);
});

it.each([2, 3])('finds exactly the neighbours in %i-D', (dimension) => {
  const grid = new DirectionGrid(dimension, 0.2);
  for (const centre of dimension === 3 ? CENTRES : [unit(1, 0.01, 0), unit(-1, -0.3, 0)]) {
    for (const radius of [0.15, 0.7, 4]) {
      const found: number[] = [];
      grid.near(centre, radius, (index, squared) => {
        found.push(index);
        expect(squared).toBeCloseTo(2 - 2 * cosine(grid.direction(index), centre), 12);
      });
      const wanted = [...Array(grid.count).keys()].filter(
        (index) => Math.acos(cosine(grid.direction(index), centre)) < radius,
      );
      expect(found.toSorted((a, b) => a - b)).toEqual(wanted);
    }
  }
});
