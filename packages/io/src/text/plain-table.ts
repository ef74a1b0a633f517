// The fast path: a text of nothing but plain numbers and white space, read in one pass.
import type { Rows } from './rows.js';

const [TAB, NEWLINE, SPACE, MINUS, POINT, ZERO] = [9, 10, 32, 45, 46, 48];
/** Up to this many digits are exact in float64, as is their power of ten, so that one division rounds correctly. */
const EXACT_DIGITS = 15;

/** Undefined for any other text. */
export function plainRows(text: string, checkCount: (count: number) => void): Rows | undefined {
  if (/[^-+.\deE \t\n]/.test(text)) return undefined;
  // Between tabs a cell may be empty, and a space may group thousands.
  if (text.includes('\t') && /^\t|\t$|\t\t| /m.test(text)) return undefined;
  let values = new Float64Array(Math.min(text.length, 65536));
  const [ends, lines]: number[][] = [[], []];
  let [count, rowStart, line] = [0, 0, 1];
  for (let at = 0; at <= text.length; at++) {
    let code = at < text.length ? text.charCodeAt(at) : NEWLINE;
    if (code === SPACE || code === TAB) continue;
    if (code === NEWLINE) {
      if (count > rowStart) {
        ends.push((rowStart = count));
        lines.push(line);
      }
      line++;
      continue;
    }
    const start = at;
    let mantissa = 0;
    let digits = 0;
    let divisor = 0;
    let simple = true;
    for (; code > SPACE; code = ++at < text.length ? text.charCodeAt(at) : NEWLINE) {
      if (code >= ZERO && code <= ZERO + 9) {
        mantissa = 10 * mantissa + (code - ZERO);
        digits++;
        divisor *= 10;
      } else if (code === POINT && divisor === 0) divisor = 1;
      else if (code !== MINUS || at > start) simple = false;
    }
    const sign = text.charCodeAt(start) === MINUS ? -1 : 1;
    const value =
      simple && digits > 0 && digits <= EXACT_DIGITS
        ? (sign * mantissa) / (divisor || 1)
        : Number(text.slice(start, at));
    if (Number.isNaN(value)) return undefined;
    if (count === values.length) {
      checkCount(count + 1);
      const larger = new Float64Array(2 * count);
      larger.set(values);
      values = larger;
    }
    values[count++] = value;
    at--;
  }
  return { values: values.subarray(0, count), ends, lines, headers: [], cellsOf: () => [] };
}
