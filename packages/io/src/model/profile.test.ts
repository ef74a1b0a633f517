import { expect, test } from 'vitest';
import { npyFile, pack, utf8 } from '../../../../test/support/data-files.js';
import { readModel } from '../read.js';
import type { Model } from './model.js';

const read = (text: string, options = {}, key = 'medium.speed') =>
  readModel(utf8(text), { file: 'profile.txt', ...options }, { key, dimension: 2 });

function worstError({ values, origin, spacing }: Model, exact: (depth: number) => number): number {
  return Math.max(...values.map((value, i) => Math.abs(value - exact(origin[1] + i * spacing![1]))));
}

test("Munk's profile on uneven depths converges at third order or better", async () => {
  const munk = (z: number, eta = (z - 1300) / 650) => 1500 * (1 + 0.00737 * (eta - 1 + Math.exp(-eta)));
  const error = async (count: number) => {
    const depths = Array.from({ length: count + 1 }, (_, i) => 5000 * (0.3 * (i / count) + 0.7 * (i / count) ** 2));
    return worstError(await read(depths.map((z) => `${z} ${munk(z)}`).join('\n')), munk);
  };
  const [coarse, fine] = [await error(20), await error(40)];
  expect(coarse).toBeLessThan(0.02);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.7);
});

test('a sharp thermocline does not overshoot', async () => {
  const { values } = await read('0 1540\n50 1540\n52 1500\n400 1490\n1000 1490');
  expect([Math.min(...values), Math.max(...values)]).toEqual([1490, 1540]);
});

test('a repeated depth is a jump, and each layer keeps its own gradient', async () => {
  const model = await read('0 2\n10 3\nmoho\n10 6\n13 6.6\n30 10', { scale: 1000, depthScale: 1000 });
  expect(model).toMatchObject({ profile: true, shape: [1, model.values.length], origin: [0, 0] });
  expect(worstError(model, (z) => (z < 10000 - 1e-6 ? 2000 + z / 10 : 4000 + z / 5))).toBeLessThan(1e-8);
});

test.each([
  ['depth,speed\n100,1500\n300,1700', {}],
  ['300 1700\n100 1500', {}],
  ['Cast 7\nT (C);Sound speed (m/s);Depth (m)\n9;1500;100\n4;1700;300', {}],
  ['a b c\n1500 9 100\n1700 4 300', { depthColumn: 'c', valueColumn: 1 }],
  ['-100 1500\n-300 1700', { depthScale: -1 }],
  ['0 1500\n200 1700', { origin: 100 }],
])('%j with %j', async (text, options) => {
  const model = await read(text, options);
  expect([model.extent!.min[1], model.extent!.max[1]]).toEqual([100, 300]);
  expect(worstError(model, (z) => 1400 + z)).toBeLessThan(1e-9);
});

test('each coefficient finds its own column, and a matrix of two columns will do', async () => {
  expect((await read('z vp rho\n0 5 2\n1 6 3', {}, 'medium.density')).range).toEqual([2, 3]);
  await expect(read('z vp vs\n0 5 2\n1 6 3', {}, 'medium.potential')).rejects.toThrow(/valueColumn/);
  const npy = npyFile([2, 2], '<f8', pack([0, 5, 1, 6], '<f8'));
  expect((await readModel(npy, { file: 'p.npy', depthColumn: 1 }, { key: 'speed' })).range).toEqual([5, 6]);
});

test('with a spacing and no header, two columns are a matrix, and that is said', async () => {
  const warnings: string[] = [];
  const context = { key: 'speed', dimension: 2, warn: (code: string) => warnings.push(code) };
  const model = await readModel(utf8('5 1500\n50 1490\n900 1510'), { file: 'p', spacing: 10 }, context);
  expect([model.shape, warnings]).toEqual([[3, 2], ['profile']]);
});

test('linear interpolation on request', async () => {
  const model = await read('0 1\n1 3\n4 0', { interpolation: 'linear' });
  expect(worstError(model, (z) => Math.min(1 + 2 * z, 4 - z))).toBeLessThan(1e-12);
});

test.each([
  ['0 1500\n200 1510\n100 1520\n300 1530', {}, /depth 100 on line 3, after 200/],
  ['depth speed\n0 1500\n1 1510', { valueColumn: 'sped' }, /Did you mean "speed"/],
  ['0 1500\n10 -999\n20 1510', {}, /holes/],
  ['5 1500\n5 1600', {}, /only one depth/],
])('%j is refused', (text, options, message) => expect(read(text, options)).rejects.toThrow(message));
