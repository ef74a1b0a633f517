import type { DependencyContainer } from 'tsyringe';
import * as z from 'zod';
import type { Settings } from '../contracts/result.js';
import { InputError } from '../errors.js';
import { parseInput } from '../problem/parse.js';
import { suggest } from '../text.js';
import { callGuarded, guarded } from './blame.js';
import { createContainer } from './container.js';
import type { Plugin, Provider, Providers } from './plugin.js';

export type ProviderKind = keyof Providers;

/** A provider, with the name of the plugin that brought it. */
export interface Registration<P> {
  readonly plugin: string;
  readonly provider: P;
}

const NOUNS: Record<ProviderKind, string> = {
  equations: 'equation',
  media: 'medium',
  initialData: 'initial data type',
  wavelets: 'wavelet',
  methods: 'method',
  integrators: 'integrator',
  reconstructors: 'reconstructor',
};

export const PROVIDER_KINDS = Object.keys(NOUNS) as readonly ProviderKind[];

const tokenOf = (kind: ProviderKind): symbol => Symbol.for(`frozenwave.providers.${kind}`);

/** The providers of a set of plugins, held in a container of their own. */
export class Registry {
  readonly container: DependencyContainer = createContainer();
  readonly plugins: string[] = [];

  add(plugin: Plugin): void {
    if (typeof plugin?.name !== 'string' || plugin.name === '')
      throw new InputError('plugin', 'is not a plugin. Give an object with a `name` and lists such as `equations`.');
    const key = `plugin "${plugin.name}"`;
    const members = ['name', 'configure', ...PROVIDER_KINDS];
    const stray = Object.keys(plugin).find((member) => !members.includes(member));
    if (stray) throw new InputError(key, `has the unknown member "${stray}". ${suggest(stray, members)}`);

    for (const kind of PROVIDER_KINDS) {
      if (!Array.isArray(plugin[kind] ?? [])) throw new InputError(key, `\`${kind}\` must be a list of providers.`);
      for (const provider of plugin[kind] ?? []) {
        if (typeof provider?.name !== 'string' || typeof provider.create !== 'function')
          throw new InputError(key, `each of its ${kind} needs a \`name\` and a \`create\` function.`);
        const rival = this.all(kind).find((entry) => entry.provider.name === provider.name);
        if (rival)
          throw new InputError(
            key,
            `the ${NOUNS[kind]} "${provider.name}" already comes from "${rival.plugin}". Rename it.`,
          );
        this.container.register(tokenOf(kind), { useValue: { plugin: plugin.name, provider } });
      }
    }
    callGuarded(plugin.name, () => plugin.configure?.(this.container));
    this.plugins.push(plugin.name);
  }

  all<Kind extends ProviderKind>(kind: Kind): Registration<Providers[Kind]>[] {
    return this.container.isRegistered(tokenOf(kind)) ? this.container.resolveAll(tokenOf(kind)) : [];
  }

  /** The provider with this name, or the default. `key` is the place to name if there is none. */
  find<Kind extends ProviderKind>(kind: Kind, name: string | undefined, key: string): Registration<Providers[Kind]> {
    const entries = this.all(kind);
    const found = name === undefined ? entries[0] : entries.find((entry) => entry.provider.name === name);
    if (found) return found;
    if (name === undefined)
      throw new InputError(key, `no ${NOUNS[kind]} is registered. Add a plugin that provides one.`);
    const known = entries.map((entry) => entry.provider.name);
    throw new InputError(key, `there is no ${NOUNS[kind]} "${name}". ${suggest(name, known)}`);
  }

  /** Throws if options are given under a name that no provider has. */
  checkOptionNames(options: Settings['options'] = {}): void {
    const known = PROVIDER_KINDS.flatMap((kind) => this.all(kind).map((entry) => entry.provider.name));
    const stray = Object.keys(options).find((name) => !known.includes(name));
    if (stray) throw new InputError(`options.${stray}`, `nothing of this name takes options. ${suggest(stray, known)}`);
  }
}

/** Checks the options, which stand at `key`, and builds the provider's product. */
export async function instantiate<Product extends object, Context>(
  { plugin, provider }: Registration<Provider<Product, Context>>,
  options: Readonly<Record<string, unknown>> | undefined,
  key: string,
  context: Context,
  epsilon: number,
): Promise<Product> {
  const schema = provider.options ?? z.strictObject({});
  const checked = callGuarded(plugin, () => parseInput(schema, options ?? {}, key, epsilon));
  return guarded(await callGuarded(plugin, () => provider.create(checked, context)), plugin);
}
