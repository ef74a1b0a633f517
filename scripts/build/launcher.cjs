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

const NO_RESERVATION = '--disable-wasm-trap-handler';
/** In kB: the least under which every method solves and draws a small problem. */
const LEAST_ADDRESS_SPACE = 1_500_000;

function compile(cachedData) {
  return new Script(fs.readFileSync(SCRIPT, 'latin1'), { filename: SCRIPT, cachedData });
}

function start(script) {
  script.runInThisContext()(require, (chunk) => pathToFileURL(path.join(__dirname, chunk)).href);
}

/** The cap of `ulimit -v`, in kB. Only Linux enforces one. */
function addressSpace() {
  const limits = fs.existsSync('/proc/self/limits') ? fs.readFileSync('/proc/self/limits', 'latin1') : '';
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity) / 1024;
}

/** Node reserves 10 GB round each WebAssembly memory, unless it is started with a flag. So it is started again. */
function restartUnder(cap) {
  if (cap < LEAST_ADDRESS_SPACE) {
    console.error(
      `error: \`ulimit -v\` caps the address space at ${cap} kB, and frozenwave needs ${LEAST_ADDRESS_SPACE}. Raise the cap.`,
    );
    process.exit(1);
  }
  const child = require('node:child_process').spawn(
    process.execPath,
    [NO_RESERVATION, ...process.execArgv, ...process.argv.slice(1)],
    {
      stdio: 'inherit',
      env: { ...process.env, FROZENWAVE_ADDRESS_SPACE: `${cap}` },
    },
  );
  for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    if (signal === 'SIGABRT' || signal === 'SIGTRAP')
      console.error(
        `error: the run probably passed the cap of \`ulimit -v\`, ${cap} kB. Raise it, or use fewer threads.`,
      );
    process.exitCode = code ?? 128 + require('node:os').constants.signals[signal];
  });
}

const words = process.argv.slice(2);
// The hot loops are WebAssembly. V8 11 also optimises much JavaScript that runs only briefly, which makes a short solve
// a quarter slower, so it is told to wait six times as long. Bytecode is tied to the flags: they must be set first.
if (words[0] === 'run' && process.versions.v8.startsWith('11.'))
  require('node:v8').setFlagsFromString('--interrupt-budget=400000');

const cap = addressSpace();
if (cap < Infinity && !process.execArgv.includes(NO_RESERVATION)) restartUnder(cap);
else if (process.env.FROZENWAVE_KEEP_BYTECODE) {
  const script = compile(fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined);
  process.on('exit', (code) => code === 0 && fs.writeFileSync(BYTECODE, script.createCachedData()));
  start(script);
} else {
  const fits = words[0] === 'run' && !words.some((word) => word.startsWith('--plugin')) && fs.existsSync(BYTECODE);
  const script = fits ? compile(fs.readFileSync(BYTECODE)) : undefined;
  if (script && !script.cachedDataRejected) start(script);
  else void import('./cli.js');
}
