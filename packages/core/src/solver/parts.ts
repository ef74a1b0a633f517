import type { InjectionToken } from 'tsyringe';
import type { Integrator } from '../contracts/integrator.js';
import type { Propagator, Reconstructor, RunContext, Shard } from '../contracts/method.js';
import { InputError, UnsupportedError } from '../errors.js';
import { resolveIfRegistered, SWAPPED, TOKENS } from '../plugins/container.js';
import type { MethodProvider, Provider } from '../plugins/plugin.js';
import { instantiate, type Registration, type Registry } from '../plugins/registry.js';
import type { Workers } from '../threads/workers.js';
import type { Pacer } from './pacing.js';
import type { CheckedSettings } from './settings.js';

/** The parts that solve a problem, with their names for the record. */
export interface Parts {
  readonly propagator: Propagator;
  readonly integrator?: Integrator;
  readonly reconstructor: Reconstructor;
  readonly names: { readonly method: string; readonly integrator?: string; readonly reconstructor?: string };
  /** What the method declares. A swapped propagator declares nothing. */
  readonly method: Pick<MethodProvider, 'name' | 'shards' | 'supports'>;
  /** Once true it stays so: a method may keep the integrator from one solve to the next. */
  integratorUsed?: boolean;
}

/** Each part comes from the container if one is registered under its token, or else by name. */
export async function assembleParts(registry: Registry, settings: CheckedSettings, epsilon: number): Promise<Parts> {
  const part = async <T extends object>(token: InjectionToken<T>, find: () => Registration<Provider<T>>) => {
    const swapped = resolveIfRegistered(registry.container, token);
    if (swapped) return [swapped, SWAPPED] as const;
    const entry = find();
    const { name } = entry.provider;
    return [await instantiate(entry, settings.options[name], name, undefined, epsilon), name] as const;
  };
  const has = (token: InjectionToken): boolean => registry.container.isRegistered(token, true);
  // The record of a run with a swapped propagator names no method, but it does name the reconstructor.
  const repeated = settings.method === SWAPPED && has(TOKENS.propagator);
  const named = registry.find('methods', repeated ? undefined : settings.method, 'method');
  // With a swapped propagator there is nothing to choose.
  const method = named.provider.choose ? registry.find('methods', undefined, 'method') : named;

  const [integrator, integratorName] =
    has(TOKENS.integrator) || settings.integrator !== undefined || registry.all('integrators').length > 0
      ? await part(TOKENS.integrator, () => registry.find('integrators', settings.integrator, 'integrator'))
      : [];
  const [reconstructor, reconstructorName] = await part(TOKENS.reconstructor, () => {
    const { name, wavefield } = method.provider;
    const fitting = registry.all('reconstructors').filter(({ provider }) => provider.wavefield === wavefield);
    const wanted = settings.reconstructor;
    const entry = wanted === undefined ? fitting[0] : registry.find('reconstructors', wanted, 'reconstructor');
    if (entry && (repeated || fitting.includes(entry))) return entry;
    const names = fitting.map(({ provider }) => provider.name).join(', ');
    const remedy = names ? `Choose from: ${names}.` : 'Add a plugin with one.';
    const need = `the method "${name}" needs one for wavefields of the kind "${wavefield}".`;
    throw new UnsupportedError('reconstructor', `${need} ${remedy}`);
  });
  const [propagator, name] = await part(TOKENS.propagator, () => method);
  const names = { method: name, integrator: integratorName, reconstructor: reconstructorName };
  return { propagator, integrator, reconstructor, names, method: name === SWAPPED ? { name } : method.provider };
}

/** What the method of these parts is given. */
export function contextOf(
  parts: Parts,
  { tolerance, force }: CheckedSettings,
  { signal, pause }: Pacer,
  workers: Workers,
  shard: Shard,
  { progress, warn, record, timed, expect }: Pick<RunContext, 'progress' | 'warn' | 'record' | 'timed' | 'expect'>,
): RunContext {
  const { reconstructor, integrator, names } = parts;
  return {
    tolerance,
    force,
    signal,
    pause,
    workers,
    shard,
    reconstructor,
    progress,
    warn,
    record,
    timed,
    expect,
    get integrator() {
      parts.integratorUsed = true;
      if (integrator) return integrator;
      throw new InputError('integrator', `the method "${names.method}" needs one. Add a plugin that provides it.`);
    },
  };
}
