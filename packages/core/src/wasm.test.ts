import { expect, it } from 'vitest';
import { LimitError } from './errors.js';
import { WasmMemory, wasmMemory } from './wasm.js';

it('never hands out space that is in use, however scopes and kept blocks interleave', () => {
  const memory = new WasmMemory(2 ** 26);
  let seed = 1;
  const random = (below: number): number => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const kept: { block: { start: number; end: number }; mark: number; length: number }[] = [];
  const intact = (address: number, length: number, mark: number): boolean =>
    memory.view(address, length).every((value) => value === mark);
  const visit = (depth: number): void => {
    const [length, mark] = [1 + random(3000), seed];
    if (random(3) === 0) {
      kept.push({ block: memory.keep(8 * length, kept), mark, length });
      memory.view(kept.at(-1)!.block.start, length).fill(mark);
    }
    if (kept.length > 8) memory.release(kept.splice(random(8), 1)[0].block);
    memory.scoped(() => {
      const address = memory.put(new Float64Array(length).fill(-mark));
      for (let child = random(3); depth < 4 && child > 0; child--) visit(depth + 1);
      expect(intact(address, length, -mark)).toBe(true);
    });
    expect(kept.every((entry) => intact(entry.block.start, entry.length, entry.mark))).toBe(true);
  };
  for (let round = 0; round < 200; round++) visit(0);
  // Freed space is used again: 200 rounds take some 10 MB in all.
  expect(memory.f64.byteLength).toBeLessThan(2.5e6);
});

it('gives large data a memory of their own, and says when one is full', () => {
  expect(wasmMemory(100)).toBe(wasmMemory());
  expect(wasmMemory(2 ** 28)).not.toBe(wasmMemory());
  const small = new WasmMemory(2 ** 16);
  expect(() => small.scoped(() => small.allocate(2 ** 20))).toThrow(LimitError);
});
