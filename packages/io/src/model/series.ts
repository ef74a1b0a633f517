// Samples in time, such as a wavelet: bare, or beside their times.
import { brief, type NumberArray, parseInput } from '@frozenwave/core';
import { columnsNamed, isOther, spareColumns } from '../text/columns.js';
import { matchName } from '../text/names.js';
import type { Table } from '../text/table.js';
import { arrayFrom } from './array.js';
import { columnOf, type Content, openContent } from './content.js';
import { DataFile, type Pause, type Warn } from './data-file.js';
import { permuteAxes } from './layout.js';
import { type SeriesOptions, seriesSchema } from './options.js';
import { applyScale, checkHoles } from './values.js';

export type Series = NumberArray & { start?: number; step?: number };

/** Times may be off an even grid by this fraction of a step, and by their last digit up to the second fraction. */
const [JITTER, MOST_ROUNDING] = [0.01, 0.25];
const REMEDY = 'Choose with `timeColumn` and `valueColumn`, by name or by number from 1.';

const rises = (list: Float64Array): boolean => list.every((value, i) => i === 0 || value > list[i - 1]);

/** The columns of times and values, counted from 1. */
type Columns = [time: number | undefined, value: number];

function tableColumns(table: Table, { timeColumn, valueColumn }: SeriesOptions, file: DataFile): Columns {
  const refuse = (): never => file.fail(`has ${table.describe()}. ${REMEDY}`);
  const named = (quantity: 'time' | 'amplitude', taken?: number): number | undefined => {
    const [first, second] = columnsNamed(table, quantity).filter(({ column }) => column !== taken);
    return second ? refuse() : first?.column;
  };
  let time = timeColumn === undefined ? undefined : table.choose(timeColumn, 'timeColumn');
  let value = valueColumn === undefined ? named('amplitude', time) : table.choose(valueColumn, 'valueColumn');
  time ??=
    named('time', value) ??
    spareColumns(table, [value])
      .slice(0, 2)
      .find((column) => !isOther(table, column, ['time']) && rises(table.column(column)));
  const spare =
    table.numeric.length === 2 ? table.numeric.filter((column) => column !== time) : spareColumns(table, [time]);
  value ??= spare.length === 1 ? spare[0] : refuse();
  return [time === undefined ? undefined : time + 1, value + 1];
}

function matrixColumns(
  content: Content,
  width: number,
  { timeColumn, valueColumn }: SeriesOptions,
  file: DataFile,
): Columns {
  const [time, value] = [timeColumn, valueColumn].map((choice) =>
    typeof choice === 'string' ? file.fail(`has no names for its columns. ${REMEDY}`) : choice,
  );
  const found =
    time ?? [1, 2].find((column) => column !== value && rises(columnOf(content, column, 'timeColumn', file)));
  if (value === undefined && (width !== 2 || found === undefined))
    file.fail(`has ${width} columns of numbers. ${REMEDY}`);
  return [found, value ?? 3 - found!];
}

/** The largest power of ten of which all the times are multiples: what printing may have rounded them to. */
function lastDigit(times: Float64Array, step: number): number {
  let digit = 10 ** Math.floor(Math.log10(step) + 1e-9);
  while (digit > JITTER * step && times.some((time) => Math.abs(time / digit - Math.round(time / digit)) > 1e-6))
    digit /= 10;
  return digit;
}

function timingOf(
  times: Float64Array,
  { step: stated, timeScale }: SeriesOptions,
  where: (row: number) => string,
  file: DataFile,
): Pick<Series, 'start' | 'step'> {
  const last = times.length - 1;
  const own = (times[last] - times[0]) / last;
  // Times of 0, 1, 2, ... only count the samples.
  const counts = own === 1 && (times[0] === 0 || times[0] === 1) && timeScale === undefined;
  const slack = own > 0 ? JITTER * own + Math.min(lastDigit(times, own), MOST_ROUNDING * own) : 0;
  if (!(own > 0) || times.some((time, row) => Math.abs(time - times[0] - row * own) > slack)) {
    const miss = (row: number): number => Math.abs(times[row] - times[row - 1] - own);
    const worst = times.reduce((found, _, row) => (row > 1 && miss(row) > miss(found) ? row : found), 1);
    file.fail(
      `has times that do not rise evenly: ${times[worst]} ${where(worst)} follows ${times[worst - 1]}, and the mean step is ${brief(own)}. ` +
        'Resample the wavelet, or look for a missing row.',
    );
  }
  if (counts && stated !== undefined) return {};
  const scale = timeScale ?? 1;
  if (stated !== undefined && Math.abs(stated / scale - own) * last > slack)
    file.fail(
      `has times ${brief(own * scale)} apart, but \`step\` is ${stated}. Remove \`step\`, or convert the times with \`timeScale\`.`,
    );
  if (counts)
    file.warn(
      'units',
      'has the times 0, 1, 2, ... or 1, 2, 3, ..., so the step is 1. If they only count the samples, set `step`.',
    );
  return { start: times[0] * scale, step: stated ?? own * scale };
}

export async function readSeries(
  bytes: Uint8Array,
  description: unknown,
  key: string,
  warn?: Warn,
  pause?: Pause,
): Promise<Series> {
  const options = parseInput(seriesSchema, description, key);
  const file = new DataFile(options, key, warn, pause);
  let content = await openContent(bytes, file, options.step === undefined ? 'several' : 'unknown');
  const { table } = content;
  const [height = 1, width = 1, depth] = content.table
    ? [table!.height, table!.numeric.length]
    : (content.stored.shape ?? []);
  const onlyTimes =
    table && width === 1 && columnsNamed(table, 'time').some(({ column }) => column === table.numeric[0]);
  if (onlyTimes && options.valueColumn === undefined)
    file.fail(`has ${table.describe()}: times, but no values. Add them.`);
  if (height === 1 || width === 1 || depth !== undefined || options.shape) {
    const { spacing, origin, ...samples } = arrayFrom(content, file);
    const { timeScale = 1, step } = options;
    return spacing ? { ...samples, start: origin![0] * timeScale, step: step ?? spacing[0] * timeScale } : samples;
  }

  // A row of times over a row of values.
  const across = height === 2 && width > 2 && !table?.names.length;
  if (across) {
    const { values, complex } = content.table ? content.table.matrix() : content.stored;
    content = {
      format: content.format,
      stored: permuteAxes({ shape: [2, values.length / (complex ? 4 : 2)], complex, values }, [1, 0]),
    };
  }
  const [time, value] = content.table
    ? tableColumns(content.table, options, file)
    : matrixColumns(content, across ? 2 : width, options, file);
  const values = columnOf(content, value, 'valueColumn', file);
  const array = { shape: [values.length], complex: false, values };
  checkHoles(array, file);
  applyScale(values, options.scale);
  if (time === undefined) return array;

  const name = table?.names[time - 1] ?? '';
  if (
    /^(?:[mun\u03bc]|milli|micro|nano)s/.test(matchName(name, 'time')?.unit ?? name.toLowerCase()) &&
    options.timeScale === undefined &&
    options.step === undefined
  )
    file.warn(
      'units',
      `has "${name}", and nothing is converted. Set \`timeScale\`: 1 if the problem has that unit, 0.001 from ms to s.`,
    );
  const where = (row: number): string => (table && !across ? `on line ${table.line(row)}` : `at sample ${row + 1}`);
  return { ...array, ...timingOf(columnOf(content, time, 'timeColumn', file), options, where, file) };
}
