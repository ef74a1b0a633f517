// A fan's work, in pieces that any thread can take.
import { defineTask } from '@frozenwave/core';
import type { FanRay } from '../launch/fan.js';
import type { Radiation } from '../launch/radiation.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import type { ModeBranch } from '../launch/system.js';
import { observeFan, type View } from '../observe/arrivals.js';
import { type FanPlan, type FanRequest, planFan } from '../plan/fan.js';
import { FAN } from '../plan/tuning.js';
import { type FanNodes, traceFan } from './fan.js';
import { type PortablePhysics, revivePhysics } from './portable.js';

/** A fan that takes less than this is not worth dividing among threads. */
const QUICK_SECONDS = 0.2;

export function secondsOfFan(
  { rays, steps, order, arrivals }: FanPlan,
  { system }: ModeBranch,
): { trace: number; sum: number } {
  const sums = arrivals * (system?.components ?? 1);
  return { trace: rays.length * steps * FAN.seconds.step[order - 1], sum: sums * FAN.seconds.arrival };
}

export interface PlanJob extends FanRequest {
  readonly physics: PortablePhysics;
  /** If the fan turns out to be quick, and to have an error below `acceptable`, these are computed at once. */
  readonly views?: readonly View[];
  readonly acceptable: number;
}

const buffersOf = (arrays: readonly Float64Array[] = []): ArrayBuffer[] =>
  arrays.map(({ buffer }) => buffer as ArrayBuffer);

export const planTask = defineTask<PlanJob, { plan: FanPlan; values?: Float64Array[] }>({
  name: 'fga.fan.plan',
  module: import.meta.url,
  run(job) {
    const { branch, integrator } = revivePhysics(job.physics);
    const plan = planFan(branch, integrator, job);
    const [{ trace, sum }, fan] = [secondsOfFan(plan, branch), { ...plan, branch, integrator }];
    if (!job.views || trace + sum > QUICK_SECONDS || plan.asymptotic.error > job.acceptable) return { plan };
    return {
      plan,
      values: observeFan(fan, traceFan(fan, plan.rays, plan.order, job.radiation), job.spectrum, job.views),
    };
  },
  transfer: ({ values }) => buffersOf(values),
});

export interface FanJob extends Pick<FanPlan, 'frame' | 'aperture' | 'step' | 'steps' | 'order' | 'sizeOfB'> {
  readonly physics: PortablePhysics;
}

export const traceTask = defineTask<FanJob & { rays: readonly FanRay[]; radiation?: Radiation }, FanNodes>({
  name: 'fga.fan.trace',
  module: import.meta.url,
  run: (job) => traceFan({ ...job, ...revivePhysics(job.physics) }, job.rays, job.order, job.radiation),
  transfer: ({ paths, vectors }) => buffersOf([paths, vectors]),
});

export const observeTask = defineTask<FanJob & { nodes: FanNodes; spectrum: SourceSpectrum; view: View }, Float64Array>(
  {
    name: 'fga.fan.observe',
    module: import.meta.url,
    run: (job) => observeFan({ ...job, ...revivePhysics(job.physics) }, job.nodes, job.spectrum, [job.view])[0],
    transfer: (values) => buffersOf([values]),
  },
);
