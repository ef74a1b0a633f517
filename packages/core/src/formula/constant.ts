import { InputError } from '../errors.js';
import { REAL_OPERATIONS } from './functions.js';
import { readFormula } from './parser.js';

/** The value of a real formula with no variables, such as `1/256` or `2*pi`. With an `epsilon`, it may use `eps`. */
export function evaluateConstant(text: string, key: string, epsilon?: number): number {
  const value = readFormula<number>(text, key, {
    names: new Map(epsilon === undefined ? [] : [['eps', epsilon]]),
    number: (number) => number,
    apply: (operation, [a, b]) => REAL_OPERATIONS[operation](a, b),
  });
  if (!Number.isFinite(value))
    throw new InputError(key, `${JSON.stringify(text.slice(0, 60))} is ${value}, but must be a finite real number.`);
  return value;
}
