#!/usr/bin/env node
// The `frozenwave` command. Node 20 compiles ES modules afresh at each start, which takes as long as a small solve.
// So `run` starts from the same code as one script, with the bytecode that the build kept. A plugin must share the
// package's modules with the command, and bytecode fits one version of V8: all else goes to cli.js.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const SCRIPT = path.join(__dirname, 'run.script');
const BYTECODE = path.join(__dirname, `run-${process.versions.v8}-${process.platform}-${process.arch}.bytecode`);

function compile(cachedData) {
  return new Script(fs.readFileSync(SCRIPT, 'latin1'), { filename: SCRIPT, cachedData });
}

function start(script) {
  script.runInThisContext()(require, (chunk) => pathToFileURL(path.join(__dirname, chunk)).href);
}

const words = process.argv.slice(2);
// The hot loops are WebAssembly. V8 11 also optimises much JavaScript that runs only briefly, which makes a short solve
// a quarter slower, so it is told to wait six times as long. Bytecode is tied to the flags: they must be set first.
if (words[0] === 'run' && process.versions.v8.startsWith('11.'))
  require('node:v8').setFlagsFromString('--interrupt-budget=400000');

if (process.env.FROZENWAVE_KEEP_BYTECODE) {
  const script = compile();
  process.on('exit', (code) => code === 0 && fs.writeFileSync(BYTECODE, script.createCachedData()));
  start(script);
} else {
  const fits = words[0] === 'run' && !words.some((word) => word.startsWith('--plugin')) && fs.existsSync(BYTECODE);
  const script = fits ? compile(fs.readFileSync(BYTECODE)) : undefined;
  if (script && !script.cachedDataRejected) start(script);
  else void import('./cli.js');
}
