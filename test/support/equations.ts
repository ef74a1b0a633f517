import type { BuildContext, Equation, EquationProvider, SmoothFunction } from '@frozenwave/core';
import { equations } from '@frozenwave/equations';
import { formulaFunction, spaceVariables } from '@frozenwave/functions';

export const builtIn = (name: string): EquationProvider => equations().equations!.find((entry) => entry.name === name)!;

/** An equation bound to a medium, with no problem around it. */
export async function buildEquation<Options>(
  provider: EquationProvider<Options>,
  dimension: number,
  coefficients: Record<string, string | number | object>,
  { epsilon = 1, options = {} as Options, warn = (() => {}) as BuildContext['warn'] } = {},
): Promise<Equation> {
  const scope = { key: 'medium', variables: spaceVariables(dimension) };
  const medium = Object.fromEntries(
    Object.entries(coefficients).map(([name, given]) => [
      name,
      typeof given === 'object' ? (given as SmoothFunction) : formulaFunction(given, scope),
    ]),
  );
  return provider.create(options, { ...({ key: 'equation', dimension, epsilon, warn } as BuildContext), medium });
}
