// What a worker thread runs. The module of each task is loaded when its first request comes.
import { answerTasksOn, type TaskPort } from '@frozenwave/core';

/** piscina's job. It never ends: the thread is stopped from outside. */
export default function serve(port: TaskPort): Promise<never> {
  answerTasksOn(port);
  return new Promise(() => {});
}
