import type { SmoothFunction } from '@frozenwave/core';
import type { GraphNode, Term } from './formula/graph.js';

export interface PortableFormula {
  readonly kind: 'frozenwave.formula';
  readonly id: string;
  readonly arity: number;
  readonly nodes: readonly GraphNode[];
  readonly term: Term;
  readonly inputs: readonly Portable[];
}

/** A quintic B-spline with a coefficient at each node of a grid, in C order. */
export interface PortableSpline {
  readonly kind: 'frozenwave.spline';
  readonly id: string;
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
  readonly shape: readonly number[];
  readonly coefficients: Float64Array;
}

/** What `defineFunction` makes: the task `name` builds the function from `data`. */
export interface PortableCode {
  readonly kind: 'frozenwave.code';
  readonly id: string;
  readonly name: string;
  readonly module: string;
  readonly data: unknown;
}

export type Portable = PortableFormula | PortableSpline | PortableCode;

/** The real and the imaginary part of each entry of a matrix, row by row. */
export interface PortableMatrix {
  readonly kind: 'frozenwave.matrix';
  readonly id: string;
  readonly entries: readonly Portable[];
}

let thread: string | undefined;
let serial = 0;

/** A name that no other function has, on any thread. */
export function newId(): string {
  thread ??= Math.random().toString(36).slice(2);
  return `${thread}.${serial++}`;
}

export function isPortable(data: unknown): data is Portable {
  const kind = (data as Partial<Portable> | null | undefined)?.kind;
  return kind === 'frozenwave.formula' || kind === 'frozenwave.spline' || kind === 'frozenwave.code';
}

/** The function that each piece of data was made from, on this thread. */
export const originals = new WeakMap<Portable, SmoothFunction>();
