// Binary samples of every type to float64.
import type { Pause } from '../model/data-file.js';
import type { SampleType } from '../model/options.js';

const SAMPLES_PER_PAUSE = 2 ** 20;

export interface SampleLayout {
  readonly type: SampleType;
  readonly littleEndian: boolean;
}

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const special = fraction === 0 ? Infinity : NaN;
  const size = exponent === 31 ? special : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}

/** A sign, a power of 16 in excess 64, and a 24-bit fraction that need not be normalised. */
function ibm(bits: number): number {
  const size = (bits & 0xffffff) * 2 ** (4 * ((bits >>> 24) & 127) - 280);
  return bits >>> 31 ? -size : size;
}

const uint24: Getter = (view, at, little) =>
  little ? view.getUint16(at, true) + view.getUint8(at + 2) * 65536 : view.getUint16(at) * 256 + view.getUint8(at + 2);

const GETTERS: Record<Exclude<SampleType, 'complex64' | 'complex128'>, Getter> = {
  float16: (view, at, little) => half(view.getUint16(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
  ibm32: (view, at, little) => ibm(view.getUint32(at, little)),
  int8: (view, at) => view.getInt8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  int24: (view, at, little) => (uint24(view, at, little) << 8) >> 8,
  int32: (view, at, little) => view.getInt32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint8: (view, at) => view.getUint8(at),
  uint16: (view, at, little) => view.getUint16(at, little),
  uint24,
  uint32: (view, at, little) => view.getUint32(at, little),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
};

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
export const sampleBytes = (type: SampleType): number => Number(type.replace(/\D+/, '')) / 8;
export const isComplex = (type: SampleType): boolean => type.startsWith('complex');

/** Fills `out` from the samples at `offset`. A complex sample gives two numbers. */
export function decodeInto(
  out: Float64Array,
  view: DataView,
  offset: number,
  { type, littleEndian }: SampleLayout,
): void {
  const part = type === 'complex64' ? 'float32' : type === 'complex128' ? 'float64' : type;
  const [get, size] = [GETTERS[part], sampleBytes(part)];
  for (let i = 0; i < out.length; i++) out[i] = get(view, offset + i * size, littleEndian);
}

export function decodeSamples(bytes: Uint8Array, count: number, layout: SampleLayout): Float64Array {
  const values = new Float64Array(isComplex(layout.type) ? 2 * count : count);
  decodeInto(values, viewOf(bytes), 0, layout);
  return values;
}

/** The same for a whole file, with pauses. */
export async function readSamples(
  bytes: Uint8Array,
  count: number,
  layout: SampleLayout,
  pause: Pause,
): Promise<Float64Array> {
  const parts = isComplex(layout.type) ? 2 : 1;
  const values = new Float64Array(parts * count);
  for (let first = 0; first < count; first += SAMPLES_PER_PAUSE) {
    const piece = values.subarray(parts * first, parts * (first + SAMPLES_PER_PAUSE));
    decodeInto(piece, viewOf(bytes), first * sampleBytes(layout.type), layout);
    await pause();
  }
  return values;
}

/** a[0], b[0], a[1], b[1], ... */
export function interleave(a: Float64Array, b: Float64Array): Float64Array {
  return new Float64Array(2 * a.length).map((_, i) => (i % 2 === 0 ? a : b)[i >> 1]);
}
