import { type Boundary, type Branch, pointsFrom } from '@frozenwave/core';
import { constantFunction, parseFormula } from '@frozenwave/functions';
import { explicitRungeKutta, RK4 } from '@frozenwave/integrators';
import { describe, expect, it } from 'vitest';
import { foldPath, RayBundle, unfoldBranch } from './index.js';

const integrator = explicitRungeKutta(RK4);

function branchOf(hamiltonian: string, boundaries: Boundary[]) {
  const formula = parseFormula(hamiltonian, { key: 'test', variables: [['x'], ['z'], ['kx'], ['kz']] });
  const branch: Branch = { hamiltonian: formula.toFunction(), amplitude: constantFunction(2, 1), homogeneous: false };
  return unfoldBranch(branch, boundaries);
}

function trace(branch: Branch, starts: number[][], time: number, steps: number) {
  const rays = new RayBundle(branch.hamiltonian, integrator, pointsFrom(starts));
  rays.advance(time, { step: time / steps });
  return rays;
}

const floor: Boundary = { axis: 1, at: 0, side: 'min', type: 'free' };
const box: Boundary[] = [
  floor,
  { axis: 1, at: 0.7, side: 'max', type: 'rigid' },
  { axis: 0, at: -0.3, side: 'min', type: 'free' },
  { axis: 0, at: 0.8, side: 'max', type: 'free' },
];
// It is undefined outside the box.
const LENS = '(1 + 0.5*z + 0.2*x*z + 0.3*z^2 + 1e-40*sqrt(z*(0.7 - z)*(x + 0.3)*(0.8 - x))) * sqrt(kx^2 + kz^2)';

describe('reflected rays', () => {
  it('bounce like a ball, with the Jacobian of the closed form', () => {
    // Dropped from h, it lands at t = sqrt(2 h), and is then at the depth z(t) = -(h - (t - 2 sqrt(2 h))^2 / 2).
    const [h, time] = [0.5, 1.7];
    const rays = trace(branchOf('(kx^2 + kz^2)/2 + z', [floor]), [[0, h, 1, 0]], time, 3);
    const late = time - 2 * Math.sqrt(2 * h);
    expect(rays.row(1)[0]).toBeCloseTo(late ** 2 / 2 - h, 9);
    expect(rays.row(3)[0]).toBeCloseTo(late, 9);
    expect(rays.jacobian(1, 1)[0]).toBeCloseTo(-1 - (2 * late) / Math.sqrt(2 * h), 9);
    expect(rays.jacobian(3, 1)[0]).toBeCloseTo(-2 / Math.sqrt(2 * h), 9);
  });

  it('keep the order of the integrator in a box, outside which the medium is undefined', () => {
    const branch = branchOf(LENS, box);
    const starts = Array.from({ length: 12 }, (_, i) => [0.1, 0.3, Math.cos(0.3 + i / 2), Math.sin(0.3 + i / 2)]);
    const exact = trace(branch, starts, 3, 2000).state;
    const [coarse, fine] = [50, 200].map((steps) =>
      Math.hypot(...trace(branch, starts, 3, steps).state.map((value, i) => value - exact[i])),
    );
    expect(Math.log(coarse / fine) / Math.log(4)).toBeGreaterThan(3.6);
    expect(fine).toBeLessThan(1e-3);
  });

  it('have the Jacobian that their neighbours give, after many reflections', () => {
    const [start, offset] = [[0.1, 0.3, 0.5, -0.9], 1e-6];
    const moved = start.flatMap((value, j) => [start.with(j, value + offset), start.with(j, value - offset)]);
    const rays = trace(branchOf(LENS, box), [start, ...moved], 3, 600);
    for (let i = 0; i < 4; i++)
      for (let j = 0; j < 4; j++)
        expect(rays.jacobian(i, j)[0]).toBeCloseTo((rays.row(i)[1 + 2 * j] - rays.row(i)[2 + 2 * j]) / (2 * offset), 4);
  });

  it('slide along a plane that they start on and are bent towards', () => {
    const rays = trace(branchOf('(1 + z) * sqrt(kx^2 + kz^2)', [floor]), [[0, 0, 1, 0]], 2, 10);
    expect(rays.row(0)[0]).toBeCloseTo(2, 9);
    expect(rays.row(1)[0]).toBeCloseTo(0, 12);
  });
});

it('folds a path into pieces that end on the planes', () => {
  const { mirrors } = branchOf('kx', box.slice(0, 2)).unfolding!;
  const pieces = foldPath(
    [
      [0, 0.35, 1, 2],
      [4, 1.75, 1, 2],
    ],
    mirrors,
    2,
  );
  const want = [0, 0.35, 1, 2, 1, 0.7, 1, 2, 1, 0.7, 1, -2, 3, 0, 1, -2, 3, 0, 1, 2, 4, 0.35, 1, 2];
  pieces.flat(2).forEach((value, i) => expect(value).toBeCloseTo(want[i], 12));
  expect(pieces).toHaveLength(3);
});
