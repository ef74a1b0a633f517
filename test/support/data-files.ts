// Small files for the tests, written without the product's own encoders.
import type { NumberArray } from '@frozenwave/core';

export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** `type` is NumPy's, such as `<f4` or `>i2`. */
export function pack(values: ArrayLike<number>, type: string): Buffer {
  const [kind, size] = [type[1], Number(type.slice(2)) / (type[1] === 'c' ? 2 : 1)];
  const bytes = Buffer.alloc(values.length * size);
  Array.from(values).forEach((value, i) => {
    const cell = bytes.subarray(i * size, (i + 1) * size);
    if ('fc'.includes(kind) && size === 4) cell.writeFloatBE(value);
    else if ('fc'.includes(kind)) cell.writeDoubleBE(value);
    else
      cell.write(
        BigInt.asUintN(8 * size, BigInt(value))
          .toString(16)
          .padStart(2 * size, '0'),
        'hex',
      );
    if (type[0] !== '>') cell.reverse();
  });
  return bytes;
}

export function npyFile(shape: readonly number[], type: string, body: Uint8Array, fortran = false): Buffer {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(',')},), }\n`;
  return Buffer.concat([Buffer.from('\x93NUMPY\x01\x00', 'latin1'), pack([header.length], '<u2'), utf8(header), body]);
}

/** Traces behind SU headers, which are also those of SEG-Y. */
export function suFile(traces: readonly (readonly number[])[], type: string): Buffer {
  return Buffer.concat(
    traces.flatMap((trace) => [
      Buffer.alloc(114),
      pack([trace.length], `${type[0]}u2`),
      Buffer.alloc(124),
      pack(trace, type),
    ]),
  );
}

export function segyFile(
  traces: readonly (readonly number[])[],
  type: string,
  code: number,
  extended: readonly string[] = [],
  count = extended.length,
): Buffer {
  const header = Buffer.alloc(3600).fill(' ', 0, 3200);
  for (const [at, value] of [
    [3220, traces[0].length],
    [3224, code],
    [3504, count],
  ])
    header.set(pack([value], `${type[0]}i2`), at);
  return Buffer.concat([header, ...extended.map((text) => utf8(text.padEnd(3200))), suFile(traces, type)]);
}

export const plain = ({ shape, values }: NumberArray): { shape: readonly number[]; values: number[] } => ({
  shape,
  values: [...values],
});
