import { WorkerSolver } from '@frozenwave/browser';
import {
  CancelledError,
  type NamedFiles,
  type NumberArray,
  type ProblemInput,
  type Result,
  type Settings,
} from '@frozenwave/core';

export const METHODS: Readonly<Record<string, { readonly title: string; readonly colour: string }>> = {
  fga: { title: 'Frozen Gaussians', colour: '#0072b2' },
  gbm: { title: 'Gaussian beams', colour: '#d55e00' },
  fd: { title: 'Finite differences', colour: '#444444' },
  spectral: { title: 'Spectral', colour: '#009e73' },
};

export interface Job {
  readonly problem: ProblemInput;
  readonly files: NamedFiles;
  readonly tolerance: number;
  readonly options: Settings['options'];
  readonly signal: AbortSignal;
}

/** A method that fails keeps its place, with its reason. */
export type Outcome =
  { readonly result: Result; readonly failure?: never } | { readonly result?: never; readonly failure: Error };

/** One for the page: runs take turns, so that their times compare. */
const solver = new WorkerSolver(
  () => new Worker(new URL('../../frozenwave/src/browser-worker.ts', import.meta.url), { type: 'module' }),
);

/** Throws only if it is cancelled. */
export async function run(
  method: string,
  { problem, ...options }: Job,
  onProgress = (_fraction: number): void => {},
): Promise<Outcome> {
  solver.events.on('progress', onProgress);
  try {
    return { result: await solver.solve(problem, { ...options, method, force: true }) };
  } catch (error) {
    if (error instanceof CancelledError || !(error instanceof Error)) throw error;
    return { failure: error };
  } finally {
    solver.events.off('progress', onProgress);
  }
}

/** Snapshot `index`, or the traces if there are no snapshots. */
export function frameOf(outcome: Outcome | undefined, index: number): NumberArray | undefined {
  return outcome?.result?.snapshots.at(index) ?? outcome?.result?.traces;
}

export function difference(a: NumberArray, b: NumberArray): NumberArray {
  const values = new Float64Array(a.values.length);
  for (let i = 0; i < values.length; i++) values[i] = a.values[i] - b.values[i];
  return { ...a, values };
}

/** In the L2 norm. */
export function relativeError({ values }: NumberArray, truth: NumberArray): number {
  let error = 0;
  let norm = 0;
  for (let i = 0; i < values.length; i++) {
    error += (values[i] - truth.values[i]) ** 2;
    norm += truth.values[i] ** 2;
  }
  return error === 0 ? 0 : Math.sqrt(error / norm);
}
