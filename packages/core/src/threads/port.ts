// Both ends of a message port that carries tasks. Node and browsers have the same ports.
import { toPlainError } from '../errors.js';
import { answerTask, type TaskReply, type TaskRequest } from './task.js';
import type { Thread } from './workers.js';

/** What is used of a `MessagePort`. */
export interface TaskPort {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  addEventListener(type: 'message' | 'messageerror', listener: (event: object) => void): void;
  start(): void;
  close(): void;
}

function listen<Message>(port: TaskPort, onMessage: (message: Message) => void, onUnreadable: () => void): void {
  port.addEventListener('message', (event) => onMessage((event as { data: Message }).data));
  port.addEventListener('messageerror', onUnreadable);
  port.start();
}

/** The worker's end: says that it is ready, then answers requests in order. */
export function answerTasksOn(port: TaskPort): void {
  const answer = async (request?: TaskRequest): Promise<void> => {
    try {
      if (!request) throw new Error('A worker thread could not read its task. Try again with one thread.');
      const { reply, transfer } = await answerTask(request);
      port.postMessage(reply, transfer);
    } catch (error) {
      port.postMessage({ error: toPlainError(error) }, []);
    }
  };
  let queue = Promise.resolve();
  const enqueue = (request?: TaskRequest): void => void (queue = queue.then(() => answer(request)));
  listen(port, enqueue, () => enqueue());
  port.postMessage('ready', []);
}

/** The solver's end. Requests queue up on the port, so the worker goes on while this thread is busy. */
export class PortThread implements Thread {
  readonly ready: Promise<void>;
  private readonly waiting: { resolve(reply: TaskReply): void; reject(reason: unknown): void }[] = [];
  private ended?: { readonly reason: unknown; readonly stopped: void | Promise<void> };

  constructor(
    private readonly port: TaskPort,
    private readonly stopWorker: () => void | Promise<void>,
  ) {
    this.ready = this.nextMessage().then(() => {});
    this.ready.catch(() => {});
    listen<TaskReply>(
      port,
      (reply) => this.waiting.shift()?.resolve(reply),
      () => this.waiting.shift()?.reject(new Error('its reply could not be read')),
    );
  }

  async send(request: TaskRequest): Promise<TaskReply> {
    if (this.ended) throw this.ended.reason;
    this.port.postMessage(request, []);
    return this.nextMessage();
  }

  /** Stops the worker, and rejects every request from now on with `reason`. */
  async close(reason: unknown = new Error('it was stopped')): Promise<void> {
    this.ended ??= { reason, stopped: this.stopWorker() };
    this.port.close();
    for (const request of this.waiting.splice(0)) request.reject(reason);
    await this.ended.stopped;
  }

  private nextMessage(): Promise<TaskReply> {
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }
}
