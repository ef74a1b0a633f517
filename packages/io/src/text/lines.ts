// The lines of a text, as ranges of its bytes. None is kept as a string, so memory goes with the numbers alone.
import { decodeNarrow, narrowed } from './decode.js';

const [NEWLINE, RETURN, QUOTE] = [10, 13, 34];
/** What may stand on the other side of a quote that opens or closes a cell. */
const CELL_EDGES = new Set(Array.from('\n\r\t ,;|:', (character) => character.charCodeAt(0)));
/** The quotes in a comment need not come in pairs. */
const COMMENT_MARKS = Array.from('#%!', (character) => character.charCodeAt(0));
/** A quote that is not closed within this many bytes is a stray one. */
const LONGEST_QUOTED = 4096;
/** Even on the slow path, this much takes only some hundredths of a second. */
const BYTES_PER_PAUSE = 2 ** 17;

/** A cursor. A line runs on past a line break inside a quoted cell. */
export class Lines {
  readonly bytes: Uint8Array;
  /** The current line, without its line end. */
  start = 0;
  end = 0;
  /** Whether it holds a quoted line break. */
  joined = false;
  private following = 0;
  private pausedAt = 0;

  constructor(content: Uint8Array) {
    this.bytes = narrowed(content);
  }

  /** Goes to just before the line that starts at `offset`. */
  seek(offset: number): void {
    this.following = this.pausedAt = offset;
  }

  /** Goes to the next line, if there is one. `quotes: false` takes each line as an editor shows it. */
  advance(quotes = true): boolean {
    const { bytes } = this;
    let at = (this.start = this.following);
    if (at >= bytes.length) return false;
    this.joined = false;
    for (; at < bytes.length; at++) {
      const code = bytes[at];
      if (code > QUOTE) continue;
      if (code === NEWLINE || code === RETURN) break;
      if (code === QUOTE && quotes) at = this.pastQuoted(at);
    }
    this.end = at;
    // Windows doubles the return of a file that had one already.
    if (bytes[at] === RETURN && bytes[at + 1] === RETURN && bytes[at + 2] === NEWLINE) at++;
    this.following = at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1);
    return true;
  }

  pauseIsDue(): boolean {
    if (this.following - this.pausedAt < BYTES_PER_PAUSE) return false;
    this.pausedAt = this.following;
    return true;
  }

  /** The current line, or as many of its first bytes. */
  text(most = Infinity): string {
    return decodeNarrow(this.bytes.subarray(this.start, Math.min(this.end, this.start + most)));
  }

  textAt(offset: number, most?: number): string {
    this.seek(offset);
    this.advance();
    return this.text(most);
  }

  /** The number of the line that starts at `offset`, counted from 1. It counts from the top, and is for messages. */
  numberAt(offset: number): number {
    let number = 1;
    for (this.seek(0); this.advance(false) && this.start < offset;) number++;
    return number;
  }

  /** Where the quote at `opening` is closed, or `opening` if it encloses no cell. */
  private pastQuoted(opening: number): number {
    const { bytes } = this;
    if (COMMENT_MARKS.includes(bytes[this.start]) || (opening > this.start && !CELL_EDGES.has(bytes[opening - 1])))
      return opening;
    let broken = false;
    for (let at = opening + 1; at < Math.min(bytes.length, opening + LONGEST_QUOTED); at++) {
      broken ||= bytes[at] === NEWLINE || bytes[at] === RETURN;
      if (bytes[at] !== QUOTE) continue;
      if (bytes[at + 1] === QUOTE) at++;
      else if (at + 1 < bytes.length && !CELL_EDGES.has(bytes[at + 1])) break;
      else {
        this.joined ||= broken;
        return at;
      }
    }
    return opening;
  }
}
