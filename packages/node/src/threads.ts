import { availableParallelism } from 'node:os';
import { type Plugin, PortThread, type Thread, type ThreadSource, TOKENS } from '@frozenwave/core';

/** The built `node-worker` entry point, which lies beside every chunk of the package. */
const WORKER_FILE = 'node-worker.js';
/** The address space that a thread reserves, for its WebAssembly memory, its heap and its code. */
const KILOBYTES_A_THREAD = 2e6;

/** Requests queue up on the worker's port, so it goes from one to the next while this thread is busy. */
async function startThread(): Promise<Thread> {
  // An `import()` takes several turns of the event loop, each of which would wait for a task of the calling thread.
  const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
  const { port1: port, port2: farEnd } = new MessageChannel();
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), {
    workerData: farEnd,
    transferList: [farEnd],
    // A worker inherits the host's flags, and this one is refused for anything but `node --eval`.
    execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
  });
  const thread = new PortThread(port, () => worker.terminate().then(() => {}));
  worker.on('error', (error) => void thread.close(error));
  worker.on('exit', (code) => void thread.close(new Error(`it exited with code: ${code}`)));
  return thread;
}

/** Lets a solver use worker threads. They start when a run can gain from them, and end with it. */
export function nodeThreads(): Plugin {
  // The command sets this to the cap of `ulimit -v`, if there is one.
  const room = Math.floor(Number(process.env.FROZENWAVE_ADDRESS_SPACE ?? Infinity) / KILOBYTES_A_THREAD);
  const source: ThreadSource = { cores: Math.max(1, Math.min(availableParallelism(), room)), start: startThread };
  return { name: 'node-threads', configure: (container) => container.register(TOKENS.threads, { useValue: source }) };
}
