// NumPy's .npy: a magic string, a Python dictionary, then the samples.
import { product } from '@frozenwave/core';
import { type DataFile, showShape, type StoredArray } from '../model/data-file.js';
import { fromColumnMajor } from '../model/layout.js';
import { SAMPLE_TYPES, type SampleType } from '../model/options.js';
import { isComplex, readSamples, sampleBytes, viewOf } from './samples.js';

const KINDS: Record<string, string> = { f: 'float', c: 'complex', i: 'int', u: 'uint', b: 'uint' };
const LONGEST_HEADER = 65536;

interface NpyLayout {
  readonly start: number;
  readonly shape: readonly number[];
  readonly count: number;
  readonly type: SampleType | 'extended';
  readonly littleEndian: boolean;
  readonly fortran: boolean;
}

function sampleType(descr: string, file: DataFile): SampleType | 'extended' {
  const [, kind, size] = /^[<>|=]?([fciub])(\d+)$/.exec(descr) ?? [];
  if (kind === 'f' && size === '16') return 'extended';
  const type = SAMPLE_TYPES.find((name) => name === `${KINDS[kind]}${8 * Number(size)}`);
  return (
    type ??
    file.fail(`holds the type "${descr.slice(0, 20)}", which cannot be read as numbers. Save it after astype(float).`)
  );
}

/** NumPy's longdouble in 16 bytes: x86's 80 bits, whose leading digit is stored, or else IEEE quadruple precision. */
function decodeExtended(bytes: Uint8Array, count: number, littleEndian: boolean): Float64Array {
  const view = viewOf(bytes);
  const low = (index: number): bigint => view.getBigUint64(16 * index + (littleEndian ? 0 : 8), littleEndian);
  const high = (index: number): bigint => view.getBigUint64(16 * index + (littleEndian ? 8 : 0), littleEndian);
  const signed = (head: number, fraction: number): number =>
    fraction === 0 ? 0 : (head & 0x8000 ? -fraction : fraction) * 2 ** ((head & 0x7fff) - 16383);
  const values = new Float64Array(count);
  const x86 = values.every((_, i) => low(i) >> 63n === 1n || (low(i) === 0n && (high(i) & 0x7fffn) === 0n));
  if (x86 && values.some((_, i) => low(i) !== 0n))
    return values.map((_, i) => signed(Number(high(i) & 0xffffn), Number(low(i)) / 2 ** 63));
  return values.map((_, i) =>
    signed(Number(high(i) >> 48n), 1 + Number(high(i) & (2n ** 48n - 1n)) / 2 ** 48 + Number(low(i)) / 2 ** 112),
  );
}

/** Reads the header from the start of a file of `size` bytes, and checks it against the limits and that size. */
export function npyLayout(bytes: Uint8Array, size: number, file: DataFile): NpyLayout {
  const damaged = (): never => file.fail('has a damaged or incomplete .npy header. Save it again with numpy.save.');
  if (bytes.length < 12 || bytes[0] !== 0x93 || bytes[6] < 1 || bytes[6] > 3) damaged();
  const view = viewOf(bytes);
  const [from, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (from + length > size) damaged();
  const header = new TextDecoder().decode(bytes.subarray(from, from + Math.min(length, LONGEST_HEADER)));
  if (/['"]descr['"]\s*:\s*\[/.test(header))
    file.fail(
      "is a record array, with named fields. Save the field that you want as a plain array: numpy.save(path, a['name']).",
    );

  const descr = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(header)?.[1] ?? damaged();
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1] ?? damaged();
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,500})\)/.exec(header)?.[1] ?? damaged();
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const type = sampleType(descr, file);
  const count = shape.includes(0) ? 0 : product(shape);
  file.limitPoints(count);

  const start = from + length;
  const needed = count * (type === 'extended' ? 16 : sampleBytes(type));
  if (size - start !== needed)
    file.fail(
      `has ${size - start} bytes of data, but its header's shape ${showShape(shape)} needs ${needed}: ` +
        `${size - start < needed ? 'it was cut short' : 'something follows the array'}. Copy or save it again.`,
    );
  return { start, shape, count, type, littleEndian: !descr.startsWith('>'), fortran: order === 'True' };
}

export async function readNpy(bytes: Uint8Array, file: DataFile): Promise<StoredArray> {
  const { start, shape, count, type, littleEndian, fortran } = npyLayout(bytes, bytes.length, file);
  const body = bytes.subarray(start);
  const values =
    type === 'extended'
      ? decodeExtended(body, count, littleEndian)
      : await readSamples(body, count, { type, littleEndian }, file.pause);
  const complex = type !== 'extended' && isComplex(type);
  return fortran ? fromColumnMajor({ shape, complex, values }) : { shape, complex, values };
}
