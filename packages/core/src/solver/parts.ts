import type { Integrator } from '../contracts/integrator.js';
import type { Propagator, Reconstructor } from '../contracts/method.js';
import { UnsupportedError } from '../errors.js';
import { resolveIfRegistered, TOKENS } from '../plugins/container.js';
import type { Provider } from '../plugins/plugin.js';
import { instantiate, type Registration, type Registry } from '../plugins/registry.js';
import type { CheckedSettings } from './settings.js';

/** The parts that solve a problem, with their names for the record. */
export interface Parts {
  readonly propagator: Propagator;
  readonly integrator?: Integrator;
  readonly reconstructor: Reconstructor;
  readonly names: { readonly method: string; readonly integrator?: string; readonly reconstructor?: string };
  readonly methodShards: boolean;
}

/** Each part comes from the container if one is registered under its token, or else by name. */
export async function assembleParts(registry: Registry, settings: CheckedSettings, epsilon: number): Promise<Parts> {
  const { container } = registry;
  const build = <T extends object>(entry: Registration<Provider<T>>): Promise<T> =>
    instantiate(entry, settings.options[entry.provider.name], entry.provider.name, undefined, epsilon);

  const method = registry.find('methods', settings.method, 'method');
  const { name, wavefield, shards = false } = method.provider;
  const swapped = resolveIfRegistered(container, TOKENS.propagator);

  let integrator = resolveIfRegistered(container, TOKENS.integrator);
  let integratorName;
  if (!integrator && (settings.integrator !== undefined || registry.all('integrators').length > 0)) {
    const entry = registry.find('integrators', settings.integrator, 'integrator');
    [integrator, integratorName] = [await build(entry), entry.provider.name];
  }

  let reconstructor = resolveIfRegistered(container, TOKENS.reconstructor);
  let reconstructorName;
  if (!reconstructor) {
    const fitting = registry.all('reconstructors').filter(({ provider }) => provider.wavefield === wavefield);
    const entry =
      settings.reconstructor === undefined
        ? fitting[0]
        : registry.find('reconstructors', settings.reconstructor, 'reconstructor');
    if (!fitting.includes(entry)) {
      const remedy =
        fitting.length > 0
          ? `Choose from: ${fitting.map(({ provider }) => provider.name).join(', ')}.`
          : 'Add a plugin with one.';
      throw new UnsupportedError(
        'reconstructor',
        `the method "${name}" needs one for wavefields of the kind "${wavefield}". ${remedy}`,
      );
    }
    [reconstructor, reconstructorName] = [await build(entry), entry.provider.name];
  }

  return {
    propagator: swapped ?? (await build(method)),
    integrator,
    reconstructor,
    names: { method: name, integrator: integratorName, reconstructor: reconstructorName },
    methodShards: shards && !swapped,
  };
}
