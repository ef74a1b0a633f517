// `--set KEY=VALUE`, and the key that a study varies.
import type { ZodType } from 'zod';
import type { Settings } from '../contracts/result.js';
import { InputError } from '../errors.js';
import type { Provider } from '../plugins/plugin.js';
import { PROVIDER_KINDS, type ProviderKind, type Registration } from '../plugins/registry.js';
import { suggest } from '../text.js';
import type { ProblemInput } from './input.js';
import { problemSchema } from './schema.js';

/** A problem, and how to solve it. */
export interface Job {
  readonly problem: ProblemInput;
  readonly settings: Settings;
}

/** What is registered: a `Solver`. */
interface Catalogue {
  providers(kind: ProviderKind): Registration<Pick<Provider<unknown>, 'name' | 'options'>>[];
}

const SETTING_KEYS = ['tolerance', 'method', 'integrator', 'reconstructor', 'threads'];
const KEY_SYNTAX = /^[^.[\]]+(\.[^.[\]]+|\[\d+\])*$/;

/** The names of the options that a schema takes, or undefined if it does not list them. */
function optionNames(schema: ZodType | undefined): string[] | undefined {
  if (!schema) return [];
  const { shape, in: input } = schema as { shape?: object; in?: ZodType };
  return shape ? Object.keys(shape) : input && optionNames(input);
}

/** A copy of `parent` with the value at `path` replaced, or removed if the value is null. */
function withValue(parent: unknown, [step, ...rest]: readonly string[], value: unknown, key: string): unknown {
  const child = (old: unknown): unknown => (rest.length > 0 ? withValue(old, rest, value, key) : value);
  const removes = rest.length === 0 && value === null;
  if (Array.isArray(parent) || (parent === undefined && /^\d+$/.test(step))) {
    const list: unknown[] = parent ?? [];
    if (!/^\d+$/.test(step) || Number(step) > list.length)
      throw new InputError(key, `"${step}" is not a place in a list of ${list.length}. Give an index, counted from 0.`);
    return list.toSpliced(Number(step), 1, ...(removes ? [] : [child(list[Number(step)])]));
  }
  if (parent !== undefined && (typeof parent !== 'object' || parent === null))
    throw new InputError(key, `there is no "${step}" inside ${JSON.stringify(parent)}. Set the whole value instead.`);
  const entries = new Map<string, unknown>(Object.entries(parent ?? {}));
  if (removes) entries.delete(step);
  else entries.set(step, child(entries.get(step)));
  return Object.fromEntries(entries);
}

/**
 * The job with one key changed; null removes it. The key is a path into the problem (`grid.points[0]`), a setting
 * (`tolerance`), an option under its provider's name (`fga.width`), or a bare option (`width`). A bare option goes to
 * each of `methods` that takes it, by default the job's method.
 */
export function applyOverride(
  job: Job,
  key: string,
  value: unknown,
  catalogue: Catalogue,
  methods?: readonly string[],
): Job {
  if (!KEY_SYNTAX.test(key) || key.includes('__proto__'))
    throw new InputError(key || 'key', 'is not a key. Write it like epsilon, grid.points[0] or METHOD.option.');
  const path = key.split(/[.[\]]+/).filter((step) => step !== '');
  const [head] = path;
  const problemKeys = Object.keys(problemSchema.shape);
  const inSettings = (settings: Settings, place: string[]): Settings =>
    withValue(settings, place, value, key) as Settings;
  if (problemKeys.includes(head)) return { ...job, problem: withValue(job.problem, path, value, key) as ProblemInput };
  if (SETTING_KEYS.includes(key)) return { ...job, settings: inSettings(job.settings, path) };

  const providers = PROVIDER_KINDS.flatMap((kind) => catalogue.providers(kind).map(({ provider }) => provider));
  const takes = ({ options }: (typeof providers)[number], name: string): boolean =>
    optionNames(options)?.includes(name) ?? true;
  const named = path.length > 1 ? providers.filter(({ name }) => name === head) : [];
  if (named.some((provider) => takes(provider, path[1])))
    return { ...job, settings: inSettings(job.settings, ['options', ...path]) };
  const optionsOf = (list: typeof providers): string[] => list.flatMap(({ options }) => optionNames(options) ?? []);
  if (named.length > 0)
    throw new InputError(key, `is not an option of "${head}". ${suggest(path[1], optionsOf(named))}`);

  const allMethods = catalogue.providers('methods').map(({ provider }) => provider);
  const methodNames = allMethods.map(({ name }) => name);
  const wanted = methods ?? (job.settings.method === undefined ? methodNames.slice(0, 1) : [job.settings.method]);
  const stray = wanted.find((name) => !methodNames.includes(name));
  if (stray !== undefined)
    throw new InputError('method', `there is no method "${stray}". ${suggest(stray, methodNames)}`);
  const chosen = allMethods.filter(({ name }) => wanted.includes(name));
  const takers = chosen.filter((method) => takes(method, head));
  if (takers.length > 0)
    return {
      ...job,
      settings: takers.reduce((all, { name }) => inSettings(all, ['options', name, ...path]), job.settings),
    };

  const owner = providers.find(({ options }) => optionNames(options)?.includes(head));
  const prefixes = path.length > 1 ? providers.map(({ name }) => name) : SETTING_KEYS;
  const remedy = owner
    ? `It is an option of "${owner.name}": ${owner.name}.${key}.`
    : suggest(head, [...problemKeys.filter((name) => name !== '$schema'), ...optionsOf(chosen), ...prefixes]);
  throw new InputError(key, `is neither a key of the problem nor an option of ${wanted.join(' or ')}. ${remedy}`);
}
