import { evaluateAt, gridAxis, type NumberArray, pointAt, pointsFrom, type Solver } from '@frozenwave/core';
import { explicitRungeKutta, RK4 } from '@frozenwave/integrators';
import { fieldPanels, type Figure, methodColour, type Panel, type Range, type Series } from '@frozenwave/plot';
import { RayBundle } from '@frozenwave/rays';
import { difference, largest, modulus } from '../errors.js';
import type { Report } from '../report.js';
import type { PaperCase } from './examples.js';
import { weightsFigure } from './weights.js';

export interface SolvedCase {
  readonly paperCase: PaperCase;
  readonly truth: NumberArray;
  /** One for each contestant. */
  readonly fields: readonly {
    readonly recipe: NumberArray;
    readonly automatic: NumberArray;
    readonly secondOrder?: NumberArray;
  }[];
}

const epsilonOf = ({ paperCase }: SolvedCase): string => `epsilon = 1/${1 / paperCase.problem.epsilon}`;

/** The truth with the recipe's fields of some contestants, and their errors beside it. */
function linePanels(solved: SolvedCase, shown: readonly number[], part: 'Re u' | '|u|', range: Range): Panel[] {
  const { paperCase, truth, fields } = solved;
  const x = gridAxis(paperCase.problem.grid, 0);
  const read = (field: NumberArray): Float64Array =>
    part === '|u|' ? modulus(field).values : field.values.filter((_, i) => i % 2 === 0);
  const curves = (y: (field: NumberArray) => Float64Array, style: Series['style']): Series[] =>
    shown.map((i) => ({
      x,
      y: y(fields[i].recipe),
      label: paperCase.contestants[i].name,
      style,
      colour: methodColour(paperCase.contestants[i].recipe.method ?? ''),
    }));
  const axes = { title: epsilonOf(solved), x: { label: 'x', range } };
  return [
    {
      ...axes,
      y: { label: part },
      series: [{ x, y: read(truth), label: 'exact', colour: '#000' }, ...curves(read, 'dashed')],
    },
    { ...axes, y: { label: '|error|' }, series: curves((field) => modulus(difference(field, truth)).values, 'line') },
  ];
}

function cuspPanels(solved: SolvedCase): Panel[] {
  const layout = { grid: solved.paperCase.problem.grid, axisNames: ['x', 'y'] };
  const [got, wanted] = [solved.fields[0].recipe, solved.truth].map(modulus);
  const range = [0, largest(wanted)] as const;
  return [
    fieldPanels(got, layout, { title: `FGA, ${epsilonOf(solved)}`, part: 'modulus', range }),
    fieldPanels(wanted, layout, { title: 'spectral', part: 'modulus', range }),
    fieldPanels(difference(got, wanted), layout, { title: 'error of |u|', label: 'error', part: 'modulus' }),
  ].flat();
}

/** Rays from the wavefront S = 1, which is x = cos(2y) - 1, and that front as it folds over. */
async function cuspRays(solver: Solver, { problem: input }: PaperCase): Promise<Figure> {
  const { equation, initial } = await solver.prepare(input);
  const trace = (count: number, times: readonly number[]): number[][][] => {
    const heights = Array.from({ length: count }, (_, ray) => 0.7 * (ray / (count - 1) - 0.5));
    const starts = heights.map((y) => [Math.cos(2 * y) - 1, y]);
    const jet = { count, coordinates: evaluateAt(initial!.wkb!.phase, pointsFrom(starts), 1) };
    const launched = pointsFrom(starts.map((q, ray) => [...q, ...pointAt(jet, ray).slice(1)]));
    const rays = new RayBundle(equation.branches[0].hamiltonian, explicitRungeKutta(RK4), launched, 0);
    return times.map((time) => {
      rays.advance(time, { step: 1 / 8 });
      return starts.map((_, ray) => pointAt(rays.positions(), ray));
    });
  };
  const series = (points: number[][]): Series => ({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });
  const [starts, ends] = trace(41, [0, 1]);
  const rays = series(starts.flatMap((start, ray) => [start, ends[ray], [NaN, NaN]]));
  const times = [0, 0.25, 0.45, 0.7];
  const fronts = trace(301, times).map((front, index) => ({ ...series(front), label: `t = ${times[index]}` }));
  const axes = { x: { label: 'x', range: [-0.75, 0.05] }, y: { label: 'y', range: [-0.4, 0.4] } } as const;
  return {
    title: 'Example 3: the rays from one wavefront form a cusp at (-1/4, 0)',
    panels: [
      { ...axes, equalAspect: true, title: 'rays', series: [{ ...rays, style: 'faint' }] },
      { ...axes, equalAspect: true, title: 'the wavefront', series: fronts },
    ],
    panelHeight: 420,
  };
}

export async function paperFigures(
  solver: Solver,
  solved: readonly SolvedCase[],
  signal?: AbortSignal,
): Promise<Report['figures']> {
  const [first, second, third] = [1, 2, 3].map((n) => solved.filter(({ paperCase }) => paperCase.example === n));
  const lines = (title: string, panels: Panel[]): Figure => ({ title, panels, columns: 2, panelHeight: 220 });
  const figures: Record<string, Figure> = {
    weights: await weightsFigure(solver, signal),
    'example-1': lines(
      "Example 1 by the paper's recipe",
      first.flatMap((one) => linePanels(one, [0], 'Re u', [0.2, 1.4])),
    ),
    'example-2': lines(
      "Example 2 by the paper's recipe: one beam, and then 128",
      second.flatMap((one) => [[0, 1], [2]].flatMap((shown) => linePanels(one, shown, '|u|', [0, 4]))),
    ),
    ...(third.length > 0 && { 'example-3-rays': await cuspRays(solver, third[0].paperCase) }),
    'example-3': { title: "Example 3 by the paper's recipe", panels: third.flatMap(cuspPanels), columns: 3 },
  };
  return Object.entries(figures).flatMap(([name, figure]) => (figure.panels.length > 0 ? [{ name, figure }] : []));
}
