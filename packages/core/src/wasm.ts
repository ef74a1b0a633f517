import { LimitError } from './errors.js';
import { brief } from './text.js';

const PAGE = 65_536;
const CACHE_LINE = 64;
/** The build gives each kernel one of these first pages for its static data. */
const STATIC_PAGES = 16;
/** A thread's memory may grow to this. Without a bound it would reserve 4 GiB of address space. */
const THREAD_BYTES = 2 ** 30;
/** A memory never shrinks, so data past this size get one of their own, which is freed with them. */
const LARGE_BYTES = 2 ** 27;

/** Compiles a module that the build left in base 64. */
export function compileWasm(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

function orOutOfMemory<T>(bytes: number, obtain: () => T): T {
  try {
    return obtain();
  } catch {
    throw new LimitError(
      'memory',
      `WebAssembly could not get ${brief(bytes / 2 ** 20)} MB. Make the problem smaller. If \`ulimit -v\` caps the ` +
        'address space, raise the cap, or start Node with --disable-wasm-trap-handler.',
    );
  }
}

interface Block {
  readonly start: number;
  readonly end: number;
}

/**
 * A WebAssembly memory that kernels share, so that one reads what another wrote without a copy. Addresses count bytes.
 * Allocating may grow the memory, so read the views `f64`, `f32` and `i32` after it.
 */
export class WasmMemory {
  f64!: Float64Array;
  f32!: Float32Array;
  i32!: Int32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly kernels = new Map<string, unknown>();
  /** The blocks from `keep`, in rising order. Scratch space is a stack above them, from `floor` to `top`. */
  private readonly kept: Block[] = [{ start: 0, end: STATIC_PAGES * PAGE }];
  private floor = Infinity;
  private top = 0;
  private readonly owners = new FinalizationRegistry<Block>((block) => this.release(block));

  constructor(mostBytes: number) {
    const pages = { initial: STATIC_PAGES, maximum: Math.min(2 ** 16, STATIC_PAGES + Math.ceil(mostBytes / PAGE)) };
    this.memory = orOutOfMemory(mostBytes, () => new WebAssembly.Memory(pages));
    this.refreshViews();
  }

  /** The exports of a kernel that the build left in base 64. */
  kernel<Exports>(base64: string): Exports {
    if (!this.kernels.has(base64)) this.kernels.set(base64, this.instantiate(compileWasm(base64)));
    return this.kernels.get(base64) as Exports;
  }

  instantiate<Exports>(module: WebAssembly.Module, imports: WebAssembly.Imports = {}): Exports {
    return new WebAssembly.Instance(module, { ...imports, env: { memory: this.memory } }).exports as Exports;
  }

  /** Runs `work`, which must not wait, and then frees what it took by `allocate` and `put`. Scopes nest. */
  scoped<T>(work: () => T): T {
    const { floor, top } = this;
    if (floor === Infinity) this.top = this.floor = this.kept[this.kept.length - 1].end;
    try {
      return work();
    } finally {
      this.floor = floor;
      this.top = Math.max(top, this.kept[this.kept.length - 1].end);
    }
  }

  /** The address of `bytes` uninitialised bytes of scratch space, aligned to a cache line. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const missing = this.top - this.f64.byteLength;
    if (missing > 0) {
      orOutOfMemory(this.top, () => this.memory.grow(Math.ceil(missing / PAGE)));
      this.refreshViews();
    }
    return address;
  }

  /** Frees the scratch space from this address on, before its scope ends. */
  free(address: number): void {
    this.top = Math.max(address, this.kept[this.kept.length - 1].end);
  }

  /** The address of a copy of `values` in scratch space. */
  put(values: ArrayLike<number>): number {
    const address = this.allocate(8 * values.length);
    this.f64.set(values, address / 8);
    return address;
  }

  /** `length` numbers in place. The view is void after the next allocation. */
  view(address: number, length: number): Float64Array {
    return this.f64.subarray(address / 8, address / 8 + length);
  }

  /** A block that outlasts every scope: until it is released, or `owner` is collected. */
  keep(bytes: number, owner: object): Block {
    const { kept } = this;
    const gap = kept.findIndex(({ start }, i) => i > 0 && start < this.floor && start - kept[i - 1].end >= bytes);
    const start = gap > 0 ? kept[gap - 1].end : this.scoped(() => this.allocate(bytes));
    const block = { start, end: start + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE };
    kept.splice(gap > 0 ? gap : kept.length, 0, block);
    this.top = Math.max(this.top, block.end);
    this.owners.register(owner, block, block);
    return block;
  }

  release(block: Block): void {
    this.owners.unregister(block);
    this.kept.splice(this.kept.indexOf(block), 1);
  }

  private refreshViews(): void {
    this.f64 = new Float64Array(this.memory.buffer);
    this.f32 = new Float32Array(this.memory.buffer);
    this.i32 = new Int32Array(this.memory.buffer);
  }
}

let threadMemory: WasmMemory | undefined;

/** This thread's one memory. Work that needs very many `bytes` gets a memory of its own. */
export function wasmMemory(bytes = 0): WasmMemory {
  return bytes > LARGE_BYTES ? new WasmMemory(bytes + LARGE_BYTES) : (threadMemory ??= new WasmMemory(THREAD_BYTES));
}
