// The memory of drawing a movie, which must not grow with its length.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { COMMAND, here, scratch, secondsOf } from '../measure.mjs';
import { figure, printTable } from '../table.mjs';

const FRAMES = [20, 100];

export default function movies() {
  const [out, peak] = ['movie', 'peak'].map((name) => path.join(scratch, name));
  const command = (...words) =>
    execFileSync(process.execPath, ['--require', here('peak-memory.cjs'), COMMAND, ...words, '--quiet'], {
      env: { ...process.env, PEAK_MEMORY_FILE: peak },
    });
  const rows = FRAMES.flatMap((count) => {
    const times = `times={from: 0.5, to: 1.5, count: ${count}}`;
    command('run', here('../examples/lens.yaml'), '--tolerance', '0.03', '--set', times, '--no-plot', '--out', out);
    return ['gif', 'png'].map((format) => {
      const seconds = secondsOf(() => command('plot', out, '--times', '1', '--movie', format));
      return {
        format,
        count,
        seconds,
        bytes: Number(fs.readFileSync(peak, 'utf8')),
        field: fs.statSync(path.join(out, 'field.npy')).size,
      };
    });
  });
  printTable(
    'A movie of the lens',
    rows.map(({ format, count, seconds, bytes, field }) => ({
      format,
      frames: count,
      'field.npy (MB)': figure(field / 1e6),
      seconds: figure(seconds),
      'memory (MB)': figure(bytes / 1e6),
      "memory over the shortest's": figure(bytes / rows.find((row) => row.format === format).bytes),
    })),
  );
}
