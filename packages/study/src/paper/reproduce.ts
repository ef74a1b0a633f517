import { gridSpacing, type NumberArray, product, type Settings, type Solver, type Warning } from '@frozenwave/core';
import { errorsBetween, fittedOrder, modulus } from '../errors.js';
import type { Report } from '../report.js';
import { PAPER_CASES, type PaperCase, PRINTED_ORDERS } from './examples.js';
import { paperFigures, type SolvedCase } from './figures.js';

export interface PaperOptions {
  /** Which of the examples 1, 2 and 3; all by default. */
  readonly examples?: readonly number[];
  /** Whether to work out the figures; true by default. */
  readonly figures?: boolean;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Called before each run, with a few words that name it. */
  readonly onRun?: (label: string) => void;
}

/** One number, found in several ways. */
export interface PaperEntry {
  readonly example: number;
  readonly method: string;
  /** An error, or the order in epsilon of that error. `l2` is sqrt(sum |error|^2 dx). */
  readonly quantity: 'max' | 'l2' | 'relative' | 'max order' | 'l2 order';
  /** Undefined for an order. */
  readonly epsilon?: number;
  /** Undefined where the paper gives only a picture. */
  readonly printed?: number;
  /** Ours on the paper's meshes, with its width and split. */
  readonly recipe: number;
  /** Ours with every choice left to the method. */
  readonly automatic: number;
  /** Ours at second order with the paper's width, for FGA in example 1. */
  readonly secondOrder?: number;
}

export interface PaperReproduction {
  readonly entries: readonly PaperEntry[];
  readonly warnings: readonly (Warning & { readonly run: string })[];
  readonly figures: Report['figures'];
}

const TRUTH: Settings = { method: 'spectral', tolerance: 1e-6 };

function entriesOf({ paperCase, truth, fields }: SolvedCase): PaperEntry[] {
  const { example, problem, ofModulus, contestants } = paperCase;
  const seen = (field: NumberArray): NumberArray => (ofModulus ? modulus(field) : field);
  const cell = product(gridSpacing(problem.grid));
  return contestants.flatMap(({ name, printed }, index) => {
    const errorsOf = (field: NumberArray) => errorsBetween(seen(field), seen(truth), cell);
    const own = fields[index];
    const [recipe, automatic] = [own.recipe, own.automatic].map(errorsOf);
    const secondOrder = own.secondOrder && errorsOf(own.secondOrder);
    return (printed ? (['max', 'l2'] as const) : (['max', 'l2', 'relative'] as const)).map((quantity) => ({
      example,
      method: name,
      quantity,
      epsilon: problem.epsilon,
      printed: quantity === 'relative' ? undefined : printed?.[quantity],
      recipe: recipe[quantity],
      automatic: automatic[quantity],
      secondOrder: secondOrder?.[quantity],
    }));
  });
}

function orderEntries(entries: readonly PaperEntry[]): PaperEntry[] {
  return PRINTED_ORDERS.flatMap(({ example, name: method, printed }) =>
    (['max', 'l2'] as const).flatMap((norm): PaperEntry[] => {
      const series = entries.filter((e) => e.example === example && e.method === method && e.quantity === norm);
      const [recipe, automatic, secondOrder] = (['recipe', 'automatic', 'secondOrder'] as const).map((way) =>
        fittedOrder(
          series.map(({ epsilon }) => epsilon ?? NaN),
          series.map((entry) => entry[way]),
        ),
      );
      if (recipe === undefined || automatic === undefined) return [];
      return [{ example, method, quantity: `${norm} order`, printed: printed[norm], recipe, automatic, secondOrder }];
    }),
  );
}

/** Recomputes the numerical section of Lu and Yang's paper. The solver needs the methods fga, gbm and spectral. */
export async function reproducePaper(solver: Solver, options: PaperOptions = {}): Promise<PaperReproduction> {
  const { examples = [1, 2, 3], threads, signal, onRun } = options;
  const warnings: (Warning & { run: string })[] = [];
  const solve = async ({ example, problem }: PaperCase, what: string, settings: Settings): Promise<NumberArray> => {
    const run = `example ${example}, epsilon = 1/${1 / problem.epsilon}, ${what}`;
    onRun?.(run);
    const { snapshots, record } = await solver.solve(problem, { ...settings, force: true, threads, signal });
    warnings.push(...record.warnings.map((warning) => ({ ...warning, run })));
    return snapshots[0];
  };

  const solved: SolvedCase[] = [];
  for (const paperCase of PAPER_CASES.filter(({ example }) => examples.includes(example))) {
    const truth = paperCase.exact?.() ?? (await solve(paperCase, 'the truth', TRUTH));
    const fields = [];
    for (const { name, recipe, automatic, secondOrder } of paperCase.contestants)
      fields.push({
        recipe: await solve(paperCase, `${name} by the recipe`, recipe),
        automatic: await solve(paperCase, `${name} by default`, automatic),
        secondOrder: secondOrder && (await solve(paperCase, `${name} at second order`, secondOrder)),
      });
    solved.push({ paperCase, truth, fields });
  }

  const errors = solved.flatMap(entriesOf);
  const rank = ({ example, method, quantity }: PaperEntry): string =>
    `${example} ${method} ${quantity.replace('max', 'a')}`;
  const entries = [...errors, ...orderEntries(errors)].toSorted((a, b) => rank(a).localeCompare(rank(b), 'en'));
  return { entries, warnings, figures: options.figures === false ? [] : await paperFigures(solver, solved, signal) };
}
