import { type Branch, concatenate, gridPoints, pointsFrom } from '@frozenwave/core';
import { constantFunction, formulaFunction } from '@frozenwave/functions';
import { explicitRungeKutta, RK4 } from '@frozenwave/integrators';
import { chooseStepCount, RayBundle } from '@frozenwave/rays';
import { describe, expect, it } from 'vitest';
import { Probes } from '../estimate/probes.js';
import { GaborTransform } from '../launch/gabor.js';
import { cellCentres } from '../launch/packet.js';
import { GaussianBundle } from '../propagate/bundle.js';
import { affordable, chooseLattice, density } from './lattice-steps.js';
import { chooseStep } from './time-step.js';

const integrator = explicitRungeKutta(RK4);

function branchOf(hamiltonian: string, dimension = 1, homogeneous = false): Branch {
  const variables = [...['x', 'y', 'z'].slice(0, dimension), ...['k', 'l', 'm'].slice(0, dimension)];
  return {
    hamiltonian: formulaFunction(hamiltonian, { key: 'H', variables }),
    amplitude: constantFunction(dimension, 1),
    homogeneous,
  };
}

const onePilot = (point: number[]) => ({ start: pointsFrom([point]), weights: Float64Array.of(1) });

describe('the lattice rule', () => {
  const freeFlight = (dimension: number, time: number) => {
    const { hamiltonian } = branchOf(dimension === 1 ? 'k^2/2' : '(k^2 + l^2)/2', dimension);
    const rays = new RayBundle(hamiltonian, integrator, pointsFrom([Array(2 * dimension).fill(1)]));
    rays.advance(time, { step: 1 });
    return { state: rays.state, stride: rays.stride, dimension, weights: Float64Array.of(1) };
  };

  it.each([0, 0.1, 1])('has the closed form after a free flight of %f', (time) => {
    const [width, budget] = [0.3, 1e-3];
    const { steps } = chooseLattice([freeFlight(1, time)], width, budget);
    [2, 2 + time ** 2 / width ** 4].forEach((stretch, axis) => {
      const exact = (2 * Math.PI) / Math.sqrt(stretch * Math.log(4 / budget ** 2));
      expect(steps[axis] / exact).toBeGreaterThan(0.99);
      expect(steps[axis] / exact).toBeLessThanOrEqual(1);
    });
  });

  it.each([1e-2, 1e-5])('rebuilds a packet with an error of just the budget, %f', (budget) => {
    const lattice = { ...chooseLattice([freeFlight(1, 0)], 1, budget), width: 1, reach: 8 };
    const grid = cellCentres({ min: [-12], max: [12] }, [1024]);
    const places = gridPoints(grid).coordinates;
    const values = Float64Array.from([...places].flatMap((x) => [Math.exp((-x * x) / 2), 0]));
    const records = concatenate([...new GaborTransform({ grid, carrier: [0], values }, lattice).records(1e-20)]);
    const miss = places.map((x, index) => {
      let sum = -values[2 * index];
      for (let at = 0; at < records.length; at += 4) {
        const [q, k, re, im] = records.subarray(at, at + 4);
        sum += Math.exp(-((x - q) ** 2) / 2) * (re * Math.cos(k * (x - q)) - im * Math.sin(k * (x - q)));
      }
      return sum;
    });
    const error = Math.hypot(...miss) / Math.hypot(...values);
    expect(error / budget).toBeGreaterThan(0.6);
    expect(error / budget).toBeLessThan(1);
  });

  it('takes a checkerboard in 2-D, for nearly half the Gaussians', () => {
    const lattice = chooseLattice([freeFlight(2, 0)], 1, 1e-3);
    const square = (Math.log(8e6) / (2 * Math.PI ** 2)) ** 2;
    expect(lattice.checkerboard).toBe(true);
    expect(density(lattice) / square).toBeGreaterThan(0.5);
    expect(density(lattice) / square).toBeLessThan(0.62);
  });

  it('coarsens only the fine steps to meet a limit', () => {
    const { steps } = affordable({ steps: [1.2, 0.1], checkerboard: false }, 120, 200);
    expect(steps).toEqual([1.2, expect.closeTo(0.5, 12)]);
  });
});

describe('the step rule', () => {
  it.each([1e-2, 1e-4, 1e-7])('meets the budget %f in a harmonic well, with few steps to spare', (budget) => {
    const [q, time] = [20, 7];
    const request = { branch: branchOf('(k^2 + x^2)/2'), integrator, width: 1, pilots: onePilot([q, 0]) };
    const { dynamics } = chooseStep({ ...request, times: [time], dense: false, budget });
    const bundle = new GaussianBundle(dynamics, request.pilots.start, request.pilots.weights);
    bundle.advance(time);
    const [Q, K, S, re, im] = bundle.values().filter((_, i) => i % 2 === 0);
    const [dQ, dK] = [Q - q * Math.cos(time), K + q * Math.sin(time)];
    const phase = S + (q * q * Math.sin(2 * time)) / 4 - K * dQ;
    const error = Math.hypot(phase, dQ / Math.SQRT2, dK / Math.SQRT2, re - Math.cos(time / 2), im + Math.sin(time / 2));
    expect(error / budget).toBeLessThan(1.25);
    expect(error / budget).toBeGreaterThan(0.45);
  });

  const trial = { order: 4, budget: 1e-6, resolving: 16, most: 1e6, reference: (steps: number) => steps };
  it('finds the count for an error of a known order', () => {
    const { steps, reference } = chooseStepCount({ ...trial, error: (count) => (30 / count) ** 4 });
    expect(steps / (30 * 1e6 ** 0.25)).toBeGreaterThanOrEqual(1);
    expect(steps / (30 * 1e6 ** 0.25)).toBeLessThan(1.1);
    expect(reference).toBeGreaterThanOrEqual(1.5 * steps);
  });

  it('gives up, with the true error, on one that no step removes', () => {
    const { steps, error } = chooseStepCount({ ...trial, error: () => 1e-3 });
    expect([steps <= 1024, error]).toEqual([true, 1e-3]);
  });
});

describe('the correction kernel', () => {
  const sizeOfB = (branch: Branch, point: number[], width: number, time: number, timeOrder: 1 | 2 = 1): number => {
    const pilots = onePilot(point);
    return new Probes({ branch, integrator, width, timeOrder, tolerance: 1e-3, step: time / 16 }, pilots, pilots, [
      time,
    ]).forecasts(width)[0].errors[0];
  };

  it('vanishes for a quadratic Hamiltonian, where FGA is exact', () => {
    expect(sizeOfB(branchOf('(k^2 + l^2)/2 + x^2 + x*y + 0.3*y*k', 2), [1, -2, 0.5, 3], 0.7, 2)).toBeLessThan(1e-10);
  });

  // At first FGA follows the symbol exp(Lap / 4) (1 - Lap / 4) H = H - Lap^2 H / 32, with Lap in units of the width.
  it('is 3/4 s^4 t in the potential x^4', () => {
    expect(sizeOfB(branchOf('k^2/2 + x^4'), [0, 0], 0.5, 1e-3) / (0.75 * 0.5 ** 4 * 1e-3)).toBeCloseTo(1, 3);
  });

  it.each([1, 2] as const)('is c t / (32 k^3 s^4) for a wave in 2-D, at order %i in time', (timeOrder) => {
    const b = sizeOfB(branchOf('3*sqrt(k^2 + l^2)', 2, true), [0, 0, 24, 32], 0.5, 1e-2, timeOrder);
    expect(b / (3e-2 / (32 * 40 ** 3 * 0.5 ** 4))).toBeCloseTo(1, 2);
  });
});
