import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import type { Comparison, Convergence } from '@frozenwave/study';
import { frozenwave, userFolder } from './support/command.js';

const PROBLEM = `
epsilon: 1/64
medium: { speed: 1 }
initial: { amplitude: exp(-25*x^2), phase: x, support: { min: [-1], max: [1] } }
times: [1]
grid: { min: [0], max: [2], points: [201] }
`;

const PLUGIN = `
const method = (name, work) => ({
  name, description: '', wavefield: 'gaussian-beams',
  create: () => ({ async *propagate() { work(); yield { type: 'snapshot', index: 0 }; } }),
});
export default { name: 'outside', methods: [
  method('hungry', () => console.log(new Uint8Array(2e8).fill(1).length)),
  method('dying', () => process.exit(3)),
] };
`;

test('compare measures each method in a process of its own, and keeps one that dies in the table', () => {
  const folder = userFolder({ 'p.yaml': PROBLEM, 'plugin.js': PLUGIN });
  const flags = ['--methods', 'hungry,dying,gbm', '--plugin', './plugin.js', '--set', 'width=0.02', '--repeats', '0'];
  const { status, stdout } = frozenwave(folder, 'compare', 'p.yaml', ...flags, '--json');
  expect(status).toBe(0);
  const [hungry, dying, gbm] = (JSON.parse(stdout) as Comparison).rows;
  expect(hungry.errors?.field?.relative).toBe(1);
  expect(hungry.memory!.bytes - gbm.memory!.bytes).toBeGreaterThan(1.2e8);
  expect(dying.failure).toBe('Its process ended with code 3.');
  expect(gbm.parameters).toMatchObject({ width: 0.02 });
  expect(fs.readdirSync(path.join(folder, 'out')).toSorted()).toEqual([
    'compare-fields.png',
    'compare.csv',
    'compare.html',
    'compare.json',
  ]);
});

test('converge holds a method against a result folder or its field', () => {
  const folder = userFolder({ 'p.yaml': PROBLEM.replace('1/64', '1/8192') });
  frozenwave(folder, 'run', 'p.yaml', '--method', 'spectral', '--tolerance', '1e-6', '--no-plot', '--out', 'truth');
  const flags = ['--vary', 'gbm.width=1/40,1/60', '--tolerance', '1e-5', '--no-plot', '--repeats', '0'];
  const { stdout } = frozenwave(folder, 'converge', 'p.yaml', ...flags, '--reference', 'truth');
  expect(stdout).toMatch(/^gbm +1\/60 .* ok$/m);
  const { orders } = JSON.parse(fs.readFileSync(path.join(folder, 'out/converge.json'), 'utf8')) as Convergence;
  expect(orders).toMatchObject([{ method: 'gbm', relative: expect.closeTo(2, 1) }]);

  const other = frozenwave(
    folder,
    'converge',
    'p.yaml',
    ...flags,
    '--reference',
    'truth/field.npy',
    '--set',
    'times=[1,2]',
  );
  expect(other).toMatchObject({ status: 2, stderr: expect.stringContaining('has the shape [1, 201]') });
});

test.each([
  [['compare', 'p.yaml', '--reference', 'spectrl'], 'Did you mean "spectral"?'],
  [['compare', 'p.yaml', '--out', 'p.yaml/out'], 'cannot write'],
  [['converge', 'p.yaml', '--vary', 'epsilon'], 'is not KEY=V1,V2'],
  [['paper', '--examples', '4'], 'Choose from: 1, 2, 3'],
])('%j is refused before any work', (words, message) => {
  const folder = userFolder({ 'p.yaml': PROBLEM });
  expect(frozenwave(folder, ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(fs.existsSync(path.join(folder, 'out'))).toBe(false);
});
