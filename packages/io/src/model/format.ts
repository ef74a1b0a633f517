// What kind of file this is: from its content where that is certain, and otherwise from its extension.
import { product } from '@frozenwave/core';
import { sampleBytes } from '../binary/samples.js';
import { looksLikeText } from '../text/decode.js';
import type { DataFile } from './data-file.js';
import type { Format, ModelOptions } from './options.js';

// prettier-ignore
const EXTENSIONS = new Map<string, Format>([
  ['npy', 'npy'], ['npz', 'npz'], ['sgy', 'segy'], ['segy', 'segy'], ['seg', 'segy'], ['su', 'su'],
  ['csv', 'text'], ['tsv', 'text'], ['txt', 'text'],
]);

const FOREIGN: Record<string, string> = {
  '\x89HDF': 'an HDF5 or netCDF-4 file',
  'CDF\x01': 'a netCDF file',
  'CDF\x02': 'a netCDF file',
  'MATLAB 5.0 MAT': 'a MATLAB file',
  'MATLAB 7.3 MAT': 'a MATLAB file',
  '\xd0\xcf\x11\xe0': 'an Excel workbook',
  '\x89PNG': 'a picture',
  'version https://git-lfs': 'a Git LFS pointer, and not the data',
};

/** The formats to which each of these keys applies. */
const KEYS: Partial<Record<keyof ModelOptions, readonly Format[]>> = {
  dtype: ['raw', 'segy', 'su'],
  byteOrder: ['raw', 'segy', 'su'],
  skipBytes: ['raw'],
  array: ['npz'],
  decimal: ['text'],
  skipRows: ['text'],
  skipColumns: ['text'],
};

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 32));

export const isNpy = (bytes: Uint8Array): boolean => headOf(bytes).startsWith('\x93NUMPY');

/** Raw samples may start as gzip does by chance. */
export const isPacked = (bytes: Uint8Array, { format, file }: ModelOptions): boolean =>
  headOf(bytes).startsWith('\x1f\x8b\x08') && (format !== 'raw' || /\.gz$/i.test(file));

async function detect(bytes: Uint8Array, file: DataFile, size: number): Promise<Format> {
  const { options } = file;
  const head = headOf(bytes);
  if (isNpy(bytes)) return 'npy';
  if (head.startsWith('PK\x03\x04')) return 'npz';
  const foreign = Object.keys(FOREIGN).find((magic) => head.startsWith(magic));
  if (foreign) file.fail(`is ${FOREIGN[foreign]}. Give the values as .npy, raw binary, SEG-Y or text.`);

  const named = EXTENSIONS.get(/\.(\w+)(\.gz)?$/.exec(options.file.toLowerCase())?.[1] ?? '');
  if (options.skipBytes !== undefined) return 'raw';
  if (!options.dtype && looksLikeText(bytes)) return 'text';
  if (!named && options.shape && product(options.shape) * sampleBytes(options.dtype ?? 'float32') === size)
    return 'raw';
  const { segyLayout, suLayout } = await import('../binary/segy.js');
  if (segyLayout(bytes, options, size)) return 'segy';
  if (named !== 'segy' && suLayout(bytes, options, size)) return 'su';
  return named ?? 'raw';
}

/** `bytes` may be only the start of a file of this `size`. */
export async function formatOf(bytes: Uint8Array, file: DataFile, size = bytes.length): Promise<Format> {
  const format = file.options.format ?? (await detect(bytes, file, size));
  for (const [key, formats] of Object.entries(KEYS))
    if (file.options[key as keyof ModelOptions] !== undefined && !formats.includes(format))
      file.fail(`is read as ${format}, to which \`${key}\` does not apply. Remove that key, or set \`format\`.`);
  return format;
}
