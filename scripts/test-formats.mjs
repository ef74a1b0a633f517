// Checks our files against the libraries that users open them with, and theirs against our readers: NumPy, segyio, VTK,
// h5py, SciPy, netCDF4 and hdf5storage, from Debian's packages, which it installs. It needs a build.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { solve } from '../dist/index.node.js';
import { readArray } from '../dist/io.js';
import { ResultWriter } from '../dist/node.js';
import { installDebianPackages } from './debian.mjs';
import { checkContainers } from './formats/read-containers.mjs';

const CASES = {
  seismic: { points: [5, 4], complex: false, step: 0.002, samples: 301, length: 1000 },
  ultrasound: { points: [3, 4, 5], complex: false, step: 2.5e-8, samples: 32767, length: 0.01 },
  nondimensional: { points: [7], complex: true, step: 0.125, samples: 9, length: 1 },
  slice: { points: [4, 1, 3], complex: true, step: 1 / 3000, samples: 1, length: 1e6 },
};

const SYSTEMS = {
  solid: { ...CASES.seismic, components: ['x', 'y'] },
  light: { ...CASES.slice, components: ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz', '<"a" & b>'] },
};

const SURVEY = {
  medium: { speed: 1500 },
  shots: { line: { from: [0, 40], to: [50, 44], count: 3 }, wavelet: { frequency: 25 } },
  receivers: { line: { from: [-30, 5], to: [60, 5], count: 4 }, step: 0.004, until: 0.15 },
};

/** A result whose numbers all differ, so that any slip in their order shows. */
function sampleResult({ points, complex, step, samples, length, components }) {
  const array = (outer, seed) => {
    const shape = components ? [...outer, components.length] : outer;
    const values = Float64Array.from({ length: shape.reduce((a, b) => a * b, complex ? 2 : 1) }, (_, i) =>
      Math.sin(seed + i),
    );
    return { shape, complex, values };
  };
  const place = (scale) => points.map((_, axis) => scale * length * (axis + 1));
  const grid = {
    points,
    min: place(-0.5),
    max: place(1).map((high, axis) => (points[axis] > 1 ? high : place(-0.5)[axis])),
  };
  const times = complex ? [0.5] : [0.25, 1.5];
  const record = {
    problem: { sources: [{ at: place(0.1), wavelet: {} }] },
    settings: {},
    axisNames: ['x', 'y', 'z'].slice(0, points.length),
    receivers: { points: [0.3, 0.7, -0.2].map(place), step, samples },
    formatVersion: components ? 2 : 1,
    components,
    grid,
    times,
    complex,
  };
  return {
    record,
    traces: array([3, samples], 0.5),
    snapshots: times.map((time, index) => ({ index, time, ...array(points, time) })),
  };
}

function python(script, ...words) {
  execFileSync('/usr/bin/python3', [fileURLToPath(new URL(`formats/${script}`, import.meta.url)), ...words], {
    stdio: 'inherit',
  });
}

installDebianPackages(
  ['numpy', 'segyio', 'vtk9', 'h5py', 'scipy', 'netcdf4', 'hdf5storage'].map((name) => `python3-${name}`),
);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-formats-'));
try {
  for (const [name, layout] of Object.entries({ ...CASES, ...SYSTEMS })) {
    const writer = await ResultWriter.open(path.join(folder, name));
    const result = sampleResult(layout);
    await writer.addExports(['csv', 'segy', 'vtk'], result);
    await writer.commit(result);
  }
  python('open_results.py', ...Object.keys(CASES).map((name) => path.join(folder, name)));
  python('open_systems.py', ...Object.keys(SYSTEMS).map((name) => path.join(folder, name)));

  const survey = await ResultWriter.open(path.join(folder, 'survey'));
  const shots = await solve(SURVEY, { method: 'fd', tolerance: 0.1 });
  await survey.addExports(['segy'], shots);
  await survey.commit(shots);
  python('open_survey.py', survey.folder);

  const models = path.join(folder, 'models');
  fs.mkdirSync(models);
  python('write_models.py', models);
  const files = fs.readdirSync(models);
  assert(files.length > 0);
  for (const file of files) {
    const { shape, values } = await readArray(fs.readFileSync(path.join(models, file)), { file });
    assert.deepEqual([shape, [...values]], [[4, 6], Array.from({ length: 24 }, (_, i) => 50 + 3 * i)], file);
  }
  console.log(`ok ${files.length} models that NumPy and segyio wrote`);

  const containers = path.join(folder, 'containers');
  fs.mkdirSync(containers);
  python('write_containers.py', containers);
  await checkContainers(containers);
} finally {
  fs.rmSync(folder, { recursive: true });
}
