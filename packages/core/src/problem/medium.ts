import type { CoefficientRule } from '../contracts/equation.js';
import { type Coefficient, evaluateAt, type Medium } from '../contracts/medium.js';
import type { Settings } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { pointAt, type Points } from '../geometry.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { BuildContext, EquationProvider } from '../plugins/plugin.js';
import { instantiate, type Registry } from '../plugins/registry.js';
import { brief, briefPoint, suggest } from '../text.js';
import type { TypedInput } from './input.js';

/** The provider's name and options for a coefficient: by its `type`, or else by the first provider that claims it. */
function typedForm(given: unknown, registry: Registry, key: string): TypedInput {
  if (typeof given === 'object' && given !== null && 'type' in given) return given as TypedInput;
  for (const { provider } of registry.all('media')) {
    const options = provider.claim?.(given);
    if (options) return { ...options, type: provider.name };
  }
  throw new InputError(key, 'must be a number, a formula, or a model such as { file, shape, spacing }.');
}

export async function buildMedium(
  given: Readonly<Record<string, unknown>>,
  equation: EquationProvider,
  registry: Registry,
  context: Omit<BuildContext, 'key'>,
  options: Settings['options'] = {},
): Promise<Medium> {
  const names = Object.keys(equation.coefficients);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError(
      `medium.${stray}`,
      `is not a coefficient of the equation "${equation.name}". ${suggest(stray, names)}`,
    );

  const medium: Record<string, Coefficient> = { ...resolveIfRegistered(registry.container, TOKENS.medium) };
  for (const [name, rule] of Object.entries(equation.coefficients)) {
    const key = `medium.${name}`;
    if (!medium[name]) {
      const input = given[name] ?? rule.default;
      if (input === undefined)
        throw new InputError(key, `is missing, and the equation "${equation.name}" needs it. Add it.`);
      const { type, ...own } = typedForm(input, registry, key);
      const entry = registry.find('media', type, `${key}.type`);
      const all = { ...own, ...options[entry.provider.name] };
      medium[name] = await instantiate(entry, all, key, { ...context, key, rule }, context.epsilon);
    }
    const { arity, constant } = medium[name];
    if (arity !== context.dimension)
      throw new InputError(
        key,
        `has ${arity} variables, but the problem is ${context.dimension}-D. Give it one for each axis.`,
      );
    if (constant !== undefined && !isValid(constant, rule))
      throw new InputError(key, `is ${brief(constant)}, but must be ${demand(rule)}.`);
  }
  return medium;
}

const isValid = (value: number, rule: CoefficientRule): boolean =>
  Number.isFinite(value) && (!rule.positive || value > 0) && (!rule.nonNegative || value >= 0);
const demand = (rule: CoefficientRule): string =>
  rule.positive ? 'finite and above zero' : rule.nonNegative ? 'finite and not negative' : 'finite';

export function checkMedium(medium: Medium, rules: Readonly<Record<string, CoefficientRule>>, points: Points): void {
  for (const [name, rule] of Object.entries(rules)) {
    const values = evaluateAt(medium[name], points);
    const held = medium[name].model ? { ...rule, nonNegative: false } : rule;
    const index = values.findIndex((value) => !isValid(value, held));
    if (index < 0) continue;
    throw new InputError(
      `medium.${name}`,
      `is ${brief(values[index])} at ${briefPoint(pointAt(points, index))}, where the wave goes. ` +
        `It must be ${demand(rule)} there: correct it, or shorten the run.`,
    );
  }
}

/** A model continues by its edge values. A source may lie this fraction of its length beyond it, or else one spacing. */
const MODEL_MARGIN = 0.01;
/** A measured profile starts below the surface, 0. A source may lie in that gap, up to this fraction of its length. */
const SURFACE_GAP = 0.25;

function isNearModel(
  { extent: { min, max }, spacing }: NonNullable<Coefficient['model']>,
  at: readonly number[],
): boolean {
  const layered = min.filter(Number.isFinite).length === 1;
  return at.every((value, axis) => {
    const [low, high] = [min[axis], max[axis]];
    const margin = Math.max(spacing[axis], MODEL_MARGIN * (high - low));
    const toSurface = layered && Math.max(low, -high) <= SURFACE_GAP * (high - low);
    return (
      (value >= low - margin && value <= high + margin) ||
      (toSurface && value >= Math.min(low, 0) && value <= Math.max(high, 0))
    );
  });
}

/** A source well outside a gridded model is nearly always a slip in units or in the order of the axes. */
export function checkInsideModels(medium: Medium, at: readonly number[], key: string): void {
  for (const [name, { model }] of Object.entries(medium)) {
    if (!model) continue;
    const { min, max } = model.extent;
    if (!isNearModel(model, at))
      throw new InputError(
        key,
        `${briefPoint(at)} lies outside the model of medium.${name}, which spans ${briefPoint(min)} to ${briefPoint(max)}. ` +
          "Check the units, and the model's `origin` and `spacing`.",
      );
  }
}
