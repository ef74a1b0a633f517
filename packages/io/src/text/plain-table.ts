// The fast path: ASCII with nothing but plain numbers and white space, read in one pass over its bytes.
import type { Rows } from './table.js';

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Up to this many digits are exact in float64, as is their power of ten, so that one division rounds correctly. */
const EXACT_DIGITS = 15;

/** Between tabs a cell may be empty, and a space may group thousands. */
function hasOddTabs(bytes: Uint8Array): boolean {
  if (!bytes.includes(TAB)) return false;
  return (
    bytes.includes(SPACE) || bytes.some((code, at) => code === TAB && !(bytes[at - 1] > SPACE && bytes[at + 1] > SPACE))
  );
}

/** Undefined for any other text. */
export function plainRows(bytes: Uint8Array): Rows | undefined {
  if (hasOddTabs(bytes)) return undefined;
  let text: string | undefined;
  const longNumber = (start: number, end: number): number => {
    const token = (text ??= new TextDecoder('latin1').decode(bytes)).slice(start, end);
    return /[^-+.\deE]/.test(token) ? NaN : Number(token);
  };
  // Memory that is never written costs nothing.
  const { length } = bytes;
  const most = (length + 1) >> 1;
  const [values, ends, lines] = [new Float64Array(most), new Int32Array(most), new Int32Array(most)];
  let [count, rows, line] = [0, 0, 1];
  for (let at = 0, rowLine = 0; at < length;) {
    let code = bytes[at];
    if (code <= SPACE) {
      if (code === NEWLINE) line++;
      else if (code !== SPACE && code !== TAB && !(code === RETURN && bytes[at + 1] === NEWLINE)) return undefined;
      at++;
      continue;
    }
    const start = at;
    const sign = code === MINUS ? -1 : 1;
    let mantissa = 0;
    let digits = 0;
    let divisor = 0;
    for (at += sign < 0 ? 1 : 0; at < length && (code = bytes[at]) > SPACE; at++) {
      if (code >= ZERO && code <= ZERO + 9) {
        mantissa = 10 * mantissa + (code - ZERO);
        digits++;
        divisor *= 10;
      } else if (code === POINT && divisor === 0) divisor = 1;
      else digits += EXACT_DIGITS + 1;
    }
    const value = digits > 0 && digits <= EXACT_DIGITS ? (sign * mantissa) / (divisor || 1) : longNumber(start, at);
    if (Number.isNaN(value)) return undefined;
    if (line > rowLine) lines[rows++] = rowLine = line;
    values[count++] = value;
    ends[rows - 1] = count;
  }
  return {
    values: values.subarray(0, count),
    ends: ends.subarray(0, rows),
    lines: lines.subarray(0, rows),
    headers: [],
    cellsOf: () => [],
  };
}
