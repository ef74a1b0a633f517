// Runs the `js` and `yaml` blocks of the manual. Words after `yaml` on a block's first line are flags for `run`.
// `ts checked` blocks are compiled, and python/tests runs the `python` ones.
// The tutorial is followed in order, in one folder: its `file=NAME` blocks are saved, and its commands are run.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { frozenwave, ROOT, runNode, userFolder } from './support/command.js';

const pages = ['.', 'docs']
  .flatMap((folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(folder, name)))
  .filter((name) => name.endsWith('.md'));
const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');
const FENCE = /^```(\w*)(.*)\n([\s\S]*?)^```$/gm;

const pageText = (page: string): string => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page: string): string[] =>
  [
    ...pageText(page)
      .replace(FENCE, '')
      .matchAll(/^#+ (.*)/gm),
  ].map(([, title]) =>
    title
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function folderWith(name: string, code: string): string {
  const folder = userFolder({ [name]: code });
  fs.cpSync(path.join(ROOT, 'examples'), path.join(folder, 'examples'), {
    recursive: true,
    filter: (source) => path.basename(source) !== 'node_modules',
  });
  return folder;
}

describe.each(pages)('%s', (page) => {
  const text = pageText(page);

  it('links only to files that exist', () => {
    const links = [...text.replace(FENCE, '').matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !fs.existsSync(path.join(ROOT, path.dirname(page), link)))).toEqual([]);
  });

  it('links only to headings that exist', () => {
    const links = [...text.replace(FENCE, '').matchAll(/\]\(([\w/.-]+\.md)?#([^)]+)\)/g)];
    const own = anchorsOf(page);
    const broken = links.filter(
      ([, target, anchor]) => !(target ? anchorsOf(path.join(page, '..', target)) : own).includes(anchor),
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const { 1: language, 2: flags, 3: code, index } of text.matchAll(FENCE)) {
    if (flags.includes('file=')) continue;
    const line = text.slice(0, index).split('\n').length;
    if (language === 'js')
      it(`runs the program at line ${line}`, () => {
        const { status, stderr } = runNode(folderWith('block.js', code), 'block.js');
        expect(status, stderr).toBe(0);
      });
    if (language === 'ts' && flags.includes('checked'))
      it(`compiles the program at line ${line}`, () => {
        const words = [TSC, '--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'block.ts'];
        expect(runNode(userFolder({ 'block.ts': code }), ...words)).toMatchObject({ status: 0, stdout: '' });
      });
    if (language === 'yaml')
      it(`solves the problem at line ${line}, with no warning`, () => {
        const words = ['run', 'block.yaml', '--no-plot', '--quiet', ...(flags.match(/\S+/g) ?? [])];
        expect(frozenwave(folderWith('block.yaml', code), ...words)).toMatchObject({ status: 0, stderr: '' });
      });
  }
});

describe('the tutorial', () => {
  it('runs from start to end with no warning, and its comparison has the errors that it gives', () => {
    const text = pageText('docs/tutorial.md');
    const folder = userFolder();
    for (const [, language, flags, code] of text.matchAll(FENCE)) {
      const name = /file=(\S+)/.exec(flags)?.[1];
      if (name) fs.writeFileSync(path.join(folder, name), code);
      if (language !== 'sh') continue;
      for (const [command, words] of code.matchAll(/^frozenwave (.*)/gm)) {
        // One command's pictures are enough, and they take half the time.
        const quick = words.includes('--out') ? ['--no-plot'] : [];
        const { status, stderr } = frozenwave(folder, ...words.split(' '), ...quick);
        expect(status, `${command}\n${stderr}`).toBe(0);
        expect(stderr, command).not.toContain('warning');
      }
    }
    for (const [, file] of text.matchAll(/`(\w+\/\w+\.\w+)`/g))
      expect(fs.existsSync(path.join(folder, file)), file).toBe(true);

    const { rows } = JSON.parse(fs.readFileSync(path.join(folder, 'comparison/compare.json'), 'utf8'));
    const stated = [...text.matchAll(/^\| `(\w+)` \|.*\| ([\d.e-]+) \|$/gm)];
    expect(stated).toHaveLength(rows.length);
    for (const [index, [, method, error]] of stated.entries()) {
      expect(rows[index].method).toBe(method);
      expect(Math.abs(Math.log2(rows[index].errors.field.relative / Number(error))), method).toBeLessThan(1);
    }
  });
});

describe('the gallery', () => {
  it('has a section for each example, and no other', () => {
    const names = fs.readdirSync(path.join(ROOT, 'examples')).map((file) => path.parse(file).name);
    const sections = [...pageText('docs/gallery.md').matchAll(/^### (.*)/gm)].map(([, name]) => name);
    expect(new Set(sections)).toEqual(new Set(names));
  });
});
