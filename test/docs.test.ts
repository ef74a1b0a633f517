// Runs the `js` and `yaml` blocks of the manual. Words after `yaml` on a block's first line are flags for `run`.
// `ts checked` blocks are compiled, and python/tests runs the `python` ones.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { frozenwave, ROOT, runNode, userFolder } from './support/command.js';

const pages = ['.', 'docs']
  .flatMap((folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(folder, name)))
  .filter((name) => name.endsWith('.md'));
const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');
const FENCE = /^```(\w*)(.*)\n([\s\S]*?)^```$/gm;

function folderWith(name: string, code: string): string {
  const folder = userFolder({ [name]: code });
  fs.cpSync(path.join(ROOT, 'examples'), path.join(folder, 'examples'), {
    recursive: true,
    filter: (source) => path.basename(source) !== 'node_modules',
  });
  return folder;
}

describe.each(pages)('%s', (page) => {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');

  it('links only to files that exist', () => {
    const links = [...text.replace(FENCE, '').matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !fs.existsSync(path.join(ROOT, path.dirname(page), link)))).toEqual([]);
  });

  for (const { 1: language, 2: flags, 3: code, index } of text.matchAll(FENCE)) {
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
