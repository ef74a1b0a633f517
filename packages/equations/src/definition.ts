import { type CoefficientRule, InputError, suggest } from '@frozenwave/core';
import type { ZodType } from 'zod';

export type FormulaText = string | number;

/** A value, or a function that gives it for a problem. */
export type PerProblem<Value, Options> = Value | ((problem: { dimension: number; options: Options }) => Value);

/** H^timeOrder = weight p.(stiffness p) + potential, which stands for -eps^2 weight div(stiffness grad) + potential. */
export interface OperatorFormulas {
  /** The square of the amplitude by default. */
  readonly weight?: FormulaText;
  /** One formula for a multiple of the identity, or the rows of a symmetric positive matrix. */
  readonly stiffness: FormulaText | readonly (readonly FormulaText[])[];
  readonly potential?: FormulaText;
}

/** What every way to define an equation has. */
export interface Definition<Options = unknown> {
  readonly name: string;
  /** One line, for `frozenwave list`. */
  readonly description: string;
  /** What the problem gives under `medium`. */
  readonly coefficients: Readonly<Record<string, CoefficientRule>>;
  readonly options?: ZodType<Options>;
}

/**
 * An equation by its symbol H(x, p), in which p stands for -i eps grad. A wave of wavenumber k has the angular
 * frequency H(x, eps k) / eps, so eps drops out if H is homogeneous of degree 1 in p.
 *
 * Formulas may use x, y, z, eps, the coefficients, and the options that are numbers. The Hamiltonian may also use px,
 * py, pz, and p for their length. In 2-D, z and pz are other names for y and py.
 */
export interface SymbolDefinition<Options = unknown> extends Definition<Options> {
  /** 1: i eps u_t = H u. 2: eps^2 u_tt = -H^2 u, with H positive and even in p. */
  readonly timeOrder: 1 | 2;
  readonly hamiltonian: PerProblem<string, Options>;
  /** m(x) such that H is self-adjoint in the L2 norm of u / m. By default the root of the operator's weight, or 1. */
  readonly amplitude?: PerProblem<FormulaText, Options>;
  /** For the direct solvers. By default it is derived, if H^timeOrder is a quadratic in p with no linear term. */
  readonly operator?: PerProblem<OperatorFormulas, Options>;
}

const RESERVED = ['x', 'y', 'z', 'p', 'px', 'py', 'pz', 'eps', 'pi', 'i'];

export const keyOf = (equation: string, member: string): string => `equation "${equation}".${member}`;

export function checkNameIsFree(name: string, key: string, taken: readonly string[] = []): void {
  if (RESERVED.includes(name) || taken.includes(name))
    throw new InputError(key, `"${name}" already has a meaning in formulas. Rename it.`);
}

/** Authors may write plain JavaScript, so the types prove nothing. `own` are the members beyond those of any definition. */
export function checkCommonMembers<Options>(definition: Definition<Options>, own: readonly string[]): void {
  const { name, coefficients } = definition;
  if (typeof name !== 'string' || name === '') throw new InputError('equation.name', 'is missing. Add it.');
  const members = ['name', 'description', 'coefficients', ...own, 'options'];
  const stray = Object.keys(definition).find((member) => !members.includes(member));
  if (stray) throw new InputError(keyOf(name, stray), `is an unknown key. ${suggest(stray, members)}`);
  if (typeof coefficients !== 'object' || coefficients === null || Array.isArray(coefficients))
    throw new InputError(
      keyOf(name, 'coefficients'),
      'must map names to rules, such as { speed: { positive: true } }.',
    );
  for (const coefficient of Object.keys(coefficients)) checkNameIsFree(coefficient, keyOf(name, 'coefficients'));
}

export function checkDefinition<Options>(definition: SymbolDefinition<Options>): void {
  checkCommonMembers(definition, ['timeOrder', 'hamiltonian', 'amplitude', 'operator']);
  const { name, timeOrder, hamiltonian } = definition;
  if (timeOrder !== 1 && timeOrder !== 2)
    throw new InputError(keyOf(name, 'timeOrder'), 'must be 1, for i eps u_t = H u, or 2, for eps^2 u_tt = -H^2 u.');
  if (typeof hamiltonian !== 'string' && typeof hamiltonian !== 'function')
    throw new InputError(keyOf(name, 'hamiltonian'), 'must be a formula, such as "speed * p".');
}
