// Beams run on through the mirrored medium. The field inside the planes is the sum of their parts in all its cells,
// each mirrored back with its sign. The parts of a beam join smoothly, so the condition holds on every plane.
import { type AxisMirror, brief, evaluateAt, LimitError } from '@frozenwave/core';
import { isUnfolded } from '@frozenwave/rays';
import { beamRecordLength } from './beam-sum.js';
import type { Beams } from './beams.js';
import { kinkAt } from './kinks.js';

/** Images that are below this fraction of the tolerance inside the planes are left out. */
const NEGLIGIBLE = 0.03;
/** For one beam. Past this many, it is so much wider than the space between the planes that a mesh does better. */
const MOST_IMAGES = 1000;

/** Adds curvature (x - plane)^2 / 2 along an axis to the phase of a record. */
function bend(record: Float64Array, d: number, axis: number, plane: number, curvature: number): void {
  const offset = record[axis] - plane;
  record[d + axis] += curvature * offset;
  record[2 * (d + axis * (d + 1))] += curvature;
  const angle = (curvature * offset ** 2) / 2;
  const [re, im] = record.subarray(-2);
  record.set(
    [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)],
    record.length - 2,
  );
}

/** Moves a record from a cell to the interior. */
function mirrorBack(record: Float64Array, d: number, mirror: AxisMirror, cell: number): void {
  const [{ axis }, { flip, shift, sign }] = [mirror, mirror.imageIn(cell)];
  record[axis] = flip * (record[axis] - shift);
  record[d + axis] *= flip;
  for (let part = 0; part < 2; part++) {
    for (let other = 0; other < d; other++) {
      record[2 * (d + axis * d + other) + part] *= flip;
      record[2 * (d + other * d + axis) + part] *= flip;
    }
    record[record.length - 2 + part] *= sign;
  }
}

/** Gives the records that stand for one beam of a batch inside the planes. `records` are the batch's own, as it is now. */
export function imagesOf(beams: Beams, records: Float64Array, tolerance: number): (beam: number) => Float64Array[] {
  const { dimension: d, rays } = beams;
  const { hamiltonian, unfolding } = beams.launch.branch;
  const [length, widths] = [beamRecordLength(d), Math.sqrt(-2 * Math.log(NEGLIGIBLE * tolerance))];
  const centres = { count: rays.stride, coordinates: rays.state.subarray(0, 2 * d * rays.stride) };
  let jets: Float64Array | undefined;
  return (beam) => {
    let images = [records.subarray(beam * length, (beam + 1) * length)];
    if (!unfolding) return images;
    beams.load(beam);
    for (const mirror of unfolding.mirrors) {
      const { axis } = mirror;
      const [centre, width] = [rays.row(axis)[beam], Math.sqrt(beams.squaredWidth(axis))];
      const [first, own, last] = [-1, 0, 1].map((side) => mirror.cellOf(centre + side * widths * width));
      if (images.length * (last - first + 1) > MOST_IMAGES)
        throw new LimitError(
          'boundaries',
          `by t = ${brief(rays.time)} a beam is ${brief(width)} wide, and needs over ${MOST_IMAGES} mirror images between the planes. Choose a direct method.`,
        );
      const cells = Array.from({ length: last - first + 1 }, (_, i) => first + i);
      images = images.flatMap((image) =>
        cells.map((cell) => {
          const record = image.slice();
          if (cell !== own && isUnfolded(hamiltonian)) {
            const all = (jets ??= evaluateAt(hamiltonian, centres, 2));
            const plane = mirror.planeAbove(cell > own ? own : own - 1);
            const { curvature } = kinkAt((row) => all[row * rays.stride + beam], d, axis, plane - centre, width);
            bend(record, d, axis, plane, curvature);
          }
          mirrorBack(record, d, mirror, cell);
          return record;
        }),
      );
    }
    return images;
  };
}
