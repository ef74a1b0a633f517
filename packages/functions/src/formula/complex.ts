// Lowers the operations of a formula to pairs of real expressions. Real operands stay real: sqrt(-1) is NaN, not i.
import type { FormulaOperation } from '@frozenwave/core';
import { constant, type Graph, isConstant, isZero, ONE, scaled, type Term, wholePower, ZERO } from './graph.js';

export interface ComplexTerm {
  readonly re: Term;
  readonly im: Term;
}

export const real = (re: Term): ComplexTerm => ({ re, im: ZERO });
const isReal = (z: ComplexTerm): boolean => isZero(z.im);
const timesI = ({ re, im }: ComplexTerm, sign: 1 | -1): ComplexTerm => ({
  re: scaled(im, -sign),
  im: scaled(re, sign),
});

function realOperation(g: Graph, operation: FormulaOperation, a: Term, b: Term): Term {
  switch (operation) {
    case '+':
      return g.add(a, b);
    case '-':
      return g.subtract(a, b);
    case '*':
      return g.multiply(a, b);
    case '/':
      return g.divide(a, b);
    case 'pow':
      return g.power(a, b);
    case 'log2':
    case 'log10':
      return g.divide(g.call('log', a), constant(operation === 'log2' ? Math.LN2 : Math.LN10));
    case 'tan':
      return g.divide(g.call('sin', a), g.call('cos', a));
    case 'atan':
      return g.call('atan2', a, ONE);
    case 'step':
      return scaled(g.add(ONE, g.call('sign', a)), 1 / 2);
    case 'hypot':
      return g.call('sqrt', g.add(g.square(a), g.square(b)));
    case 're':
    case 'conj':
      return a;
    case 'im':
      return ZERO;
    case 'arg':
      return g.call('atan2', ZERO, a);
    case 'atan2':
    case 'min':
    case 'max':
      return g.call(operation, a, b);
    default:
      return g.call(operation, a);
  }
}

function multiply(g: Graph, a: ComplexTerm, b: ComplexTerm): ComplexTerm {
  return {
    re: g.subtract(g.multiply(a.re, b.re), g.multiply(a.im, b.im)),
    im: g.add(g.multiply(a.re, b.im), g.multiply(a.im, b.re)),
  };
}

const squaredSize = (g: Graph, z: ComplexTerm): Term => g.add(g.square(z.re), g.square(z.im));

function reciprocal(g: Graph, z: ComplexTerm): ComplexTerm {
  if (isReal(z)) return real(g.reciprocal(z.re));
  return multiply(g, { re: z.re, im: scaled(z.im, -1) }, real(g.reciprocal(squaredSize(g, z))));
}

function exp(g: Graph, z: ComplexTerm): ComplexTerm {
  return multiply(g, real(g.call('exp', z.re)), { re: g.call('cos', z.im), im: g.call('sin', z.im) });
}

function log(g: Graph, z: ComplexTerm): ComplexTerm {
  return { re: scaled(g.call('log', squaredSize(g, z)), 1 / 2), im: g.call('atan2', z.im, z.re) };
}

function power(g: Graph, base: ComplexTerm, exponent: ComplexTerm): ComplexTerm {
  const n = exponent.re.scale;
  if (!isReal(exponent) || !isConstant(exponent.re) || !Number.isSafeInteger(n))
    return exp(g, multiply(g, exponent, log(g, base)));
  return wholePower(n < 0 ? reciprocal(g, base) : base, Math.abs(n), real(ONE), (a, b) => multiply(g, a, b));
}

/** sinh z or cosh z. */
function hyperbolic(g: Graph, name: 'sinh' | 'cosh', z: ComplexTerm): ComplexTerm {
  return {
    re: g.multiply(g.call(name, z.re), g.call('cos', z.im)),
    im: g.multiply(g.call(name === 'sinh' ? 'cosh' : 'sinh', z.re), g.call('sin', z.im)),
  };
}

/** sinh z or cosh z, divided by cosh(re z) so that it cannot overflow. */
function boundedHyperbolic(g: Graph, name: 'sinh' | 'cosh', z: ComplexTerm): ComplexTerm {
  const [first, second] = name === 'sinh' ? [g.call('tanh', z.re), ONE] : [ONE, g.call('tanh', z.re)];
  return { re: g.multiply(first, g.call('cos', z.im)), im: g.multiply(second, g.call('sin', z.im)) };
}

function tanh(g: Graph, z: ComplexTerm): ComplexTerm {
  return multiply(g, boundedHyperbolic(g, 'sinh', z), reciprocal(g, boundedHyperbolic(g, 'cosh', z)));
}

/** The result of an operation, or undefined if it is not defined for complex operands. */
export function applyOperation(
  g: Graph,
  operation: FormulaOperation,
  operands: readonly ComplexTerm[],
): ComplexTerm | undefined {
  const [a, b] = operands;
  if (operands.every(isReal)) return real(realOperation(g, operation, a.re, b?.re));
  switch (operation) {
    case '+':
    case '-':
      return { re: realOperation(g, operation, a.re, b.re), im: realOperation(g, operation, a.im, b.im) };
    case '*':
      return multiply(g, a, b);
    case '/':
      return multiply(g, a, reciprocal(g, b));
    case 'pow':
      return power(g, a, b);
    case 'sqrt':
      return power(g, a, real(constant(1 / 2)));
    case 'exp':
      return exp(g, a);
    case 'log':
      return log(g, a);
    case 'sinh':
    case 'cosh':
      return hyperbolic(g, operation, a);
    case 'tanh':
      return tanh(g, a);
    case 'sech':
      return multiply(g, real(g.call('sech', a.re)), reciprocal(g, boundedHyperbolic(g, 'cosh', a)));
    case 'sin':
      return timesI(hyperbolic(g, 'sinh', timesI(a, 1)), -1);
    case 'cos':
      return hyperbolic(g, 'cosh', timesI(a, 1));
    case 'tan':
      return timesI(tanh(g, timesI(a, 1)), -1);
    case 'abs':
      return real(g.call('sqrt', squaredSize(g, a)));
    case 'arg':
      return real(g.call('atan2', a.im, a.re));
    case 're':
    case 'im':
      return real(a[operation]);
    case 'conj':
      return { re: a.re, im: scaled(a.im, -1) };
    default:
      return undefined;
  }
}
