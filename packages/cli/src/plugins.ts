// Loads what `--plugin` names. Nothing else in the command line loads the user's code.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf, type Plugin } from '@frozenwave/core';

/** The names of the plugins that were loaded from outside. */
export const outsidePlugins = new Set<string>();

async function locate(specifier: string, key: string): Promise<string> {
  if (statSync(specifier, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(resolve(specifier)).href;
  if (/^(\.|\/|[a-z]:[\\/])/i.test(specifier) || specifier.includes(':'))
    throw new InputError(key, `there is no such file in ${process.cwd()}. Name a JavaScript file or a package.`);
  const { resolve: resolveFrom } = await import('import-meta-resolve');
  try {
    return resolveFrom(specifier, pathToFileURL(join(process.cwd(), 'command')).href);
  } catch {
    throw new InputError(key, `there is no such file or package in ${process.cwd()}. Install it, or correct the name.`);
  }
}

/** A module's default export is a plugin, a function that gives one, or a list of these. */
async function unpack(exported: unknown): Promise<unknown[]> {
  if (Array.isArray(exported)) return (await Promise.all(exported.map(unpack))).flat();
  return typeof exported === 'function' ? unpack(await exported()) : [exported];
}

async function loadModule(specifier: string): Promise<Plugin[]> {
  const key = `--plugin ${specifier}`;
  const url = await locate(specifier, key);
  let plugins: (Partial<Plugin> | undefined)[];
  try {
    plugins = (await unpack(((await import(url)) as { default?: unknown }).default)) as typeof plugins;
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_MODULE_NOT_FOUND';
    const remedy = missing ? ". Install what it imports in the plugin's folder, or in one above." : '';
    throw new InputError(key, `failed to load: ${messageOf(error)}${remedy}`);
  }
  if (plugins.length === 0 || plugins.some((plugin) => typeof plugin?.name !== 'string'))
    throw new InputError(
      key,
      'its default export must be a plugin (an object with a `name`), a function that gives one, or a list of these.',
    );
  return plugins as Plugin[];
}

export async function loadPlugins(specifiers: readonly string[] = []): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const specifier of new Set(specifiers)) plugins.push(...(await loadModule(specifier)));
  for (const { name } of plugins) outsidePlugins.add(name);
  return plugins;
}
