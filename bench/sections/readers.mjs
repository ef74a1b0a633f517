// Time and memory of a run whose model is text, beside the same run with .npy.
import fs from 'node:fs';
import path from 'node:path';
import { encodeNpy } from 'frozenwave/io';
import { run, scratch } from '../measure.mjs';
import { figure, printTable } from '../table.mjs';

const SHAPE = [1000, 10_000];

export default async function readers() {
  const trace = Array.from({ length: SHAPE[1] }, (_, index) => 1500 + index / 4);
  const values = new Float64Array(SHAPE[0] * SHAPE[1]).map((_, index) => trace[index % SHAPE[1]]);
  const text = (cells, separator) => `# speed\n${`${cells.join(separator)}\n`.repeat(SHAPE[0])}`;
  const files = {
    '.npy': () => encodeNpy({ shape: SHAPE, complex: false, values }),
    'one value a line': () => text(trace, '\n'),
    'the same with 19 digits': () =>
      text(
        trace.map((value) => value.toExponential(18)),
        '\n',
      ),
    'a matrix with commas': () => text(trace, ','),
  };
  const problem = path.join(scratch, 'reading.json');
  fs.writeFileSync(
    problem,
    JSON.stringify({
      medium: { speed: { file: 'model', shape: SHAPE, spacing: 10 } },
      sources: [{ at: [100, 100], wavelet: { frequency: 10 } }],
      receivers: { points: [[200, 100]], step: 0.004, until: 0.3 },
    }),
  );
  const runs = [];
  for (const [model, content] of Object.entries(files)) {
    fs.writeFileSync(path.join(scratch, 'model'), content());
    runs.push({ model, ...(await run(problem, ['--method', 'fd'])) });
  }
  printTable(
    'A short shot in a model of 1e7 values, whole process',
    runs.map(({ model, seconds, bytes }) => ({
      model,
      seconds: figure(seconds),
      'time / .npy': figure(seconds / runs[0].seconds),
      MB: figure(bytes / 1e6),
      'memory / .npy': figure(bytes / runs[0].bytes),
    })),
  );
}
