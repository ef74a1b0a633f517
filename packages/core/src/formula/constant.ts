import { InputError } from '../errors.js';

export function evaluateConstant(text: string, key: string): number {
  const [top, bottom = 1] = text.split('/').map(Number);
  if (!Number.isFinite(top / bottom)) throw new InputError(key, `"${text}" is not a number.`);
  return top / bottom;
}
