// Threads share a phase by claiming numbered chunks of its planes from a counter in shared memory. The count of
// finished chunks is the barrier, so a thread may join late or be held up without stopping the others.
import { compileWasm, defineTask, type WorkContext } from '@frozenwave/core';
import { sharedWasm, wasm } from './generated/sweep.js';
import type { Phase } from './passes.js';
import type { Precision, Workspace } from './workspace.js';

type Sweep = (passes: number, count: number, fromPlane: number, toPlane: number) => void;

// The words of the board. Tickets count on from phase to phase, and may wrap round.
const [NEXT_TICKET, END_TICKET, FINISHED, FIRST_TICKET, ADDRESS, PASSES, CHUNK, DISMISSED] = [0, 1, 2, 3, 4, 5, 6, 7];
const BOARD_WORDS = 8;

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
function sweepChunk(board: Int32Array, sweep: Sweep): boolean {
  for (;;) {
    const ticket = Atomics.load(board, NEXT_TICKET);
    if (ticket === Atomics.load(board, END_TICKET)) return false;
    if (Atomics.compareExchange(board, NEXT_TICKET, ticket, ticket + 1) !== ticket) continue;
    const from = ((ticket - board[FIRST_TICKET]) | 0) * board[CHUNK];
    sweep(board[ADDRESS], board[PASSES], from, from + board[CHUNK]);
    Atomics.add(board, FINISHED, 1);
    return true;
  }
}

function changesSoon(board: Int32Array, word: number, seen: number): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, word) !== seen) return true;
  return false;
}

const helpSweep = defineTask<{ memory: WebAssembly.Memory; precision: Precision; boardAddress: number }, void>({
  name: 'fd.sweep',
  module: import.meta.url,
  run({ memory, precision, boardAddress }) {
    const board = new Int32Array(memory.buffer, boardAddress, BOARD_WORDS);
    const sweep = kernelOn(memory, precision, true);
    while (!Atomics.load(board, DISMISSED)) {
      const end = Atomics.load(board, END_TICKET);
      while (sweepChunk(board, sweep));
      Atomics.notify(board, FINISHED);
      if (!changesSoon(board, END_TICKET, end)) Atomics.wait(board, END_TICKET, end, 100);
    }
  },
});

/** The calling thread, and the background threads that help it. */
export class Team {
  private readonly sweep: Sweep;
  private board?: Int32Array;
  private failure?: { readonly error: unknown };
  private threads = 1;
  private maySleep = true;

  constructor(
    private readonly space: Workspace,
    private readonly context: WorkContext,
  ) {
    this.sweep = kernelOn(space.memory, space.precision, space.shared);
  }

  /** Calls in background threads. The workspace must be shared, and must not grow afterwards. */
  recruit(helpers: number): void {
    const { memory, precision } = this.space;
    this.threads += helpers;
    const boardAddress = this.space.allocate(4 * BOARD_WORDS);
    this.board = new Int32Array(memory.buffer, boardAddress, BOARD_WORDS);
    for (let index = 0; index < helpers; index++) {
      this.context.workers
        .on(index, helpSweep, { memory, precision, boardAddress })
        .catch((error: unknown) => (this.failure ??= { error }));
    }
  }

  dismiss(): void {
    if (!this.board) return;
    Atomics.store(this.board, DISMISSED, 1);
    Atomics.notify(this.board, END_TICKET);
  }

  async run(phase: Phase): Promise<void> {
    const { board, context } = this;
    const deep = Math.min(DEEP_PLANES, Math.ceil(phase.planes / (CHUNKS_PER_THREAD * this.threads)));
    const chunk = Math.max(LEAST_PLANES, deep, Math.ceil(CHUNK_NODES / phase.planeNodes));
    if (!board || phase.planes <= chunk) {
      for (let from = 0; from < phase.planes; from += chunk) {
        this.sweep(phase.address, phase.passes, from, from + chunk);
        await context.pause();
      }
      return;
    }
    const first = board[END_TICKET];
    const end = (first + Math.ceil(phase.planes / chunk)) | 0;
    board.set([first, phase.address, phase.passes, chunk], FIRST_TICKET);
    Atomics.store(board, END_TICKET, end);
    Atomics.notify(board, END_TICKET);
    while (sweepChunk(board, this.sweep)) await context.pause();
    for (let seen; (seen = Atomics.load(board, FINISHED)) !== end && !this.failure;) {
      if (!changesSoon(board, FINISHED, seen)) this.nap(board, seen);
      await context.pause();
    }
    if (this.failure) throw this.failure.error;
  }

  /** The main thread of a web page may not sleep, and goes on looking instead. */
  private nap(board: Int32Array, seen: number): void {
    try {
      if (this.maySleep) Atomics.wait(board, FINISHED, seen, 2);
    } catch {
      this.maySleep = false;
    }
  }
}
