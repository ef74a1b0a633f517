// Installs the package as users do, from a tarball and from a git URL, in empty folders outside the checkout, and uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { prepare, ROOT } from './workspace/prepare.mjs';

const FIXTURES = path.join(ROOT, 'test/package');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-package-'));

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], timeout: 150_000 });
const tool = (name) => path.join(ROOT, 'node_modules/.bin', name);

async function check(title, work) {
  try {
    await work();
    console.log(`ok    ${title}`);
  } catch (error) {
    console.log(`FAIL  ${title}\n${error.message}\n${error.stdout ?? ''}`);
    process.exitCode = 1;
  }
}

/** A repository of the working tree as it stands, so that uncommitted work is tested and the checkout is left alone. */
function copyProject() {
  const copy = path.join(scratch, 'project');
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name !== '' && fs.existsSync(path.join(ROOT, name))))
    fs.cpSync(path.join(ROOT, file), path.join(copy, file));
  run(copy, 'git', 'init');
  run(copy, 'git', 'add', '.');
  run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  return copy;
}

function pack(copy) {
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
  run(copy, 'npm', 'pack', '--pack-destination', scratch);
  return path.join(
    scratch,
    fs.readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

function useCommand(app) {
  const frozenwave = (...args) => JSON.parse(run(app, 'node_modules/.bin/frozenwave', ...args, '--json'));
  run(app, 'node_modules/.bin/frozenwave', 'init', 'lens');
  const record = frozenwave('run', 'lens.yaml', '--rays');
  assert.deepEqual(record.warnings, []);
  for (const name of ['field.png', 'rays.png'])
    assert.equal(fs.readFileSync(path.join(app, 'out', name), 'latin1').slice(1, 4), 'PNG');
  const probed = frozenwave(
    'run',
    'lens.yaml',
    '--plugin',
    './probe.js',
    '--method',
    'probe',
    '--set',
    'base=7',
    '--threads',
    '2',
    '--no-plot',
  );
  assert.deepEqual(probed.parameters, { square: 49, inWorker: true });
}

function readManual(app) {
  const installed = path.join(app, 'node_modules/frozenwave');
  const pages = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const broken = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
    const text = fs.readFileSync(path.join(installed, page), 'utf8').replaceAll(/^```[\s\S]*?^```$/gm, '');
    const links = [...text.matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)].map(([, link]) => path.join(page, '..', link));
    return links.filter((link) => !fs.existsSync(path.join(installed, link)));
  });
  assert.deepEqual(broken, []);
}

function useLibrary(app) {
  run(app, tool('tsc'), '-p', '.');
  const { methods, distance, simdModules } = JSON.parse(run(app, process.execPath, 'program.js'));
  assert.deepEqual(methods, ['fga', 'gbm', 'fd', 'spectral', 'auto']);
  assert.ok(distance < 1e-2, `FGA is ${distance} from d'Alembert's solution`);
  assert.ok(simdModules > 0, 'no WebAssembly ran');
}

/** All the code of a browser app, lazy chunks included. Vite only warns of a Node module, so that is noted here. */
async function bundled(app, entry) {
  const imported = [];
  const witness = { name: 'witness', enforce: 'pre', resolveId: (id) => void imported.push(id) };
  const { output } = await build({
    root: app,
    configFile: false,
    logLevel: 'error',
    plugins: [witness],
    build: { write: false, rollupOptions: { input: path.join(app, entry) } },
  });
  assert.deepEqual(
    imported.filter((id) => /^(node:|@resvg)/.test(id)),
    [],
  );
  return output.map(({ code = '' }) => code).join('\n');
}

async function bundleFgaAlone(app) {
  const methods = JSON.parse(run(app, 'node_modules/.bin/frozenwave', 'list', 'methods', '--json'));
  const marks = {
    ...Object.fromEntries(methods.map(({ name, description }) => [name, description])),
    plot: 'www.w3.org/2000/svg',
  };
  const partsIn = (code) => Object.keys(marks).filter((name) => code.includes(marks[name].slice(0, 30)));
  assert.deepEqual(partsIn(await bundled(app, 'everything.js')), Object.keys(marks));
  const code = await bundled(app, 'fga-only.js');
  assert.deepEqual(partsIn(code), ['fga']);
  console.log(`      the app has ${Math.round(code.length / 1000)} kB`);
}

async function install(name, source) {
  const app = path.join(scratch, name);
  fs.cpSync(FIXTURES, app, { recursive: true });
  fs.writeFileSync(path.join(app, 'package.json'), '{ "private": true, "type": "module" }\n');
  await check(`${name}: installs`, () =>
    run(app, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source),
  );
  await check(`${name}: the command solves, draws, and runs a plugin on threads`, () => useCommand(app));
  await check(`${name}: a strict TypeScript program compiles and solves with SIMD`, () => useLibrary(app));
  await check(`${name}: the links of the README and the manual work`, () => readManual(app));
  return app;
}

prepare();
try {
  const copy = copyProject();
  const tarball = pack(copy);
  await check('publint', () => run(scratch, tool('publint'), 'run', tarball, '--strict'));
  await check('are the types wrong', () => run(scratch, tool('attw'), tarball, '--profile', 'esm-only'));
  const app = await install('tarball', tarball);
  await check('an app with FGA alone bundles no other method, no plotting and no Node module', () =>
    bundleFgaAlone(app),
  );
  await install('git', `git+${pathToFileURL(copy).href}`);
} finally {
  fs.rmSync(scratch, { recursive: true });
}
