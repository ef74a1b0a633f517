import type { Medium } from '../contracts/medium.js';
import type { Problem } from '../contracts/problem.js';
import type { Settings } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { BuildContext } from '../plugins/plugin.js';
import { instantiate, type Registry } from '../plugins/registry.js';
import { dimensionOf } from './dimension.js';
import { buildMedium, checkMedium } from './medium.js';
import type { CheckedInput } from './schema.js';

/** The equation in its medium, and what the other parts of a problem are built with. */
export interface Physics extends Pick<Problem, 'equation' | 'medium' | 'checkMedium'> {
  readonly equationName: string;
  readonly registry: Registry;
  readonly options: NonNullable<Settings['options']>;
  readonly context: Omit<BuildContext, 'key'>;
}

/** In 2-D the second axis is a depth, z, if a formula or a plane calls it so, or if the medium is a model and none calls it y. */
export function axisNamesOf(input: CheckedInput, medium: Medium, dimension: number): string[] {
  if (dimension !== 2) return ['x', 'y', 'z'].slice(0, dimension);
  const formulas = [...Object.values(input.medium), ...Object.values(input.initial ?? {}).flat()].filter(
    (v) => typeof v === 'string',
  );
  const planeKeys = (input.boundaries ?? []).flatMap((plane) => Object.keys(plane));
  const uses = (name: RegExp): boolean => [...formulas, ...planeKeys].some((text) => name.test(text));
  const gridded = Object.values(medium).some((coefficient) => coefficient.model);
  return ['x', uses(/\bz\b/) || (gridded && !uses(/\by\b/)) ? 'z' : 'y'];
}

function noFiles(key: string): never {
  throw new InputError(
    key,
    'names a file, but this solver cannot read files. Add the plugin for files, or give the values inline.',
  );
}

/** Authors may write plain JavaScript, so the types prove nothing. */
function checkComponentNames(names: unknown, equationName: string): void {
  if (names === undefined) return;
  const listed = Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === 'string' && name);
  if (!listed || new Set(names).size < names.length)
    throw new InputError(
      `equation "${equationName}".components`,
      'must be a list of names that differ, such as ["up", "down"].',
    );
}

export async function buildPhysics(
  input: CheckedInput,
  registry: Registry,
  options: Physics['options'],
  { warn, pause }: Pick<BuildContext, 'warn' | 'pause'>,
): Promise<Physics> {
  const files = resolveIfRegistered(registry.container, TOKENS.files) ?? { read: (_path, key) => noFiles(key) };
  const reader = resolveIfRegistered(registry.container, TOKENS.dataReader);
  const data: BuildContext['data'] = {
    array: (description, key) => reader?.array(description, key, warn, pause) ?? noFiles(key),
    rows: (file, columns, key) => reader?.rows(file, columns, key, warn, pause) ?? noFiles(key),
    series: reader?.series && ((description, key) => reader.series!(description, key, warn, pause)),
  };
  const { epsilon } = input;
  // Files are read again once the dimension is known, and only then warn.
  const dimension = await dimensionOf(
    input,
    (file, columns, key) => reader?.rows(file, columns, key, () => {}, pause) ?? noFiles(key),
  );
  const context = { dimension, epsilon, files, data, warn, pause };
  const { type, ...own } = typeof input.equation === 'object' ? input.equation : { type: input.equation };
  const law = registry.find('equations', type, 'equation');
  const { name: equationName, coefficients } = law.provider;
  const medium = await buildMedium(input.medium, law.provider, registry, context, options);
  const [all, key] = [{ ...own, ...options[equationName] }, 'equation'];
  const axisNames = axisNamesOf(input, medium, dimension);
  const equation = await instantiate(law, all, key, { ...context, key, medium, axisNames }, epsilon);
  checkComponentNames(equation.components, equationName);
  const checkAt: Problem['checkMedium'] = (points) => {
    checkMedium(medium, coefficients, points);
    equation.checkMedium?.(points);
  };
  return { equation, equationName, medium, checkMedium: checkAt, registry, options, context };
}
