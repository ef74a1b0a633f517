// scripts/test-formats.mjs opens the same files with NumPy, segyio and VTK.
import { expect, test } from 'vitest';
import { readArray } from '../read.js';
import { encodeCsv } from './csv.js';
import { checkExports } from './exports.js';
import { intervalOf, segyHeader, segyTraces } from './segy.js';

test('text stays text in a spreadsheet, and numbers stay numbers', () => {
  expect(encodeCsv([['=1+2', '@a', '-x^2', '-1.5', -1.5, 'a,"b"', undefined]])).toBe(
    `'=1+2,'@a,'-x^2,-1.5,-1.5,"a,""b""",\n`,
  );
});

test.each([
  [0.002, 2000, -6, true],
  [1e-6, 1, -6, true],
  [1 / 3000, 333, -6, false],
  [2.5e-6, 2500, -9, true],
  [2.5e-8, 25000, -12, true],
  [0.04, 40, -3, true],
  [50, 50, 0, true],
])('a step of %d is %d units of 1e%d in SEG-Y', (step, count, exponent, exact) => {
  expect(intervalOf(step)).toEqual({ count, exponent, exact });
});

test.each([
  [1 / 3000, 333, 1000 / 3],
  [2.5e-8, 25000, 25000],
  [1e-7 / 3, 33, 100 / 3],
  [0.04, 40, 40],
])('for a step of %d the extended interval has the units of the plain one', (step, plain, extended) => {
  const traces = { shape: [1, 2], complex: false, values: Float64Array.of(1, 2) };
  const bytes = Buffer.from(segyHeader(traces, step, 0));
  expect(bytes.readInt16BE(3216)).toBe(plain);
  expect(bytes.readDoubleBE(3272)).toBeCloseTo(extended, 10);
});

test('either part of complex traces comes back from SEG-Y', async () => {
  const traces = { shape: [2, 2], complex: true, values: Float64Array.of(1, -1, 2, -2, 3, -3, 4, -4) };
  const bytes = Buffer.concat([segyHeader(traces, 0.5, 1), ...segyTraces(traces, { receivers: [[0], [1]] }, 0.5, 1)]);
  expect(await readArray(bytes, { file: 'traces' })).toMatchObject({
    shape: [2, 2],
    values: Float64Array.of(-1, -2, -3, -4),
  });
});

test('an export that cannot be made is refused before the solve', () => {
  const receivers = { points: [[0]], step: '1/40000', until: 1 };
  expect(() => checkExports(['sgy'], {})).toThrow('Did you mean "segy"?');
  expect(() => checkExports(['segy'], { times: [1] })).toThrow('no `receivers`');
  expect(() => checkExports(['segy'], { receivers })).toThrow('40001');
  expect(() => checkExports(['vtk'], { receivers })).toThrow('no `times`');
});
