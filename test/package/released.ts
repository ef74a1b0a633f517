// A strict program as it was written for release 0.1.0. It is compiled and never run. Add to it, but change nothing.
import type { EventEmitter } from 'eventemitter3';
import {
  type BuildContext,
  createSolver,
  type DataReader,
  type MethodProvider,
  type ProblemInput,
  type Propagator,
  type Reconstructor,
  type Result,
  type RunContext,
  type RunRecord,
  type Settings,
  type Snapshot,
  type SolveOptions,
  type SolverEvents,
  type Warning,
  type Wavelet,
  type WaveletProvider,
  type Workers,
} from 'frozenwave';
import { WorkerSolver } from 'frozenwave/browser';
import type { ExportSource } from 'frozenwave/io';
import { openResult, type StoredResult, type StoredRun } from 'frozenwave/node';
import { fieldFigure, tracesFigure } from 'frozenwave/plot';

interface OwnSource {
  at: number[];
  wavelet: { type: string; frequency: number };
}

export function moved(input: ProblemInput, own: OwnSource): ProblemInput {
  const first: readonly (number | string)[] = input.sources![0].at;
  const sources = (input.sources ?? []).map(({ at, wavelet }) => ({ at: at.map((x) => Number(x) + 1), wavelet }));
  const spread = input.sources!.map((source) => ({ ...source, at: [source.at[0]] }));
  return { ...input, sources: [...sources, ...spread, own, { ...own, at: first }] };
}

export const receiverCount = ({ receivers }: ProblemInput): number =>
  receivers?.points?.length ?? Number(receivers?.line?.count);

export function recordOf(problem: ProblemInput, parameters: Record<string, unknown>, warnings: Warning[]): RunRecord {
  const layout = { axisNames: ['x'], times: [], complex: false };
  const settings = { method: 'own', tolerance: 1e-3 };
  return {
    formatVersion: 1,
    problem,
    settings,
    plugins: [],
    ...layout,
    parameters,
    threadsUsed: 1,
    timings: {},
    warnings,
  };
}

export function errorsOf({ record }: Result): unknown[] {
  const all: Readonly<Record<string, unknown>> = record.parameters;
  const { asymptotic } = record.parameters.estimatedErrors as { asymptotic: number };
  const { lattice } = record.parameters.estimatedErrors as { lattice: number };
  const parts = record.parameters.estimatedErrors as Record<string, number>;
  return [all, asymptotic, lattice, parts, record.problem.sources?.[0].at.length, record.formatVersion === 1];
}

export const propagator: Propagator = {
  async *propagate({ times }, context) {
    context.record({ estimatedErrors: { asymptotic: 0 } });
    for (const index of times.keys()) yield { type: 'snapshot', index };
  },
};
export const method: MethodProvider = { name: 'own', description: '', wavefield: 'none', create: () => propagator };

export function contextOf(
  workers: Workers,
  integrator: RunContext['integrator'],
  reconstructor: Reconstructor,
): RunContext {
  const work = { tolerance: 1e-3, signal: new AbortController().signal, workers, async pause() {} };
  const reports = { progress() {}, warn() {}, record() {} };
  return {
    ...work,
    ...reports,
    integrator,
    reconstructor,
    shard: { index: 0, count: 1 },
    timed: async (_name, job) => job(),
  };
}

export const data: DataReader = {
  array: async () => ({ shape: [0], complex: false, values: new Float64Array() }),
  rows: async () => [],
};
export const buildContext: BuildContext = {
  key: 'medium',
  dimension: 1,
  epsilon: 1,
  files: { read: async () => new Uint8Array() },
  data,
  warn() {},
};
export const waveletOf = async (provider: WaveletProvider): Promise<Wavelet> => provider.create({}, buildContext);

export const handlers: SolverEvents = { stage() {}, progress() {}, snapshot() {}, warning() {}, done() {} };
export const emitters: EventEmitter<SolverEvents>[] = [
  createSolver().events,
  new WorkerSolver(() => new Worker('worker.js')).events,
];
export const optionsOf = (settings: Settings): SolveOptions => ({ ...settings, onSnapshot(_snapshot: Snapshot) {} });

export function outputsOf({ record, snapshots, traces }: Result) {
  const source: ExportSource = { record, traces, snapshot: (index) => snapshots[index] };
  const { grid, axisNames, receivers } = record;
  return [source, fieldFigure(snapshots, { grid, axisNames }), tracesFigure(traces!, { receivers, axisNames })];
}

export const storedOf = (record: StoredRun, result: Result): StoredResult => ({
  folder: '.',
  record,
  snapshot: async (index) => result.snapshots[index],
  traces: async () => result.traces,
  load: async () => result,
});
export const opened = (folder: string): Promise<StoredResult> => openResult(folder);

export const withPlugins: [ProblemInput, SolveOptions] = [
  { equation: 'own', medium: { anything: { type: 'own', key: 1 } }, initial: { type: 'own', key: 1 } },
  { method: 'own', options: { own: { key: 1 }, fga: { later: 1 } } },
];
