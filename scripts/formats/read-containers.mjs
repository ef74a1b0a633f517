// Holds the readers of HDF5, NetCDF and MATLAB files to the cases that write_containers.py lists.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../dist/core.js';
import { readArray, readModel } from '../../dist/io.js';
import { openResult } from '../../dist/node.js';
import { ROOT } from '../workspace/prepare.mjs';

/** One file of each format and version. */
const SAMPLES = [
  'NETCDF3_CLASSIC-packed.nc',
  'NETCDF4.nc',
  'packed.h5',
  'struct-6.mat',
  'struct-7.mat',
  'struct-7.3.mat',
];
const rounded = (list) => list && Array.from(list, (value) => Number(value.toPrecision(10)) + 0);

async function checkCase(bytes, { options, dimension, complex, error, warnings = [], ...want }) {
  const codes = [];
  const context = { key: 'speed', dimension, warn: (code) => codes.push(code) };
  const reading = complex ? readArray(bytes, options) : readModel(bytes, options, context);
  if (error)
    return assert.rejects(
      reading,
      (thrown) => thrown instanceof InputError && !assert.match(thrown.message, new RegExp(error)),
    );
  const got = await reading;
  for (const key of ['shape', 'values', 'spacing', ...(want.origin ? ['origin'] : [])])
    assert.deepEqual(rounded(got[key]), rounded(want[key]), `${key}: ${got[key]}`);
  assert.deepEqual(codes, warnings);
}

/** A file that is cut anywhere is refused, unless all that was read lay before the cut. */
async function checkCuts(bytes, file) {
  const read = (part) => readArray(part, { file, array: 'vp' });
  const { values } = await read(bytes);
  let refused = 0;
  for (let part = 1; part < 40; part++) {
    const cut = await read(bytes.subarray(0, (bytes.length * part) / 40)).catch((error) => {
      assert(error instanceof InputError, `${file}: ${error.stack}`);
      refused++;
    });
    if (cut) assert.deepEqual(cut.values, values, file);
  }
  assert(refused > 30, file);
}

/** `run` starts from a script of its own, which loads the HDF5 library in its own way. */
async function checkCommand(folder) {
  const problem = {
    medium: { speed: { file: 'NETCDF4.nc' } },
    initial: { type: 'field', u: { file: 'scales.h5' } },
    times: [0],
    grid: { min: [112.5, -0.8], max: [125, -0.7], points: [2, 2] },
  };
  const words = [path.join(ROOT, 'dist/frozenwave.cjs'), 'run', '-', '--method', 'spectral', '--no-plot', '--quiet'];
  execFileSync(process.execPath, words, { cwd: folder, input: JSON.stringify(problem), stdio: 'pipe' });
  const { values } = await (await openResult(path.join(folder, 'out'))).snapshot(0);
  [74, 77, 92, 95].forEach((want, i) => assert(Math.abs(values[i] / want - 1) < 0.1, `${values[i]} for ${want}`));
}

export async function checkContainers(folder) {
  const bytesOf = (file) => fs.readFileSync(path.join(folder, file));
  const cases = JSON.parse(bytesOf('cases.json'));
  const faults = [];
  for (const each of cases)
    await checkCase(bytesOf(each.options.file), each).catch((error) =>
      faults.push(`${JSON.stringify(each.options)}: ${error.message}`),
    );
  assert.deepEqual(faults, []);
  for (const file of SAMPLES) await checkCuts(bytesOf(file), file);
  const long = await readArray(bytesOf('long.h5'), { file: 'long.h5' });
  assert.deepEqual([long.shape, long.values.every((value, i) => value === i % 251)], [[2100, 1001], true]);
  await checkCommand(folder);
  console.log(`ok ${cases.length} readings of files that h5py, SciPy, netCDF4 and hdf5storage wrote`);
}
