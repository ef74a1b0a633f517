import { CancelledError } from '../errors.js';

/** How long a computation may hold its thread before it lets the event loop turn. */
const SLICE_MILLISECONDS = 20;

/** One turn of the event loop. A browser's `setTimeout` is throttled, and a message is not. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => (port1.close(), resolve());
    port2.postMessage(undefined);
  });
}

/** Takes turns on the thread with the host, and turns an abort into a `CancelledError`. */
export class Pacer {
  private lastTurn = performance.now();
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(readonly signal: AbortSignal = new AbortController().signal) {}

  readonly turn = async (): Promise<void> => {
    await nextTurn();
    this.lastTurn = performance.now();
    if (this.signal.aborted) throw new CancelledError();
  };

  readonly pause = async (): Promise<void> => {
    if (this.signal.aborted) throw new CancelledError();
    if (performance.now() - this.lastTurn > SLICE_MILLISECONDS) await this.turn();
  };

  /** Settles as `work` does, or else rejects when the signal fires. It keeps nothing once the work has ended. */
  unlessCancelled<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      if (this.signal.aborted) this.cancel();
      else this.signal.addEventListener('abort', this.cancel);
      void work.then(resolve, reject).then(() => {
        this.waiting.delete(reject);
        if (this.waiting.size === 0) this.signal.removeEventListener('abort', this.cancel);
      });
    });
  }

  private readonly cancel = (): void => {
    this.signal.removeEventListener('abort', this.cancel);
    for (const reject of this.waiting) reject(new CancelledError());
  };
}
