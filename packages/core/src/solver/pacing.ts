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

/** Shares the thread with the host, and turns an abort into a `CancelledError`. */
export class Pacer {
  /** Rejects when the signal fires. */
  readonly cancelled: Promise<never>;
  private lastTurn = performance.now();
  private onAbort = (): void => {};

  constructor(readonly signal: AbortSignal = new AbortController().signal) {
    this.cancelled = new Promise((_resolve, reject) => (this.onAbort = () => reject(new CancelledError())));
    this.cancelled.catch(() => {});
    signal.addEventListener('abort', this.onAbort);
  }

  readonly turn = async (): Promise<void> => {
    await nextTurn();
    this.lastTurn = performance.now();
    if (this.signal.aborted) throw new CancelledError();
  };

  readonly pause = async (): Promise<void> => {
    if (this.signal.aborted) throw new CancelledError();
    if (performance.now() - this.lastTurn > SLICE_MILLISECONDS) await this.turn();
  };

  release(): void {
    this.signal.removeEventListener('abort', this.onAbort);
  }
}
