// What lies under the field. A worker of its own prepares it, since reading and smoothing a model takes a while.
import {
  type Box,
  CancelledError,
  ComputationError,
  fromPlainError,
  type NamedFiles,
  type PlainError,
  type ProblemInput,
} from '@frozenwave/core';
import type { ModelOutline } from './model-problem.js';

/** A line or a plane: the grid, the middle plane of a 3-D grid, or the traces if there are no snapshots. */
export interface Scene extends Box {
  readonly points: readonly number[];
  readonly axisNames: readonly string[];
  /** Whether the second axis rises downward. */
  readonly downward: boolean;
  /** Point (i, j) of the scene is value `first + i * strides[0] + j * strides[1]` of a snapshot. */
  readonly first: number;
  readonly strides: readonly number[];
  /** Empty for traces. */
  readonly times: readonly number[];
  readonly duration: number;
  /** A coefficient that varies, at the scene's points. */
  readonly medium?: { readonly name: string; readonly values: Float64Array };
  /** The points of each ray, evenly spaced in time over the duration in `raySteps` steps. */
  readonly rays: readonly (readonly (readonly number[])[])[];
  readonly raySteps: number;
}

export type SceneRequest = { readonly problem: ProblemInput; readonly files: NamedFiles } | { readonly model: File };
export type SceneReply = { readonly answer: Scene | ModelOutline } | { readonly error: PlainError };

let idle: Worker | undefined;

function ask<Answer>(request: SceneRequest, signal?: AbortSignal): Promise<Answer> {
  if (signal?.aborted) return Promise.reject(new CancelledError());
  const worker = idle ?? new Worker(new URL('./scene-worker.ts', import.meta.url), { type: 'module' });
  idle = undefined;
  return new Promise((resolve, reject) => {
    const abandon = (error: Error): void => (worker.terminate(), reject(error));
    const cancel = (): void => abandon(new CancelledError());
    signal?.addEventListener('abort', cancel);
    worker.onerror = () => abandon(new ComputationError('A worker failed. Reload the page.'));
    worker.onmessage = ({ data }: MessageEvent<SceneReply>) => {
      signal?.removeEventListener('abort', cancel);
      idle?.terminate();
      idle = worker;
      if ('error' in data) reject(fromPlainError(data.error));
      else resolve(data.answer as Answer);
    };
    worker.postMessage(request);
  });
}

/** Also checks the problem. */
export function sceneOf(problem: ProblemInput, files: NamedFiles, signal: AbortSignal): Promise<Scene> {
  return ask({ problem, files }, signal);
}

export function outlineOf(model: File): Promise<ModelOutline> {
  return ask({ model });
}
