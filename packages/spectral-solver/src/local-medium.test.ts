import { expect, it } from 'vitest';
import type { Points } from '@frozenwave/core';
import { roughnessOf } from './local-medium.js';

it('finds the detail of a small scatterer wherever it lies', () => {
  const width = 0.015;
  const detailAt = (y0: number): number[] => {
    const sample = ({ count, coordinates }: Points) => ({
      weight: Float64Array.from({ length: count }, (_, i) => {
        const distance = Math.hypot(coordinates[i] - 0.1, coordinates[count + i] - y0);
        return 1 - 0.3 * Math.exp(-((distance / width) ** 2));
      }),
      stiffness: [[new Float64Array(count).fill(1)]],
    });
    return roughnessOf({ min: [-1, -1], max: [1, 1] }, sample, 150).map((along) => along.wavenumberAt(1e-3));
  };
  // Its transform, exp(-(q width)^2 / 4), has fallen to 1e-3 at q = 5.3 / width.
  for (const y0 of [0, 0.04, 0.18, 0.37]) for (const q of detailAt(y0)) expect(q * width).toBeGreaterThan(5);
});
