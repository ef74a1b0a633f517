import { InputError, memoryFiles, type Problem } from '@frozenwave/core';
import { createSolver } from '@frozenwave/frozenwave';
import { encodeNpy, parseProblem, readModel } from '@frozenwave/io';
import { expect, it } from 'vitest';
import { problemForModel } from './model-problem.js';
import { PRESET_MODELS } from './preset-models.js';
import { PRESETS } from './presets.js';
import { frequencyOf, lineOf } from './problem-text.js';

const shots = `medium: { speed: 1500 }
sources:
  - at: [0, 0]
    wavelet: { type: ricker, frequency: 10, delay: 3/20 } # near
  - { at: [9, 0], wavelet: { type: ricker, frequency: 30 } }
`;

it.each([
  ['medium.speed', 0],
  ['sources[0].wavelet.delay', 3],
  ['sources[1].at[1]', 4],
  ['sources[0].missing', 2],
  ['grid', undefined],
])('finds the line of %s', (key, line) => {
  expect(lineOf(new InputError(key, 'is wrong.'), shots)).toBe(line);
});

it('finds the line of a fault in the syntax', async () => {
  const text = 'epsilon: 1\nmedium: {}\nepsilon: 2\n';
  expect(lineOf(await parseProblem(text).catch((error) => error), text)).toBe(2);
});

it('scales every wavelet, and changes nothing else', async () => {
  const frequency = frequencyOf(await parseProblem(shots), shots);
  expect(frequency?.textAt(20)).toBe(shots.replace('10, delay: 3/20', '20, delay: 0.075').replace(': 30', ': 60'));
});

it.each(PRESETS)('has a valid problem for "$name", at its own frequency and at another', async ({ text }) => {
  const frequency = frequencyOf(await parseProblem(text), text);
  const { value, label } = frequency!;
  expect(await parseProblem(frequency!.textAt(value))).toEqual(await parseProblem(text));
  const files = Object.fromEntries(
    Object.entries(PRESET_MODELS).map(([name, make]) => [name, new File([make()], name)]),
  );
  const solver = createSolver({ plugins: [memoryFiles(files)] });
  const [before, after] = await Promise.all(
    [value, 2 * value].map(async (to) => solver.prepare(await parseProblem(frequency!.textAt(to)))),
  );
  const measure = ({ epsilon, sources }: Problem): number =>
    label === 'f' ? sources[0].wavelet.highestFrequency(0.1) : 1 / epsilon;
  expect(measure(after) / measure(before)).toBeCloseTo(2, 6);
});

it.each([[[50]], [[40, 30]], [[9, 8, 7]]])('writes a valid problem for a model of shape %j', async (shape) => {
  const file = 'a "model": #1.npy';
  const values = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => 2000 + i);
  const bytes = encodeNpy({ shape, complex: false, values });
  const text = problemForModel(file, await readModel(bytes, { file }, { key: 'model' }));
  const problem = await createSolver({ plugins: [memoryFiles({ [file]: bytes })] }).prepare(await parseProblem(text));
  expect(problem.grid).toMatchObject(problem.medium.speed.model?.extent ?? { missing: true });
});
