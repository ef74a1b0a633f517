import {
  answerTasksOn,
  type Gather,
  memoryFiles,
  type Plugin,
  type Snapshot,
  Solver,
  toPlainError,
} from '@frozenwave/core';
import { Helpers } from './helpers.js';
import type { Endpoint, FromWorker, SolveRequest, ToWorker } from './messages.js';

/** `serveSolver` on any endpoint. */
export function serveOn(page: Endpoint<FromWorker, ToWorker>, plugins: readonly Plugin[]): void {
  const tell = (message: FromWorker, transfer: Transferable[] = []): void => page.postMessage(message, transfer);
  const helpers = new Helpers(tell);
  let onTaken = (): void => {};

  const solve = async ({ problem, settings, files, paced, gathers }: SolveRequest): Promise<void> => {
    // The app's plugins come last, so that a source of files of its own takes the place of ours.
    const solver = new Solver([helpers.plugin, memoryFiles(files), ...plugins]);
    solver.events.on('stage', (stage) => tell({ type: 'stage', stage }));
    solver.events.on('progress', (fraction) => tell({ type: 'progress', fraction }));
    solver.events.on('warning', (warning) => tell({ type: 'warning', warning }));
    solver.forecasts.on('choice', (choice) => tell({ type: 'choice', choice }));
    solver.forecasts.on('expect', (seconds) => tell({ type: 'expect', seconds }));
    const onSnapshot = async (snapshot: Snapshot): Promise<void> => {
      tell({ type: 'snapshot', snapshot }, [snapshot.values.buffer]);
      if (paced) await new Promise<void>((resolve) => (onTaken = resolve));
    };
    const onGather = (gather: Gather): Promise<void> => {
      tell({ type: 'gather', gather }, [gather.values.buffer]);
      return new Promise((resolve) => (onTaken = resolve));
    };
    const result = await solver.solve(problem, { ...settings, onSnapshot, ...(gathers && { onGather }) });
    tell({ type: 'result', result }, result.traces && [result.traces.values.buffer]);
  };

  page.addEventListener('message', ({ data }) => {
    if (data.type === 'solve') solve(data).catch((error) => tell({ type: 'failure', error: toPlainError(error) }));
    else if (data.type === 'taken') onTaken();
    else if (data.type === 'help') answerTasksOn(data.port);
    else if (data.type === 'helper-lost') helpers.lose(data.id, data.reason);
  });
}

/** Makes this Web Worker answer a `WorkerSolver`, with these plugins. Call it before the script's first `await`. */
export function serveSolver(plugins: readonly Plugin[]): void {
  serveOn(globalThis as unknown as Endpoint<FromWorker, ToWorker>, plugins);
}
