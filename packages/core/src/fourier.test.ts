import { describe, expect, it } from 'vitest';
import { fft, nextFftLength } from './fourier.js';

describe('fft', () => {
  it('takes powers of two, and three times one', () => {
    expect([1, 3, 5, 7, 9, 13, 90, 100].map(nextFftLength)).toEqual([2, 4, 6, 8, 12, 16, 96, 128]);
  });

  it.each([
    [8, 6],
    [12, 2],
    [48, 16],
  ])('is the sum that defines it, and its inverse undoes it, on %i x %i points', (rows, columns) => {
    const given = Float64Array.from({ length: 2 * rows * columns }, (_, i) => Math.sin(i * i));
    const values = given.slice();
    fft(values, [rows, columns]);
    for (let mode = 0; mode < rows * columns; mode += 5) {
      let [re, im] = [0, 0];
      for (let i = 0; i < rows * columns; i++) {
        const turns = (Math.floor(i / columns) * Math.floor(mode / columns)) / rows + ((i * mode) % columns) / columns;
        const [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
        re += given[2 * i] * cos + given[2 * i + 1] * sin;
        im += given[2 * i + 1] * cos - given[2 * i] * sin;
      }
      expect(Math.hypot(values[2 * mode] - re, values[2 * mode + 1] - im)).toBeLessThan(1e-11);
    }
    fft(values, [rows, columns], true);
    expect(Math.max(...values.map((value, i) => Math.abs(value - given[i])))).toBeLessThan(1e-14);
  });
});
