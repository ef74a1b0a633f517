import { InputError, LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  /** Counted from 1. */
  readonly column: number;
}

const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([A-Za-z_]\w*)|(\*\*|[-+*/^(),])|(\S)/gu;

const HINTS: readonly (readonly [characters: string, hint: string])[] = [
  ['−–—', 'Use - for a minus sign.'],
  ['×·⋅', 'Use * to multiply.'],
  ['²³', 'Use ^ for a power.'],
  ['π', 'Write pi.'],
  ['ε', 'Write eps.'],
  ['[]{}', 'Use round brackets.'],
  ['|', 'Use abs(...).'],
  ['<>=?', 'There are no comparisons: use step(...), or tanh(...) for a smooth change.'],
  ['.', 'Write functions and operators without a dot, as in exp(x^2).'],
];

/** An error at one place in a formula, with the text around that place. */
export function formulaError(text: string, key: string, column: number, cause: string, remedy: string): InputError {
  const [start, end] = [Math.max(0, column - 31), column + 30];
  const shown = `${start > 0 ? '...' : ''}${text.slice(start, end)}${end < text.length ? '...' : ''}`;
  return new InputError(key, `${cause} at column ${column} of ${JSON.stringify(shown)}. ${remedy}`);
}

export function tokenise(text: string, key: string): Token[] {
  if (text.length > LIMITS.formulaLength)
    throw new LimitError(
      key,
      `the formula has ${text.length} characters, past the limit of ${LIMITS.formulaLength}. Shorten it, or give the values in a file.`,
    );
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: found, 1: number, 2: name, 4: stray, index }): Token => {
    if (!stray) return { kind: number ? 'number' : name ? 'name' : 'symbol', text: found, column: index + 1 };
    const hint = HINTS.find(([characters]) => characters.includes(stray))?.[1];
    const remedy = hint ?? 'A formula has numbers, names, + - * / ^ and round brackets.';
    throw formulaError(text, key, index + 1, `unexpected ${JSON.stringify(stray)}`, remedy);
  });
  return [...tokens, { kind: 'end', text: '', column: text.length + 1 }];
}
