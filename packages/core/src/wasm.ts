const PAGE = 65_536;

/** Compiles a module that the build left in base 64. */
export function compileWasm(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/**
 * An instance of a SIMD kernel, with its memory as scratch space: `reset`, `allocate` what one call needs, copy in
 * through `f64`, `f32` or `i32`, call, and copy out. Allocating may grow the memory, so read the views after it.
 */
export class WasmKernel<Exports> {
  readonly exports: Exports;
  f64!: Float64Array;
  f32!: Float32Array;
  i32!: Int32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly base: number;
  private top: number;

  constructor(base64: string) {
    const { exports } = new WebAssembly.Instance(compileWasm(base64));
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.top = this.base = Math.max(64, this.memory.buffer.byteLength);
    this.refreshViews();
  }

  /** Frees everything, or everything that was allocated from the address `from` on. */
  reset(from = this.base): void {
    this.top = from;
  }

  /** The address of `bytes` uninitialised bytes, aligned to a cache line. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 64) * 64;
    const missing = this.top - this.memory.buffer.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE));
      this.refreshViews();
    }
    return address;
  }

  private refreshViews(): void {
    this.f64 = new Float64Array(this.memory.buffer);
    this.f32 = new Float32Array(this.memory.buffer);
    this.i32 = new Int32Array(this.memory.buffer);
  }
}
