import { type Plugin, PortThread, type Thread, type ThreadSource, TOKENS } from '@frozenwave/core';
import type { FromWorker } from './messages.js';

/** A solving worker's background threads: Web Workers that the page starts and stops on request. */
export class Helpers implements ThreadSource {
  readonly cores = globalThis.navigator?.hardwareConcurrency ?? 1;
  readonly plugin: Plugin = {
    name: 'web-threads',
    configure: (container) => void container.register(TOKENS.threads, { useValue: this }),
  };
  private readonly threads = new Map<number, PortThread>();
  private nextId = 0;

  constructor(private readonly tellPage: (message: FromWorker, transfer?: Transferable[]) => void) {}

  async start(): Promise<Thread> {
    const id = this.nextId++;
    const { port1: port, port2: farEnd } = new MessageChannel();
    const thread = new PortThread(port, () => {
      this.threads.delete(id);
      this.tellPage({ type: 'stop-helper', id });
    });
    this.threads.set(id, thread);
    this.tellPage({ type: 'start-helper', id, port: farEnd }, [farEnd]);
    return thread;
  }

  lose(id: number, reason: string): void {
    void this.threads.get(id)?.close(new Error(reason));
  }
}
