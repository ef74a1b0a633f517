// The steps of a fan's rays that may reach an output, sorted by the cell in which they meet its image.
import { type AxisImage, type Box, wasmMemory } from '@frozenwave/core';
import type { Fan } from '../launch/fan.js';
import type { FanKernel } from '../propagate/fan.js';
import type { CellImage } from './images.js';

export interface CellSteps {
  readonly image: CellImage;
  /** The address of a list of steps, as assembly/parts/cells.ts gives them. */
  readonly steps: number;
  readonly count: number;
}

export interface StepSearch {
  readonly rays: number;
  readonly target: Box;
  /** The times between which an arrival counts. */
  readonly from: number;
  readonly until: number;
  /** Beams count up to this imaginary delay. */
  readonly reach: number;
  /** For the planner's nodes: the angle between rays, and a length in the frame by which the target is larger. */
  readonly spacing?: number;
  readonly margin?: number;
}

const UNMOVED: AxisImage = { flip: 1, shift: 0, sign: 1 };

/** `kernel` is set up for the rays. The lists lie in the caller's scope of the memory. */
export function stepsByCell({ branch, frame, step, steps }: Fan, kernel: FanKernel, search: StepSearch): CellSteps[] {
  const { rays, target, from, until, reach, spacing = 0, margin = 0 } = search;
  const [{ origin }, memory] = [frame, wasmMemory()];
  const rows = origin.flatMap((_, axis) => {
    const row = [0, 1, 2].map((j) => (j <= axis ? frame.axes[2 * origin.length * axis + j] : 0));
    return [...row, Math.hypot(...row)];
  });
  const [first, end] = [Math.max(0, Math.floor(from / step)), Math.min(steps, Math.floor(until / step) + 1)];
  kernel.setSearch(memory.put(rows), Math.min(first, steps), Math.max(0, end), reach, spacing, margin);

  const intervals: number[][] = [];
  const images = origin.map((source, axis) => {
    const mirror = branch.unfolding?.mirrors.find((each) => each.axis === axis);
    const [lowest, highest] = [-1, 1].map((sign) => mirror?.cellOf(source + sign * kernel.farthest(axis, sign)) ?? 0);
    const list = Array.from({ length: highest - lowest + 1 }, (_, i) => mirror?.imageIn(lowest + i) ?? UNMOVED);
    // The field is 0 beyond a plane, and without that part the images do not overlap.
    const ends = [target.min[axis], target.max[axis]].map((x) =>
      mirror ? Math.max(mirror.low, Math.min(mirror.high, x)) : x,
    );
    const reversed = ends.toReversed();
    intervals.unshift(
      list.flatMap(({ flip, shift }) => (flip > 0 ? ends : reversed).map((x) => shift + flip * x - source)),
    );
    return list;
  });
  const lengths = [0, 1, 2].map((axis) => images[axis]?.length ?? 1);
  const cells = lengths[0] * lengths[1] * lengths[2];
  const [intervalsAt, lengthsAt, placesAt] = [
    memory.put(intervals.flat()),
    memory.put(lengths),
    memory.allocate(4 * cells),
  ];
  const places = (): Int32Array => memory.i32.subarray(placesAt / 4, placesAt / 4 + cells);
  places().fill(0);
  // One cell needs no count beforehand, since it starts at 0 and has each step at most once.
  let total = rays * steps;
  if (cells > 1) {
    kernel.sortSteps(intervalsAt, lengthsAt, placesAt, 0);
    total = 0;
    places().set(places().map((count) => (total += count) - count));
  }
  const out = memory.allocate(4 * total);
  kernel.sortSteps(intervalsAt, lengthsAt, placesAt, out);
  const ends = places();

  const found: CellSteps[] = [];
  for (let cell = 0, start = 0; cell < cells; start = ends[cell++]) {
    if (ends[cell] === start) continue;
    const indices = [
      Math.floor(cell / (lengths[1] * lengths[2])),
      Math.floor(cell / lengths[2]) % lengths[1],
      cell % lengths[2],
    ];
    const axes = images
      .map((list, axis) => ({ ...list[indices[axis]], axis }))
      .filter(({ flip, shift }) => flip < 0 || shift !== 0);
    found.push({
      image: { axes, sign: axes.reduce((all, { sign }) => all * sign, 1) },
      steps: out + 4 * start,
      count: ends[cell] - start,
    });
  }
  return found;
}
