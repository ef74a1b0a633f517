// A model file to samples on an even grid.
import { type Box, briefPoint, gridFrom, type NumberArray, parseInput } from '@frozenwave/core';
import { columnsNamed } from '../text/columns.js';
import { inDepthOrder } from './cast.js';
import { columnOf, type Content, openContent } from './content.js';
import { perAxis, place, type PlacedArray, profileIn } from './coordinates.js';
import { DataFile, type Pause, showShape, type Warn } from './data-file.js';
import { type Format, modelSchema } from './options.js';
import { profileColumns } from './profile-columns.js';
import { evenProfile } from './profile.js';
import { applyScale, checkHoles, describePlaces, type Range } from './values.js';

/** A model in the problem's order and units, before smoothing. */
export interface Model extends NumberArray {
  readonly format: Format;
  /** Whether it is a depth profile. Then every axis but the last has one sample, and the model holds all along it. */
  readonly profile: boolean;
  /** Those of a profile's depths and values: their names, or else their numbers from 1. */
  readonly columns?: readonly (string | number)[];
  readonly origin: readonly number[];
  /** These two are absent if neither the options nor the file give a spacing. */
  readonly spacing?: readonly number[];
  readonly extent?: Box;
  /** Of the values in the file, once they are scaled. */
  readonly range: Range;
}

export interface ModelContext {
  /** The place to name in errors. */
  readonly key: string;
  /** By default, that of the file. */
  readonly dimension?: number;
  /** Whether values at or below zero are holes. */
  readonly positive?: boolean;
  readonly warn?: Warn;
  /** Awaited now and then in a long read. */
  readonly pause?: Pause;
}

type Samples = Omit<Model, 'format' | 'extent'>;

/** With a `spacing`, a wider table is a matrix even if a column is called a depth. */
const WIDEST_PROFILE = 12;

/** Scales the values in place, checks them, and gives their range. */
function finishValues(array: NumberArray, { positive }: ModelContext, file: DataFile): Range {
  const { scale = 1 } = file.options;
  const [min, max] = checkHoles(array, file)
    .map((end) => end * scale)
    .sort((a, b) => a - b);
  applyScale(array.values, scale);
  if (!positive || min > 0) return [min, max];
  const detail = `must be above zero, but is not at ${describePlaces(array, (value) => value <= 0)}.`;
  // Smoothing would blend such values into their neighbours, and the solver would never see them.
  if (file.options.smooth) file.fail(`${detail} Fill in these holes, or crop the model.`);
  file.warn('model-holes', `${detail} The wave must stay well away from there.`);
  return [min, max];
}

/** Without a spacing a narrow table can only be a profile; with one, its header or the options must say so. */
function isProfile({ table }: Content, dimension: number | undefined, { options }: DataFile): boolean {
  if (options.depthColumn !== undefined || options.depthScale !== undefined || options.interpolation) return true;
  if (options.shape || options.axes) return false;
  if (options.valueColumn !== undefined) return options.spacing === undefined || (dimension ?? 1) > 1;
  if (!table || table.numeric.length < 2) return false;
  const [depths, speeds] = [columnsNamed(table, 'depth').length, columnsNamed(table, 'speed').length];
  if (options.spacing === undefined) return depths > 0 || table.numeric.length === 2 || speeds === 1;
  return depths === 1 && (table.numeric.length <= WIDEST_PROFILE || speeds > 0);
}

/** `named` is whether the file itself said which numbers are its depths. */
function profileSamples(content: Content, context: ModelContext, file: DataFile, named: boolean): Samples {
  const { table } = content;
  const { depthColumn = 1, valueColumn = 2, depthScale, shape, axes } = file.options;
  if (file.options.coordinateScale !== undefined && !named)
    file.fail('is read as a depth profile, which takes `depthScale` in place of `coordinateScale`.');
  if (shape ?? axes) file.fail('is read as a depth profile, which takes no `shape` or `axes`. Remove them.');
  const found = table && profileColumns(table, file);
  const choices = found ? [found.depth + 1, found.value + 1] : [depthColumn, valueColumn];
  const depths = columnOf(content, choices[0], 'depthColumn', file);
  const values = columnOf(content, choices[1], 'valueColumn', file);
  checkHoles({ shape: [depths.length], complex: false, values: depths }, file);
  const range = finishValues({ shape: [values.length], complex: false, values }, context, file);
  applyScale(depths, depthScale);

  const last = (given?: number | number[]): number | undefined => (Array.isArray(given) ? given.at(-1) : given);
  const where = (row: number): string => (table ? `on line ${table.line(row)}` : `in row ${row + 1}`);
  const sure = found?.sure ?? (named || file.options.depthColumn !== undefined);
  const even = evenProfile(inDepthOrder({ depths, values }, sure, where, file), last(file.options.spacing), file);
  const across = (value: number): number[] => Array.from({ length: (context.dimension ?? 1) - 1 }, () => value);
  return {
    profile: true,
    columns: named ? undefined : choices.map((choice) => table?.names[Number(choice) - 1] || choice),
    range,
    complex: false,
    values: even.values,
    shape: [...across(1), even.values.length],
    spacing: [...across(even.spacing), even.spacing],
    origin: [...across(0), even.top + (last(file.options.origin) ?? 0)],
  };
}

/** Two columns, of which the first rises steadily and to another size than the second, are likelier depths and values. */
function checkNotProfile({ shape, values }: NumberArray, file: DataFile): void {
  if (shape.length !== 2 || shape[1] !== 2 || shape[0] < 3 || file.options.shape) return;
  const rising = values.every((value, i) => i < 2 || i % 2 === 1 || value >= values[i - 2]);
  if (rising && values[values.length - 2] > 5 * values[0])
    file.warn(
      'profile',
      'is read as a matrix, but its first column rises as depths do. If it is a depth profile, set `depthColumn: 1`; if not, give `shape`.',
    );
}

/** The stated spacing and origin, or else the file's. Its origin is in doubt if its spacing is overruled. */
function gridOf(array: PlacedArray, file: DataFile): Pick<Samples, 'spacing' | 'origin'> {
  const [spacing, origin] = (['spacing', 'origin'] as const).map((key) => perAxis(key, array.shape.length, file));
  const overruled = array.spacing?.some(
    (own, axis) => spacing && Math.abs(spacing[axis] / own - 1) > 1e-3 && array.origin![axis] !== 0,
  );
  if (overruled && !origin)
    file.warn(
      'units',
      `has the spacing ${briefPoint(array.spacing!)}, which \`spacing\` replaces, but its origin ${briefPoint(array.origin!)} is kept. Give \`origin\` too.`,
    );
  return { spacing: spacing ?? array.spacing, origin: origin ?? array.origin ?? array.shape.map(() => 0) };
}

function gridSamples(content: Content, context: ModelContext, file: DataFile): Samples {
  const { valueColumn, shape, spacing } = file.options;
  let stored;
  if (valueColumn !== undefined)
    stored = { complex: false, values: columnOf(content, valueColumn, 'valueColumn', file) };
  else stored = content.table ? content.table.matrix() : content.stored;
  if (stored.complex) file.fail('holds complex numbers, but a medium is real. Save its real part.');
  const dimension = context.dimension ?? (Array.isArray(spacing) ? spacing.length : undefined);
  const array = place(stored, file, dimension ?? (stored.rows && stored.shape?.[0] === 1 ? 1 : undefined));
  const rank = array.shape.length;
  if (rank !== (dimension ?? Math.min(rank, 3))) {
    const remedy = rank < (dimension ?? 3) ? 'Give `shape`, with a number for each axis' : 'Save a slice of it';
    file.fail(
      `has the shape ${showShape(array.shape)}, but the problem is ${dimension ?? 'at most 3'}-D. ` +
        `${shape ? 'Correct `shape`' : remedy}${content.table ? ', or `depthColumn` and `valueColumn` if it is a depth profile' : ''}.`,
    );
  }
  checkNotProfile(array, file);
  const range = finishValues(array, context, file);
  return {
    ...array,
    profile: false,
    range,
    ...gridOf(array, file),
  };
}

export async function readModel(bytes: Uint8Array, description: unknown, context: ModelContext): Promise<Model> {
  const file = new DataFile(
    parseInput(modelSchema, description, context.key),
    context.key,
    context.warn,
    context.pause,
  );
  const evenList = file.options.spacing !== undefined && (context.dimension ?? 1) === 1;
  const content = await openContent(bytes, file, evenList ? 'unknown' : 'several');
  const columns = content.table ? undefined : profileIn(content.stored, file, context.dimension);
  const samples =
    columns || isProfile(content, context.dimension, file)
      ? profileSamples(
          columns ? { format: content.format, stored: columns } : content,
          context,
          file,
          columns !== undefined,
        )
      : gridSamples(content, context, file);
  const grid = samples.spacing && gridFrom(samples.origin, samples.spacing, samples.shape);
  return {
    ...samples,
    format: content.format,
    extent: grid && { min: grid.min, max: grid.max },
  };
}
