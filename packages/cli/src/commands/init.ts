import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError, messageOf, suggest } from '@frozenwave/core';
import { formatTable, print } from '../terminal.js';

/** The command runs from dist/. */
const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const EXAMPLES = path.join(PACKAGE, 'examples');

const exampleFiles = (): string[] =>
  fs.readdirSync(EXAMPLES, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [entry.name] : []));
const hasComments = (file: string): boolean => /\.(yaml|js|py)$/.test(file);
const textOf = (file: string): string => fs.readFileSync(path.join(EXAMPLES, file), 'utf8');

/** The main file of each example, by name: a problem, or else a script. */
function examples(): Map<string, string> {
  const files = exampleFiles().filter(hasComments);
  const mains = files.filter((file) => file.endsWith('.yaml') || !files.includes(`${path.parse(file).name}.yaml`));
  return new Map(mains.map((file) => [path.parse(file).name, file]));
}

/** The first sentence of its opening comment. */
function summaryOf(file: string): string {
  const lines = textOf(file).match(/^(#|\/\/) (?!yaml-language-server).*/gm) ?? [];
  const comment = lines.map((line) => line.replace(/^\S+ /, '').trim()).join(' ');
  return comment.split(/\.(?: |$)|: (?=node|frozenwave)/)[0];
}

/** An example needs the data and the scripts that it names, and those that they name. */
function filesFor(main: string): string[] {
  const others = exampleFiles().filter((file) => !file.endsWith('.yaml'));
  const needed = new Set([main]);
  for (const file of needed)
    for (const word of hasComments(file) ? textOf(file).split(/[^\w.-]+|\.(?!\w)/) : [])
      if (others.includes(word)) needed.add(word);
  return [...needed];
}

/** The copy, whose comments name its neighbours and the schema from where it now stands. */
function copyOf(file: string, folder: string): Buffer {
  if (!hasComments(file)) return fs.readFileSync(path.join(EXAMPLES, file));
  const schema = path.relative(folder, path.join(PACKAGE, 'schema.json')).replaceAll('\\', '/');
  return Buffer.from(
    textOf(file)
      .replaceAll(/\bexamples\/(?=\w)/g, '')
      .replace('$schema=../schema.json', () => `$schema=${schema}`),
  );
}

/** Writes the files that are missing, or none if a different one is in the way. */
function copyFiles(files: readonly string[], folder: string): void {
  const copies = files.map((file) => ({ target: path.join(folder, file), content: copyOf(file, folder) }));
  const present = copies.filter(({ target }) => fs.lstatSync(target, { throwIfNoEntry: false }));
  const different = present.find(
    ({ target, content }) =>
      !fs.statSync(target, { throwIfNoEntry: false })?.isFile() || !content.equals(fs.readFileSync(target)),
  );
  if (different)
    throw new InputError(different.target, 'already exists, so nothing was copied. Move it, or give --out FOLDER.');
  fs.mkdirSync(folder, { recursive: true });
  for (const copy of copies) if (!present.includes(copy)) fs.writeFileSync(copy.target, copy.content, { flag: 'wx' });
}

/** The command that the example's comments give, or else the plain one for a problem. */
function commandFor(main: string): string | undefined {
  const own = /\b(frozenwave (run|compare|converge)|node) \S+(?: --\S+(?: [^\s-]\S*)?)*/g;
  const commands = copyOf(main, '.').toString().match(own) ?? [];
  return (
    commands.find((line) => line.includes(main)) ?? (main.endsWith('.yaml') ? `frozenwave run ${main}` : undefined)
  );
}

function init(name: string | undefined, { out }: { out: string }): void {
  const known = examples();
  if (name === undefined) {
    print(formatTable([...known].map(([each, file]) => [each, summaryOf(file)])));
    return print('\nCopy one with `frozenwave init NAME`.');
  }
  const main = known.get(name) ?? [...known.values()].find((file) => file === name);
  if (main === undefined)
    throw new InputError('init', `there is no example "${name}". ${suggest(name, [...known.keys()])}`);
  const files = filesFor(main);
  try {
    copyFiles(files, out);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('--out', `cannot write to "${out}" (${messageOf(error)}). Name another folder.`);
  }
  print(files.map((file) => path.join(out, file)).join('\n'));
  const command = commandFor(main);
  if (command) print(`\nTry it${out === '.' ? '' : ` in ${out}`}: ${command}`);
}

export function define(command: Command): void {
  command
    .argument('[name]', 'the example; leave it out to list them')
    .option('--out <folder>', 'where the files go', '.')
    .action(init);
}
