// What lies under the field. A worker of its own prepares it, since reading and smoothing a model takes a while.
import {
  type Boundary,
  type Box,
  CancelledError,
  ComputationError,
  fromPlainError,
  type NamedFiles,
  type PlainError,
  type ProblemInput,
} from '@frozenwave/core';
import type { Axis, PictureLayout } from '@frozenwave/plot';
import type { ModelOutline } from './model-problem.js';

/** A line or a plane: the grid, the middle plane of a 3-D grid, or the traces. */
export interface Scene extends Box {
  readonly points: readonly number[];
  readonly axes: readonly Axis[];
  readonly layout: PictureLayout;
  /** For a system: what can be shown of it. */
  readonly quantities: readonly { readonly name: string; readonly title: string }[];
  /** Whether the grid is too coarse for the wave itself. `notes` say what follows from that. */
  readonly aliased?: boolean;
  readonly notes: readonly string[];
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
  /** These four have the scene's axes. `mode` counts the kinds of wave in a system. */
  readonly rays: readonly { readonly times: readonly number[]; readonly places: Places; readonly mode: number }[];
  readonly planes: readonly Boundary[];
  readonly sources: Places;
  readonly receivers: Places;
}

type Places = readonly (readonly number[])[];

/** A problem has one of them, or both. */
export interface Scenes {
  readonly field?: Scene;
  readonly traces?: Scene;
  readonly timeUnit?: string;
}

/** With `methods`, it asks which of them accept the problem. */
export type SceneRequest =
  | { readonly problem: ProblemInput; readonly files: NamedFiles; readonly methods?: readonly string[] }
  | { readonly model: File };
export type SceneAnswer = Scenes | ModelOutline | string[];
export type SceneReply = { readonly answer: SceneAnswer } | { readonly error: PlainError };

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
export function scenesOf(problem: ProblemInput, files: NamedFiles, signal: AbortSignal): Promise<Scenes> {
  return ask({ problem, files }, signal);
}

export function methodsFor(
  problem: ProblemInput,
  files: NamedFiles,
  methods: readonly string[],
  signal: AbortSignal,
): Promise<string[]> {
  return ask({ problem, files, methods }, signal);
}

export function outlineOf(model: File): Promise<ModelOutline> {
  return ask({ model });
}
