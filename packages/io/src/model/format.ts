// What kind of file this is: from its content where that is certain, and otherwise from its extension.
import { product } from '@frozenwave/core';
import { sampleBytes } from '../binary/samples.js';
import { decodeText, looksLikeText } from '../text/decode.js';
import type { DataFile } from './data-file.js';
import type { Format, ModelOptions } from './options.js';

// prettier-ignore
const EXTENSIONS = new Map<string, Format>([
  ['npy', 'npy'], ['npz', 'npz'], ['sgy', 'segy'], ['segy', 'segy'], ['seg', 'segy'], ['su', 'su'],
  ['csv', 'text'], ['tsv', 'text'], ['txt', 'text'],
]);

/** These formats are known by their content. A file that has only the extension is damaged, or of another version. */
// prettier-ignore
const CONTAINER_EXTENSIONS = new Map<string, Format>([
  ['h5', 'hdf5'], ['hdf5', 'hdf5'], ['nc', 'netcdf'], ['nc4', 'netcdf'], ['mat', 'mat'],
]);
const FIRST_USER_BLOCK = 512;
const RSF_HEAD_BYTES = 2 ** 16;

const FOREIGN: Record<string, string> = {
  '\xd0\xcf\x11\xe0': 'an Excel workbook',
  '\x89PNG': 'a picture',
  'version https://git-lfs': 'a Git LFS pointer, and not the data',
};

/** The formats to which each of these keys applies. */
const KEYS: Partial<Record<keyof ModelOptions, readonly Format[]>> = {
  dtype: ['raw', 'segy', 'su'],
  byteOrder: ['raw', 'segy', 'su', 'rsf'],
  skipBytes: ['raw'],
  array: ['npz', 'hdf5', 'netcdf', 'mat'],
  decimal: ['text'],
  skipRows: ['text'],
  skipColumns: ['text'],
};

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 32));

export const isNpy = (bytes: Uint8Array): boolean => headOf(bytes).startsWith('\x93NUMPY');

export function containerOf(bytes: Uint8Array): 'hdf5' | 'netcdf-3' | 'matlab-5' | 'matlab-7.3' | undefined {
  const head = headOf(bytes);
  if (head.startsWith('MATLAB 7.3 MAT')) return 'matlab-7.3';
  if (head.startsWith('MATLAB 5.0 MAT')) return 'matlab-5';
  if (head.startsWith('CDF') && [1, 2, 5].includes(bytes[3])) return 'netcdf-3';
  // HDF5 may start after a block of the user's, whose size is a power of two.
  for (let at = 0; at < bytes.length; at = Math.max(FIRST_USER_BLOCK, 2 * at))
    if (headOf(bytes.subarray(at)).startsWith('\x89HDF')) return 'hdf5';
  return undefined;
}

export function isRsf(bytes: Uint8Array, { format, file, skipBytes }: ModelOptions): boolean {
  if (format || skipBytes !== undefined) return format === 'rsf';
  const head = bytes.subarray(0, RSF_HEAD_BYTES);
  const formFeed = head.indexOf(0x0c);
  const header = formFeed < 0 ? head : head.subarray(0, formFeed);
  const text = looksLikeText(header) ? decodeText(header) : '';
  const has = (key: string): boolean => new RegExp(`(?<!\\S)${key}=`).test(text);
  return /\.rsf(\.gz)?$/i.test(file) ? has('\\w+') : has('n1') && has('in') && has('(data_format|esize)');
}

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

  const extension = /\.(\w+)(\.gz)?$/.exec(options.file.toLowerCase())?.[1] ?? '';
  const [named, namedContainer] = [EXTENSIONS.get(extension), CONTAINER_EXTENSIONS.get(extension)];
  const container = containerOf(bytes);
  if (container === 'hdf5') return namedContainer === 'netcdf' ? 'netcdf' : 'hdf5';
  if (container) return container === 'netcdf-3' ? 'netcdf' : 'mat';
  if (isRsf(bytes, options)) return 'rsf';
  if (options.skipBytes !== undefined) return 'raw';
  if (!options.dtype && looksLikeText(bytes)) return 'text';
  if (!named && options.shape && product(options.shape) * sampleBytes(options.dtype ?? 'float32') === size)
    return 'raw';
  const { segyLayout, suLayout } = await import('../binary/segy.js');
  if (segyLayout(bytes, options, size)) return 'segy';
  if (named !== 'segy' && suLayout(bytes, options, size)) return 'su';
  return named ?? (options.shape || options.dtype ? undefined : namedContainer) ?? 'raw';
}

/** `bytes` may be only the start of a file of this `size`. */
export async function formatOf(bytes: Uint8Array, file: DataFile, size = bytes.length): Promise<Format> {
  const format = file.options.format ?? (await detect(bytes, file, size));
  for (const [key, formats] of Object.entries(KEYS))
    if (file.options[key as keyof ModelOptions] !== undefined && !formats.includes(format))
      file.fail(`is read as ${format}, to which \`${key}\` does not apply. Remove that key, or set \`format\`.`);
  return format;
}
