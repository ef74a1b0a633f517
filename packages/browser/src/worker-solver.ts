import {
  CancelledError,
  ComputationError,
  fromPlainError,
  InputError,
  messageOf,
  type ForecastEvents,
  type NamedFiles,
  type ProblemInput,
  type Result,
  type Snapshot,
  type SolveOptions,
  type SolverEvents,
} from '@frozenwave/core';
import { EventEmitter } from 'eventemitter3';
import type { Endpoint, FromWorker, SolveRequest, ToWorker } from './messages.js';

export interface WorkerSolveOptions extends SolveOptions {
  /** The files that the problem names. */
  readonly files?: NamedFiles;
}

/** What is used of a `Worker`. */
export interface WorkerLike {
  postMessage(message: unknown, transfer: never[]): void;
  addEventListener(type: 'message' | 'messageerror' | 'error', listener: (event: object) => void): void;
  terminate(): void;
}

type Remote = Endpoint<ToWorker, FromWorker> & { terminate(): void };

interface Run {
  readonly request: SolveRequest;
  readonly snapshots: Snapshot[];
  readonly onSnapshot: SolveOptions['onSnapshot'];
  readonly onGather: SolveOptions['onGather'];
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** A copy, so that a run that waits its turn does not see later changes. */
function copyOf<T>(value: T, key: string): T {
  try {
    return structuredClone(value);
  } catch {
    const inner = typeof value === 'object' && value !== null ? Object.entries(value) : [];
    for (const [name, part] of inner) copyOf(part, key === 'problem' ? name : `${key}.${name}`);
    throw new InputError(key, 'is not plain data, so it cannot be sent to a worker. Write a function as a formula.');
  }
}

/**
 * A solver in a Web Worker, with the events and the result of `Solver`. Runs take turns: make two for two at once.
 * The worker starts with the first run and is kept for the next; its helpers end with each run.
 */
export class WorkerSolver {
  readonly events = new EventEmitter<SolverEvents>();
  readonly forecasts = new EventEmitter<Omit<ForecastEvents, 'quicker'>>();
  /** The first is the one that is running. */
  private readonly runs: Run[] = [];
  private readonly helpers = new Map<number, Remote>();
  private worker?: Remote;

  /** `createWorker` starts a script that calls `serveSolver`. It is called again for each helper. */
  constructor(private readonly createWorker: () => WorkerLike) {}

  async solve(input: ProblemInput, options: WorkerSolveOptions = {}): Promise<Result> {
    const { signal, onSnapshot, onGather, files = {}, ...given } = options;
    if (signal?.aborted) throw new CancelledError();
    const [problem, settings] = [copyOf(input, 'problem'), copyOf(given, 'settings')];
    const request: SolveRequest = { type: 'solve', problem, settings, files, paced: !!onSnapshot, gathers: !!onGather };
    let cancel = (): void => {};
    try {
      return await new Promise<Result>((resolve, reject) => {
        const run: Run = { request, snapshots: [], onSnapshot, onGather, resolve, reject };
        cancel = () => this.abandon(run, new CancelledError());
        signal?.addEventListener('abort', cancel);
        if (this.runs.push(run) === 1) this.begin(run);
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Cancels every run and stops the workers. A later run starts a new one. */
  close(): void {
    for (const run of this.runs.splice(0)) run.reject(new CancelledError());
    this.stopWorkers();
  }

  private begin(run: Run): void {
    try {
      this.worker ??= this.startWorker();
      this.worker.postMessage(run.request, []);
    } catch (error) {
      this.abandon(run, new ComputationError(`The worker could not be started (${messageOf(error)}).`));
    }
  }

  /** Takes a run off the list, and starts the next if it was running. */
  private retire(run: Run): void {
    const place = this.runs.indexOf(run);
    if (place >= 0) this.runs.splice(place, 1);
    if (place === 0 && this.runs.length > 0) this.begin(this.runs[0]);
  }

  private abandon(run: Run, error: unknown): void {
    if (run === this.runs[0]) this.stopWorkers();
    run.reject(error);
    this.retire(run);
  }

  private stopWorkers(): void {
    for (const worker of [this.worker, ...this.helpers.values()]) worker?.terminate();
    this.worker = undefined;
    this.helpers.clear();
  }

  private spawn(onFailure: (reason: string) => void): Remote {
    const worker = this.createWorker();
    worker.addEventListener('messageerror', () => onFailure('a message from it could not be read'));
    worker.addEventListener('error', (event) =>
      onFailure('message' in event ? String(event.message) : 'its script did not load'),
    );
    return worker as unknown as Remote;
  }

  private startWorker(): Remote {
    const worker = this.spawn((reason) => {
      if (worker !== this.worker) return;
      const remedy = "Check its address, and that the page's content security policy allows it.";
      if (this.runs.length === 0) this.stopWorkers();
      else this.abandon(this.runs[0], new ComputationError(`The worker failed (${reason}). ${remedy}`));
    });
    worker.addEventListener('message', ({ data }) => {
      const run = this.runs.at(0);
      // What the host's own callbacks throw ends the run, as it does with `Solver`.
      if (run && worker === this.worker) this.receive(data, run, worker).catch((error) => this.abandon(run, error));
    });
    return worker;
  }

  private async receive(message: FromWorker, run: Run, worker: Remote): Promise<void> {
    switch (message.type) {
      case 'stage':
        return void this.events.emit('stage', message.stage);
      case 'progress':
        return void this.events.emit('progress', message.fraction);
      case 'choice':
        return void this.forecasts.emit('choice', message.choice);
      case 'expect':
        return void this.forecasts.emit('expect', message.seconds);
      case 'warning':
        return void this.events.emit('warning', message.warning);
      case 'snapshot':
        this.events.emit('snapshot', message.snapshot);
        if (!run.onSnapshot) return void run.snapshots.push(message.snapshot);
        await run.onSnapshot(message.snapshot);
        return worker.postMessage({ type: 'taken' }, []);
      case 'gather':
        await run.onGather?.(message.gather);
        return worker.postMessage({ type: 'taken' }, []);
      case 'result':
        this.events.emit('done', message.result.record);
        run.resolve({ ...message.result, snapshots: run.snapshots });
        return this.retire(run);
      case 'failure':
        run.reject(fromPlainError(message.error));
        return this.retire(run);
      case 'start-helper':
        return this.startHelper(message.id, message.port, worker);
      case 'stop-helper':
        this.helpers.get(message.id)?.terminate();
        return void this.helpers.delete(message.id);
    }
  }

  private startHelper(id: number, port: MessagePort, worker: Remote): void {
    const lose = (reason: string): void => worker.postMessage({ type: 'helper-lost', id, reason }, []);
    try {
      const helper = this.spawn(lose);
      this.helpers.set(id, helper);
      helper.postMessage({ type: 'help', port }, [port]);
    } catch (error) {
      lose(messageOf(error));
    }
  }
}
