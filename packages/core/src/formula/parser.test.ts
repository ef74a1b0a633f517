import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { evaluateConstant } from './constant.js';

const value = (text: string): number => evaluateConstant(text, 'epsilon');

describe('constant formulas', () => {
  it.each([
    ['1/256', 1 / 256],
    ['1 + 2*3^2', 19],
    ['-2^2', -4],
    ['-2**2', -4],
    ['2^3^2', 512],
    ['2^-1*4', 2],
    ['2*-3 + +1', -5],
    ['8/4/2 - 1 - 1', -1],
    [' .5e1 +\n1.E-1 ', 5.1],
    ['max(1, 5, 2) + hypot(1, 2, 2)', 8],
    ['4*arctan2(1, 1) - pi + ln(e)', 1],
  ])('%s is %d', (text, expected) => expect(value(text)).toBe(expected));

  it.each([
    ['erf(0.5)', 0.5204998778130465],
    ['erf(-1)', -0.8427007929497149],
    ['erfc(2)', 0.004677734981047266],
    ['erfc(10)', 2.088487583762545e-45],
  ])('%s has its tabulated value', (text, expected) =>
    expect(Math.abs(value(text) / expected - 1)).toBeLessThan(2e-15),
  );

  it.each([
    ['2 pi', /operator is missing before "pi" at column 3.*write \*/],
    ['1 + sqtr(2)', /unknown function "sqtr" at column 5.*Did you mean "sqrt"/],
    ['Pi', /unknown name "Pi".*Did you mean "pi"/],
    ['2*(1 + 3', /never closed at column 3/],
    ['1)', /never opened at column 2/],
    ['1,5', /decimals with a point/],
    ['1 +', /value is missing at column 4/],
    ['', /value is missing/],
    ['3 − 1', /column 3.*Use - for a minus/],
    ['atan2(1)', /has 1 argument.*Give it 2/],
    ['sin', /has no argument/],
    ['1/0', /is Infinity/],
    ['1e999', /too large/],
    ['constructor', /unknown name/],
    ['__proto__', /unknown name/],
    ['toString(1)', /unknown function/],
    ['process.exit(1)', /unexpected "\."/],
  ])('refuses %j', (text, message) => {
    expect(() => value(text)).toThrow(message);
    expect(() => value(text)).toThrow(/^epsilon: /);
  });

  it('takes formulas up to the limits, and refuses those past them', () => {
    const depth = LIMITS.formulaNesting;
    expect(value(`${'('.repeat(depth)}1${')'.repeat(depth)}`)).toBe(1);
    expect(value(`${'1+'.repeat(4999)}1`)).toBe(5000);
    for (const opening of ['(', '-', '1^', 'sin('])
      expect(() => value(`${opening.repeat(depth + 1)}1`)).toThrow(LimitError);
    expect(() => value('1'.repeat(LIMITS.formulaLength + 1))).toThrow(LimitError);
  });

  it('gives a finite number or a typed error for any text', () => {
    const piece = fc.constantFrom(...'1 2.5 e pi + - * / ^ ** ( ) , sin( max( . 1e x \u0000 \ud83d ='.split(' '), ' ');
    const text = fc.oneof(
      fc.array(piece, { maxLength: 12 }).map((parts) => parts.join('')),
      fc.string({ unit: 'binary' }),
    );
    const isSound = (given: string): boolean => {
      try {
        return Number.isFinite(value(given));
      } catch (error) {
        return error instanceof InputError && error.key === 'epsilon';
      }
    };
    fc.assert(fc.property(text, isSound), { seed: 1, numRuns: 3000 });
  });
});
