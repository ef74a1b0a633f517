import { InputError, type Medium } from '@frozenwave/core';
import { type Formula, parseFormula, spaceVariables } from '@frozenwave/functions';

/** The formulas of one equation over the variables x, then any that stand for coefficients, and then k. */
export class SymbolSpace {
  /** The names of the components of k, which the Hamiltonian sees as p. */
  readonly momenta: readonly string[];
  readonly positions: readonly string[];
  /** A name for each variable, in order. */
  readonly variables: readonly string[];
  /** Every name that a formula may use, but those of the momenta. */
  readonly names: readonly string[];
  private readonly aliases: readonly (readonly string[])[];
  private readonly root: Formula;

  constructor(
    readonly dimension: number,
    constants: Readonly<Record<string, number>>,
    coefficients: Medium,
    /** For each further variable, the coefficients that it stands for. */
    freeCoefficients: readonly (readonly string[])[] = [],
  ) {
    const positions = spaceVariables(dimension);
    this.aliases = positions.map((names) => names.map((name) => `p${name}`));
    this.momenta = this.aliases.map(([name]) => name);
    this.names = [
      ...positions.flat(),
      ...freeCoefficients.flat(),
      ...Object.keys({ ...constants, ...coefficients }),
      'i',
    ];
    const variables = [...positions, ...freeCoefficients, ...this.aliases];
    this.variables = variables.map(([name]) => name);
    this.positions = this.variables.slice(0, dimension);
    this.root = parseFormula(0, { key: 'equation', variables, constants, coefficients });
  }

  formula(text: string | number, parts?: Readonly<Record<string, Formula>>): Formula {
    return this.root.derive(text, parts);
  }

  /** px, py, pz and their length p, where p = scale k. */
  momentum(scale: number): Record<string, Formula> {
    const length = this.dimension === 1 ? 'abs(px)' : `sqrt(${this.momenta.map((name) => `${name}^2`).join(' + ')})`;
    const parts = Object.fromEntries(this.aliases.flat().map((name) => [name, this.formula(`${scale} * ${name}`)]));
    return { ...parts, p: this.formula(`${Math.abs(scale)} * ${length}`) };
  }

  dependsOnMomentum(formula: Formula): boolean {
    return this.momenta.some((name) => formula.dependsOn(name));
  }

  /** An author's formula, which stands at `key`, with p = scale k. */
  readComplex(text: unknown, key: string, scale: number): Formula {
    if (typeof text !== 'string' && typeof text !== 'number')
      throw new InputError(key, 'must be a formula or a number.');
    try {
      return this.formula(text, this.momentum(scale));
    } catch (error) {
      throw error instanceof InputError ? new InputError(key, error.detail) : error;
    }
  }

  /** The same, if it must be real. Without a scale it may use only x. */
  read(text: unknown, key: string, scale?: number): Formula {
    const formula = this.readComplex(text, key, scale ?? 1);
    if (!formula.real) throw new InputError(key, 'is complex, but must be real. Remove `i`.');
    if (scale === undefined && this.dependsOnMomentum(formula))
      throw new InputError(key, 'depends on p, but must be a function of position alone.');
    return formula;
  }
}
