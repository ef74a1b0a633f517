import { type Report, scientific, signed } from '../report.js';
import { linesByCause, type RowColumn, rowTable } from '../row-table.js';
import type { PaperEntry, PaperReproduction } from './reproduce.js';

const QUANTITIES = {
  max: 'max error',
  l2: 'l2 error',
  relative: 'relative error',
  'max order': 'order of max',
  'l2 order': 'order of l2',
};

function columns(format: (value: number) => string): RowColumn<PaperEntry>[] {
  return [
    { name: 'example', cell: ({ example }) => example },
    { name: 'method', cell: ({ method }) => method },
    { name: 'quantity', cell: ({ quantity }) => QUANTITIES[quantity] },
    { name: 'epsilon', format: (epsilon) => `1/${1 / epsilon}`, cell: ({ epsilon }) => epsilon },
    { name: 'paper', format, cell: ({ printed }) => printed },
    { name: "ours, paper's recipe", format, cell: ({ recipe }) => recipe },
    {
      name: 'difference (%)',
      format: (value) => signed(value).slice(0, -1),
      cell: ({ printed, recipe }) => printed && Math.round(1000 * (recipe / printed - 1)) / 10,
    },
    { name: 'ours, default', format, cell: ({ automatic }) => automatic },
    { name: 'ours, second order', format, cell: ({ secondOrder }) => secondOrder },
  ];
}

export function paperReport({ entries, warnings, figures }: PaperReproduction): Report {
  const errors = entries.filter(({ epsilon }) => epsilon !== undefined);
  const orders = entries.filter(({ epsilon }) => epsilon === undefined);
  const orderColumns = columns(signed).filter(({ name }) => name !== 'epsilon');
  return {
    title: 'Lu and Yang, Frozen Gaussian approximation for high frequency wave propagation: the numerical examples',
    tables: [
      rowTable('Errors', columns(scientific), errors),
      ...(orders.length > 0 ? [rowTable('Orders in epsilon', orderColumns, orders)] : []),
    ],
    warnings: linesByCause(warnings),
    notes: [
      'The truth is the closed form for c = x^2 in examples 1 and 2, and the spectral method in free space in example 3.',
      'l2 is sqrt(sum |error|^2 dx). In example 3 the errors are those of |u|.',
      'The paper prints no errors for example 2, and says of example 3 only that it converges linearly.',
      "GBM keeps the paper's width by default. In 1-D, narrower beams (the option gbm.width = auto) do far better.",
      "The recipe is of first order. The second order keeps the paper's width, and has a tolerance of 1e-6.",
      'By default each method chooses its own parameters for a tolerance of 1e-3. An error that is already below ' +
        'the tolerance need not fall with epsilon, so its order says little.',
    ],
    figures,
  };
}
