import { InputError } from '@frozenwave/core';
import { checkCommonMembers, type Definition, type FormulaText, keyOf, type PerProblem } from '../definition.js';

/**
 * A system i eps u_t = H u, by the Hermitian matrix H(x, p) that is its Weyl symbol; p stands for -i eps grad.
 * The entries may use `i`, and all that a scalar Hamiltonian may.
 */
export interface MatrixDefinition<Options = unknown> extends Definition<Options> {
  /** The names of the field's components. */
  readonly components: PerProblem<readonly string[], Options>;
  /** The rows of H. */
  readonly matrix: PerProblem<readonly (readonly FormulaText[])[], Options>;
  /**
   * A positive function of x for each component, the diagonal of S. The equation is then i eps u_t = S H S u.
   * So W i eps v_t = H v has S = W^(-1/2), and the field is u = W^(1/2) v.
   */
  readonly scaling?: PerProblem<readonly FormulaText[], Options>;
  /** The dimensions of space for which the matrix is written; all by default. */
  readonly dimensions?: readonly number[];
}

export function checkMatrixDefinition<Options>(definition: MatrixDefinition<Options>): void {
  checkCommonMembers(definition, ['components', 'matrix', 'scaling', 'dimensions']);
  const { name, components, matrix, scaling, dimensions = [1] } = definition;
  if (!Array.isArray(dimensions) || dimensions.length === 0 || !dimensions.every((d) => [1, 2, 3].includes(d)))
    throw new InputError(keyOf(name, 'dimensions'), 'must list some of 1, 2 and 3.');
  if ([components, matrix, scaling].every((member) => typeof member !== 'function'))
    checkShapes(name, components, matrix, scaling);
}

/** The members, as they are for one problem. */
export function checkShapes(name: string, components: unknown, matrix: unknown, scaling: unknown): void {
  const named = Array.isArray(components) && components.every((entry) => typeof entry === 'string' && entry !== '');
  if (!named || components.length === 0 || new Set(components).size < components.length)
    throw new InputError(keyOf(name, 'components'), 'must list distinct names, such as ["up", "down"].');
  const { length } = components;
  const fits = (list: unknown): list is unknown[] => Array.isArray(list) && list.length === length;
  if (!fits(matrix) || !matrix.every(fits))
    throw new InputError(
      keyOf(name, 'matrix'),
      `must be ${length} rows of ${length} formulas, one for each component.`,
    );
  if (scaling !== undefined && !fits(scaling))
    throw new InputError(keyOf(name, 'scaling'), `must be ${length} formulas, one for each component.`);
}
