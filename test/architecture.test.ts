import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXTERNAL } from '../scripts/build/bundle.mjs';
import {
  dependenciesOf,
  importsOf,
  libraryOf,
  packageNames,
  readManifest,
  sourcesOf,
} from '../scripts/workspace/imports.mjs';
import { filesUnder } from '../scripts/workspace/prepare.mjs';

const METHODS = ['fga', 'gbm', 'reference-fd', 'reference-spectral'];
const NODE_PACKAGES = ['node', 'cluster', 'cli'];

/** From the core outward. A package imports from its own layer and from those before it. */
const LAYERS = [
  ['core'],
  ['functions', 'integrators', 'media', 'rays', 'gaussians', 'direct', 'spectral-solver'],
  [...METHODS, 'auto', 'equations', 'io', 'plot', 'testing'],
  ['study', 'node', 'browser', 'cluster'],
  ['frozenwave'],
  ['cli', 'playground'],
];

type Edges = (node: string) => string[];

const packages: string[] = packageNames();
const dependencies = new Map(packages.map((name) => [name, dependenciesOf(name)]));
const layerOf = (name: string): number => LAYERS.findIndex((layer) => layer.includes(name));
const innerImports: Edges = (name) =>
  Object.keys(dependencies.get(name) ?? {}).flatMap((library) => /^@frozenwave\/(.*)/.exec(library)?.[1] ?? []);

/** Everything that can be reached from `start` in one step or more. */
function reachable(start: string, edges: Edges): string[] {
  const found = new Set(edges(start));
  for (const node of found) for (const next of edges(node)) found.add(next);
  return [...found];
}

const resolved = (file: string, specifier: string): string =>
  specifier.startsWith('.') ? path.posix.join(path.posix.dirname(file), specifier) : specifier;

describe.each(packages)('%s', (name) => {
  const sources: string[] = sourcesOf(name);
  const imports = new Map(sources.map((file) => [file, importsOf(file)]));
  const targets = sources.flatMap((file) => imports.get(file)!.map(({ specifier }) => resolved(file, specifier)));

  it('imports toward the core, with no cycle', () => {
    expect(layerOf(name), 'its place in LAYERS').toBeGreaterThanOrEqual(0);
    expect(innerImports(name).filter((other) => layerOf(other) > layerOf(name))).toEqual([]);
    expect(reachable(name, innerImports)).not.toContain(name);
    expect(targets.filter((file) => file.startsWith('packages/') && !file.startsWith(`packages/${name}/`))).toEqual([]);
  });

  it('has no cycle among its files, even of types', () => {
    const edges: Edges = (file) =>
      (imports.get(file) ?? []).map(({ specifier }) => resolved(file, specifier).replace(/\.js$/, '.ts'));
    expect(sources.filter((file) => reachable(file, edges).includes(file))).toEqual([]);
  });

  it('lists exactly what it imports (`npm run manifests` rewrites the list)', () => {
    expect(readManifest(`packages/${name}`).dependencies ?? {}).toEqual(dependencies.get(name));
  });

  if ([...METHODS, 'auto'].includes(name))
    it('reaches no other method and no equation', () => {
      expect(reachable(name, innerImports).filter((other) => [...METHODS, 'equations'].includes(other))).toEqual([]);
    });

  if (!NODE_PACKAGES.includes(name))
    it('uses Node only in entry points that are named for it', () => {
      const needsNode = ({ specifier }: { specifier: string }): boolean =>
        specifier.startsWith('node:') || NODE_PACKAGES.some((other) => specifier === `@frozenwave/${other}`);
      const others = sources.filter((file) => !/^packages\/frozenwave\/.*\bnode\b/.test(file));
      expect(others.filter((file) => imports.get(file)!.some(needsNode))).toEqual([]);
    });
});

describe('the root package', () => {
  const manifest = readManifest('.');

  it('depends on exactly the libraries that are left out of the bundles or named by the types', () => {
    const used = [...dependencies.values()].flatMap(Object.keys);
    const inTypes = filesUnder('dist/types')
      .flatMap(importsOf)
      .flatMap(({ specifier }) => libraryOf(specifier) ?? []);
    const needed = new Set([...used.filter((library) => EXTERNAL.test(library)), ...inTypes]);
    expect(new Set(Object.keys(manifest.dependencies))).toEqual(needed);
    expect([...dependencies.values()].flatMap(Object.values)).not.toContain('missing from the root package');
  });

  const portable = Object.entries<{ default?: string }>(manifest.exports).filter(
    ([subpath, entry]) => entry.default && subpath !== './node',
  );
  it.each(portable)('builds %s with nothing of Node in reach', (_subpath, entry) => {
    const edges: Edges = (file) =>
      file.startsWith('dist/') ? importsOf(file).map(({ specifier }) => resolved(file, specifier)) : [];
    expect(reachable(path.posix.normalize(entry.default!), edges).filter((file) => !file.startsWith('dist/'))).toEqual(
      [],
    );
  });
});
