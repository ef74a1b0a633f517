// What the text of a Hamiltonian proves about it. Trials at points could miss a feature that lies between them.
import { type FormulaOperation, readFormula } from '@frozenwave/core';
import type { Formula } from '@frozenwave/functions';
import type { SymbolSpace } from './symbol-space.js';

interface Structure {
  readonly value: Formula;
  /** Its square, with the roots cancelled. */
  readonly square: Formula;
  /** Its degree of homogeneity in p, or NaN if it has none. */
  readonly degree: number;
  /** Whether the value, and whether the square, is a polynomial in p. */
  readonly polynomial: { readonly value: boolean; readonly square: boolean };
}

function degreeOf(operation: FormulaOperation, operands: readonly Structure[]): number {
  const [a, b] = operands;
  // Zero is homogeneous of every degree.
  const degrees = operands.filter(({ value }) => value.constant !== 0).map(({ degree }) => degree);
  const common = degrees.every((degree) => degree === degrees[0]) ? degrees[0] : NaN;
  if (['+', '-', 'min', 'max', 'hypot', 'abs', 're', 'im', 'conj'].includes(operation)) return common;
  if (['sign', 'step', 'atan2', 'arg'].includes(operation)) return Number.isNaN(common) ? NaN : 0;
  if (operation === '*') return a.degree + b.degree;
  if (operation === '/') return a.degree - b.degree;
  if (operation === 'sqrt') return a.degree / 2;
  if (operation === 'cbrt') return a.degree / 3;
  if (operation === 'pow' && b.value.constant !== undefined) return a.degree * b.value.constant;
  return common === 0 ? 0 : NaN;
}

function isPolynomial(operation: FormulaOperation, [a, b]: readonly Structure[], space: SymbolSpace): boolean {
  if (['+', '-', '*'].includes(operation)) return a.polynomial.value && b.polynomial.value;
  if (operation === '/') return a.polynomial.value && !space.dependsOnMomentum(b.value);
  const exponent = operation === 'pow' ? (b.value.constant ?? -1) : -1;
  return (
    Number.isInteger(exponent) && exponent >= 0 && (a.polynomial.value || (exponent % 2 === 0 && a.polynomial.square))
  );
}

/** A square that cancels a root, in terms of the operands a and b and their squares aa and bb; and if it is a polynomial. */
function squareOf(
  operation: FormulaOperation,
  [a, b]: readonly Structure[],
  space: SymbolSpace,
): [string, boolean] | undefined {
  if (operation === 'sqrt' || (operation === 'pow' && b.value.constant === 0.5)) return ['a', a.polynomial.value];
  if (operation === 'abs' && a.value.real) return ['aa', a.polynomial.square];
  if (operation === '*') return ['aa * bb', a.polynomial.square && b.polynomial.square];
  if (operation === '/') return ['aa / bb', a.polynomial.square && !space.dependsOnMomentum(b.value)];
  if (operation === 'hypot') return ['aa + bb', a.polynomial.square && b.polynomial.square];
  return undefined;
}

function applyOperation(operation: FormulaOperation, operands: readonly Structure[], space: SymbolSpace): Structure {
  const [a, b = a] = operands;
  const parts = { a: a.value, b: b.value, aa: a.square, bb: b.square };
  const call = operation.length === 1 ? `a ${operation} b` : `${operation}(${operands.length === 1 ? 'a' : 'a, b'})`;
  const evenPower = operation === 'pow' && (b.value.constant ?? 1) % 2 === 0 && space.dependsOnMomentum(a.value);
  const value = space.formula(evenPower ? 'aa^(b / 2)' : call, parts);
  if (!space.dependsOnMomentum(value)) {
    const square = space.formula(squareOf(operation, operands, space)?.[0] ?? 'f^2', { ...parts, f: value });
    return { value, square, degree: 0, polynomial: { value: true, square: true } };
  }
  const polynomial = isPolynomial(operation, operands, space);
  const [text, polynomialSquare] = squareOf(operation, operands, space) ?? ['f^2', polynomial];
  return {
    value,
    square: space.formula(text, { ...parts, f: value }),
    degree: degreeOf(operation, operands),
    polynomial: { value: polynomial, square: polynomialSquare },
  };
}

/** The structure of a formula that is known to be sound, with p = k. */
export function structureOf(text: string, space: SymbolSpace): Structure {
  const leaf = (value: Formula, degree: number, polynomial = true): Structure => ({
    value,
    square: space.formula('f^2', { f: value }),
    degree,
    polynomial: { value: polynomial, square: true },
  });
  return readFormula<Structure>(text, 'equation', {
    names: new Map([
      ...space.names.map((name) => [name, leaf(space.formula(name), 0)] as const),
      ...Object.entries(space.momentum(1)).map(([name, value]) => [name, leaf(value, 1, name !== 'p')] as const),
    ]),
    number: (number) => leaf(space.formula(number), 0),
    apply: (operation, operands) => applyOperation(operation, operands, space),
  });
}
