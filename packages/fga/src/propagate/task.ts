import { defineTask } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import type { RayBundle } from '@frozenwave/rays';
import { addEnergies, type Energies, type EnergySetting, noEnergies } from '../estimate/energies.js';
import type { StencilSetting } from '../estimate/stencil-rays.js';
import { type TraceWindow, TraceRecorder } from '../observe/receivers.js';
import { appendRecords, unpackRecords } from '../observe/records.js';
import { BUNDLE, type Dynamics, GaussianBundle } from './bundle.js';
import { correctionAmplitudes } from './correction.js';
import { type PortablePhysics, revivePhysics } from './portable.js';

/** One leg's work on a batch of Gaussians. Times count from the start of the leg. */
export interface BatchJob extends Pick<Dynamics, 'width' | 'step' | 'errorRate'>, EnergySetting {
  readonly physics: PortablePhysics;
  /** Records (q, k, weight), as in a `GaussianSum`. */
  readonly starts: Float64Array;
  /** When the Gaussians are wanted, ascending. */
  readonly stops: readonly number[];
  readonly duration: number;
  /** For the sum of the correction. */
  readonly correction?: Pick<StencilSetting, 'timeOrder' | 'offset'>;
  readonly traceWindow?: TraceWindow;
}

export interface BatchResult {
  readonly count: number;
  readonly correction: boolean;
  /** For each stop, the records of the Gaussians that are not lost. */
  readonly records: Float64Array[];
  /** For each stop, and then for the end of the leg. */
  readonly energies: Energies[];
  readonly traces?: Float64Array;
}

/** With their stencils, so many Gaussians fill a few bundles. */
export const CORRECTED_BUNDLE = 12;

function propagateBatch(job: BatchJob): BatchResult {
  const { starts, stops, duration, traceWindow } = job;
  const [physics, stencils] = [revivePhysics(job.physics), job.correction];
  const law =
    stencils && ((rays: RayBundle) => correctionAmplitudes(rays, { ...physics, ...stencils, width: job.width }));
  const dynamics = { ...job, ...physics, law };
  const dimension = dynamics.branch.amplitude.arity;
  const length = recordLength(dimension);
  const records = stops.map(() => new Float64Array(starts.length));
  const fills = stops.map(() => 0);
  const energies = [...stops, duration].map(noEnergies);
  const recorder =
    traceWindow && new TraceRecorder(traceWindow, dimension, job.width, physics.branch.unfolding?.mirrors);

  const size = (law ? CORRECTED_BUNDLE : BUNDLE) * length;
  let bundle: GaussianBundle | undefined;
  for (let first = 0; first < starts.length; first += size) {
    const gaussians = unpackRecords(starts.subarray(first, first + size), dimension);
    if (bundle?.rays.count === gaussians.start.count) bundle.restart(gaussians.start, gaussians.energies);
    else bundle = new GaussianBundle(dynamics, gaussians.start, gaussians.energies);
    const onStep = recorder?.follow(bundle, gaussians.weights, duration);
    for (const [index, stop] of [...stops, ...(stops.at(-1) === duration ? [] : [duration])].entries()) {
      bundle.advance(stop, onStep);
      if (records[index]) fills[index] = appendRecords(bundle, gaussians.weights, records[index], fills[index]);
      addEnergies(energies[index], bundle, gaussians, dynamics);
    }
    if (duration === 0) onStep?.(0);
  }
  const found = records.map((list, index) => list.subarray(0, fills[index]));
  return {
    count: starts.length / length,
    correction: law !== undefined,
    records: found,
    energies,
    traces: recorder?.traces,
  };
}

export const batchTask = defineTask<BatchJob, BatchResult>({
  name: 'fga.batch',
  module: import.meta.url,
  run: propagateBatch,
  transfer: ({ records, traces }) =>
    [...records, ...(traces ? [traces] : [])].map((list) => list.buffer as ArrayBuffer),
});
