import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { type Plugin, PortThread, type Thread, type ThreadSource, TOKENS } from '@frozenwave/core';

/** The built `node-worker` entry point, which lies beside every chunk of the package. */
const WORKER_FILE = 'node-worker.js';
/** The address space that a thread reserves, for its WebAssembly memory, its heap and its code. */
const KILOBYTES_A_THREAD = 2e6;

/**
 * One piscina worker with a single, endless job: to answer what comes over a port of its own. Requests queue up on
 * that port, so the worker goes from one to the next while this thread is busy, and the job fails if the worker dies.
 */
async function startThread(): Promise<Thread> {
  // An `import` takes several turns of the event loop, each of which would wait for a task of the calling thread.
  const load = createRequire(import.meta.url);
  const { Piscina } = load('piscina') as typeof import('piscina');
  const { MessageChannel } = load('node:worker_threads') as typeof import('node:worker_threads');
  const pool = new Piscina({
    filename: new URL(WORKER_FILE, import.meta.url).href,
    minThreads: 1,
    maxThreads: 1,
    atomics: 'disabled',
    recordTiming: false,
    // A worker inherits the host's flags, and this one is refused for anything but `node --eval`.
    execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
  });
  const { port1: port, port2: farEnd } = new MessageChannel();
  const thread = new PortThread(port, () => pool.destroy());
  pool.on('error', (error) => void thread.close(error));
  pool.run(farEnd, { transferList: [farEnd] as never }).catch((error: unknown) => thread.close(error));
  return thread;
}

/** Lets a solver use worker threads. They start when a run can gain from them, and end with it. */
export function nodeThreads(): Plugin {
  // The command sets this to the cap of `ulimit -v`, if there is one.
  const room = Math.floor(Number(process.env.FROZENWAVE_ADDRESS_SPACE ?? Infinity) / KILOBYTES_A_THREAD);
  const source: ThreadSource = { cores: Math.max(1, Math.min(availableParallelism(), room)), start: startThread };
  return { name: 'node-threads', configure: (container) => container.register(TOKENS.threads, { useValue: source }) };
}
