import type { BuildContext, Medium } from '@frozenwave/core';
import { checkNameIsFree, type Definition, keyOf, type PerProblem } from './definition.js';
import { SymbolSpace } from './symbol-space.js';

/** A definition, for one problem. */
export class BoundDefinition<Options, Given extends Definition<Options>> {
  private readonly constants: Record<string, number>;

  constructor(
    protected readonly definition: Given,
    private readonly options: Options,
    protected readonly context: BuildContext & { readonly medium: Medium },
  ) {
    const numbers = Object.entries(options ?? {}).filter(
      (entry): entry is [string, number] => typeof entry[1] === 'number',
    );
    for (const [name] of numbers) checkNameIsFree(name, this.key('options'), Object.keys(context.medium));
    this.constants = { ...Object.fromEntries(numbers), eps: context.epsilon };
  }

  /** The formulas of this problem, which may also name the `further` functions. */
  protected space(further?: Medium): SymbolSpace {
    return new SymbolSpace(this.context.dimension, this.constants, { ...this.context.medium, ...further });
  }

  /** A space in which the coefficients that vary are variables, and those coefficients. Equal formulas are one variable. */
  protected freeSpace(): [SymbolSpace, Medium[string][]] {
    const { dimension, medium } = this.context;
    const bound = this.space();
    const varying = Object.keys(medium).filter((name) => medium[name].constant === undefined);
    const groups = varying
      .map((name) => varying.filter((other) => bound.formula(`${name} - ${other}`).constant === 0))
      .filter(([first], index) => first === varying[index]);
    const fixed = Object.fromEntries(Object.entries(medium).filter(([name]) => !varying.includes(name)));
    return [new SymbolSpace(dimension, this.constants, fixed, groups), groups.map(([name]) => medium[name])];
  }

  protected resolve<Value>(given: PerProblem<Value, Options>): Value {
    if (typeof given !== 'function') return given;
    return (given as (problem: object) => Value)({ dimension: this.context.dimension, options: this.options });
  }

  protected key(member: string): string {
    return keyOf(this.definition.name, member);
  }
}
