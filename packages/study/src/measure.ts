import { type Job, type Result, type Solver } from '@frozenwave/core';

/** One job, solved and measured. */
export interface Measurement {
  readonly result: Result;
  /** The least wall time of its runs. Measuring the error is not part of it. */
  readonly seconds: number;
  readonly runs: number;
  /** Undefined where the host does not tell. */
  readonly memory?: {
    readonly bytes: number;
    /** `process-peak`: all that a process of its own held. `heap-growth`: the most that this thread's heap rose. */
    readonly kind: 'process-peak' | 'heap-growth';
  };
}

interface MeasureOptions {
  /** Runs after the first, which warms the code up. By default two of a short job and none of a long one. */
  readonly repeats?: number;
  readonly signal?: AbortSignal;
  /** Called once the first run has ended. */
  readonly onWarm?: () => void;
}

/** Solves and measures one job. The command line gives each a process of its own. */
export type Runner = (job: Job, options: MeasureOptions) => Promise<Measurement>;

/** Past this many seconds, warming up is a small part of a run. */
const LONG_RUN = 2;

interface Host {
  readonly process?: { memoryUsage?(): { heapUsed: number; external: number } };
  readonly performance?: { readonly memory?: { readonly usedJSHeapSize: number } };
}

/** The bytes in this thread's objects, arrays and WebAssembly memories. */
function heldBytes(): number | undefined {
  const host = globalThis as Host;
  const usage = host.process?.memoryUsage?.();
  return usage ? usage.heapUsed + usage.external : host.performance?.memory?.usedJSHeapSize;
}

/** Follows the heap while `work` runs. A rise counts from the lowest point so far, as old garbage may be collected. */
async function withHeapGrowth<T>(solver: Solver, work: () => Promise<T>): Promise<[T, Measurement['memory']]> {
  let [lowest, bytes] = [heldBytes(), 0];
  const sample = (): void => {
    const held = heldBytes() ?? 0;
    lowest = Math.min(lowest ?? 0, held);
    bytes = Math.max(bytes, held - lowest);
  };
  if (lowest === undefined) return [await work(), undefined];
  const timer = setInterval(sample, 10);
  solver.events.on('snapshot', sample).on('done', sample);
  try {
    return [await work(), { bytes, kind: 'heap-growth' }];
  } finally {
    clearInterval(timer);
    solver.events.off('snapshot', sample).off('done', sample);
  }
}

/** Solves a job on this solver, and again for its time once the code is warm. */
export async function measure(
  solver: Solver,
  { problem, settings }: Job,
  { repeats, signal, onWarm }: MeasureOptions = {},
): Promise<Measurement> {
  const [result, memory] = await withHeapGrowth(solver, () => solver.solve(problem, { ...settings, signal }));
  onWarm?.();
  let seconds = result.record.timings.total;
  const again = repeats ?? (seconds < LONG_RUN ? 2 : 0);
  for (let run = 0; run < again; run++) {
    const { record } = await solver.solve(problem, { ...settings, signal, onSnapshot: () => {}, onGather: () => {} });
    seconds = Math.min(seconds, record.timings.total);
  }
  return { result, seconds, runs: 1 + again, memory };
}
