import { boxSides, brief, type Integrator, type Points, type SmoothFunction } from '@frozenwave/core';
import { RayBundle } from '@frozenwave/rays';
import { demand, largest, phaseSpaceBox, type PhaseSpaceRegion, shifted, spreadPoints } from './conformance.js';

export interface FlowCheck extends PhaseSpaceRegion {
  readonly duration: number;
  /** 100 by default. A symplectic integrator passes with a few, and a tolerance near rounding. */
  readonly steps?: number;
  readonly tolerance?: number;
}

const RAYS = 8;
const NUDGE = 1e-6;

/** The largest entry of M' J M - J, with the sides of the region as units, relative to the size of its terms. */
function symplecticDefect(rays: RayBundle, sides: readonly number[]): number {
  const d = rays.dimension;
  let [defect, size] = [0, 0];
  for (let i = 0; i < 2 * d; i++) {
    for (let j = i + 1; j < 2 * d; j++) {
      for (let ray = 0; ray < rays.count; ray++) {
        const entry = (row: number, column: number): number => rays.jacobian(row, column)[ray] * sides[column];
        let form = j === i + d ? -sides[i] * sides[j] : 0;
        for (let axis = 0; axis < d; axis++) {
          const [plus, minus] = [entry(axis, i) * entry(d + axis, j), entry(d + axis, i) * entry(axis, j)];
          form += plus - minus;
          size = Math.max(size, Math.abs(plus), Math.abs(minus));
        }
        defect = Math.max(defect, Math.abs(form));
      }
    }
  }
  return defect / size;
}

/**
 * Checks that the rays of a Hamiltonian, as an integrator traces them from a region, form a symplectic map, and that
 * the Jacobian M which they carry is that map's. Gives the defect.
 */
export function checkSymplecticFlow(hamiltonian: SmoothFunction, integrator: Integrator, check: FlowCheck): number {
  const { duration, steps = 100, tolerance = 1e-6 } = check;
  const box = phaseSpaceBox(check);
  const sides = boxSides(box);
  demand(
    sides.length === hamiltonian.arity,
    `The Hamiltonian has ${hamiltonian.arity} variables, but the region has ${sides.length} axes.`,
  );
  const trace = (start: Points): RayBundle => {
    const bundle = new RayBundle(hamiltonian, integrator, start);
    bundle.advance(duration, { step: duration / steps });
    return bundle;
  };
  const start = spreadPoints(box, RAYS);
  const rays = trace(start);
  demand(
    rays.state.every(Number.isFinite),
    'A ray is not finite. Choose a region and a duration that keep to the medium.',
  );

  sides.forEach((side, j) => {
    const [ahead, behind] = [NUDGE, -NUDGE].map((share) => trace(shifted(start, j, share * side)));
    const carried = sides.flatMap((unit, i) => [...rays.jacobian(i, j)].map((entry) => (entry * side) / unit));
    const measured = sides.flatMap((unit, i) =>
      [...ahead.row(i)].map((value, ray) => (value - behind.row(i)[ray]) / (2 * NUDGE * unit)),
    );
    const gap = largest(carried.map((value, i) => value - measured[i])) / largest(carried);
    demand(
      gap <= Math.max(tolerance, 1e-5),
      `Column ${j} of the rays' Jacobian is off by ${brief(gap)} from differences of nearby rays. Check the Hamiltonian's derivatives.`,
    );
  });
  const defect = symplecticDefect(rays, sides);
  demand(
    defect <= tolerance,
    `The flow is not symplectic: M' J M is off from J by ${brief(defect)} after ${steps} steps, and ${brief(tolerance)} is allowed.`,
  );
  return defect;
}
