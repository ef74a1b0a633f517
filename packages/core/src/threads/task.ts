import { type PlainError, toPlainError } from '../errors.js';

/** A function that can run on any thread. Its input and output must survive `structuredClone`. */
export interface Task<Input, Output> {
  readonly name: string;
  /** The `import.meta.url` of the module that defines it; a worker imports that if it lacks the task. */
  readonly module: string;
  run(input: Input): Output;
  /** The buffers of an output that may move between threads without a copy. */
  transfer?(output: Output): ArrayBuffer[];
}

export interface TaskRequest {
  readonly name: string;
  readonly module: string;
  readonly input: unknown;
}

export type TaskReply = { readonly output: unknown } | { readonly error: PlainError };

const tasks = new Map<string, Task<unknown, unknown>>();

/** Call it at the top level of a module, so that a worker knows the task once it has loaded the module. */
export function defineTask<Input, Output>(task: Task<Input, Output>): Task<Input, Output> {
  tasks.set(task.name, task);
  return task;
}

/** The worker's side: runs one request, and gives the reply with the buffers to transfer. */
export async function answerTask(request: TaskRequest): Promise<{ reply: TaskReply; transfer: ArrayBuffer[] }> {
  try {
    if (!tasks.has(request.name)) await import(/* @vite-ignore */ /* webpackIgnore: true */ request.module);
    const task = tasks.get(request.name);
    if (!task) throw new Error(`${request.module} does not define the task ${request.name}.`);
    const output = task.run(request.input);
    return { reply: { output }, transfer: task.transfer?.(output) ?? [] };
  } catch (error) {
    return { reply: { error: toPlainError(error) }, transfer: [] };
  }
}

/** An array that workers read without a copy, where the platform allows shared memory. */
export function sharedFloat64(length: number): Float64Array {
  const shared = typeof SharedArrayBuffer === 'function';
  return shared ? new Float64Array(new SharedArrayBuffer(8 * length)) : new Float64Array(length);
}
