// What the packages import, read from their sources.
import fs from 'node:fs';
import path from 'node:path';
import { parseSync } from 'rolldown/utils';
import { filesUnder, ROOT } from './prepare.mjs';

export const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(ROOT, folder, 'package.json'), 'utf8'));

/** The imports of one file: `{ specifier }`, for those of types and for `import()` too. */
export function importsOf(file) {
  const text = fs.readFileSync(path.join(ROOT, file), 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  const literal = ({ moduleRequest: { start, end } }) => /^['"]([^'"]+)['"]$/.exec(text.slice(start, end))?.[1];
  return [
    ...[...staticImports, ...staticExports.flatMap(({ entries }) => entries)].map(
      (entry) => entry.moduleRequest?.value,
    ),
    ...dynamicImports.map(literal),
  ].flatMap((specifier) => (specifier === undefined ? [] : [{ specifier }]));
}

export function packageNames() {
  const names = fs.readdirSync(path.join(ROOT, 'packages'));
  return names.filter((name) => fs.existsSync(path.join(ROOT, 'packages', name, 'package.json')));
}

/** A package's source files, without its tests. */
export function sourcesOf(name) {
  return filesUnder(`packages/${name}/src`).filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
}

/** The library that a specifier names, unless it is a path or one of Node's modules. */
export const libraryOf = (specifier) => /^(?!node:)(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0];

/** The `dependencies` that a package's manifest should have: inner packages, and libraries at the root's versions. */
export function dependenciesOf(name) {
  const { dependencies, devDependencies } = readManifest('.');
  const versions = { ...devDependencies, ...dependencies };
  const files = sourcesOf(name);
  const imported = files.flatMap(importsOf).flatMap(({ specifier }) => libraryOf(specifier) ?? []);
  const versionOf = (library) => (/^(@frozenwave\/|frozenwave$)/.test(library) ? 'workspace:*' : versions[library]);
  return Object.fromEntries(
    [...new Set(imported)]
      .toSorted((a, b) => a.localeCompare(b, 'en'))
      .map((library) => [library, versionOf(library) ?? 'missing from the root package']),
  );
}
