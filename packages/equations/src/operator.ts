import { InputError, type SmoothFunction, type SpatialOperator, suggest } from '@frozenwave/core';
import type { Formula } from '@frozenwave/functions';
import type { OperatorFormulas } from './definition.js';
import type { SymbolSpace } from './symbol-space.js';

/** H^timeOrder = weight p.(stiffness p) + potential. */
interface Quadratic {
  readonly weight: Formula;
  readonly stiffness: readonly (readonly Formula[])[];
  readonly potential: Formula;
}

const PARTS = ['weight', 'stiffness', 'potential'];

/** The operator that an author gave, which stands at `key`. */
export function readQuadratic(given: OperatorFormulas, amplitude: Formula, space: SymbolSpace, key: string): Quadratic {
  const stray = Object.keys(given).find((part) => !PARTS.includes(part));
  if (stray) throw new InputError(`${key}.${stray}`, `is an unknown key. ${suggest(stray, PARTS)}`);
  const { weight, stiffness, potential = 0 } = given;
  const { dimension, momenta } = space;
  const fits = (list: unknown): boolean => Array.isArray(list) && list.length === dimension;
  if (typeof stiffness === 'object' && !(fits(stiffness) && stiffness.every(fits)))
    throw new InputError(
      `${key}.stiffness`,
      `must be one formula, or ${dimension} rows of ${dimension} for this ${dimension}-D problem.`,
    );
  const entry = (i: number, j: number): unknown =>
    typeof stiffness === 'object' ? stiffness[i][j] : i === j ? stiffness : 0;
  return {
    weight: weight === undefined ? space.formula('m^2', { m: amplitude }) : space.read(weight, `${key}.weight`),
    stiffness: momenta.map((_, i) => momenta.map((_name, j) => space.read(entry(i, j), `${key}.stiffness`))),
    potential: space.read(potential, `${key}.potential`),
  };
}

/** The operator whose symbol is `power`, a polynomial in p, if that is a quadratic in p with no linear term. */
export function deriveQuadratic(power: Formula, amplitude: Formula, space: SymbolSpace): Quadratic | undefined {
  const origin = Object.fromEntries(space.momenta.map((name) => [name, 0]));
  const gradient = space.momenta.map((name) => power.derivative(name));
  const hessian = gradient.map((slope) => space.momenta.map((name) => slope.derivative(name)));
  if (hessian.flat().some((entry) => space.dependsOnMomentum(entry))) return undefined;
  if (gradient.some((slope) => slope.substitute(origin).constant !== 0)) return undefined;
  const weight = space.formula('m^2', { m: amplitude });
  return {
    weight,
    stiffness: hessian.map((row) => row.map((entry) => space.formula('entry / 2 / weight', { entry, weight }))),
    potential: power.substitute(origin),
  };
}

/** L, from H^timeOrder = eps^timeOrder L. */
export function spatialOperator(
  quadratic: Quadratic,
  timeOrder: number,
  epsilon: number,
  space: SymbolSpace,
): SpatialOperator {
  const { weight, stiffness, potential } = quadratic;
  const scaled = (f: Formula, power: number): SmoothFunction =>
    space.formula(`${epsilon ** power} * f`, { f }).toFunction(space.dimension);
  const [[first]] = stiffness;
  const isotropic = stiffness.every((row, i) =>
    row.every((entry, j) => (i === j ? space.formula('entry - first', { entry, first }) : entry).constant === 0),
  );
  return {
    weight: scaled(weight, 0),
    stiffness: isotropic
      ? scaled(first, 2 - timeOrder)
      : stiffness.map((row) => row.map((entry) => scaled(entry, 2 - timeOrder))),
    potential: potential.constant === 0 ? undefined : scaled(potential, -timeOrder),
  };
}
