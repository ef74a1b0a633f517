import {
  checkSettings,
  type NumberArray,
  type Problem,
  type ProblemInput,
  type RunRecord,
  type Solver,
} from '@frozenwave/core';
import { Bench, type Reference, type Row, type StudyOptions } from './bench.js';

export interface CompareOptions extends StudyOptions {
  /** By default every registered method but the reference. */
  readonly methods?: readonly string[];
}

/** What one run leaves for the pictures: its last snapshot and its traces. They show a survey's last shot. */
interface Exhibit {
  readonly name: string;
  readonly snapshot?: NumberArray;
  readonly traces?: NumberArray;
}

export interface Comparison {
  readonly problem: ProblemInput;
  readonly reference: Omit<Reference, 'truth'>;
  /** One for each method, in the order given. */
  readonly rows: readonly Row[];
  /** The arrays: the reference's first, then those of each method that ran. Undefined if none did. */
  readonly fields?: {
    readonly layout: Pick<
      RunRecord,
      'grid' | 'axisNames' | 'times' | 'receivers' | 'shots' | 'components' | 'boundaries'
    >;
    /** For the medium and the sources. */
    readonly scene?: Problem;
    readonly exhibits: readonly Exhibit[];
  };
}

/** Every method that the solver has, but the reference and those that only choose another. */
export function otherMethods(solver: Solver, reference: StudyOptions['reference']): string[] {
  const names = solver.providers('methods').flatMap(({ provider }) => (provider.choose ? [] : [provider.name]));
  return names.filter((name) => name !== reference);
}

/** Solves one problem by several methods, and measures the error, time and memory of each. */
export async function compare(solver: Solver, problem: ProblemInput, options: CompareOptions): Promise<Comparison> {
  const job = { problem, settings: options.settings ?? {} };
  const bench = new Bench(solver, [...new Set(options.methods ?? otherMethods(solver, options.reference))], options);
  await bench.check(job);
  const { truth, ...reference } = await bench.reference(job, checkSettings(job.settings).tolerance);

  const rows: Row[] = [];
  const exhibits: Exhibit[] = [{ name: reference.name, snapshot: truth.snapshots.at(-1), traces: truth.traces }];
  let layout;
  for (const method of bench.methods) {
    const { row, result } = await bench.run(job, method, truth);
    rows.push(row);
    if (!result) continue;
    exhibits.push({ name: method, snapshot: result.snapshots.at(-1), traces: result.traces });
    layout = result.record;
  }
  const fields = layout && { layout, exhibits, scene: await solver.prepare(problem, job.settings.options) };
  return { problem, reference, rows, fields };
}
