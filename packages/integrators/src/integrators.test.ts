import { integrate, type Integrator, type OdeSystem } from '@frozenwave/core';
import { checkIntegrator } from '@frozenwave/testing';
import { describe, expect, it } from 'vitest';
import { explicitRungeKutta, integrators } from './index.js';

const providers = integrators().integrators!;
const named = async (name: string): Promise<Integrator> => providers.find((entry) => entry.name === name)!.create({});

/** Rigid rotations at the rate 1 + r^2, which keep r. Each pair of numbers is one, measured in its own unit. */
function rotations(units: readonly number[], onCall = (): void => {}): OdeSystem {
  return {
    size: 2 * units.length,
    derivative(_time, state, out) {
      onCall();
      units.forEach((unit, i) => {
        const [q, p] = [state[2 * i] / unit, state[2 * i + 1] * unit];
        const rate = 1 + q * q + p * p;
        out.set([rate * p * unit, (-rate * q) / unit], 2 * i);
      });
    },
  };
}

describe('the integrators', () => {
  it.each(providers)('$name has its declared order', async (provider) => {
    const integrator = await provider.create({});
    expect(Math.abs(checkIntegrator(integrator) - integrator.order)).toBeLessThan(0.2);
  });

  it.each(providers)('$name keeps a NaN to its own equation', async (provider) => {
    const integrator = await provider.create({});
    const [alone, together] = [Float64Array.of(1, 0), Float64Array.of(NaN, 0, 1, 0)];
    integrator.stepper(rotations([1]))(alone, 0, 0.2);
    integrator.stepper(rotations([1, 1]))(together, 0, 0.2);
    expect([...together]).toEqual([NaN, NaN, ...alone]);
  });

  it('Dormand-Prince adapts its step to a tolerance', async () => {
    const integrator = await named('dormand-prince');
    for (const tolerance of [1e-5, 1e-9]) {
      const state = Float64Array.of(1, 0);
      const errorRatio = (error: Float64Array, step: number): number => Math.hypot(...error) / ((tolerance * step) / 3);
      integrate(integrator.stepper(rotations([1])), integrator.order, state, 0, 3, { step: 1, errorRatio });
      const error = Math.hypot(state[0] - Math.cos(6), state[1] + Math.sin(6));
      expect(error).toBeLessThan(3 * tolerance);
      expect(error).toBeGreaterThan(tolerance / 1000);
    }
  });

  it('Gauss-Legendre keeps a quadratic invariant to rounding, in any mix of units', async () => {
    const units = [1, 1e-12, 1e15];
    const radii = [0.01, 1, 0.5];
    const state = Float64Array.from(units.flatMap((unit, i) => [radii[i] * unit, 0]));
    const step = (await named('gauss-legendre')).stepper(rotations(units));
    for (let index = 0; index < 200; index++) step(state, 0, 0.3);
    units.forEach((unit, i) =>
      expect(Math.hypot(state[2 * i] / unit, state[2 * i + 1] * unit) / radii[i]).toBeCloseTo(1, 13),
    );
  });

  it('Gauss-Legendre stops soon although one component is only rounding noise', async () => {
    let calls = 0;
    const rotation = rotations([1], () => calls++);
    const step = (await named('gauss-legendre')).stepper({
      size: 3,
      derivative(time, state, out) {
        rotation.derivative(time, state, out);
        out[2] = state[0] * 0.1 * state[1] - state[0] * (0.1 * state[1]);
      },
    });
    const state = Float64Array.of(0.6, 0.8, 0);
    for (let index = 0; index < 100; index++) step(state, 0, 0.05);
    expect(calls / 100).toBeLessThan(26);
  });

  it.each([
    [{ order: 2, matrix: [[1]], weights: [0.5, 0.5] }, /tableau.weights: has 2 entries, but the matrix has 1 rows/],
    [{ order: 2, matrix: [[], [1]], weights: [0.5, 0.6] }, /must add up to 1/],
    [{ order: 2, matrix: [[0.5]], weights: [1] }, /tableau.matrix\[0\]: has an entry on or above the diagonal/],
    [{ order: 0, matrix: [[]], weights: [1] }, /tableau.order: must be at least 1/],
  ])('refuses the tableau %j', (tableau, message) => {
    expect(() => explicitRungeKutta(tableau)).toThrow(message);
  });
});
