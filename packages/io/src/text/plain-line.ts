// The fast path: a line of nothing but plain numbers, read straight from its bytes.
import type { DecimalMark, Separator } from './dialect.js';
import type { Lines } from './lines.js';
import type { RowStore } from './row-store.js';

const [TAB, SPACE, QUOTE, PLUS, MINUS, ZERO, OPEN, CLOSE, LOWER_D, LOWER_E] = Array.from('\t "+-0[]de', (character) =>
  character.charCodeAt(0),
);
const LOWER_CASE_BIT = 32;
/** These many digits and powers of ten are exact in float64, so that one product or quotient rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Longer numbers are cut from a string of this many bytes: decoding each by itself is several times slower. */
const WINDOW_BYTES = 2 ** 16;

export class PlainLineReader {
  private readonly bytes: Uint8Array;
  private readonly separator: number;
  private readonly decimal: number;
  private at = 0;
  private window = '';
  private windowStart = 0;

  constructor(
    private readonly lines: Lines,
    separator: Separator,
    decimal: DecimalMark,
  ) {
    this.bytes = lines.bytes;
    [this.separator, this.decimal] = [separator.charCodeAt(0), decimal.charCodeAt(0)];
  }

  /** Adds the cells of the current line to the store, as the slow path would. False if it is no such line. */
  read(store: RowStore): boolean {
    const { bytes, separator } = this;
    const { start, end } = this.lines;
    this.at = start;
    this.skipPadding();
    for (;;) {
      const quoted = bytes[this.at] === QUOTE;
      if (quoted) this.at++;
      const value = this.number(quoted || this.decimal !== separator ? this.decimal : -1);
      if (Number.isNaN(value) || (quoted && bytes[this.at++] !== QUOTE)) return false;
      store.addCell(value);
      const after = bytes[this.at];
      this.skipPadding();
      if (this.at >= end) return true;
      if (separator === SPACE) {
        if (after !== SPACE && after !== TAB) return false;
      } else {
        if (bytes[this.at++] !== separator) return false;
        this.skipPadding();
        if (this.at >= end) return (store.addCell(NaN), true);
      }
    }
  }

  /** White space, and the brackets of a printed array. */
  private skipPadding(): void {
    const { bytes } = this;
    let { at } = this;
    for (
      let code = bytes[at];
      code === SPACE || code === OPEN || code === CLOSE || (code === TAB && this.separator !== TAB);
    )
      code = bytes[++at];
    this.at = at;
  }

  private number(decimal: number): number {
    const { bytes, at: start } = this;
    let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (bytes[at] === decimal && point < 0) point = digits;
      else break;
    }
    if (digits === 0) return NaN;
    let power = point < 0 ? 0 : point - digits;
    const letter = at < bytes.length ? bytes[at] | LOWER_CASE_BIT : 0;
    if (letter === LOWER_E || letter === LOWER_D) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + (bytes[at] - ZERO);
      if (at === first) return NaN;
      power += sign * exponent;
    }
    this.at = at;
    if (digits > EXACT_DIGITS || Math.abs(power) >= POWERS.length) return this.longNumber(start, at);
    const size = power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power];
    return bytes[start] === MINUS ? -size : size;
  }

  private longNumber(start: number, end: number): number {
    if (end - start > WINDOW_BYTES) return NaN;
    if (end > this.windowStart + this.window.length) {
      const text = new TextDecoder('latin1').decode(this.bytes.subarray(start, start + WINDOW_BYTES));
      [this.window, this.windowStart] = [text.replace(/d/gi, 'e').replaceAll(',', '.'), start];
    }
    return Number(this.window.slice(start - this.windowStart, end - this.windowStart));
  }
}
