import { scaleLinear, scaleLog } from 'd3-scale';
import { textWidth } from './svg.js';
import type { Axis, Range } from './types.js';
import { multipleFor, plainNumber, powerOfTen } from './units.js';

interface Tick {
  readonly position: number;
  readonly label: string;
}

export interface Scale {
  readonly length: number;
  /** In pixels; NaN for a value that the axis cannot show. */
  readonly position: (value: number) => number;
  readonly ticks: readonly Tick[];
  /** The axis's label, with the unit in which the ticks count. */
  readonly caption: string;
}

/** The least and the greatest of the finite values (the positive ones, for `log`), if there are any. */
export function rangeOf(lists: readonly ArrayLike<number>[], log = false): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The range with `share` of itself added at each end. One that has no length, up to rounding, is given some. */
export function widened([low, high]: Range, share: number, log = false): Range {
  if (log) {
    const factor = high > low * (1 + 1e-12) ? (high / low) ** share : 2;
    return [low / factor, high * factor];
  }
  const margin = high - low > 1e-12 * Math.abs(high) ? share * (high - low) : Math.abs(high) / 10 || 1;
  return [low - margin, high + margin];
}

export const largestOf = ([low, high]: Range): number => Math.max(Math.abs(low), Math.abs(high));

function scientificLabel(value: number): string {
  const [digits, exponent] = Number(value.toPrecision(13)).toExponential().split('e');
  return `${digits === '1' ? '' : `${digits}×`}${powerOfTen(Number(exponent))}`;
}

/** Whole decades if there are enough of them; else 1, 2 and 5 of each; else even steps. */
function logTicks([low, high]: Range, count: number): number[] {
  const first = Math.floor(Math.log10(low));
  const exponents = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => first + index);
  const stride = Math.ceil((exponents.length - 2) / Math.max(3, count)) || 1;
  for (const digits of [[1], [1, 2, 5]]) {
    const ticks = exponents
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
      .filter((value) => value >= low && value <= high);
    if (ticks.length >= (stride > 1 ? 1 : 3)) return ticks;
  }
  return scaleLinear([low, high], [0, 1]).ticks(Math.min(count, 4));
}

/** An axis `length` pixels long. A vertical one rises upward, against the pixels. Its unit suits the value `size`. */
export function makeScale(
  axis: Partial<Axis>,
  range: Range,
  length: number,
  vertical: boolean,
  size = largestOf(range),
): Scale {
  const pixels = vertical === Boolean(axis.reversed) ? [0, length] : [length, 0];
  const scale = axis.log ? scaleLog(range, pixels) : scaleLinear(range, pixels);
  const position = (value: number): number =>
    Number.isFinite(value) && !(axis.log && value <= 0) ? scale(value) : NaN;
  const { factor, unit } = multipleFor(axis.log ? 1 : size, axis.unit);
  const caption = [axis.label, unit && `(${unit})`].filter(Boolean).join(' ');
  const scientific = axis.log && (size >= 1e6 || range[0] < 1e-3);
  const labelOf = (value: number): string => (scientific ? scientificLabel(value) : plainNumber(value / factor));
  for (let count = Math.max(3, Math.round(length / (vertical ? 50 : 60))); ; count--) {
    const values = axis.log ? logTicks(range, count) : scale.ticks(count);
    const ticks = values.map((value) => ({ position: position(value), label: labelOf(value) }));
    const crowded = ticks.some(
      (tick, index) => index > 0 && Math.abs(tick.position - ticks[index - 1].position) < textWidth(tick.label) + 8,
    );
    if (vertical || !crowded) return { length, position, ticks, caption };
    if (count <= 1) return { length, position, ticks: ticks.slice(0, 1), caption };
  }
}
