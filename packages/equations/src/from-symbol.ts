import { type Equation, type EquationProvider, evaluateAt, InputError } from '@frozenwave/core';
import type { Formula } from '@frozenwave/functions';
import { BoundDefinition } from './bound-definition.js';
import { checkDefinition, type SymbolDefinition } from './definition.js';
import { deriveQuadratic, readQuadratic, spatialOperator } from './operator.js';
import { PointwiseSymbol } from './pointwise-symbol.js';
import { splitInTwo } from './split.js';
import { structureOf } from './structure.js';
import type { SymbolSpace } from './symbol-space.js';

class BoundSymbol<Options> extends BoundDefinition<Options, SymbolDefinition<Options>> {
  private readonly text = this.resolve(this.definition.hamiltonian);

  equation(): Equation {
    const { timeOrder } = this.definition;
    const { dimension, epsilon } = this.context;
    const space = this.space();
    const omega = this.frequency(space, epsilon);
    if (timeOrder === 2) this.checkEven(space, omega);
    const structure = structureOf(String(this.text), space);
    const homogeneous = Math.abs(structure.degree - 1) < 1e-14;
    const amplitude = this.amplitude(space);

    const given = this.resolve(this.definition.operator);
    const power = timeOrder === 1 ? 'value' : 'square';
    let quadratic = given && readQuadratic(given, amplitude, space, this.key('operator'));
    if (!quadratic && structure.polynomial[power]) quadratic = deriveQuadratic(structure[power], amplitude, space);

    const forward = homogeneous ? this.frequency(space, 1) : omega;
    const shared = { amplitude: amplitude.toFunction(dimension), homogeneous };
    const frequencies = timeOrder === 1 ? [forward] : [forward, space.formula('-omega', { omega: forward })];
    let pointwise: PointwiseSymbol | undefined;
    return {
      timeOrder,
      branches: frequencies.map((frequency) => ({ hamiltonian: frequency.toFunction(), ...shared })),
      operator: quadratic && spatialOperator(quadratic, timeOrder, epsilon, space),
      split: (data, tolerance) =>
        timeOrder === 1
          ? [data.u.slice()]
          : splitInTwo((pointwise ??= this.pointwise()), data, tolerance, this.context),
    };
  }

  /** H(x, eps k) / eps. */
  private frequency(space: SymbolSpace, epsilon: number): Formula {
    return space.formula(`H / ${Math.abs(epsilon)}`, { H: space.read(this.text, this.key('hamiltonian'), epsilon) });
  }

  private amplitude(space: SymbolSpace): Formula {
    const given = this.resolve(this.definition.amplitude);
    if (given !== undefined) return space.read(given, this.key('amplitude'));
    const weight = this.resolve(this.definition.operator)?.weight ?? 1;
    return space.formula('sqrt(weight)', { weight: space.read(weight, this.key('operator.weight')) });
  }

  private pointwise(): PointwiseSymbol {
    const [space, varying] = this.freeSpace();
    const amplitude = this.amplitude(space).toFunction(space.dimension + varying.length);
    return new PointwiseSymbol(varying, this.frequency(space, this.context.epsilon).toFunction(), amplitude);
  }

  /** If omega(-k) is not omega(k), real data do not stay real. What the algebra leaves open is tried at many scales. */
  private checkEven(space: SymbolSpace, omega: Formula): void {
    const { epsilon } = this.context;
    if (space.formula('a - b', { a: omega, b: this.frequency(space, -epsilon) }).constant === 0) return;
    const [free] = this.freeSpace();
    const [ahead, behind] = [epsilon, -epsilon].map((scale) => this.frequency(free, scale).toFunction());
    const count = 256;
    const coordinates = Float64Array.from({ length: count * ahead.arity }, (_, i) => 10 ** (6 * Math.sin(i * i) ** 3));
    const [values, mirrored] = [ahead, behind].map((f) => evaluateAt(f, { count, coordinates }));
    if (values.some((value, i) => Math.abs(value - mirrored[i]) > 1e-9 * Math.abs(value)))
      throw new InputError(
        this.key('hamiltonian'),
        'changes when p changes its sign, but must not with timeOrder 2. Solve for each branch with timeOrder 1.',
      );
  }
}

/** An equation from its Hamiltonian, for a plugin's `equations`. Its derivatives are exact, and it runs on workers. */
export function equationFromSymbol<Options = unknown>(
  definition: SymbolDefinition<Options>,
): EquationProvider<Options> {
  checkDefinition(definition);
  const { name, description, coefficients, options } = definition;
  return {
    name,
    description,
    coefficients,
    options,
    create: (checked, context) => new BoundSymbol(definition, checked, context).equation(),
  };
}
