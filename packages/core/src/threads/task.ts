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
  /** Other tasks that it may call. */
  readonly helpers?: readonly Pick<TaskRequest, 'name' | 'module'>[];
}

export type TaskReply = { readonly output: unknown } | { readonly error: PlainError };

const tasks = new Map<string, Task<unknown, unknown>>();

/** Call it at the top level of a module, so that a worker knows the task once it has loaded the module. */
export function defineTask<Input, Output>(task: Task<Input, Output>): Task<Input, Output> {
  tasks.set(task.name, task);
  return task;
}

/** The tasks that other tasks may call by name. A worker cannot import in the middle of a task, so it does so before. */
export const helperTasks = new Map<string, Pick<TaskRequest, 'name' | 'module'>>();

export function findTask({ name, module }: Pick<TaskRequest, 'name' | 'module'>): Task<unknown, unknown> {
  const task = tasks.get(name);
  if (task) return task;
  throw new Error(`${module} does not define the task ${name}.`);
}

/** The worker's side: runs one request, and gives the reply with the buffers to transfer. */
export async function answerTask(request: TaskRequest): Promise<{ reply: TaskReply; transfer: ArrayBuffer[] }> {
  try {
    for (const { name, module } of [...(request.helpers ?? []), request])
      if (!tasks.has(name))
        await import(/* @vite-ignore */ /* webpackIgnore: true */ module).catch((error: unknown) => {
          // A helper may be that of another run: `findTask` speaks up if this one needs it.
          if (name === request.name) throw error;
        });
    const task = findTask(request);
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
