import { LIMITS, product } from '@frozenwave/core';
import { npyLayout } from '../binary/npy.js';
import { looksLikeText } from '../text/decode.js';
import type { DataFile } from './data-file.js';
import { isNpy } from './format.js';

/** Refuses a long file by its start and its size, before the rest is read or unpacked. */
export function vetHead(head: Uint8Array, size: number, file: DataFile): void {
  const { shape, format, skipBytes } = file.options;
  if (shape) file.limitPoints(product(shape));
  if (skipBytes !== undefined || format === 'raw') return;
  if (isNpy(head)) npyLayout(head, size, file);
  else if (looksLikeText(head)) file.limit(size, LIMITS.textFileBytes, 'bytes of text');
}
