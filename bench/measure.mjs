// Whole-process measurements of the built command and of the native solver.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { readArray } from 'frozenwave/io';
import { openResult } from 'frozenwave/node';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const COMMAND = here('../dist/frozenwave.cjs');

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

export function secondsOf(work) {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

export const median = (values, key = (value) => value) =>
  values.toSorted((a, b) => key(a) - key(b))[values.length >> 1];

/** Runs `frozenwave run`: three times if it is quick, for the median. The next run replaces `result`. */
export async function run(problem, flags, out = path.join(scratch, 'out')) {
  const peak = path.join(scratch, 'peak');
  const words = [
    '--require',
    here('peak-memory.cjs'),
    COMMAND,
    'run',
    problem,
    '--out',
    out,
    '--no-plot',
    '--quiet',
    ...flags,
  ];
  const once = async () => {
    const seconds = secondsOf(() => {
      const { status, stderr } = spawnSync(process.execPath, words, {
        encoding: 'utf8',
        env: { ...process.env, PEAK_MEMORY_FILE: peak },
      });
      if (status !== 0) throw new Error(stderr.trim());
    });
    return { seconds, bytes: Number(fs.readFileSync(peak, 'utf8')), record: (await openResult(out)).record };
  };
  const runs = [await once()];
  while (runs.length < 3 && runs[0].seconds < 8) runs.push(await once());
  return { ...median(runs, ({ seconds }) => seconds), result: await (await openResult(out)).load() };
}

/** The `field` that is stored beside a case, as one snapshot; or its `traces`. */
export async function storedField(problem, kind = 'field') {
  const file = problem.replace(/yaml$/, `${kind}.npy`);
  const { shape, complex, values } = await readArray(fs.readFileSync(file), { file });
  return { shape: shape.filter((length) => length > 1), complex, values };
}

/** The relative L2 error at the points of `want`, which may be every nth point of `got`. */
export function errorOf(got, want) {
  const parts = want.complex ? 2 : 1;
  let [miss, norm] = [0, 0];
  for (let index = 0; index < want.values.length / parts; index++) {
    let [at, stride, rest] = [0, 1, index];
    for (let axis = want.shape.length - 1; axis >= 0; stride *= got.shape[axis--]) {
      at += (stride * (rest % want.shape[axis]) * (got.shape[axis] - 1)) / (want.shape[axis] - 1);
      rest = Math.floor(rest / want.shape[axis]);
    }
    for (let part = 0; part < parts; part++) {
      miss += (got.values[parts * at + part] - want.values[parts * index + part]) ** 2;
      norm += want.values[parts * index + part] ** 2;
    }
  }
  return Math.sqrt(miss / norm);
}

/** The program of baseline/NAME.c. It needs a C compiler with OpenMP. */
export function compiled(name, ...definitions) {
  const [flags, program] = [['-O3', '-march=native', '-ffast-math', '-fopenmp'], path.join(scratch, name)];
  execFileSync('cc', [...flags, ...definitions, here(`baseline/${name}.c`), '-o', program, '-lm']);
  return program;
}

const nativeRuns = new Map();

/** Runs baseline/lens.c, once for each set of arguments. */
export function native({
  dimension,
  wavenumber,
  cells = wavenumber,
  type = 'float',
  threads = os.availableParallelism(),
}) {
  const key = [dimension, wavenumber, cells, type, threads].join();
  if (nativeRuns.has(key)) return nativeRuns.get(key);
  const [program, file] = [compiled('lens', `-DDIM=${dimension}`, `-DREAL=${type}`), path.join(scratch, 'field')];
  let report;
  const seconds = secondsOf(() => {
    const env = { ...process.env, OMP_NUM_THREADS: `${threads}` };
    report = execFileSync(program, [`${wavenumber}`, `${cells}`, file], { encoding: 'utf8', env });
  });
  const [stored, sweeps] = report.match(/\d+/g).map(Number);
  const values = new Float32Array(new Uint8Array(fs.readFileSync(file)).buffer);
  const field = { shape: Array(dimension).fill(dimension === 2 ? 129 : 33), complex: true, values };
  nativeRuns.set(key, { seconds, stored, sweeps, field });
  return nativeRuns.get(key);
}

/** A problem as a file for `run`. */
export function problemFile(name, problem) {
  const file = path.join(scratch, `${name}.json`);
  fs.writeFileSync(file, JSON.stringify(problem));
  return file;
}

/** The Marmousi model, smoothed over 300 m, if MARMOUSI names the file marmhard.dat. It is not part of the project. */
export function marmousi() {
  const file = process.env.MARMOUSI && path.resolve(process.env.INIT_CWD ?? '.', process.env.MARMOUSI);
  if (file) return { speed: { file, shape: [384, 122], spacing: [24, 24], smooth: 300 } };
  console.log('\nThe rows on the Marmousi model are left out: set MARMOUSI to the path of marmhard.dat.');
}
