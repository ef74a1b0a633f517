// A build of an earlier commit, to measure beside this one in the same run.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { here, scratch } from './measure.mjs';

/** The library as it was at `commit`. It is built with this checkout's tools and libraries. */
export async function libraryAt(commit) {
  const [root, folder] = [here('..'), path.join(scratch, commit)];
  fs.mkdirSync(folder);
  const archive = execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(folder, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.mjs', '--quick'], { cwd: folder });
  return import(pathToFileURL(path.join(folder, 'dist/index.node.js')).href);
}
