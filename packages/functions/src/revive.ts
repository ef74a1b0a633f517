import { ComputationError, defineTask, findTask, helperTasks, type SmoothFunction } from '@frozenwave/core';
import { formulaFromData } from './formula/graph-function.js';
import { isPortable, newId, originals, type Portable, type PortableCode } from './portable.js';
import { splineFromData } from './spline/spline.js';

/** The cache keeps the latest functions: as many as one solve uses whatever their size, and more if they are small. */
const CACHE = { always: 8, atMost: 64, bytes: 2 ** 27 };

const recent = new Map<string, { readonly revived: object; readonly bytes: number }>();

export function bytesOf(data: Portable): number {
  if (data.kind === 'frozenwave.spline') return data.coefficients.byteLength;
  if (data.kind === 'frozenwave.code') return 0;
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

/** What `create` gave for this id, if that is still in the cache. */
export function remembered<Product extends object>(id: string, bytes: number, create: () => Product): Product {
  const entry = recent.get(id) ?? { revived: create(), bytes };
  const known = recent.delete(id);
  recent.set(id, entry);
  if (!known) evict();
  return entry.revived as Product;
}

export function fromCode<Product extends object>(portable: PortableCode): Product {
  return Object.assign(findTask(portable).run(portable.data) as Product, { portable });
}

export function buildFunction(portable: Portable): SmoothFunction {
  if (portable.kind === 'frozenwave.spline') return splineFromData(portable);
  if (portable.kind === 'frozenwave.formula') return formulaFromData(portable, portable.inputs.map(reviveFunction));
  return fromCode(portable);
}

export interface FunctionKind<Data, Product> {
  readonly name: string;
  readonly module: string;
  create(data: Data): Product;
}

export function codeKind<Data, Product extends object>(kind: FunctionKind<Data, Product>): (data: Data) => Product {
  const { name, module } = defineTask({ ...kind, run: (data: Data) => kind.create(data) });
  return (data) => {
    helperTasks.set(name, { name, module });
    return fromCode({ kind: 'frozenwave.code', id: newId(), name, module, data: structuredClone(data) });
  };
}

/**
 * A kind of function that is written in code and crosses to workers: each imports `module`, and calls `create` on a
 * clone of the data. Call it at the top level of that module. It gives `create`, with `portable` on what it makes.
 */
export function defineFunction<Data, Product extends SmoothFunction>(kind: {
  readonly name: string;
  readonly module: string;
  create(data: Data): Product;
}): (data: Data) => Product {
  return codeKind(kind);
}

/** Builds a function again from its `portable` data. Clones of the same data give the same function. */
export function reviveFunction(portable: unknown): SmoothFunction {
  if (!isPortable(portable))
    throw new ComputationError(
      'This function cannot be sent to a worker: it is not a formula or a model, and not from defineFunction.',
    );
  return originals.get(portable) ?? remembered(portable.id, bytesOf(portable), () => buildFunction(portable));
}

/** A formula or a model, with other models in the place of some. Nothing for a function that is written in code. */
export function withInputs(
  f: SmoothFunction,
  others: ReadonlyMap<SmoothFunction, SmoothFunction>,
): SmoothFunction | undefined {
  const data = f.portable;
  if (!isPortable(data) || data.kind === 'frozenwave.code') return undefined;
  const swapped = (part: Portable): SmoothFunction =>
    [...others].find(([old]) => old.portable === part)?.[1] ?? reviveFunction(part);
  if (data.kind === 'frozenwave.spline') return swapped(data);
  const inputs = data.inputs.map(swapped);
  return formulaFromData({ ...data, id: newId(), inputs: inputs.map(({ portable }) => portable as Portable) }, inputs);
}
