import type { NumberArray } from '@frozenwave/core';

/** The header's length for every shape within the limits, so that it can be written after the values. */
export const NPY_HEADER_BYTES = 128;

/** The values' own memory, not a copy. Every platform that runs WebAssembly SIMD is little-endian. */
export const bytesOf = (values: Float64Array): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** What precedes float64 or complex128 values in C order in an .npy file. */
export function npyHeader(shape: readonly number[], complex: boolean): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '${complex ? '<c16' : '<f8'}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const length = Math.max(NPY_HEADER_BYTES, 64 * Math.ceil((dictionary.length + 11) / 64)) - 10;
  const text = `\x93NUMPY\x01\x00${String.fromCharCode(length & 255, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function encodeNpy({ shape, complex, values }: NumberArray): Uint8Array {
  const header = npyHeader(shape, complex);
  const bytes = new Uint8Array(header.length + values.byteLength);
  bytes.set(header);
  bytes.set(bytesOf(values), header.length);
  return bytes;
}
