import { type ComplexArray, gridSpacing, product, type Reconstructor, type WorkContext } from '@frozenwave/core';
import { addAtPoints } from './at-points.js';
import { coherence } from './coherence.js';
import { Cutoff } from './cutoff.js';
import type { GaussianSum } from './gaussian-sum.js';
import { addTile } from './tiled/add-tile.js';
import { packedLength, type Precision, type Samples, withKernel } from './tiled/kernel.js';
import type { Target } from './tiled/layout.js';
import { planTiles, type Tile } from './tiled/plan.js';
import { type Piece, sampleTask } from './tiled/sample.js';

/** Rounding in float32 stays well below a fifth of this tolerance. */
const TIGHTEST_FOR_FLOAT32 = 2e-5;
/** In 1, 2 and 3 dimensions: from so many Gaussians on, measuring their coherence saves more than it costs. */
const WORTH_PROBING = [Infinity, 1e5, 1e4];
/** Gaussians that are planned at once, which bounds the memory. */
const BATCH = 2 ** 19;
/** Rough nanoseconds: enough to be worth a message to a thread, and few enough to share out and to cancel. */
const TASK = { least: 2e6, most: 1e7 } as const;

/** A long tile is sampled in several pieces, whose samples add up. */
function pieceCount({ sampling, records, axes }: Tile): number {
  return Math.min(Math.ceil(sampling / TASK.most), records.length / packedLength(axes.length));
}

function* tasksOf(tiles: readonly Tile[], precision: Precision): Generator<Piece[]> {
  let [task, cost]: [Piece[], number] = [[], 0];
  for (const tile of tiles) {
    const { axes, records } = tile;
    const [pieces, length] = [pieceCount(tile), packedLength(axes.length)];
    const start = (piece: number): number => length * Math.floor((piece * (records.length / length)) / pieces);
    for (let piece = 0; piece < pieces; piece++) {
      // A view would take its whole buffer along to the thread.
      task.push({ axes, precision, records: pieces > 1 ? records.slice(start(piece), start(piece + 1)) : records });
      cost += tile.sampling / pieces + product(axes.map(({ size }) => size));
      if (cost < TASK.least) continue;
      yield task;
      [task, cost] = [[], 0];
    }
  }
  if (task.length > 0) yield task;
}

function addInto(total: Samples, part: Samples): Samples {
  for (let i = 0; i < total.length; i++) total[i] += part[i];
  return total;
}

/** All threads sample. This one expands the samples, since sending it the values would cost it as much. */
async function addTiles(
  tiles: readonly Tile[],
  weight: number,
  target: Target,
  out: ComplexArray,
  context: WorkContext,
): Promise<void> {
  const seconds = tiles.reduce((total, { sampling }) => total + sampling, 0) / 1e9;
  let [index, pieces] = [0, 0];
  let samples: Samples | undefined;
  for await (const parts of context.workers.map(sampleTask, tasksOf(tiles, target.precision), seconds)) {
    for (const part of parts) {
      samples = samples ? addInto(samples, part) : part;
      if (++pieces < pieceCount(tiles[index])) continue;
      const [{ axes }, whole] = [tiles[index++], samples];
      withKernel(target.precision, (kernel) => addTile(kernel, axes, whole, weight, target, out));
      [samples, pieces] = [undefined, 0];
      await context.pause();
    }
  }
}

/**
 * A Gaussian's spectrum is a Gaussian about 20 modes wide, however many grid points it covers. So the Gaussians are
 * sorted into tiles of phase space, each tile's spectrum is summed, and its Fourier series is evaluated at the grid's
 * points, which may be any. Along an axis where it costs less, a tile is summed at the points themselves.
 */
export function tiledFourierSum(): Reconstructor<GaussianSum> {
  return {
    addAtPoints,
    async addOnGrid(sum, grid, out, context) {
      const cutoff = new Cutoff(sum, grid, context.tolerance);
      if (cutoff.largest > 0 && sum.count >= WORTH_PROBING[sum.dimension - 1])
        cutoff.loosen(coherence(sum, grid, cutoff.largest));
      const target: Target = {
        points: grid.points,
        steps: gridSpacing(grid).map((spacing) => spacing / sum.width || 1),
        precision: context.tolerance * cutoff.visibility >= TIGHTEST_FOR_FLOAT32 ? 4 : 8,
      };
      const batches = Math.ceil(sum.count / BATCH);
      const start = (batch: number): number => Math.floor((batch * sum.count) / batches);
      for (let batch = 0; batch < batches; batch++) {
        await context.pause();
        const tiles = planTiles(sum, start(batch), start(batch + 1), grid, cutoff, target);
        await addTiles(tiles, cutoff.largest, target, out, context);
      }
    },
  };
}
