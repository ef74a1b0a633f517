// Threads divide a phase by claiming numbered chunks of its planes from a counter in shared memory. The count of
// finished chunks is the barrier, so a thread may join late or be held up without stopping the others.
import { compileWasm, defineTask, type WorkContext } from '@frozenwave/core';
import { sharedWasm, wasm } from './generated/sweep.js';
import type { Phase } from './passes.js';
import type { Precision, Workspace } from './workspace.js';

type Sweep = (passes: number, count: number, fromPlane: number, toPlane: number) => void;

// The words of the control block. Tickets count on from phase to phase, and may wrap round.
const [NEXT_TICKET, END_TICKET, FINISHED, FIRST_TICKET, ADDRESS, PASSES, CHUNK, STOPPED] = [0, 1, 2, 3, 4, 5, 6, 7];
const CONTROL_WORDS = 8;

const CHUNK_NODES = 2 ** 15;
/** Every chunk fetches the stencil's neighbouring planes again, so it is deep if each thread still gets a few. */
const [LEAST_PLANES, DEEP_PLANES, CHUNKS_PER_THREAD] = [4, 32, 3];
/** A thread looks this often before it sleeps: waking takes longer than most waits. */
const SPINS = 20_000;

const modules: { plain?: WebAssembly.Module; shared?: WebAssembly.Module } = {};

function kernelOn(memory: WebAssembly.Memory, precision: Precision, shared: boolean): Sweep {
  const module = shared ? (modules.shared ??= compileWasm(sharedWasm)) : (modules.plain ??= compileWasm(wasm));
  return new WebAssembly.Instance(module, { env: { memory } }).exports[precision] as Sweep;
}

/** Sweeps one chunk, if any is left. */
function sweepChunk(control: Int32Array, sweep: Sweep): boolean {
  for (;;) {
    const ticket = Atomics.load(control, NEXT_TICKET);
    if (ticket === Atomics.load(control, END_TICKET)) return false;
    if (Atomics.compareExchange(control, NEXT_TICKET, ticket, ticket + 1) !== ticket) continue;
    const from = ((ticket - control[FIRST_TICKET]) | 0) * control[CHUNK];
    sweep(control[ADDRESS], control[PASSES], from, from + control[CHUNK]);
    Atomics.add(control, FINISHED, 1);
    return true;
  }
}

function changesSoon(control: Int32Array, word: number, seen: number): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, word) !== seen) return true;
  return false;
}

const helpSweep = defineTask<{ memory: WebAssembly.Memory; precision: Precision; controlAddress: number }, void>({
  name: 'fd.sweep',
  module: import.meta.url,
  run({ memory, precision, controlAddress }) {
    const control = new Int32Array(memory.buffer, controlAddress, CONTROL_WORDS);
    const sweep = kernelOn(memory, precision, true);
    while (!Atomics.load(control, STOPPED)) {
      const end = Atomics.load(control, END_TICKET);
      while (sweepChunk(control, sweep));
      Atomics.notify(control, FINISHED);
      if (!changesSoon(control, END_TICKET, end)) Atomics.wait(control, END_TICKET, end, 100);
    }
  },
});

/** The calling thread, and the background threads that help it. */
export class Team {
  private readonly sweep: Sweep;
  private control?: Int32Array;
  private failure?: { readonly error: unknown };
  private threads = 1;
  private maySleep = true;

  constructor(
    private readonly space: Workspace,
    private readonly context: WorkContext,
  ) {
    this.sweep = kernelOn(space.memory, space.precision, space.shared);
  }

  /** Starts background threads. The workspace must be shared, and must not grow afterwards. */
  start(helpers: number): void {
    const { memory, precision } = this.space;
    this.threads += helpers;
    const controlAddress = this.space.allocate(4 * CONTROL_WORDS);
    this.control = new Int32Array(memory.buffer, controlAddress, CONTROL_WORDS);
    for (let index = 0; index < helpers; index++) {
      this.context.workers
        .on(index, helpSweep, { memory, precision, controlAddress })
        .catch((error: unknown) => (this.failure ??= { error }));
    }
  }

  stop(): void {
    if (!this.control) return;
    Atomics.store(this.control, STOPPED, 1);
    Atomics.notify(this.control, END_TICKET);
  }

  async run(phase: Phase): Promise<void> {
    const { control, context } = this;
    const deep = Math.min(DEEP_PLANES, Math.ceil(phase.planes / (CHUNKS_PER_THREAD * this.threads)));
    const chunk = Math.max(LEAST_PLANES, deep, Math.ceil(CHUNK_NODES / phase.planeNodes));
    if (!control || phase.planes <= chunk) {
      for (let from = 0; from < phase.planes; from += chunk) {
        this.sweep(phase.address, phase.passes, from, from + chunk);
        await context.pause();
      }
      return;
    }
    const first = control[END_TICKET];
    const end = (first + Math.ceil(phase.planes / chunk)) | 0;
    control.set([first, phase.address, phase.passes, chunk], FIRST_TICKET);
    Atomics.store(control, END_TICKET, end);
    Atomics.notify(control, END_TICKET);
    while (sweepChunk(control, this.sweep)) await context.pause();
    for (let seen; (seen = Atomics.load(control, FINISHED)) !== end && !this.failure;) {
      if (!changesSoon(control, FINISHED, seen)) this.nap(control, seen);
      await context.pause();
    }
    if (this.failure) throw this.failure.error;
  }

  /** The main thread of a web page may not sleep, and goes on looking instead. */
  private nap(control: Int32Array, seen: number): void {
    try {
      if (this.maySleep) Atomics.wait(control, FINISHED, seen, 2);
    } catch {
      this.maySleep = false;
    }
  }
}
