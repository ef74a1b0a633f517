// A beam takes the Hamiltonian for its Taylor polynomial of degree 2. By Duhamel's principle, the rest of it over the
// beam, summed over time, bounds the error. That sees what no ray does: detail of the medium beside or between them.
import { evaluateAt, hessianRow, type Points } from '@frozenwave/core';
import { isUnfolded } from '@frozenwave/rays';
import { Beams, type Stepping } from './beams.js';
import { total } from './envelopes.js';
import { kinkAt } from './kinks.js';
import type { Launch } from './launch.js';
import { type BeamRun, weightsOf } from './pilot.js';

/** The moments at which the pilots are looked at, and the pairs of points that they share at each. */
const [MOMENTS, PAIRS] = [96, 144];
/** Irrational steps, which spread a sequence evenly: for the radius and the angle of two Box-Muller pairs. */
const STEPS = [0.8566748839, 0.7338918566, 0.628706721, 0.5385972572];

/** Entry `axis` of the n-th point of an even sequence with the normal distribution. */
function normal(n: number, axis: number): number {
  const [radius, angle] = [0, 1].map((part) => (0.5 + n * STEPS[(axis & 2) + part]) % 1);
  return Math.sqrt(-2 * Math.log(1 - radius)) * Math.cos(2 * Math.PI * (angle + (axis & 1) / 4));
}

/** For each beam, the mean squares of the even and the odd part of the remainder under |beam|^2. */
function squaredRemainders(beams: Beams, pairs: number, first: number): { even: number; odd: number }[] {
  const { count, dimension: d, rays, launch } = beams;
  const size = 2 * pairs * count;
  const centres: Points = { count, coordinates: new Float64Array(2 * d * count) };
  const around: Points = { count: size, coordinates: new Float64Array(2 * d * size) };
  for (let beam = 0; beam < count; beam++) {
    beams.load(beam);
    for (let row = 0; row < 2 * d; row++) {
      const centre = (centres.coordinates[row * count + beam] = rays.row(row)[beam]);
      const deviation = row < d ? Math.sqrt(beams.squaredWidth(row) / 2) : 0;
      for (let n = beam * pairs; n < (beam + 1) * pairs; n++) {
        const offset = deviation && deviation * normal(first + n, row);
        around.coordinates[row * size + 2 * n] = centre + offset;
        around.coordinates[row * size + 2 * n + 1] = centre - offset;
      }
    }
  }
  const { hamiltonian } = launch.branch;
  const [jets, values] = [evaluateAt(hamiltonian, centres, 2), evaluateAt(hamiltonian, around)];
  // The images follow the kink of a mirrored medium, so it counts only as far as a ray grazes the plane.
  for (const mirror of isUnfolded(hamiltonian) ? hamiltonian.mirrors : []) {
    const { axis } = mirror;
    for (let at = 0; at < size; at++) {
      const beam = Math.floor(at / (2 * pairs));
      const [x, centre] = [around.coordinates[axis * size + at], centres.coordinates[axis * count + beam]];
      const [cell, own] = [mirror.cellOf(x), mirror.cellOf(centre)];
      if (Math.abs(cell - own) !== 1) continue;
      beams.load(beam);
      const [plane, width] = [mirror.planeAbove(Math.min(cell, own)), Math.sqrt(beams.squaredWidth(axis))];
      const { slope, grazing } = kinkAt((row) => jets[row * count + beam], d, axis, plane - centre, width);
      values[at] += 2 * (1 - grazing ** 2) * slope * (x - plane);
    }
  }
  return Array.from({ length: count }, (_, beam) => {
    const sums = { even: 0, odd: 0 };
    for (let n = beam * pairs; n < (beam + 1) * pairs; n++) {
      const offset = (i: number): number =>
        around.coordinates[i * size + 2 * n] - centres.coordinates[i * count + beam];
      let even = (values[2 * n] + values[2 * n + 1]) / 2 - jets[beam];
      let odd = (values[2 * n] - values[2 * n + 1]) / 2;
      for (let i = 0; i < d; i++) {
        odd -= jets[(1 + i) * count + beam] * offset(i);
        for (let j = 0; j < d; j++) even -= (jets[hessianRow(2 * d, i, j) * count + beam] * offset(i) * offset(j)) / 2;
      }
      // Lost beams are counted elsewhere, and the medium may be undefined under a far flank.
      sums.even += even ** 2 / pairs || 0;
      sums.odd += odd ** 2 / pairs || 0;
    }
    return sums;
  });
}

/** The error that the remainder causes over the run. In a sum, its odd part cancels between neighbours. */
export async function remainderError(
  pilots: readonly Launch[],
  isSum: boolean,
  stepping: Stepping,
  run: BeamRun,
): Promise<number> {
  const weights = weightsOf(pilots);
  const pairs = Math.ceil(PAIRS / weights.length);
  const batches = pilots.map((launch) => new Beams(launch, run.integrator));
  let error = 0;
  for (let moment = 0; moment < MOMENTS; moment++) {
    const squares = [];
    for (const beams of batches) {
      await beams.travel((run.duration * (moment + 0.5)) / MOMENTS, stepping, run);
      squares.push(...squaredRemainders(beams, pairs, (moment * weights.length + squares.length) * pairs));
    }
    error += Math.sqrt(total(squares.map(({ even, odd }, pilot) => weights[pilot] * (even + (isSum ? 0 : odd)))));
  }
  return (error * run.duration) / MOMENTS;
}
