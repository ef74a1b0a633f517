// Puts the rows of a profile in the order of their depths. In a raw cast the probe bobs, and may come up again.
import { brief } from '@frozenwave/core';
import type { DataFile } from './data-file.js';

/** A column with no name is taken for depths if it turns back by at most this fraction of its range. */
const LARGEST_BOB = 0.1;
/** Samples are averaged over at most this fraction of the range of depths. */
const WIDEST_BIN = 0.01;

export interface Cast {
  readonly depths: Float64Array;
  readonly values: Float64Array;
}

/** How far the rising depths go back, each time that they do. */
function reversalsOf(depths: Float64Array): number[] {
  const reversals: number[] = [];
  let deepest = depths[0];
  let behind = false;
  for (const depth of depths) {
    if (depth < deepest) reversals.push(Math.max(deepest - depth, behind ? reversals.pop()! : 0));
    behind = depth < deepest;
    deepest = Math.max(deepest, depth);
  }
  return reversals;
}

/** Sorts the samples, and replaces those within `width` of each other by their mean, which keeps a linear profile. */
function binned({ depths, values }: Cast, width: number): Cast {
  const order = new Int32Array(depths.length).map((_, row) => row).sort((a, b) => depths[a] - depths[b]);
  const [meanDepths, meanValues]: number[][] = [[], []];
  for (let first = 0, end = 0; first < order.length; first = end) {
    const top = depths[order[first]];
    let [below, sum] = [0, 0];
    for (; end < order.length && depths[order[end]] - top <= width * (1 + 1e-9); end++) {
      below += depths[order[end]] - top;
      sum += values[order[end]];
    }
    meanDepths.push(top + below / (end - first));
    meanValues.push(sum / (end - first));
  }
  return { depths: Float64Array.from(meanDepths), values: Float64Array.from(meanValues) };
}

const isMonotone = (list: Float64Array): boolean =>
  [1, -1].some((sign) => list.every((value, i) => i === 0 || sign * (value - list[i - 1]) > 0));

/** `sure` is whether the column is known to hold depths, and `where` names a row for messages. */
export function inDepthOrder(cast: Cast, sure: boolean, where: (row: number) => string, file: DataFile): Cast {
  const { depths, values } = cast;
  const rising = depths[depths.length - 1] >= depths[0];
  const back = depths.findIndex((depth, i) => i > 0 && (rising ? depth < depths[i - 1] : depth > depths[i - 1]));
  const ordered = rising ? cast : { depths: depths.toReversed(), values: values.toReversed() };
  if (back < 0) return ordered;

  const span = depths.reduce((a, b) => Math.max(a, b)) - depths.reduce((a, b) => Math.min(a, b));
  const reversals = reversalsOf(ordered.depths).sort((a, b) => a - b);
  const fault = `has the depth ${brief(depths[back])} ${where(back)}, after ${brief(depths[back - 1])}`;
  // Depths start near the surface, and speeds do not start near 0.
  const swapped = isMonotone(values) && depths.every((depth) => Math.abs(depth) > span);
  if (!sure && (reversals[reversals.length - 1] > LARGEST_BOB * span || swapped))
    file.fail(`${fault}. Name the column of depths with \`depthColumn\`, and the rows will be sorted by it.`);
  // Within the usual bob, the order of the samples says more of the probe's motion than of the water.
  const width = Math.min(reversals[reversals.length >> 1], WIDEST_BIN * span);
  const sorted = binned(cast, width);
  file.warn(
    'raw-cast',
    `${fault}, as a raw cast may. Its ${depths.length} rows are sorted, and those within ${brief(width)} of each other are averaged, ` +
      `which leaves ${sorted.depths.length} and no jumps.`,
  );
  return sorted;
}
