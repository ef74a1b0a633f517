import { LIMITS, product } from '@frozenwave/core';
import { npyLayout } from '../binary/npy.js';
import { rawCount } from '../binary/raw.js';
import { headersOutrun, traceLayout } from '../binary/segy.js';
import { looksLikeText } from '../text/decode.js';
import type { DataFile } from './data-file.js';
import { formatOf, isNpy, isPacked } from './format.js';
import { checkShape } from './layout.js';

/** Refuses what is past a limit by its start and its size, before the rest is read or unpacked. */
export function vetHead(head: Uint8Array, size: number, file: DataFile): void {
  const { shape, format, skipBytes } = file.options;
  if (shape) file.limitPoints(product(shape));
  if (skipBytes !== undefined || format === 'raw') return;
  if (isNpy(head)) npyLayout(head, size, file);
  else if (looksLikeText(head)) file.limit(size, LIMITS.textFileBytes, 'bytes of text');
}

/** The same for a long file, which is also refused if its size does not fit its headers or its `shape`. */
export async function vetFile(head: Uint8Array, size: number, file: DataFile): Promise<void> {
  vetHead(head, size, file);
  if (isPacked(head, file.options) || headersOutrun(head)) return;
  const format = await formatOf(head, file, size);
  // With one column taken, `shape` is that of the column.
  const whole = file.options.valueColumn === undefined;
  if (format === 'raw') rawCount(size, file);
  else if (format === 'segy' || format === 'su') {
    const { traces, samples } = traceLayout(head, format, file, size);
    if (whole) checkShape({ shape: [traces, samples], rows: 'traces' }, traces * samples, file);
  } else if (format === 'npy' && whole) {
    const { shape } = npyLayout(head, size, file);
    checkShape({ shape }, product(shape), file);
  }
}
