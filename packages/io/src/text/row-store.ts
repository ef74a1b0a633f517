// Rows of cells in typed arrays, which grow to the size that the rest of the text is likely to need.
import type { DataFile } from '../model/data-file.js';
import type { Lines } from './lines.js';

const FIRST_SIZE = 4096;
/** Room beyond the estimate, for later lines that are shorter than the earlier ones. */
const SPARE = 1.2;
/** The first lines may be unlike the rest, so one step multiplies the size by at most this. */
const MOST_GROWTH = 64;

export class RowStore {
  values = new Float64Array(FIRST_SIZE);
  /** Where each row ends in `values`, and where its line starts in the text. */
  ends = new Int32Array(FIRST_SIZE);
  offsets = new Int32Array(FIRST_SIZE);
  height = 0;
  /** The cells so far, with those of a row that is not yet ended. */
  count = 0;

  constructor(
    private readonly lines: Lines,
    private readonly file: DataFile,
  ) {}

  addCell(value: number): void {
    if (this.count === this.values.length) {
      this.file.limitPoints(this.count, 'values or more');
      this.values = this.grown(this.values, Float64Array);
    }
    this.values[this.count++] = value;
  }

  endRow(): void {
    if (this.height === this.ends.length)
      [this.ends, this.offsets] = [this.grown(this.ends, Int32Array), this.grown(this.offsets, Int32Array)];
    this.ends[this.height] = this.count;
    this.offsets[this.height++] = this.lines.start;
  }

  /** Keeps the first rows only. */
  truncate(height = this.height): void {
    this.height = height;
    this.count = height > 0 ? this.ends[height - 1] : 0;
  }

  private grown<List extends Float64Array | Int32Array>(list: List, Kind: new (length: number) => List): List {
    const { start, end, bytes } = this.lines;
    const larger = new Kind(
      Math.ceil(list.length * Math.min(MOST_GROWTH, (SPARE * bytes.length) / ((start + end + 1) / 2))),
    );
    larger.set(list);
    return larger;
  }
}
