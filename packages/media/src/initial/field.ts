import {
  type Box,
  boxSchema,
  briefPoint,
  type BuildContext,
  checkBox,
  type ComplexArray,
  type Grid,
  hull,
  type InitialData,
  type InitialDataProvider,
  InputError,
  type Points,
  product,
} from '@frozenwave/core';
import * as z from 'zod';
import { axisBand, bandBox, negligible, rememberBands } from '../band/band.js';
import { closeIn } from '../band/scan.js';
import { entriesOf, type Entry, joinPairs, oneOrList } from './components.js';
import { buildExpression, type ExpressionInput, isExpression, scanExpression } from './expression.js';
import { readField, resample, sampledBands, type SampledField } from './sampled-field.js';
import { bandOfNothing, roughnessRemedy, sampleGrid, samplePoints } from './support.js';

type FieldInput = ExpressionInput | Readonly<Record<string, unknown>>;

const fieldSchema = oneOrList<FieldInput>(
  (value) => isExpression(value) || (typeof value === 'object' && value !== null && !Array.isArray(value)),
  ['number', 'string', 'object'],
  'a number, a formula, or samples such as { file, spacing, origin }',
);

const options = z.strictObject({
  u: fieldSchema
    .optional()
    .describe('The field: a formula, or { file, spacing, origin }; for a system a list of them; 0 by default.'),
  ut: fieldSchema.optional().describe('Its rate of change, in the same forms; 0 by default.'),
  support: boxSchema.optional().describe('The box outside which the data are zero. Formulas need it.'),
});

/** One component of u or of u_t. It has no band if it is zero. */
interface Part {
  readonly real: boolean;
  readonly band?: (tolerance: number) => Box;
  sample(grid: Grid): ComplexArray;
}

const NOTHING: Part = { real: true, sample: (grid) => new Float64Array(2 * product(grid.points)) };

function expressionPart(given: ExpressionInput, support: Box, context: BuildContext): Part {
  const expression = buildExpression(given, context.key, support, context);
  const { real, zero, evaluate } = expression;
  if (zero) return NOTHING;
  const { magnitude, first } = scanExpression(expression, support);
  const fields = (points: Points): ComplexArray[] => samplePoints(evaluate, 1, support, points);
  const band = (tolerance: number): Box => {
    const close = closeIn(magnitude, first, negligible(tolerance));
    const axes = support.min.map((_, axis) => axisBand(fields, close, axis, tolerance));
    return bandBox(axes, tolerance, context, roughnessRemedy(first));
  };
  return { real, band: first.peak > 0 ? band : undefined, sample: (grid) => sampleGrid(evaluate, 1, support, grid)[0] };
}

function sampledPart(field: SampledField, support: Box, context: BuildContext): Part {
  const own = {
    min: support.min.map((low, axis) => Math.max(low, field.grid.min[axis])),
    max: support.max.map((high, axis) => Math.min(high, field.grid.max[axis])),
  };
  if (own.min.some((low, axis) => low >= own.max[axis]))
    throw new InputError(
      context.key,
      `spans ${briefPoint(field.grid.min)} to ${briefPoint(field.grid.max)}, outside the support. Check its \`origin\` and \`spacing\`.`,
    );
  const bands = sampledBands(field, own);
  const remedy =
    'The samples are too coarse for them, noisy, or cut off at their edge: sample more finely, or taper them.';
  return {
    real: field.real,
    band: bands && ((tolerance) => bandBox(bands(tolerance), tolerance, context, remedy)),
    sample: (grid) => resample(field, own, grid),
  };
}

const isSampled = (part: ExpressionInput | SampledField): part is SampledField => typeof part === 'object';

/** The given support, or else the extent of the samples. */
function supportOf(
  entries: readonly Entry<ExpressionInput | SampledField>[],
  given: Box | undefined,
  key: string,
): Box {
  const sampled = entries.filter((entry): entry is Entry<SampledField> => isSampled(entry.value));
  const grids = sampled.map(({ value }) => value.grid);
  const shapes = grids.map(({ points }) => `[${points.join(', ')}]`);
  const odd = shapes.findIndex((shape) => shape !== shapes[0]);
  if (odd >= 0)
    throw new InputError(
      sampled[odd].key,
      `has the shape ${shapes[odd]}, but ${sampled[0].key} has ${shapes[0]}. Sample both on one grid.`,
    );
  if (given) return given;
  if (grids.length === 0)
    throw new InputError(`${key}.support`, 'is missing, and formulas need it. Give { min, max }.');
  const { min, max } = hull(grids);
  return { min, max };
}

async function create(
  given: z.output<typeof options>,
  context: Parameters<InitialDataProvider['create']>[1],
): Promise<InitialData> {
  const { key, dimension, equation } = context;
  if (given.u === undefined && given.ut === undefined)
    throw new InputError(`${key}.u`, 'is missing. Give `u`, `ut` or both.');
  if ([given.ut ?? 0].flat().some((rate) => rate !== 0 && rate !== '0') && equation.timeOrder === 1)
    throw new InputError(
      `${key}.ut`,
      'cannot be given: the equation is of first order in time, so u alone sets the state. Remove it.',
    );
  if (given.support) checkBox(given.support, dimension, `${key}.support`);

  const entries: Entry<ExpressionInput | SampledField>[] = [];
  for (const name of ['u', 'ut'] as const)
    for (const { value, key: place } of entriesOf(given[name] ?? 0, `${key}.${name}`, equation))
      entries.push({
        key: place,
        value: isExpression(value) ? value : await readField(value, place, given.support, context),
      });
  const support = supportOf(entries, given.support, key);
  const parts = entries.map(({ value, key: place }) => {
    const own = { ...context, key: place };
    return isSampled(value) ? sampledPart(value, support, own) : expressionPart(value, support, own);
  });
  const emptyBand = parts.every(({ band }) => !band) && bandOfNothing(support, context);
  const band = rememberBands((tolerance) => emptyBand || hull(parts.flatMap((part) => part.band?.(tolerance) ?? [])));
  const count = parts.length / 2;
  const components = parts.slice(0, count).map((u, index): InitialData => {
    const ut = parts[count + index];
    return { support, real: u.real && ut.real, band, sample: (grid) => ({ u: u.sample(grid), ut: ut.sample(grid) }) };
  });
  if (!equation.components) return components[0];
  return {
    support,
    real: components.every(({ real }) => real),
    band,
    sample: (grid) => joinPairs(components.map((component) => component.sample(grid))),
    components,
  };
}

export const fieldData: InitialDataProvider<z.output<typeof options>> = {
  name: 'field',
  description: 'Any u and u_t, each a formula or a file',
  options,
  create,
};
