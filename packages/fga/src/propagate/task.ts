import { componentsOf, defineTask } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import type { RayBundle } from '@frozenwave/rays';
import { addEnergies, type Energies, type EnergySetting, noEnergies } from '../estimate/energies.js';
import type { StencilSetting } from '../estimate/stencil-rays.js';
import { type TraceWindow, TraceRecorder } from '../observe/receivers.js';
import { appendRecords, jointLength, unpackRecords } from '../observe/records.js';
import { BUNDLE, type Dynamics, GaussianBundle } from './bundle.js';
import { correctionAmplitudes } from './correction.js';
import { type PortablePhysics, revivePhysics } from './portable.js';
import { VectorTransport } from './transport.js';

/** One leg's work on a batch of Gaussians. Times count from the start of the leg. */
export interface BatchJob extends Pick<Dynamics, 'width' | 'step' | 'errorRate'>, EnergySetting {
  readonly physics: PortablePhysics;
  /** Records (q, k, weight), as a `Launch` gives them. */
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
  /** For each stop and each component, the records of the Gaussians that are not lost. */
  readonly records: Float64Array[][];
  /** For each stop, and then for the end of the leg. The correction has none. */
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
  const { polarisation, system } = physics.branch;
  const components = system?.components ?? 1;
  const length = jointLength(dimension, components);
  const room = (starts.length / length) * recordLength(dimension);
  const records = stops.map(() => Array.from({ length: components }, () => new Float64Array(room)));
  const fills = records.map((lists) => lists.map(() => 0));
  const energies = [...stops, duration].map(noEnergies);
  const recorder = traceWindow && new TraceRecorder(traceWindow, dimension, job.width, physics.branch);

  const size = (law ? CORRECTED_BUNDLE : BUNDLE) * length;
  let bundle: GaussianBundle | undefined;
  for (let first = 0; first < starts.length; first += size) {
    const gaussians = unpackRecords(starts.subarray(first, first + size), dimension, components);
    if (bundle?.rays.count === gaussians.start.count) bundle.restart(gaussians.start, gaussians.energies);
    else bundle = new GaussianBundle(dynamics, gaussians.start, gaussians.energies);
    const turning = polarisation && new VectorTransport(polarisation.transport, bundle.rays, [gaussians.weights]);
    const record = recorder?.follow(bundle, gaussians, duration, turning);
    const onStep = (time: number): void => {
      turning?.follow(time);
      record?.(time);
    };
    for (const [index, stop] of [...stops, ...(stops.at(-1) === duration ? [] : [duration])].entries()) {
      bundle.advance(stop, onStep);
      for (const [i, weights] of records[index] ? componentsOf(gaussians.weights, components).entries() : [])
        fills[index][i] = appendRecords(bundle, weights, records[index][i], fills[index][i]);
      if (!law) addEnergies(energies[index], bundle, gaussians, dynamics);
    }
    if (duration === 0) record?.(0);
  }
  const found = records.map((lists, index) => lists.map((list, i) => list.subarray(0, fills[index][i])));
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
    [...records.flat(), ...(traces ? [traces] : [])].map((list) => list.buffer as ArrayBuffer),
});
