// A branch and an integrator, as they cross to a worker.
import type { Boundary, Integrator, RunContext } from '@frozenwave/core';
import { reviveFunction } from '@frozenwave/functions';
import { reviveIntegrator } from '@frozenwave/integrators';
import { unfoldBranch, type UnfoldedBranch } from '@frozenwave/rays';

interface RayPhysics {
  readonly branch: UnfoldedBranch;
  readonly integrator: Integrator;
}

export type PortablePhysics =
  | RayPhysics
  | {
      readonly hamiltonian: unknown;
      readonly amplitude: unknown;
      readonly homogeneous: boolean;
      readonly boundaries: readonly Boundary[];
      readonly scheme: unknown;
    };

/** Cloneable data if every part has that. If not it warns, and gives the parts themselves, for this thread alone. */
export function portablePhysics(
  branch: UnfoldedBranch,
  context: RunContext,
): { physics: PortablePhysics; crosses: boolean } {
  const { integrator } = context;
  const { interior = branch, boundaries = [] } = branch.unfolding ?? {};
  const [hamiltonian, amplitude] = [interior.hamiltonian.portable, interior.amplitude.portable];
  const physics = { hamiltonian, amplitude, homogeneous: branch.homogeneous, boundaries, scheme: integrator.portable };
  if (!Object.values(physics).includes(undefined)) return { physics, crosses: true };
  const part = hamiltonian === undefined || amplitude === undefined ? 'The medium or the equation' : 'The integrator';
  if (context.workers.threads > 1)
    context.warn(
      'single-thread',
      `${part} cannot cross to a worker, so the rays run on one thread. Formulas, gridded models and Butcher tableaus can.`,
    );
  return { physics: { branch, integrator }, crosses: false };
}

export function revivePhysics(physics: PortablePhysics): RayPhysics {
  if ('branch' in physics) return physics;
  const [hamiltonian, amplitude] = [physics.hamiltonian, physics.amplitude].map(reviveFunction);
  const { homogeneous, boundaries, scheme } = physics;
  return {
    branch: unfoldBranch({ hamiltonian, amplitude, homogeneous }, boundaries),
    integrator: reviveIntegrator(scheme),
  };
}
