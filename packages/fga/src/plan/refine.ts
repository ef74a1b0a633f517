// The directions of a fan. By Poisson's formula, rays an angle h apart have aliases of squared size
// exp(-(2 pi / h)^2 / (omega stretch)). Where that is too much, a smooth partition of unity passes rays to a finer fan.
import { type Direction, DirectionGrid } from '../launch/directions.js';
import type { FanRay } from '../launch/fan.js';
import { deviationsTo } from '../launch/gabor.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import { largestWithin } from './lattice-steps.js';
import { FAN } from './tuning.js';
import type { SeenRay } from './visibility.js';

export interface RefinementRequest {
  readonly dimension: number;
  readonly spectrum: SourceSpectrum;
  /** The relative error that the aliases may make. */
  readonly budget: number;
  readonly mostRays: number;
  readonly first: { readonly grid: DirectionGrid; readonly seen: readonly SeenRay[] };
  readonly seenAmong: (rays: readonly FanRay[], spacing: number) => readonly SeenRay[];
}

export interface Refinement {
  readonly rays: FanRay[];
  /** The estimated relative error of the quadrature, and the finest angle between rays. */
  readonly error: number;
  readonly spacing: number;
  /** The last time at which any ray matters, and about how many arrivals the outputs will have. */
  readonly until: number;
  readonly arrivals: number;
}

/** The fraction of the rays round a direction that goes to the finer fan: all but `residue` at the `marked` ones. */
function blendOf(
  grid: DirectionGrid,
  marked: readonly number[],
  residue: number,
  budget: number,
): (direction: Direction) => number {
  const deviation = FAN.blend * grid.spacing;
  const inside = new Set<number>();
  for (const index of marked)
    grid.near(grid.direction(index), deviationsTo(residue) * deviation, (other) => inside.add(other));
  return (direction) => {
    let [some, all] = [0, 0];
    grid.near(direction, deviationsTo(budget / 10) * deviation, (index, squared) => {
      const weight = grid.weight(index) * Math.exp(-squared / (2 * deviation ** 2));
      all += weight;
      if (inside.has(index)) some += weight;
    });
    return some / all;
  };
}

export function refineFan({ dimension, spectrum, budget, mostRays, first, seenAmong }: RefinementRequest): Refinement {
  const band = spectrum.band.filter(({ energy }) => energy > (budget / 30) ** 2);
  /** Those of a ray that is not resolved at all go as its spacing, which the root takes in. */
  const aliases = ({ energy, stretch }: SeenRay, spacing: number): number => {
    let sum = 0;
    for (const part of dimension > 1 ? band : []) {
      const exponent = ((2 * Math.PI) / spacing) ** 2 / (stretch * part.frequency);
      if (exponent < 40) sum += part.energy * Math.exp(-exponent) * Math.sqrt(1 + Math.PI / (4 * exponent));
    }
    return 2 * (dimension - 1) * energy * sum;
  };

  const kept: FanRay[] = [];
  const blends: ((direction: Direction) => number)[] = [];
  let { grid } = first;
  let indices = [...Array(grid.count).keys()];
  let [energyLeft, spent, until, count] = [1, 0, 0, 0];
  for (;;) {
    const given = indices.map((index) => {
      const direction = grid.direction(index);
      const part = blends.reduce((product, blend) => product && product * blend(direction), 1);
      return { index, direction, part, weight: part * grid.weight(index) };
    });
    const rays = given.filter(({ part }) => part > budget / 10);
    const seen = (grid === first.grid ? first.seen : seenAmong(rays, grid.spacing)).map((ray) => ({
      ...ray,
      energy: ray.energy * energyLeft,
    }));
    for (const { window } of seen) until = Math.max(until, window[1]);
    const errorAt = (list: readonly SeenRay[], spacing: number): number =>
      list.reduce((sum, ray) => sum + aliases(ray, spacing), 0);
    const keep = (ray: SeenRay, part: number): void => {
      if (part * rays[ray.index].part <= budget / 10) return;
      kept.push({ direction: rays[ray.index].direction, weight: part * rays[ray.index].weight, window: ray.window });
      spent += part ** 2 * aliases(ray, grid.spacing);
      energyLeft -= part * ray.energy;
      count += ray.points;
    };

    // The rays with the least aliases stay, for up to a third of what is left of the budget. A blend adds to their stretch.
    const left = budget ** 2 - spent;
    const ranked = seen
      .map((ray) => ({ ray, error: aliases(ray, 1.1 * grid.spacing) }))
      .sort((a, b) => a.error - b.error);
    let sum = 0;
    const marked = ranked.filter(({ error }) => (sum += error) > left / 3).map(({ ray }) => ray);
    const [least, most] = FAN.refinement;
    const spacing = largestWithin(
      (trial) => errorAt(marked, trial),
      left / 2,
      grid.spacing / most,
      grid.spacing / least,
    );
    const expected = kept.length + seen.length * (grid.spacing / spacing) ** (dimension - 1);
    if (errorAt(seen, grid.spacing) <= left || left <= 0 || expected > mostRays) {
      for (const ray of seen) keep(ray, 1);
      return { rays: kept, error: Math.sqrt(spent), spacing: grid.spacing, until, arrivals: count };
    }

    let passed = seen;
    if (marked.length < FAN.refineAll * seen.length) {
      const blend = blendOf(
        grid,
        marked.map(({ index }) => rays[index].index),
        Math.sqrt(left / (10 * sum)),
        budget,
      );
      const parts = seen.map(({ index }) => blend(rays[index].direction));
      seen.forEach((ray, i) => keep(ray, 1 - parts[i]));
      passed = seen.filter((_, i) => parts[i] > 0);
      blends.unshift(blend);
    }
    const [finer, children] = [new DirectionGrid(dimension, spacing), new Set<number>()];
    for (const { index } of passed) finer.near(rays[index].direction, grid.spacing, (child) => children.add(child));
    [grid, indices] = [finer, [...children].sort((a, b) => a - b)];
  }
}
