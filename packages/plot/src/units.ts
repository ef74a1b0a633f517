// Numbers and units as a reader expects them: 2 µs, and not 0.000002.
import type { Units } from '@frozenwave/core';

const PREFIXES: Partial<Record<number, string>> = {
  '-15': 'f',
  '-12': 'p',
  '-9': 'n',
  '-6': 'µ',
  '-3': 'm',
  3: 'k',
  6: 'M',
  9: 'G',
};
const TAKE_PREFIXES = ['s', 'm', 'Pa', 'V', 'Hz'];
const SPEEDS = ['speed', 'vp', 'vs'];

export function plainNumber(value: number, digits = 13): string {
  return String(Number(value.toPrecision(digits))).replaceAll('-', '−');
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻')}`;
}

/** The multiple of a unit in which values up to `size` have few digits. */
export function multipleFor(size: number, unit = ''): { factor: number; unit: string } {
  const exponent = size > 0 && Number.isFinite(size) ? Math.floor(Math.log10(size) + 1e-9) : 0;
  const thousands = 3 * Math.floor(exponent / 3);
  const prefix =
    TAKE_PREFIXES.includes(unit) && (exponent < -1 || (exponent > 3 && unit !== 's')) && PREFIXES[thousands];
  if (prefix) return { factor: 10 ** thousands, unit: prefix + unit };
  if (exponent >= -2 && exponent <= 4) return { factor: 1, unit };
  return { factor: 10 ** exponent, unit: unit ? `${powerOfTen(exponent)} ${unit}` : `×${powerOfTen(exponent)}` };
}

/** A value with its unit. All the values `among` get one unit and, if `aligned`, one number of decimals. */
export function showValue(value: number, unit?: string, among: readonly number[] = [value], aligned = false): string {
  const multiple = multipleFor(
    among.reduce((most, other) => Math.max(most, Math.abs(other)), 0),
    unit,
  );
  const scaled = value / multiple.factor;
  const step = aligned && Math.abs(among[among.length - 1] - among[0]) / (among.length - 1) / multiple.factor;
  const decimals = step ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(step) + 1e-9))) : undefined;
  const number = decimals === undefined ? plainNumber(scaled, 6) : scaled.toFixed(decimals);
  return `${number}${multiple.unit.replace(/^10/, '×10').replace(/^(?=[^×])/, ' ')}`;
}

/** That of a coefficient of the medium, if it follows from the units of length and time. */
export function coefficientUnit(name: string, { length, time }: Units): string | undefined {
  return SPEEDS.includes(name) && length && time ? `${length}/${time}` : undefined;
}
