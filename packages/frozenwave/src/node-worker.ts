// What a worker thread runs. The module of each task is loaded when its first request comes.
import { workerData } from 'node:worker_threads';
import { answerTasksOn, type TaskPort } from '@frozenwave/core';

answerTasksOn(workerData as TaskPort);
