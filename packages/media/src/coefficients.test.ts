import { type CoefficientInput, evaluateAt, pointsFrom, type Problem } from '@frozenwave/core';
import { expect, it } from 'vitest';
import { prepared } from '../../../test/support/prepared.js';

const withSpeed = (speed: CoefficientInput): Promise<Problem> =>
  prepared(2, { epsilon: 0.5, medium: { speed }, sources: [{ at: [1, 2], wavelet: { frequency: 1 } }] });
const model = { values: [1, 2, 3, 4, 5, 6], shape: [2, 3], spacing: [1, 2] };

it.each<CoefficientInput>([
  5,
  '10*eps',
  'x + 2*z',
  (x, y) => x + 2 * y,
  model,
  { ...model, values: [1, 2, 3, 4, '10/2', 6] },
  { ...model, values: Float32Array.from(model.values) },
])('takes the speed %o', async (speed) => {
  const { medium } = await withSpeed(speed);
  expect(evaluateAt(medium.speed, pointsFrom([[1, 2]]))[0]).toBeCloseTo(5, 10);
});

it('describes a model, which has no bounds along an axis with one sample', async () => {
  const { medium } = await withSpeed({ values: [1, 2, 4], shape: [1, 3], spacing: [9, 2], origin: [0, 1], smooth: 3 });
  expect(medium.speed.model).toEqual({
    extent: { min: [-Infinity, 1], max: [Infinity, 5] },
    spacing: [2, 2],
    smooth: 3,
  });
});

it.each<[CoefficientInput, RegExp]>([
  [Infinity, /^medium.speed: is Infinity/],
  ['1 + t', /^medium.speed: unknown name "t" at column 5/],
  [{ ...model, shape: [3, 3] }, /^medium.speed.shape: \[3, 3\] holds 9 values, but there are 6/],
  [{ ...model, shape: [6] }, /^medium.speed.shape: has 1 entries/],
  [{ ...model, spacing: undefined }, /^medium.speed.spacing: is missing/],
  [{ ...model, values: [1, 2, 3, 4, NaN, 6] }, /^medium.speed: sample \[1, 1\] is NaN/],
  [{ ...model, smooth: 1e9 }, /^medium.speed.smooth: .*units/],
  [{ ...model, spacing: [1e-9, 2], smooth: 2 }, /^medium.speed: .*past the limit/],
  [{ ...model, smoth: 1 }, /Did you mean "smooth"/],
])('refuses %o', (speed, message) => expect(withSpeed(speed)).rejects.toThrow(message));
