import { expect, test } from 'vitest';
import { npyFile, pack, utf8 } from '../../../../test/support/data-files.js';
import { readSeries } from './series.js';

async function read(content: string | Uint8Array, options = {}) {
  const warnings: string[] = [];
  const bytes = typeof content === 'string' ? utf8(content) : content;
  const { values, start, step } = await readSeries(bytes, { file: 'w', ...options }, 'key', (code) =>
    warnings.push(code),
  );
  return { values: [...values], start, step, warnings };
}

const VALUES = [1, 5, -2];

test.each([
  ['0.5 1\n0.75 5\n1 -2', {}],
  ['0.5 1\n0.75 5\n1 -2', { step: 0.25, valueColumn: 2 }],
  ['0.5 0.75 1\n1 5 -2', {}],
  ['amplitude,time (s)\n1,0.5\n5,0.75\n-2,1', {}],
  [',t,pressure\n0,0.5,1\n1,0.75,5\n2,1,-2', {}],
  ['t_ms;a;b\n500;0;1\n750;0;5\n1000;0;-2', { timeScale: 0.001, valueColumn: 'b' }],
  ['1 0 0.5\n5 0 0.75\n-2 0 1', { timeColumn: 3, valueColumn: 1 }],
  [npyFile([3, 2], '<f8', pack([0.5, 1, 0.75, 5, 1, -2], '<f8')), {}],
  [npyFile([2, 3], '<f8', pack([0.5, 0.75, 1, 1, 5, -2], '<f8')), {}],
])('times and values %#', async (content, options) =>
  expect(await read(content, options)).toEqual({ values: VALUES, start: 0.5, step: 0.25, warnings: [] }),
);

test.each([
  ['1\n5\n-2', {}],
  ['1,5,-2', {}],
  ['1 1\n2 5\n3 -2', { step: 0.1 }],
  ['7 1\n3 5\n4 -2', { valueColumn: 2 }],
])('%j has no times', async (text, options) =>
  expect(await read(text, options)).toEqual({ values: VALUES, warnings: [] }),
);

test('times that were rounded in printing give their step', async () => {
  const { step } = await read(Array.from({ length: 500 }, (_, i) => `${(i / 300).toFixed(3)} ${i % 7}`).join('\n'));
  expect(step).toBeCloseTo(1 / 300, 5);
});

test.each(['time (ms),w\n0,1\n2,5\n4,-2', '0 1\n1 5\n2 -2'])('the unit of %j is told of', async (text) =>
  expect((await read(text)).warnings).toEqual(['units']),
);

test.each([
  ['0.1 1\n0.2 5\n0.4 -2\n0.5 0\n0.6 0', {}, /0.4 on line 3 follows 0.2/],
  ['t w\n0.3 1\n0.2 5\n0.1 -2', {}, /do not rise evenly/],
  ['0.5 1\n0.75 5\n1 -2', { step: 0.1 }, /0.25 apart, but `step` is 0.1/],
  ['t a b\n0 1 2\n1 3 4\n2 0 0', {}, /\(t, a, b\).*valueColumn/],
  ['7 1\n3 5\n4 -2', {}, /valueColumn/],
  ['time,amplitude\n0,\n0.1,\n0.2,', {}, /no values/],
])('%j is refused', (text, options, message) => expect(read(text, options)).rejects.toThrow(message));
