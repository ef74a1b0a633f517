import fs from 'node:fs';
import type { NumberArray } from '@frozenwave/core';
import { bytesOf, NPY_HEADER_BYTES, npyHeader } from '@frozenwave/io';
import { writeFully } from './binary-file.js';
import { readBlock } from './stored-array.js';

/** An .npy file that grows by blocks of one shape: snapshots, or gathers. */
export class ArrayFile {
  blocks = 0;
  bytes = NPY_HEADER_BYTES;
  private layout: Omit<NumberArray, 'values'> = { shape: [], complex: false };
  private descriptor?: number;

  constructor(private readonly path: string) {}

  append({ shape, complex, values }: NumberArray): void {
    this.descriptor ??= fs.openSync(this.path, 'w');
    this.layout = { shape, complex };
    this.bytes += writeFully(this.descriptor, bytesOf(values), this.bytes);
    this.blocks++;
  }

  block(index: number): NumberArray {
    return readBlock(this.path, this.layout, index);
  }

  /** The header comes last, so that no reader takes an unfinished file for an array. `outer` counts the blocks. */
  finish(outer: readonly number[]): void {
    if (this.descriptor !== undefined)
      writeFully(this.descriptor, npyHeader([...outer, ...this.layout.shape], this.layout.complex), 0);
    this.close();
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
