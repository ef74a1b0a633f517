// Whether a lattice still resolves the beams once they have travelled: a flow that stretches unevenly makes it alias.
import { type ComplexArray, type Points, pointsFrom } from '@frozenwave/core';
import { negligibleSize, paintAtPoints } from './beam-painter.js';
import { BEAM_SUM, beamRecordLength, type BeamSum } from './beam-sum.js';
import { Beams } from './beams.js';
import { relativeDistance, total } from './envelopes.js';
import type { Launch } from './launch.js';
import type { BeamRun } from './pilot.js';

const PROBES = 300;

/** The beams that are still finite at the end of the run. */
async function finalBeams(launches: readonly Launch[], timeStep: number, run: BeamRun): Promise<BeamSum> {
  const [kept, dimension] = [[] as number[], Math.sqrt(launches[0]?.tightness.length ?? 1)];
  const length = beamRecordLength(dimension);
  for (const launch of launches) {
    const beams = new Beams(launch, run.integrator);
    await beams.travel(run.duration, { timeStep }, run);
    for (let records = beams.records(); records.length > 0; records = records.subarray(length))
      if (Number.isFinite(total(records.subarray(0, length)))) kept.push(...records.subarray(0, length));
  }
  return { kind: BEAM_SUM, dimension, count: kept.length / length, records: Float64Array.from(kept) };
}

/** Points scattered over the beams, out to the flanks, where aliases show first. */
function probesAmong({ dimension: d, count, records }: BeamSum): Points {
  const list = Array.from({ length: PROBES }, (_, probe) => {
    const record = records.subarray(Math.floor((probe * count) / PROBES) * beamRecordLength(d));
    return Array.from({ length: d }, (_, axis) => {
      const width = record[2 * (d + axis * (d + 1)) + 1] ** -0.5;
      return record[axis] + 4 * width * Math.sin((probe * d + axis) ** 2);
    });
  });
  return pointsFrom(list);
}

/** The relative error of a lattice at the end of the run, from its distance to the one shifted by half a cell. */
export async function aliasingError(
  [own, shifted]: readonly (readonly Launch[])[],
  timeStep: number,
  run: BeamRun,
): Promise<number> {
  const sums = [await finalBeams(own, timeStep, run), await finalBeams(shifted, timeStep, run)];
  if (sums.some(({ count }) => count === 0)) return 0;
  const probes = probesAmong(sums[0]);
  const [first, second] = sums.map((sum): ComplexArray => {
    const values = new Float64Array(2 * PROBES);
    paintAtPoints(sum, negligibleSize(sum, run.tolerance), probes, values);
    return values;
  });
  return relativeDistance([second], [first]) / 2 || 0;
}
