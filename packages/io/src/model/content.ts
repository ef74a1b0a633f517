// Opens a data file of any format. Each reader loads when it is first needed.
import { LIMITS, product } from '@frozenwave/core';
import type { Expectation } from '../text/dialect.js';
import type { Table } from '../text/table.js';
import type { DataFile, StoredArray } from './data-file.js';
import { formatOf, isPacked } from './format.js';
import type { Format } from './options.js';

export type Content = { readonly format: Format } & (
  { readonly table: Table } | { readonly table?: undefined; readonly stored: StoredArray }
);

/** The file's bytes, unpacked if it is gzipped, and its format. */
export async function identify(content: Uint8Array, file: DataFile): Promise<{ bytes: Uint8Array; format: Format }> {
  file.limit(content.length, LIMITS.dataFileBytes, 'bytes');
  if (file.options.shape) file.limit(product(file.options.shape), LIMITS.gridPoints, 'values by its `shape`');
  const packed = isPacked(content, file.options);
  const bytes = packed ? await (await import('../binary/archive.js')).unpackGzip(content, file) : content;
  if (bytes.length === 0) file.fail('is empty. Copy or save it again.');
  return { bytes, format: await formatOf(bytes, file) };
}

export async function readBinary(
  bytes: Uint8Array,
  format: Exclude<Format, 'text'>,
  file: DataFile,
): Promise<StoredArray> {
  if (format === 'raw') return (await import('../binary/raw.js')).readRaw(bytes, file);
  if (format === 'segy' || format === 'su') return (await import('../binary/segy.js')).readTraces(bytes, format, file);
  if (format === 'rsf') return (await import('../binary/rsf.js')).readRsf(bytes, file);
  if (format !== 'npy' && format !== 'npz') return (await import('../containers/open.js')).readContainer(bytes, file);
  const array = format === 'npz' ? await (await import('../binary/archive.js')).unpackNpz(bytes, file) : bytes;
  const stored = await (await import('../binary/npy.js')).readNpy(array, file);
  return stored.values.length > 0 ? stored : file.fail('holds an array with no values. Save it again.');
}

/** `otherwise` is what to expect of a text's rows when the options do not settle it. */
export async function openContent(content: Uint8Array, file: DataFile, otherwise: Expectation): Promise<Content> {
  const { bytes, format } = await identify(content, file);
  if (format !== 'text') return { format, stored: await readBinary(bytes, format, file) };
  const [{ readRows }, { Table }] = await Promise.all([import('../text/rows.js'), import('../text/table.js')]);
  const { shape, valueColumn, depthColumn } = file.options;
  const expect = (lines: number): Expectation => {
    if (valueColumn !== undefined || depthColumn !== undefined) return 'several';
    return shape ? (lines > 0.75 * product(shape) ? 'one' : 'several') : otherwise;
  };
  return { format, table: new Table(await readRows(bytes, expect, file), file) };
}

/** One column of the content, by the option `key`. A binary matrix has numbers for its columns, but no names. */
export function columnOf(content: Content, choice: string | number, key: string, file: DataFile): Float64Array {
  if (content.table) return content.table.column(content.table.choose(choice, key));
  const { shape = [], values, complex } = content.stored;
  if (shape.length !== 2 || complex || typeof choice !== 'number' || choice > shape[1])
    file.fail(
      `has no column ${JSON.stringify(choice)} for \`${key}\`: that needs a text table, or a real matrix and a number within it.`,
    );
  return new Float64Array(shape[0]).map((_, row) => values[row * shape[1] + choice - 1]);
}
