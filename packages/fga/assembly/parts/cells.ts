// Which steps of a fan's rays may reach which mirror images of a box. A step is known by the index of its first node.
import { real } from '../../../core/assembly/lib/complex';
import { NODE, POSITION, SPREAD } from '../lib/node-layout';
import { aperture, d, nodeCount, paths, rays, step } from './fan';

/** A ray strays from the chord of a step by less than this fraction of a step at the source. */
const BULGE = 0.25;
/** For each axis, the first image that the step in hand meets, and the one after its last. */
const MET = memory.data(24, 16);

// See `setSearch`.
let rows: usize = 0;
let firstStep = 0, endStep = 0;
let reach = 0.0, spacing = 0.0, margin = 0.0;

/**
 * `table` has, for each of the problem's axes, its row of the frame's axes and the length of that. Beams count up to the
 * imaginary delay `mostDelay`, and `extra` beyond. A planner's ray stands for those within `angle`.
 */
export function setSearch(table: usize, first: i32, end: i32, mostDelay: f64, angle: f64, extra: f64): void {
  rows = table; firstStep = first; endStep = end; reach = mostDelay; spacing = angle; margin = extra;
}

@inline function radiusOf(node: usize, count: i32): f64 {
  const beam = d == 1 ? 0 : Math.sqrt(2 * aperture * reach * (count + 1) * step);
  return beam + (spacing > 0 ? spacing * real(node, NODE + SPREAD) : 0) + BULGE * step + margin;
}

/** The least and the greatest offset from the source, along one of the problem's axes, that a step's beam reaches. */
@inline function spanOf(node: usize, axis: i32, radius: f64): v128 {
  const row = rows + 32 * axis, width = radius * real(row, 3);
  const from = real(row, 0) * real(node, POSITION) + real(row, 1) * real(node, POSITION + 1) + real(row, 2) * real(node, POSITION + 2);
  const to = real(row, 0) * real(node, NODE + POSITION) + real(row, 1) * real(node, NODE + POSITION + 1) + real(row, 2) * real(node, NODE + POSITION + 2);
  return f64x2((from + to - abs(to - from)) / 2 - width, (from + to + abs(to - from)) / 2 + width);
}

/** The greatest offset along an axis times `sign`, over all the steps that are finite. */
export function farthest(axis: i32, sign: f64): f64 {
  let most = 0.0;
  for (let ray = 0; ray < rays; ray++) {
    for (let count = firstStep; count < endStep; count++) {
      const node = paths + <usize>(ray * nodeCount + count) * 8 * NODE, span = spanOf(node, axis, radiusOf(node, count));
      const offset = sign > 0 ? f64x2.extract_lane(span, 1) : -f64x2.extract_lane(span, 0);
      if (offset > most && offset < Infinity) most = offset;
    }
  }
  return most;
}

@inline function met(axis: i32, end: i32): i32 { return load<i32>(MET + 8 * axis + 4 * end); }

/** Sets MET, and says whether the step meets any image. */
@inline function meets(node: usize, count: i32, images: usize, lengths: usize): bool {
  const radius = radiusOf(node, count);
  for (let axis = d - 1; axis >= 0; axis--) {
    const span = spanOf(node, axis, radius), low = f64x2.extract_lane(span, 0), high = f64x2.extract_lane(span, 1), length = <i32>real(lengths, axis);
    if (!(high - low < Infinity)) return false;
    let first = min(met(axis, 0), length);
    while (first > 0 && real(images, 2 * first - 1) >= low) first--;
    while (first < length && real(images, 2 * first + 1) < low) first++;
    let end = first;
    while (end < length && real(images, 2 * end) <= high) end++;
    store<i32>(MET + 8 * axis, first);
    store<i32>(MET + 8 * axis, end, 4);
    if (end == first) return false;
    images += <usize>length << 4;
  }
  return true;
}

/**
 * `images` has the ascending intervals that the box's images cover, from the last axis to the first; `lengths` has their
 * numbers on three axes. A cell is one interval on each axis, in C order. For each step that meets a cell, this adds 1 to
 * the cell's entry of `places`, and first writes the step to that place in `out`, if there is one.
 */
export function sortSteps(images: usize, lengths: usize, places: usize, out: usize): void {
  for (let axis = 0; axis < 3; axis++) store<i64>(MET + 8 * axis, <i64>1 << 32);
  const second = <i32>real(lengths, 1), third = <i32>real(lengths, 2);
  for (let ray = 0; ray < rays; ray++) {
    for (let count = firstStep, index = ray * nodeCount + count; count < endStep; count++, index++) {
      if (!meets(paths + <usize>index * 8 * NODE, count, images, lengths)) continue;
      for (let i = met(0, 0); i < met(0, 1); i++) {
        for (let j = met(1, 0); j < met(1, 1); j++) {
          for (let k = met(2, 0); k < met(2, 1); k++) {
            const place = places + (<usize>((i * second + j) * third + k) << 2);
            if (out) store<i32>(out + (load<usize>(place) << 2), index);
            store<i32>(place, load<i32>(place) + 1);
          }
        }
      }
    }
  }
}
