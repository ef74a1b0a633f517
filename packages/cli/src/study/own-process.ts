// Each run of a study gets a process of its own: its peak memory is then its own, and a crash costs only its row.
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import {
  CancelledError,
  ComputationError,
  fromPlainError,
  type Job,
  type PlainError,
  type Solver,
  type Stage,
  toPlainError,
} from '@frozenwave/core';
import { measure, type Measurement, type Runner } from '@frozenwave/study';
import { commandSolver } from '../job.js';

/** The hidden flag of `compare` that makes the process serve one run. */
export const SERVE_FLAG = '--serve-one-run';

interface Request {
  readonly job: Job;
  readonly repeats?: number;
}

type Reply = { stage: Stage } | { progress: number } | { measurement: Measurement } | { error: PlainError };

/** On Linux a child's `maxRSS` starts from its parent's, and the kernel's own high-water mark does not. */
function peakBytes(): number {
  const status = process.platform === 'linux' ? readOrEmpty('/proc/self/status') : '';
  return 1024 * Number(/^VmHWM:\s*(\d+) kB/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}

async function answer({ job, repeats }: Request, folder: string, plugins?: readonly string[]): Promise<Reply> {
  try {
    const solver = await commandSolver(plugins, folder);
    solver.events.on('stage', (stage) => process.send?.({ stage }));
    solver.events.on('progress', (progress) => process.send?.({ progress }));
    let bytes = 0;
    const onWarm = (): void => {
      bytes = peakBytes();
      solver.events.removeAllListeners();
    };
    const measurement = await measure(solver, job, { repeats, onWarm });
    return { measurement: { ...measurement, memory: { bytes, kind: 'process-peak' } } };
  } catch (error) {
    return { error: toPlainError(error) };
  }
}

/** The child's side. It ends when its parent hangs up. */
export function serveOneRun(folder: string, plugins?: readonly string[]): void {
  process.on('disconnect', () => process.exit());
  // Ctrl-C reaches the parent too, which ends this process and says why.
  process.on('SIGINT', () => {});
  process.once('message', (request: Request) => {
    void answer(request, folder, plugins).then((reply) => process.send?.(reply));
  });
}

/** Runs jobs on a solver like this one, and repeats their stages and progress on its emitter. */
export function ownProcessRunner(solver: Solver, folder: string, plugins: readonly string[] = []): Runner {
  const words = ['compare', SERVE_FLAG, ...plugins.map((plugin) => `--plugin=${plugin}`), '--', folder];
  return (job, { repeats, signal }) =>
    new Promise((resolve, reject) => {
      // What a plugin prints goes to standard error, so that `--json` stays JSON.
      const child = fork(process.argv[1], words, {
        serialization: 'advanced',
        stdio: ['ignore', 2, 2, 'ipc'],
        signal,
        killSignal: 'SIGKILL',
      });
      let settle: (() => void) | undefined;
      child.on('message', (reply: Reply) => {
        if ('stage' in reply) return void solver.events.emit('stage', reply.stage);
        if ('progress' in reply) return void solver.events.emit('progress', reply.progress);
        settle = () => ('error' in reply ? reject(fromPlainError(reply.error)) : resolve(reply.measurement));
        child.disconnect();
      });
      child.on('error', (error) => reject(signal?.aborted ? new CancelledError() : error));
      child.on('exit', (code, killer) => {
        if (settle) return settle();
        const cause = killer ? `was killed by ${killer}, perhaps because memory ran out` : `ended with code ${code}`;
        reject(signal?.aborted ? new CancelledError() : new ComputationError(`Its process ${cause}.`));
      });
      child.send({ job, repeats } satisfies Request);
    });
}
