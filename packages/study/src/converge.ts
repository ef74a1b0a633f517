import {
  applyOverride,
  checkSettings,
  evaluateConstant,
  InputError,
  type Job,
  type ProblemInput,
  type Solver,
} from '@frozenwave/core';
import { Bench, failedRow, type Reference, relativeError, type Row, type StudyOptions } from './bench.js';
import { fittedOrder } from './errors.js';

export interface ConvergeOptions extends StudyOptions {
  /** Any key that `--set` takes, and its values: numbers, formulas such as `1/64`, or anything else. */
  readonly vary: { readonly key: string; readonly values: readonly unknown[] };
  /** By default the method whose option is varied, or that of the settings, or the solver's first. */
  readonly methods?: readonly string[];
}

export interface ConvergenceRow extends Row {
  /** The value as it was given, and as a number if it is one. */
  readonly label: string;
  readonly value?: number;
  /** The order of the relative error between this run and the method's one before. */
  readonly order?: number;
}

/** p in error ~ value^p, fitted over all the runs of a method. It is negative if the error grows as the value falls. */
export interface Orders {
  readonly method: string;
  readonly relative?: number;
  readonly max?: number;
  readonly l2?: number;
}

export interface Convergence {
  readonly problem: ProblemInput;
  readonly key: string;
  /** With the warnings of all its runs. */
  readonly reference: Omit<Reference, 'truth'>;
  /** By method, and then in the order of the values. */
  readonly rows: readonly ConvergenceRow[];
  readonly orders: readonly Orders[];
}

function describeValue(given: unknown): Pick<ConvergenceRow, 'label' | 'value'> {
  if (typeof given === 'number') return { label: String(given), value: given };
  if (typeof given !== 'string') return { label: JSON.stringify(given) ?? typeof given };
  try {
    return { label: given, value: evaluateConstant(given, 'vary') };
  } catch {
    return { label: given };
  }
}

function orderOver(rows: readonly ConvergenceRow[], error: (row: Row) => number | undefined): number | undefined {
  return fittedOrder(
    rows.map(({ value }) => value ?? NaN),
    rows.map(error),
  );
}

function ordersOf(method: string, rows: readonly ConvergenceRow[]): Orders {
  const of = (norm: 'max' | 'l2'): number | undefined =>
    orderOver(rows, ({ errors }) => (errors?.field ?? errors?.traces)?.[norm]);
  return { method, relative: orderOver(rows, relativeError), max: of('max'), l2: of('l2') };
}

/** The method whose option the key is, or else the one that was chosen, or else the solver's first. */
export function methodToVary(solver: Solver, key: string, chosen?: string): string {
  const names = solver.providers('methods').map(({ provider }) => provider.name);
  return names.find((name) => key.startsWith(`${name}.`)) ?? chosen ?? names[0];
}

/** Solves a problem for each value of one key, and fits the order at which the error changes. */
export async function converge(solver: Solver, problem: ProblemInput, options: ConvergeOptions): Promise<Convergence> {
  const { settings = {}, vary } = options;
  const { key } = vary;
  if (vary.values.length < 2) throw new InputError('vary', `needs at least two values of ${key}. Give more.`);
  if (key === 'method') throw new InputError('vary', 'cannot be over `method`. List the methods, or use `compare`.');
  const methods = [...new Set(options.methods ?? [methodToVary(solver, key, settings.method)])];
  const bench = new Bench(solver, methods, options);
  const jobs = vary.values.map((value) => applyOverride({ problem, settings }, key, value, solver, methods));
  for (const job of jobs) await bench.check(job);
  const tightest = Math.min(...jobs.map((job) => checkSettings(job.settings).tolerance));

  // Jobs with one identity have one solution: `domain` only tells the direct solvers where to work.
  const identity = (job: Job): string =>
    JSON.stringify(bench.referenceJob({ ...job, problem: { ...job.problem, domain: undefined } }, '', tightest));
  const name = typeof options.reference === 'string' ? options.reference : options.reference.name;
  const shared = new Set(jobs.map(identity)).size === 1;
  if (!shared && typeof options.reference !== 'string')
    throw new InputError('reference', `${name} holds one solution, but ${key} changes the problem. Name a method.`);
  const common = shared
    ? await bench.reference({ ...jobs[0], problem: { ...jobs[0].problem, domain: problem.domain } }, tightest)
    : undefined;

  const columns = methods.map((): ConvergenceRow[] => []);
  let reference: Convergence['reference'] = { name, tolerance: common?.tolerance, warnings: common?.warnings ?? [] };
  for (const [index, job] of jobs.entries()) {
    const place = describeValue(vary.values[index]);
    const own = common ?? (await bench.reference(job, tightest).catch((error: unknown) => failedRow(name, error)));
    if (!common && 'truth' in own)
      reference = { name, tolerance: own.tolerance, warnings: [...reference.warnings, ...own.warnings] };
    for (const [column, method] of methods.entries()) {
      const label = `${method}, ${key} = ${place.label}`;
      const run = 'truth' in own ? (await bench.run(job, method, own.truth, label)).row : { ...own, method };
      const row = { ...place, ...run };
      columns[column].push({ ...row, order: orderOver([...columns[column].slice(-1), row], relativeError) });
    }
  }
  return { problem, key, reference, rows: columns.flat(), orders: methods.map((m, i) => ordersOf(m, columns[i])) };
}
