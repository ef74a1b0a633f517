// Lines that could be read in two ways are counted, and told in one warning.
import type { DataFile } from '../model/data-file.js';
import type { Lines } from './lines.js';

const NAMED_LINES = 5;

export class Doubts {
  count = 0;
  private offsets: number[] = [];

  add(offset: number): void {
    if (this.count++ < NAMED_LINES) this.offsets.push(offset);
  }

  /** Takes over the other's lines. */
  take(other: Doubts): void {
    this.count += other.count;
    this.offsets = [...this.offsets, ...other.offsets].sort((a, b) => a - b).slice(0, NAMED_LINES);
    other.clear();
  }

  clear(): void {
    [this.count, this.offsets] = [0, []];
  }

  /** `sentence` is given a phrase such as `2 lines (lines 4, 7; the first is "...")`. */
  tell(code: string, sentence: (phrase: string) => string, lines: Lines, file: DataFile): void {
    if (this.count === 0) return;
    const offsets = this.offsets.toSorted((a, b) => a - b);
    const numbers =
      offsets.map((offset) => lines.numberAt(offset)).join(', ') + (this.count > NAMED_LINES ? ', ...' : '');
    const text = JSON.stringify(lines.textAt(offsets[0], 200).trim().slice(0, 60));
    const phrase =
      this.count === 1
        ? `1 line (line ${numbers}: ${text})`
        : `${this.count} lines (lines ${numbers}; the first is ${text})`;
    file.warn(code, sentence(phrase));
  }
}
