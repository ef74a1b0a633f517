import type { Source } from '../contracts/initial-data.js';
import type { Medium } from '../contracts/medium.js';
import type { Problem } from '../contracts/problem.js';
import type { Settings } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { pointsFrom } from '../geometry.js';
import { resolveIfRegistered, SWAPPED, TOKENS } from '../plugins/container.js';
import type { BuildContext } from '../plugins/plugin.js';
import { instantiate, type Registry } from '../plugins/registry.js';
import { Pacer } from '../solver/pacing.js';
import type { ProblemInput, TypedInput } from './input.js';
import { buildMedium, checkInsideModels, checkMedium } from './medium.js';
import { buildReceivers, buildTimes, checkGrid } from './observation.js';
import { checkBox, type CheckedInput, checkLength, checkProblemKeys } from './schema.js';

function dimensionOf({ grid, sources, receivers, initial, domain }: CheckedInput): number {
  const support = initial?.support as { min?: unknown } | undefined;
  const lists = [grid?.min, sources[0]?.at, receivers?.points?.[0], receivers?.line?.from, support?.min, domain?.min];
  const first = lists.find((list) => Array.isArray(list));
  if (!first || first.length < 1 || first.length > 3)
    throw new InputError('grid', 'is missing, so the dimension is unknown. Add it.');
  return first.length;
}

/** In 2-D the second axis is a depth, z, if a formula calls it so, or if the medium is a model and none calls it y. */
function axisNamesOf(input: CheckedInput, medium: Medium, dimension: number): string[] {
  if (dimension !== 2) return ['x', 'y', 'z'].slice(0, dimension);
  const formulas = [...Object.values(input.medium), ...Object.values(input.initial ?? {})].filter(
    (v) => typeof v === 'string',
  );
  const uses = (name: RegExp): boolean => formulas.some((formula) => name.test(formula));
  const gridded = Object.values(medium).some((coefficient) => coefficient.model);
  return ['x', uses(/\bz\b/) || (gridded && !uses(/\by\b/)) ? 'z' : 'y'];
}

function checkCompleteness({ initial, sources, grid, receivers }: CheckedInput, times: readonly number[]): void {
  if (!initial && sources.length === 0)
    throw new InputError('initial', 'is missing, and there are no `sources`. Give one or both.');
  if (times.length === 0 && !receivers)
    throw new InputError('times', 'is missing or empty, and there are no `receivers`. Give one or both.');
  if (times.length > 0 && !grid)
    throw new InputError('grid', 'is missing, and the snapshots at `times` need it. Add it.');
}

function noFiles(key: string): never {
  throw new InputError(
    key,
    'names a file, but this solver cannot read files. Add the plugin for files, or give the values inline.',
  );
}

/** The problem with `{ type: swapped }` in the place of each part that the container holds. */
export function markSwapped(input: ProblemInput, { container }: Registry): ProblemInput {
  const mark = { type: SWAPPED };
  const marks = Object.keys(resolveIfRegistered(container, TOKENS.medium) ?? {}).map((name) => [name, mark]);
  const marked = marks.length > 0 ? { ...input, medium: { ...input.medium, ...Object.fromEntries(marks) } } : input;
  return container.isRegistered(TOKENS.initialData, true) ? { ...marked, initial: mark } : marked;
}

/** Checks a problem and builds its parts with the registry's providers. */
export async function buildProblem(
  given: ProblemInput,
  registry: Registry,
  options: Settings['options'] = {},
  warn: BuildContext['warn'] = () => {},
  pause: BuildContext['pause'] = new Pacer().pause,
): Promise<Problem> {
  const input = checkProblemKeys(markSwapped(given, registry));
  const { epsilon, grid, domain } = input;
  const times = buildTimes(input.times);
  checkCompleteness(input, times);
  const dimension = dimensionOf(input);
  if (grid) checkGrid(grid);
  if (domain) checkBox(domain, dimension, 'domain');

  const files = resolveIfRegistered(registry.container, TOKENS.files) ?? { read: (_path, key) => noFiles(key) };
  const reader = resolveIfRegistered(registry.container, TOKENS.dataReader);
  const data: BuildContext['data'] = {
    array: (description, key) => reader?.array(description, key, warn, pause) ?? noFiles(key),
    rows: (file, columns, key) => reader?.rows(file, columns, key, warn, pause) ?? noFiles(key),
    series: reader?.series && ((description, key) => reader.series!(description, key, warn, pause)),
  };
  const context = { dimension, epsilon, files, data, warn, pause };
  const optionsOf = ({ type: _type, ...own }: TypedInput, name: string): TypedInput => ({ ...own, ...options[name] });

  const physics = typeof input.equation === 'object' ? input.equation : { type: input.equation };
  const law = registry.find('equations', physics.type, 'equation');
  const medium = await buildMedium(input.medium, law.provider, registry, context, options);
  const lawOptions = optionsOf(physics, law.provider.name);
  const equation = await instantiate(law, lawOptions, 'equation', { ...context, key: 'equation', medium }, epsilon);
  const checkAt: Problem['checkMedium'] = (points) => checkMedium(medium, law.provider.coefficients, points);

  let initial = resolveIfRegistered(registry.container, TOKENS.initialData);
  if (initial) checkBox(initial.support, dimension, 'initial.support');
  else if (input.initial) {
    const entry = registry.find('initialData', input.initial.type, 'initial.type');
    const own = optionsOf(input.initial, entry.provider.name);
    initial = await instantiate(entry, own, 'initial', { ...context, key: 'initial', medium, equation }, epsilon);
  }

  if (input.sources.length > 0 && equation.timeOrder !== 2)
    throw new InputError(
      'sources',
      `the equation "${law.provider.name}" is of first order in time, and takes none. Use \`initial\`.`,
    );
  const sources: Source[] = [];
  for (const [index, { at, wavelet }] of input.sources.entries()) {
    const key = `sources[${index}].wavelet`;
    checkLength(at, dimension, `sources[${index}].at`);
    checkInsideModels(medium, at, `sources[${index}].at`);
    checkAt(pointsFrom([at]));
    const entry = registry.find('wavelets', wavelet.type, `${key}.type`);
    sources.push({
      at,
      wavelet: await instantiate(entry, optionsOf(wavelet, entry.provider.name), key, { ...context, key }, epsilon),
    });
  }

  const receivers = input.receivers && (await buildReceivers(input.receivers, dimension, data));
  return {
    dimension,
    axisNames: axisNamesOf(input, medium, dimension),
    epsilon,
    equation,
    medium,
    initial,
    sources,
    times,
    grid,
    receivers,
    domain,
    duration: Math.max(times.at(-1) ?? 0, receivers ? receivers.step * (receivers.samples - 1) : 0),
    real: equation.timeOrder === 2 && (initial?.real ?? true),
    checkMedium: checkAt,
  };
}
