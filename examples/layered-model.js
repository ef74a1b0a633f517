// Writes layered-model.txt beside this script: the wave speed in m/s, with a row for each x and a column for each depth.
//   node examples/layered-model.js [FILE]
import { writeFileSync } from 'node:fs';

const SPACING = 40;
const [COLUMNS, DEPTHS] = [101, 41];

/** Sediments that compact with depth, over two faster layers that dip and fold into an anticline. */
function speed(x, z) {
  const fold = 140 * Math.exp(-(((x - 2200) / 700) ** 2));
  const below = (depth) => z > depth + 0.04 * x - fold;
  return 1800 + 0.6 * z + (below(450) ? 300 : 0) + (below(950) ? 450 : 0);
}

const rows = Array.from({ length: COLUMNS }, (_, column) =>
  Array.from({ length: DEPTHS }, (_, depth) => Math.round(speed(column * SPACING, depth * SPACING))).join(' '),
);
writeFileSync(process.argv[2] ?? new URL('layered-model.txt', import.meta.url), `${rows.join('\n')}\n`);
