import { LimitError, product } from '@frozenwave/core';

export type Precision = 'float32' | 'float64';

/** A box of mesh nodes. The kernel needs a whole number of `lanes` along the last axis. */
export interface Block {
  readonly first: readonly number[];
  readonly count: readonly number[];
}

/** Values on a block: the node `index` is at `origin + index . strides`. A stride of 0 repeats them along an axis. */
export interface Field {
  readonly origin: number;
  readonly strides: readonly number[];
}

/** A field with a value of its own at each node. With its halo it takes up `length` numbers from `start` on. */
export interface StoredField extends Field {
  readonly start: number;
  readonly length: number;
}

const PAGE = 65_536;
const PAGES = 65_536;
/** Room for the records of passes and for the profiles of layers. */
const SPARE_BYTES = 2 ** 25;
/** The kernel works on this many bytes at a time. */
const BLOCK_BYTES = 64;
export const WORKSPACE_BYTES = PAGE * PAGES;

export const bytesOf = (precision: Precision): number => (precision === 'float32' ? 4 : 8);

/** `count`, rounded up to what the kernel can sweep along the last axis. */
export function wholeLanes(count: number, precision: Precision): number {
  const lanes = BLOCK_BYTES / bytesOf(precision);
  return lanes * Math.ceil(count / lanes);
}

export function offsetOf({ origin, strides }: Field, index: readonly number[]): number {
  return index.reduce((offset, node, axis) => offset + node * strides[axis], origin);
}

/** Where the nodes of a block lie in a plain array in C order. */
export function denseLayout({ first, count }: Block): Field {
  const strides = count.map((_, axis) => product(count.slice(axis + 1)));
  return { origin: -offsetOf({ origin: 0, strides }, first), strides };
}

/** Visits the rows of a block in C order, with each one's first node and the number of nodes before it. */
export function forEachRow({ first, count }: Block, visit: (index: readonly number[], before: number) => void): void {
  const index = [...first];
  const total = product(count);
  for (let before = 0; before < total; before += count[count.length - 1]) {
    visit(index, before);
    for (let axis = count.length - 2; axis >= 0 && ++index[axis] === first[axis] + count[axis]; axis--)
      index[axis] = first[axis];
  }
}

function orOutOfMemory<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch {
    throw new LimitError(
      'method',
      `"fd" could not get ${Math.ceil(bytes / 1e6)} MB of WebAssembly memory. Under a cap on address space (ulimit -v), ` +
        'raise the cap or start Node with --disable-wasm-trap-handler. Otherwise use FGA (--method fga), or a looser tolerance.',
    );
  }
}

/** The WebAssembly memory of one run. Nothing is freed before the run ends. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly lanes: number;
  /** All the memory as numbers. Allocating replaces it. */
  values!: Float32Array | Float64Array;
  private top = 1024;

  constructor(
    readonly precision: Precision,
    readonly shared: boolean,
    expectedBytes: number,
  ) {
    // The maximum is reserved as address space, which clusters cap. Padded rows at most double the estimate.
    const maximum = Math.min(PAGES, Math.ceil((2 * expectedBytes + SPARE_BYTES) / PAGE));
    this.memory = orOutOfMemory(maximum * PAGE, () => new WebAssembly.Memory({ initial: 1, maximum, shared }));
    this.lanes = wholeLanes(1, precision);
    this.refresh();
  }

  /** The address of so many zero bytes. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += BLOCK_BYTES * Math.ceil(bytes / BLOCK_BYTES);
    const missing = this.top - this.memory.buffer.byteLength;
    if (missing <= 0) return address;
    orOutOfMemory(this.top, () => this.memory.grow(Math.ceil(missing / PAGE)));
    this.refresh();
    return address;
  }

  /** A field of zeros, which stay zero for `halo` nodes around the block. */
  field({ first, count }: Block, halo = 0): StoredField {
    const last = count.length - 1;
    const strides = count.map(() => 1);
    // Neighbouring rows have one halo between them. Odd multiples keep the rows of a stencil out of each other's cache sets.
    const unit = this.lanes / 2;
    const odd = (length: number): number => (halo > 0 ? length | 1 : length);
    for (let axis = last; axis > 0; axis--) {
      const length = count[axis] + halo;
      strides[axis - 1] = axis === last ? unit * odd(Math.ceil(length / unit)) : strides[axis] * odd(length);
    }
    const lead = wholeLanes(halo * strides.reduce((sum, stride) => sum + stride), this.precision);
    const length = 2 * lead + count[0] * strides[0];
    const start = this.numbers(length);
    return { origin: start + lead - offsetOf({ origin: 0, strides }, first), strides, start, length };
  }

  view({ start, length }: StoredField): Float32Array | Float64Array {
    return this.values.subarray(start, start + length);
  }

  constant(dimension: number, value: number): Field {
    const origin = this.numbers(this.lanes);
    const field = { origin, strides: Array.from({ length: dimension }, () => 0) };
    this.setConstant(field, value);
    return field;
  }

  setConstant({ origin }: Field, value: number): void {
    this.values.fill(value, origin, origin + this.lanes);
  }

  /** A field that varies along one axis of the block only. */
  profile({ first, count }: Block, axis: number, valueAt: (node: number) => number): Field {
    const stride = axis === count.length - 1 ? 1 : this.lanes;
    const start = this.numbers(count[axis] * stride);
    for (let i = 0; i < count[axis]; i++)
      this.values.fill(valueAt(first[axis] + i), start + i * stride, start + (i + 1) * stride);
    return { origin: start - first[axis] * stride, strides: count.map((_, other) => (other === axis ? stride : 0)) };
  }

  /** Copies values in C order into a block of a field. */
  write(field: Field, block: Block, values: Float64Array): void {
    const length = block.count[block.count.length - 1];
    forEachRow(block, (index, before) =>
      this.values.set(values.subarray(before, before + length), offsetOf(field, index)),
    );
  }

  change(field: Field, block: Block, changed: (value: number) => number): void {
    const { values } = this;
    const length = block.count[block.count.length - 1];
    forEachRow(block, (index) => {
      for (let at = offsetOf(field, index), end = at + length; at < end; at++) values[at] = changed(values[at]);
    });
  }

  /** Adds `factor` times every `stride`-th of the values, in C order, to a block of a field. */
  addTo(field: Field, block: Block, added: Float64Array, factor: number, stride = 1): void {
    const { values } = this;
    const length = block.count[block.count.length - 1];
    forEachRow(block, (index, before) => {
      const row = offsetOf(field, index);
      for (let i = 0; i < length; i++) values[row + i] += factor * added[stride * (before + i)];
    });
  }

  private numbers(count: number): number {
    const bytes = bytesOf(this.precision);
    return this.allocate(count * bytes) / bytes;
  }

  private refresh(): void {
    const { buffer } = this.memory;
    this.values = this.precision === 'float32' ? new Float32Array(buffer) : new Float64Array(buffer);
  }
}
