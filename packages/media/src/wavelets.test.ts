import type { TypedInput, Wavelet } from '@frozenwave/core';
import { expect, it } from 'vitest';
import { prepared } from '../../../test/support/prepared.js';

async function build(wavelet: TypedInput) {
  const { sources, warnings } = await prepared(1, { sources: [{ at: [0], wavelet }] });
  return { wavelet: sources[0].wavelet, warnings };
}

const ricker = (time: number): number =>
  (1 - 2 * (25 * Math.PI * (time - 0.06)) ** 2) * Math.exp(-((25 * Math.PI * (time - 0.06)) ** 2));
const times = Array.from({ length: 1500 }, (_, j) => j * 4e-4 - 0.05);
const sampled = { type: 'sampled', values: Array.from({ length: 41 }, (_, j) => ricker(j * 0.003)), step: 0.003 };

it.each([
  [{ frequency: 25 }, 1e-14],
  [sampled, 2e-7],
])('gives the Ricker wavelet, from rest', async (given, bound) => {
  const { wavelet, warnings } = await build({ ...given, amplitude: -2 });
  expect(Math.max(...times.map((time) => Math.abs(wavelet.value(time) / -2 - ricker(time))))).toBeLessThan(bound);
  expect(warnings).toEqual([]);
});

it('centres a tone burst on its delay', async () => {
  const { wavelet } = await build({ type: 'tone-burst', frequency: 1e6, cycles: 3 });
  expect(wavelet.value(1.75e-6)).toBeCloseTo(Math.cos(Math.PI / 12) ** 2, 12);
  expect([wavelet.value(-1e-9), wavelet.value(3.001e-6)].map(Math.abs)).toEqual([0, 0]);
});

/** The part above an angular frequency in relative L2 norm, by quadrature of the Fourier integral below it. */
function above(wavelet: Wavelet, limit: number): number {
  const values = times.map((time) => wavelet.value(time));
  let below = 0;
  for (let n = 0; n < 400; n++) {
    const omega = ((n + 0.5) * limit) / 400;
    const [re, im] = [Math.cos, Math.sin].map((wave) =>
      values.reduce((sum, value, j) => sum + value * wave(omega * times[j]), 0),
    );
    below += ((re * re + im * im) * 4e-4 * limit) / 400 / Math.PI;
  }
  return Math.sqrt(Math.abs(1 - below / values.reduce((sum, value) => sum + value * value, 0)));
}

it.each<TypedInput>([
  { frequency: 25 },
  { type: 'tone-burst', frequency: 25 },
  { type: 'tone-burst', frequency: 25, window: 'gaussian' },
  sampled,
])('bounds wavelet %# tightly in time and frequency', async (given) => {
  const { wavelet, warnings } = await build(given);
  const energy = (list: number[]): number => list.reduce((sum, time) => sum + wavelet.value(time) ** 2, 0);
  const [start, end] = wavelet.span(1e-3);
  const outside = (inset: number): number =>
    Math.sqrt(energy(times.filter((time) => time < start + inset || time > end - inset)) / energy(times));
  expect(outside(0)).toBeLessThan(1e-3);
  expect(outside((end - start) / 10)).toBeGreaterThan(1e-3);
  expect(above(wavelet, wavelet.highestFrequency(1e-3))).toBeLessThan(1e-3);
  expect(above(wavelet, 0.8 * wavelet.highestFrequency(1e-3))).toBeGreaterThan(1e-3);
  expect(warnings).toEqual([]);
});

it('warns when t = 0 cuts the wavelet, and names a delay that does not', async () => {
  const [warning] = (await build({ frequency: 25, delay: 0 })).warnings;
  expect(warning.message).toMatch(/^sources\[0\].wavelet: 0.[67]\d* of the wavelet/);
  expect((await build({ frequency: 25, delay: /to (\S+)\.$/.exec(warning.message)![1] })).warnings).toEqual([]);
});

it.each<[TypedInput, RegExp]>([
  [{ frequency: 0 }, /wavelet.frequency: must be above 0/],
  [{ type: 'tone-burst', frequency: 1, window: 'han' }, /Did you mean "hann"/],
  [{ type: 'sampled', step: 1 }, /exactly one of/],
  [{ type: 'sampled', values: [1] }, /wavelet.step: is missing/],
  [{ type: 'sampled', step: 1, values: [1], dealy: 1 }, /wavelet.dealy: .*Did you mean "delay"/],
  [{ type: 'sampled', step: 1, values: [] }, /has 0 samples/],
  [{ type: 'sampled', step: 1, values: [0, 'a'] }, /sample \[1\] is not a number/],
])('refuses %j', (given, message) => expect(build(given)).rejects.toThrow(message));
