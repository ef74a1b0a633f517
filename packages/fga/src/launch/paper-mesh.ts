// The paper's own decomposition: wavenumbers on a mesh round the phase gradient at each q, and psi by the trapezoidal rule.
import {
  checkLength,
  type ComplexArray,
  evaluateAt,
  type Grid,
  gridAxis,
  gridFrom,
  gridPoints,
  LimitError,
  brief,
  pointAt,
  pointsFrom,
  type Problem,
  product,
  type Shard,
  UnsupportedError,
  type WkbForm,
} from '@frozenwave/core';
import { splitWkb } from '@frozenwave/rays';
import type { FgaOptions } from '../options.js';
import { cellFactor } from './gabor.js';
import type { Launch } from './lattice.js';
import { checkSampleCount } from './packet.js';

type Mesh = NonNullable<FgaOptions['mesh']>;

/** The mesh is held in memory whole. */
const MOST_GAUSSIANS = 1e7;
/** Weights this much below the data's largest are rounding, or nothing. */
const NEGLIGIBLE = 1e-9;

function gridOf({ min, step, points }: Mesh['q'], dimension: number, key: string): Grid {
  checkLength(min, dimension, `${key}.min`);
  return gridFrom(
    min,
    min.map(() => step),
    min.map(() => points),
  );
}

/** Contracts the first axis of `block` with one window for each wavenumber, and puts the new axis last. */
function contract(
  block: ComplexArray,
  places: Float64Array,
  q: number,
  wavenumbers: readonly number[],
  width: number,
  step: number,
): ComplexArray {
  const columns = block.length / (2 * places.length);
  const out = new Float64Array(2 * columns * wavenumbers.length);
  places.forEach((y, row) => {
    const size = step * Math.exp(-0.5 * ((y - q) / width) ** 2);
    if (size < 1e-16 * step) return;
    wavenumbers.forEach((k, mode) => {
      const [re, im] = [size * Math.cos(k * (y - q)), -size * Math.sin(k * (y - q))];
      for (
        let column = 0, from = 2 * row * columns, to = 2 * mode;
        column < columns;
        column++, from += 2, to += 2 * wavenumbers.length
      ) {
        out[to] += re * block[from] - im * block[from + 1];
        out[to + 1] += re * block[from + 1] + im * block[from];
      }
    });
  });
  return out;
}

/** The data's WKB form, which the paper's split and meshes need. `key` is the option that asks for it. */
export function requireWkb(problem: Problem, key: string): WkbForm {
  if (problem.components) throw new UnsupportedError(key, 'is for scalar equations, as in the paper. Leave it out.');
  if (problem.initial?.wkb && problem.sources.length === 0) return problem.initial.wkb;
  throw new UnsupportedError(key, 'needs initial data of the type `wkb`, and no sources. Leave it out.');
}

/** One launch for each branch that carries a wave, with the paper's split. */
export function paperLaunches(problem: Problem, options: FgaOptions): Launch[] {
  const [wkb, mesh, width] = [
    requireWkb(problem, 'fga.mesh'),
    options.mesh!,
    options.width ?? Math.sqrt(problem.epsilon),
  ];
  const d = problem.dimension;
  const centres = gridPoints(checked(gridOf(mesh.q, d, 'fga.mesh.q'), mesh));
  const grid = gridOf(mesh.y, d, 'fga.mesh.y');
  checkSampleCount(grid.points, 'fga.mesh.y');
  const places = grid.points.map((_, axis) => gridAxis(grid, axis));
  const parts = splitWkb(problem.equation, wkb, gridPoints(grid), problem.initial!.sample(grid)).amplitudes;
  const largest = parts.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  const floor = NEGLIGIBLE * Math.max(...largest);
  const cell = cellFactor((mesh.q.step * mesh.k.step) ** d, width, d);
  const side = 2 * mesh.k.eachSide + 1;
  const steps = Array.from({ length: 2 * d }, (_, axis) => (axis < d ? mesh.q.step / width : mesh.k.step * width));

  return parts.flatMap((values, branch) => {
    const records: number[] = [];
    for (let centre = 0; centre < centres.count && largest[branch] > floor; centre++) {
      const q = pointAt(centres, centre);
      const gradient = evaluateAt(wkb.phase, pointsFrom([q]), 1).subarray(1);
      const wavenumbers = Array.from(gradient, (middle) =>
        Array.from({ length: side }, (_, i) => middle + (i - mesh.k.eachSide) * mesh.k.step),
      );
      const psi = q.reduce(
        (block, along, axis) => contract(block, places[axis], along, wavenumbers[axis], width, mesh.y.step),
        values,
      );
      for (let index = 0; 2 * index < psi.length; index++) {
        if (!(Math.abs(psi[2 * index]) + Math.abs(psi[2 * index + 1]) > floor * width ** d)) continue;
        const k = wavenumbers.map((list, axis) => list[Math.floor(index / side ** (d - 1 - axis)) % side]);
        if (problem.equation.branches[branch].homogeneous && Math.hypot(...k) < 1e-9 * mesh.k.step) continue;
        records.push(...q, ...k, cell * psi[2 * index], cell * psi[2 * index + 1]);
      }
    }
    const [all, length] = [Float64Array.from(records), 2 * d + 2];
    const edge = (fraction: number): number => length * Math.floor((fraction * all.length) / length);
    const gaussians = ({ index, count }: Shard) => [all.subarray(edge(index / count), edge((index + 1) / count))];
    const launch = { branch: problem.equation.branches[branch], includesStart: true, steps, checkerboard: false, cell };
    return all.length > 0 ? [{ ...launch, gaussians }] : [];
  });
}

function checked(centres: Grid, { k }: Mesh): Grid {
  const count = product(centres.points.map((points) => points * (2 * k.eachSide + 1)));
  if (count <= MOST_GAUSSIANS) return centres;
  throw new LimitError(
    'fga.mesh',
    `has ${brief(count)} Gaussians, past the limit of ${brief(MOST_GAUSSIANS)}. Leave it out, or make it coarser.`,
  );
}
