// What a worker thread runs. The module of each task is loaded when its first request comes.
import type { MessagePort } from 'node:worker_threads';
import { answerTask, type TaskRequest, toPlainError } from '@frozenwave/core';

/** Says that it is ready, then answers requests in order until the thread is stopped. */
export default function serve(port: MessagePort): Promise<never> {
  const answer = async (request: TaskRequest): Promise<void> => {
    const { reply, transfer } = await answerTask(request);
    try {
      port.postMessage(reply, transfer);
    } catch (error) {
      port.postMessage({ error: toPlainError(error) });
    }
  };
  return new Promise((_resolve, reject) => {
    let queue = Promise.resolve();
    port.on('message', (request: TaskRequest) => (queue = queue.then(() => answer(request))));
    port.on('messageerror', reject);
    port.postMessage('ready');
  });
}
