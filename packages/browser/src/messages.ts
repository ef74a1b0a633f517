// What the page and its workers say to each other. The page starts and stops every worker, so that it can always
// end a run at once. A worker either solves, or helps one that does over a port between the two.
import type {
  Choice,
  Gather,
  NamedFiles,
  PlainError,
  ProblemInput,
  Result,
  Settings,
  Snapshot,
  Stage,
  Warning,
} from '@frozenwave/core';

export interface SolveRequest {
  readonly type: 'solve';
  readonly problem: ProblemInput;
  readonly settings: Settings;
  readonly files: NamedFiles;
  /** Whether to wait for `taken` after each snapshot. */
  readonly paced: boolean;
  /** Whether to send each gather of a survey on its own, and wait for `taken`. */
  readonly gathers: boolean;
}

export type ToWorker =
  | SolveRequest
  | { readonly type: 'taken' }
  | { readonly type: 'help'; readonly port: MessagePort }
  | { readonly type: 'helper-lost'; readonly id: number; readonly reason: string };

export type FromWorker =
  | { readonly type: 'stage'; readonly stage: Stage }
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'warning'; readonly warning: Warning }
  | { readonly type: 'choice'; readonly choice: Choice }
  | { readonly type: 'expect'; readonly seconds: number }
  | { readonly type: 'snapshot'; readonly snapshot: Snapshot }
  | { readonly type: 'gather'; readonly gather: Gather }
  | { readonly type: 'result'; readonly result: Result }
  | { readonly type: 'failure'; readonly error: PlainError }
  | { readonly type: 'start-helper'; readonly id: number; readonly port: MessagePort }
  | { readonly type: 'stop-helper'; readonly id: number };

/** One end of a conversation: a `Worker`, a worker's global scope, or a `MessagePort`. */
export interface Endpoint<Sent, Received> {
  postMessage(message: Sent, transfer: Transferable[]): void;
  addEventListener(type: 'message', listener: (event: { readonly data: Received }) => void): void;
}
