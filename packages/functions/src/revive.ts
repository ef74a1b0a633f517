import { ComputationError, type SmoothFunction } from '@frozenwave/core';
import { formulaFromData } from './formula/graph-function.js';
import { isPortable, originals, type Portable } from './portable.js';
import { splineFromData } from './spline/spline.js';

/** The cache keeps the latest functions: as many as one solve uses whatever their size, and more if they are small. */
const CACHE = { always: 8, atMost: 64, bytes: 2 ** 27 };

const recent = new Map<string, { readonly revived: SmoothFunction; readonly bytes: number }>();

function bytesOf(data: Portable): number {
  if (data.kind === 'frozenwave.spline') return data.coefficients.byteLength;
  return data.inputs.reduce((total, input) => total + bytesOf(input), 0);
}

function evict(): void {
  let total = [...recent.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [id, { bytes }] of recent) {
    if (recent.size <= (total > CACHE.bytes ? CACHE.always : CACHE.atMost)) return;
    recent.delete(id);
    total -= bytes;
  }
}

/** Builds a function again from its `portable` data. Clones of the same data give the same function. */
export function reviveFunction(portable: unknown): SmoothFunction {
  if (!isPortable(portable))
    throw new ComputationError('This function cannot cross to a worker: it is not a formula or a gridded model.');
  const original = originals.get(portable);
  if (original) return original;
  const entry = recent.get(portable.id) ?? {
    revived:
      portable.kind === 'frozenwave.spline'
        ? splineFromData(portable)
        : formulaFromData(portable, portable.inputs.map(reviveFunction)),
    bytes: bytesOf(portable),
  };
  const known = recent.delete(portable.id);
  recent.set(portable.id, entry);
  if (!known) evict();
  return entry.revived;
}
