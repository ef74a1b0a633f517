import { ComputationError, FrozenwaveError, fromPlainError, messageOf } from '../errors.js';
import type { Pacer } from '../solver/pacing.js';
import { helperTasks, type Task, type TaskReply, type TaskRequest } from './task.js';

/** One background thread, as a platform provides it. It answers requests with `answerTask`, in order. */
export interface Thread {
  /** Resolves once it can take work. */
  readonly ready: Promise<void>;
  /** Rejects if the thread dies. */
  send(request: TaskRequest): Promise<TaskReply>;
  /** Stops it at once, even in the middle of a task. */
  close(): Promise<void>;
}

/** Starts threads: worker threads in Node, Web Workers in a browser. */
export interface ThreadSource {
  readonly cores: number;
  start(): Promise<Thread>;
}

/** The threads of one run. The calling thread is one of them; the others start on demand and serve all its shots. */
export interface Workers {
  /** How many may work at once, the calling thread included. */
  readonly threads: number;
  /** Starts the background threads now, if `seconds` of work on one thread would gain from them. */
  expect(seconds: number): void;
  /**
   * Runs the task on each input and yields the outputs in order, holding only a few at a time.
   * `seconds` is the expected time on one thread: short jobs start no thread, and 0 keeps all work on this one.
   */
  map<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>, seconds: number): AsyncIterable<Output>;
  /** Runs the task on background thread `index` (0 to threads - 2), for tasks that wait for each other. */
  on<Input, Output>(index: number, task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** A thread takes about 0.1 s to start, as long again to warm up, and a core from the compiler meanwhile. */
const SECONDS_WORTH_A_THREAD = 0.3;
/** Tasks sent ahead to each background thread, so that it stays busy while this one computes. */
const QUEUE_DEPTH = 3;

interface Slot<Output> {
  result?: { output: Output } | { error: unknown };
}

export class WorkerTeam implements Workers {
  private readonly started: Promise<Thread>[] = [];
  /** The threads that are ready, with the number of tasks that each has in hand. */
  private readonly load = new Map<Thread, number>();
  /** A run that has had many short jobs is likely to have as many again. */
  private secondsSoFar = 0;
  private readonly used = new Set<Thread>();

  constructor(
    readonly threads: number,
    private readonly source: ThreadSource | undefined,
    private pacer: Pacer,
  ) {}

  /** Keeps the threads for another run. */
  beginRun(pacer: Pacer): void {
    this.pacer = pacer;
    this.used.clear();
  }

  get threadsUsed(): number {
    return 1 + this.used.size;
  }

  /** Starts one background thread, if there may be any. */
  startOne(): void {
    if (this.threads > 1) void this.thread(0);
  }

  expect(seconds: number): void {
    const wanted = Math.min(this.threads - 1, Math.floor((this.secondsSoFar + seconds) / SECONDS_WORTH_A_THREAD));
    for (let index = 0; index < wanted; index++) void this.thread(index);
  }

  async on<Input, Output>(index: number, task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.pacer.unlessCancelled(this.thread(index).then((thread) => this.send(thread, task, input)));
  }

  async *map<Input, Output>(
    task: Task<Input, Output>,
    inputs: Iterable<Input>,
    seconds: number,
  ): AsyncIterable<Output> {
    if (seconds > 0) this.expect(seconds);
    this.secondsSoFar += seconds;
    // A thread may have become ready meanwhile, and would else idle through this one's first and slowest task.
    if (seconds > 0 && this.load.size < this.started.length) await this.pacer.turn();
    const pending = inputs[Symbol.iterator]();
    const slots: Slot<Output>[] = [];
    const window = 4 * QUEUE_DEPTH * this.threads;
    let next = pending.next();
    let wake = (): void => {};
    while (!next.done || slots.length > 0) {
      for (const [thread, busy] of seconds > 0 ? this.load : []) {
        for (let room = QUEUE_DEPTH - busy; room > 0 && !next.done && slots.length < window; room--) {
          const slot: Slot<Output> = {};
          slots.push(slot);
          void this.send(thread, task, next.value)
            .then(
              (output) => (slot.result = { output }),
              (error: unknown) => (slot.result = { error }),
            )
            .then(() => wake());
          next = pending.next();
        }
      }
      if (!next.done && slots.length < window) {
        slots.push({ result: { output: task.run(next.value) } });
        next = pending.next();
      } else if (!slots[0].result) {
        await this.pacer.unlessCancelled(new Promise<void>((resolve) => (wake = resolve)));
      }
      await this.pacer.turn();
      for (let result = slots[0]?.result; result; result = slots[0]?.result) {
        slots.shift();
        if ('error' in result) throw result.error;
        yield result.output;
      }
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.started.map(async (thread) => (await thread).close()));
  }

  private thread(index: number): Promise<Thread> {
    if (!this.source || index >= this.threads - 1)
      throw new ComputationError(`There is no background thread ${index}.`);
    if (!this.started[index]) {
      this.started[index] = this.source.start();
      // A thread that fails to start never joins `load`, so `map` goes on without it.
      this.started[index]
        .then(async (thread) => {
          await thread.ready;
          if (!this.load.has(thread)) this.load.set(thread, 0);
        })
        .catch(() => {});
    }
    return this.started[index];
  }

  private async send<Input, Output>(thread: Thread, task: Task<Input, Output>, input: Input): Promise<Output> {
    this.used.add(thread);
    this.load.set(thread, (this.load.get(thread) ?? 0) + 1);
    try {
      const reply = await thread.send({
        name: task.name,
        module: task.module,
        input,
        helpers: [...helperTasks.values()],
      });
      if ('error' in reply) throw fromPlainError(reply.error);
      return reply.output as Output;
    } catch (error) {
      if (error instanceof FrozenwaveError) throw error;
      throw new ComputationError(`A worker thread died (${messageOf(error)}). Try again with one thread.`);
    } finally {
      this.load.set(thread, (this.load.get(thread) ?? 1) - 1);
    }
  }
}
