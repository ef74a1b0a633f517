import fs from 'node:fs';
import { InputError, type NumberArray, product } from '@frozenwave/core';
import { bytesOf, NPY_HEADER_BYTES, npyHeader } from '@frozenwave/io';
import { readFully } from './binary-file.js';

type Layout = Pick<NumberArray, 'shape' | 'complex'>;

const numbersIn = ({ shape, complex }: Layout): number => product(shape) * (complex ? 2 : 1);

/** Block `index` of the .npy file that we wrote, where every block has this layout. */
export function readBlock(file: string, { shape, complex }: Layout, index: number): NumberArray {
  const values = new Float64Array(numbersIn({ shape, complex }));
  if (readFully(file, bytesOf(values), NPY_HEADER_BYTES + index * values.byteLength)) return { shape, complex, values };
  throw new InputError(file, 'is cut short. Run the problem again.');
}

/** Throws unless the file is the whole array that run.json describes. */
export function checkStoredArray(file: string, layout: Layout): void {
  const status = fs.statSync(file, { throwIfNoEntry: false });
  if (!status?.isFile())
    throw new InputError(file, 'is missing from the result. Copy the whole folder, or run the problem again.');
  const size = NPY_HEADER_BYTES + 8 * numbersIn(layout);
  if (status.size < size)
    throw new InputError(
      file,
      `is cut short: it has ${status.size} of ${size} bytes. Copy it again, or run the problem again.`,
    );
  const header = Buffer.alloc(NPY_HEADER_BYTES);
  readFully(file, header, 0);
  if (status.size > size || !header.equals(npyHeader(layout.shape, layout.complex)))
    throw new InputError(
      file,
      'is not the array that run.json describes: it was changed or replaced. Run the problem again.',
    );
}
