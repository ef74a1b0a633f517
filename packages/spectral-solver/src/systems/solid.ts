// density L u = -div(lambda tr(e) I + 2 mu e). It is planned for by the scalar operator that encloses its two speeds.
import {
  type ComplexArray,
  componentsOf,
  type ElasticOperator,
  gridPoints,
  pointsFrom,
  rangeOf,
  type SpatialOperator,
} from '@frozenwave/core';
import { type Emitter, sampleSolid, solidEmitters } from '@frozenwave/direct';
import { type BandedMesh, type MeshMedium, scalarMedium, scalarRadiation, WORK_PER_PAIR } from '../medium.js';
import { dropNyquist, modesOf, modesWithin, type PeriodicMesh } from '../mesh.js';
import { allModes, type Entry, type SystemOperator } from './operator.js';

/** A source's typical wavenumber, over its highest. */
const TYPICAL_RATIO = 1 / 3;
/** About the part of a scalar source's energy that a force of the same size sends out as P. */
const P_SHARE = 1 / 3;

const rowsOf = (modes: readonly Float64Array[]): Float64Array[] =>
  componentsOf(allModes(modes).coordinates, modes.length);

/** Each component of k at every mode, held within the band and the radius; and |k|^2. */
function wavenumbersOn(mesh: BandedMesh): { k: Float64Array[]; squares: Float64Array } {
  const modes = modesWithin(mesh, mesh.band);
  dropNyquist(mesh, modes);
  const k = rowsOf(modes);
  const squares = new Float64Array(k[0].length);
  for (const row of k) for (let i = 0; i < row.length; i++) squares[i] += row[i] * row[i];
  const most = mesh.radius ** 2;
  for (const row of k)
    for (let i = 0; i < row.length; i++) if (squares[i] > most) row[i] *= Math.sqrt(most / squares[i]);
  return { k, squares: squares.map((square) => Math.min(square, most)) };
}

type Parts = Pick<SystemOperator, 'channels' | 'multipliers' | 'derivatives' | 'coefficients'>;

/** For constant moduli: (lambda + mu) k k' + mu |k|^2. */
function byModes(k: readonly Float64Array[], squares: Float64Array, lambda: number, mu: number): Parts {
  const multipliers = k.flatMap((row, a) =>
    k.slice(0, a + 1).flatMap((other, b) => {
      const values = row.map((value, i) => (lambda + mu) * value * other[i] + (a === b ? mu * squares[i] : 0));
      return [{ to: a, from: b, values, scale: 1 }, ...(a === b ? [] : [{ to: b, from: a, values, scale: 1 }])];
    }),
  );
  return { channels: k.length, multipliers, derivatives: [], coefficients: [] };
}

/** The channels are Voigt's strains: the stretches k_a u_a, and then the shears k_a u_b + k_b u_a. */
function byStrains(k: readonly Float64Array[], lambda: Float64Array, mu: Float64Array): Parts {
  const { length } = k;
  const stiffest = lambda.map((value, i) => value + 2 * mu[i]);
  const derivatives: Entry[] = k.map((values, a) => ({ to: length + a, from: a, values, scale: 1 }));
  const coefficients: Entry[] = k.flatMap((_, a) =>
    k.map((_row, b) => ({ to: length + a, from: length + b, values: a === b ? stiffest : lambda, scale: 1 })),
  );
  let channels = 2 * length;
  for (let a = 0; a < length; a++) {
    for (let b = 0; b < a; b++, channels++) {
      derivatives.push(
        { to: channels, from: a, values: k[b], scale: 1 },
        { to: channels, from: b, values: k[a], scale: 1 },
      );
      coefficients.push({ to: channels, from: channels, values: mu, scale: 1 });
    }
  }
  return { channels, multipliers: [], derivatives, coefficients };
}

function solidOnMesh(solid: ElasticOperator, mesh: BandedMesh): ReturnType<MeshMedium['onMesh']> {
  const { vp, vs, density } = sampleSolid(solid, gridPoints(mesh.grid));
  const mu = vs.map((speed, i) => density[i] * speed * speed);
  const lambda = vp.map((speed, i) => density[i] * speed * speed - 2 * mu[i]);
  const weight = density.map((value) => (value > 0 ? 1 / value : 0));
  const { k, squares } = wavenumbersOn(mesh);
  const [lambdas, mus, weights, lengths] = [lambda, mu, weight, squares].map(rangeOf);
  const constant = lambdas[0] === lambdas[1] && mus[0] === mus[1];
  // The energy rises with either modulus, so it lies between those of two uniform solids.
  const low = weights[0] * Math.max(0, Math.min(mus[0], lambdas[0] + 2 * mus[0])) * lengths[0];
  const high = weights[1] * Math.max(mus[1], lambdas[1] + 2 * mus[1]) * lengths[1];
  const parts = constant ? byModes(k, squares, lambdas[0], mus[0]) : byStrains(k, lambda, mu);
  return {
    operator: { ...parts, shape: mesh.grid.points, components: k.length, weight, low, high: high * (1 + 1e-9) || 1 },
    largest: rangeOf(vp)[1] ** 2,
  };
}

/** (force - i moment k) delta / density. */
function sourceSpectrum({ force, moment, weight }: Emitter, delta: ComplexArray, mesh: PeriodicMesh): ComplexArray {
  const k = moment ? rowsOf(modesOf(mesh)) : [];
  const { length } = mesh.carrier;
  const spectrum = new Float64Array(length * delta.length);
  componentsOf(spectrum, length).forEach((part, component) => {
    const re = weight * (force?.[component] ?? 0);
    for (let i = 0; i < delta.length; i += 2) {
      let im = 0;
      for (let axis = 0; axis < k.length; axis++) im -= weight * moment![component][axis] * k[axis][i >> 1];
      part[i] = re * delta[i] - im * delta[i + 1];
      part[i + 1] = re * delta[i + 1] + im * delta[i];
    }
  });
  return spectrum;
}

/** Only the P wave counts: an explosion sends out no other. */
function radiationOf(solid: ElasticOperator, emitter: Emitter): number {
  const { at, force = [], moment = [], frequency, weight } = emitter;
  const wavenumber = frequency / sampleSolid(solid, pointsFrom([at])).vp[0];
  const size = weight * Math.hypot(...force, TYPICAL_RATIO * wavenumber * Math.hypot(...moment.flat()));
  return P_SHARE * size ** 2 * scalarRadiation({ ...emitter, wavenumber });
}

export function solidMedium(solid: ElasticOperator, enclosing: SpatialOperator): MeshMedium {
  const planned = scalarMedium(enclosing, 2, true);
  const dimension = solid.vp.arity;
  return {
    ...planned,
    components: dimension,
    diagonal: false,
    work: WORK_PER_PAIR * (dimension + (planned.uniform ? 0 : (dimension * (dimension + 1)) / 2)),
    onMesh: (mesh) => solidOnMesh(solid, mesh),
    emittersOf: (sources, fraction) => solidEmitters(solid, sources, fraction),
    spectrumOf: sourceSpectrum,
    radiatedBy: (emitter) => radiationOf(solid, emitter),
  };
}
