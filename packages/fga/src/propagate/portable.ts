// A branch and an integrator, as they cross to a worker.
import type { Boundary, Integrator, RunContext } from '@frozenwave/core';
import { reviveFunction, reviveMatrix } from '@frozenwave/functions';
import { reviveIntegrator } from '@frozenwave/integrators';
import { unfoldBranch } from '@frozenwave/rays';
import type { ModeBranch } from '../launch/system.js';

interface RayPhysics {
  readonly branch: ModeBranch;
  readonly integrator: Integrator;
}

export type PortablePhysics =
  | RayPhysics
  | {
      /** The Hamiltonian and the amplitude. For a system, then the coupling and the other modes' Hamiltonians. */
      readonly functions: readonly unknown[];
      /** For a system: the projector and the transport. */
      readonly matrices: readonly unknown[];
      readonly system?: { readonly mode: string; readonly components: number };
      readonly homogeneous: boolean;
      readonly boundaries?: readonly Boundary[];
      readonly scheme: unknown;
    };

/** Cloneable data if every part has that. If not it warns, and gives the parts themselves, for this thread alone. */
export function portablePhysics(
  branch: ModeBranch,
  context: RunContext,
): { physics: PortablePhysics; crosses: boolean } {
  const { integrator } = context;
  const { homogeneous, polarisation, system, unfolding } = branch;
  const { hamiltonian, amplitude } = unfolding?.interior ?? branch;
  const [functions, matrices] = [
    [hamiltonian, amplitude, ...(polarisation && system ? [polarisation.coupling, ...system.otherModes] : [])],
    polarisation ? [polarisation.projector, polarisation.transport] : [],
  ].map((parts) => parts.map(({ portable }) => portable));
  const stays = [...functions, ...matrices].includes(undefined);
  if (!stays && integrator.portable !== undefined) {
    const names = polarisation && system && { mode: polarisation.mode, components: system.components };
    const physics = {
      functions,
      matrices,
      system: names,
      homogeneous,
      boundaries: unfolding?.boundaries,
      scheme: integrator.portable,
    };
    return { physics, crosses: true };
  }
  if (context.workers.threads > 1)
    context.warn(
      'single-thread',
      `${stays ? 'The medium or the equation' : 'The integrator'} cannot cross to a worker, so the rays run on one thread. Formulas, gridded models and Butcher tableaus can.`,
    );
  return { physics: { branch, integrator }, crosses: false };
}

export function revivePhysics(physics: PortablePhysics): RayPhysics {
  if ('branch' in physics) return physics;
  const { functions, matrices, system, homogeneous, boundaries, scheme } = physics;
  const [hamiltonian, amplitude, coupling, ...otherModes] = functions.map(reviveFunction);
  const [projector, transport] = matrices.map(reviveMatrix);
  const ofSystem = system && {
    polarisation: { mode: system.mode, projector, transport, coupling },
    system: { components: system.components, otherModes },
  };
  const branch = unfoldBranch({ hamiltonian, amplitude, homogeneous, ...ofSystem }, boundaries);
  return { branch, integrator: reviveIntegrator(scheme) };
}
