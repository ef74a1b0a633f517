// Data files as a problem reads them.
import { LIMITS, memoryFiles, type ProblemInput, TOKENS } from '@frozenwave/core';
import { createSolver } from 'frozenwave';
import { expect, test } from 'vitest';
import { frozenwave, userFolder } from './support/command.js';

const SHOT = {
  medium: { speed: 1500 },
  sources: [{ at: [0, 5], wavelet: { frequency: 25 } }],
  receivers: { points: [[30, 5]], step: 0.004, until: 0.1 },
};
const solverWith = (file: string) => createSolver({ plugins: [memoryFiles({ file })] });
const prepare = (file: string, problem: ProblemInput) => solverWith(file).prepare({ ...SHOT, ...problem });

test.each([
  [{}, 0.08],
  [{ delay: 0.12 }, 0.18],
])('a wavelet takes its step and start from its file, with %j', async (keys, peak) => {
  const ricker = (time: number, a = 25 * Math.PI * time) => (1 - 2 * a * a) * Math.exp(-a * a);
  const rows = Array.from({ length: 41 }, (_, i) => `${(0.02 + i * 0.003).toFixed(3)},${ricker(i * 0.003 - 0.06)}`);
  const wavelet = { type: 'sampled', file: 'file', ...keys };
  const { sources } = await prepare(rows.join('\n'), { sources: [{ at: [0, 5], wavelet }] });
  for (let time = 0; time < 0.3; time += 7e-4)
    expect(sources[0].wavelet.value(time)).toBeCloseTo(ricker(time - peak), 6);
});

test('a source may lie between the surface and a cast, or just outside a grid, but no farther', async () => {
  const at = (file: string, keys: object, ...point: number[]) =>
    prepare(file, { medium: { speed: { file: 'file', ...keys } }, sources: [{ ...SHOT.sources[0], at: point }] });
  const [cast, grid] = ['2 1512\n10 1500\n22 1492', '15 16 17\n25 26 27\n35 36 37'];
  const cells = { spacing: 10, origin: 5 };
  await Promise.all([
    at(cast, {}, 0, 0),
    at(cast, { depthScale: -1 }, 0, -1),
    at(cast, {}, 0, 22.1),
    at(grid, cells, 0, 30),
  ]);
  for (const refused of [
    () => at(cast, {}, 0, -1),
    () => at(cast, {}, 0, 25),
    () => at(cast, { origin: 100 }, 0, 0),
    () => at(grid, cells, 0, 36),
  ])
    await expect(refused()).rejects.toThrow('lies outside the model');
});

test("what a list of receivers leaves out is in the run's record", async () => {
  const receivers = { file: 'file', step: 0.004, until: 0.1 };
  const { record } = await solverWith('30 5\n# 40 5\n50 5').solve(
    { ...SHOT, receivers },
    { method: 'fd', tolerance: 0.1 },
  );
  expect([record.receivers?.points.length, record.warnings.map(({ code }) => code)]).toEqual([2, ['skipped-lines']]);
});

test('a long read can be cancelled', async () => {
  const controller = new AbortController();
  const content = new TextEncoder().encode(`${'1500\n'.repeat(1e5)}oops\n1500`);
  const solver = createSolver();
  solver.container.register(TOKENS.files, { useValue: { read: async () => (controller.abort(), content) } });
  // Read to its end, the file would be refused.
  const problem = { ...SHOT, medium: { speed: { file: 'file', spacing: 1 } } };
  await expect(solver.solve(problem, { signal: controller.signal })).rejects.toThrow('cancelled');
});

test('messages tell a size from its limit, and say what a key takes', async () => {
  const speed = { file: 'file', spacing: 1, shape: [LIMITS.gridPoints + 1, 1] };
  await expect(prepare('1', { medium: { speed } })).rejects.toThrow(/268435457 values.*limit of 268435456/);
  await expect(prepare('', { equation: null as never })).rejects.toThrow(
    'equation: must be text or a mapping of keys to values, but is null.',
  );
});

test('inspect takes the columns that a problem would', () => {
  const folder = userFolder({ 'ctd.csv': 'depth_m,temp_C,rho,SoundVelocity\n0,18,1025,1517\n100,14,1027,1505\n' });
  const facts = (...words: string[]) =>
    JSON.parse(frozenwave(folder, 'inspect', 'ctd.csv', '--json', '--no-plot', ...words).stdout).models[0];
  expect(facts()).toMatchObject({ columns: ['depth_m', 'SoundVelocity'], range: [1505, 1517] });
  expect(facts('--coefficient=density', '--dimension=2')).toMatchObject({
    range: [1025, 1027],
    extent: { min: [0], max: [100] },
  });
});
