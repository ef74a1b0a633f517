// The paper's picture of phase space: the weights of the Gaussians gather on the curve p = dS/dq.
import { PROVIDER_KINDS, type Reconstructor, type Settings, Solver } from '@frozenwave/core';
import { GAUSSIAN_SUM, type GaussianSum, recordLength } from '@frozenwave/gaussians';
import type { Figure, Panel, Series } from '@frozenwave/plot';
import { fgaRecipe, type Mesh } from './examples.js';

const EPSILON = 1 / 128;
/** The data reach well past the picture, so that their ends do not show in it. */
const DATA_MESH: Mesh = { min: [-0.5], step: 1 / 256, points: 513 };
const PROBLEM = {
  epsilon: EPSILON,
  medium: { speed: 1 },
  initial: { type: 'wkb', amplitude: 1, phase: 'sin(6*x)/12', support: { min: [-0.5], max: [1.5] } },
  times: [0],
  grid: { min: [0], max: [1], points: [33] },
};

interface Weight {
  readonly q: number;
  readonly p: number;
  readonly size: number;
}

/** The Gaussians at t = 0, from a solver with the same parts but for a reconstructor that only takes note of them. */
async function weightsOn(solver: Solver, settings: Settings, signal?: AbortSignal): Promise<Weight[]> {
  const weights: Weight[] = [];
  const notary: Reconstructor<GaussianSum> = {
    addOnGrid({ count, records }) {
      for (let at = 0; at < count * recordLength(1); at += recordLength(1))
        weights.push({
          q: records[at],
          p: EPSILON * records[at + 1],
          size: Math.hypot(records[at + 2], records[at + 3]),
        });
    },
    addAtPoints() {},
  };
  const parts = PROVIDER_KINDS.map((kind) => [kind, solver.providers(kind).map(({ provider }) => provider)] as const);
  const reconstructor = { name: 'notary', description: '', wavefield: GAUSSIAN_SUM, create: () => notary };
  const plugin = { ...Object.fromEntries(parts), name: 'paper', reconstructors: [reconstructor] };
  await new Solver([plugin]).solve(PROBLEM, { ...settings, force: true, signal });
  return weights;
}

export async function weightsFigure(solver: Solver, signal?: AbortSignal): Promise<Figure> {
  const on = (cells: number, step: number, eachSide: number): Promise<Weight[]> => {
    const mesh = { min: [0], step: 1 / cells, points: cells + 1 };
    return weightsOn(solver, fgaRecipe(EPSILON, mesh, { step, eachSide }, 1, DATA_MESH), signal);
  };
  const [columns, rows] = [129, 257];
  const values = new Float64Array(columns * rows);
  const fine = await on(columns - 1, 1 / 256, 128);
  const peak = fine.reduce((most, { size }) => Math.max(most, size), 0);
  for (const { q, p, size } of fine) {
    const pixel = Math.round(q * (columns - 1)) * rows + Math.round(((p + 1) * (rows - 1)) / 2);
    if (Math.abs(p) <= 1) values[pixel] = Math.max(values[pixel], size / peak);
  }
  const coarse = await on(32, 1 / 16, 4);

  const qs = Array.from({ length: columns }, (_, index) => index / (columns - 1));
  const curve: Series = { x: qs, y: qs.map((q) => Math.cos(6 * q) / 2), colour: '#000' };
  const axes: Pick<Panel, 'x' | 'y'> = { x: { label: 'q', range: [0, 1] }, y: { label: 'p', range: [-1, 1] } };
  const extent = { min: [0, -1], max: [1, 1] };
  const mesh: Series = { x: coarse.map(({ q }) => q), y: coarse.map(({ p }) => p), style: 'points' };
  return {
    title: 'The weights of exp(i sin(6y) / (12 epsilon)) at epsilon = 1/128, and the curve p = cos(6q) / 2',
    panels: [
      {
        ...axes,
        title: 'weights',
        image: { values, shape: [columns, rows], extent, label: '|weight| / largest', palette: 'magnitude' },
        series: [curve],
      },
      { ...axes, title: 'a mesh that follows them', series: [mesh, curve] },
    ],
  };
}
