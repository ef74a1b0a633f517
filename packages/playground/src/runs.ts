import { WorkerSolver } from '@frozenwave/browser';
import {
  CancelledError,
  type NamedFiles,
  type NumberArray,
  type ProblemInput,
  type Result,
  type Settings,
} from '@frozenwave/core';

export const METHOD_TITLES: Readonly<Record<string, string>> = {
  fga: 'Frozen Gaussians',
  gbm: 'Gaussian beams',
  fd: 'Finite differences',
  spectral: 'Spectral',
};

export interface Progress {
  readonly fraction: number;
  /** What the whole run is expected to take, once that is known. */
  readonly seconds?: number;
}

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
  report = (_progress: Progress): void => {},
): Promise<Outcome> {
  let progress: Progress = { fraction: 0 };
  const onProgress = (fraction: number): void => report((progress = { ...progress, fraction }));
  const onExpect = (seconds: number): void => report((progress = { ...progress, seconds }));
  solver.events.on('progress', onProgress);
  solver.forecasts.on('expect', onExpect);
  try {
    return { result: await solver.solve(problem, { ...options, method, force: true }) };
  } catch (error) {
    if (error instanceof CancelledError || !(error instanceof Error)) throw error;
    return { failure: error };
  } finally {
    solver.events.off('progress', onProgress);
    solver.forecasts.off('expect', onExpect);
  }
}

/** Snapshot `index`, or the traces if there is no index or no snapshot. */
export function frameOf(outcome: Outcome | undefined, index?: number): NumberArray | undefined {
  return (index === undefined ? undefined : outcome?.result?.snapshots.at(index)) ?? outcome?.result?.traces;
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
