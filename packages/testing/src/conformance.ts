import { type Box, boxSides, FrozenwaveError, type Points } from '@frozenwave/core';

/** A part breaks its contract. The message says which rule, where, and by how much. */
export class ConformanceError extends FrozenwaveError {
  override name = 'ConformanceError';
}

export function demand(holds: boolean, message: string): asserts holds {
  if (!holds) throw new ConformanceError(message);
}

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/** The same well-spread points of a box on every call: multiples of the roots of primes, modulo 1. */
export function spreadPoints(box: Box, count: number): Points {
  const sides = boxSides(box);
  const coordinates = Float64Array.from({ length: count * sides.length }, (_, index) => {
    const axis = Math.floor(index / count);
    return box.min[axis] + sides[axis] * ((((index % count) + 1) * Math.sqrt(PRIMES[axis % PRIMES.length])) % 1);
  });
  return { count, coordinates };
}

/** The points, moved along one axis. */
export function shifted({ count, coordinates }: Points, axis: number, distance: number): Points {
  return {
    count,
    coordinates: coordinates.map((value, i) => (Math.floor(i / count) === axis ? value + distance : value)),
  };
}

/** The largest size; NaN if any value is. */
export const largest = (values: Iterable<number>): number =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const largestGap = (a: Float64Array, b: Float64Array): number => largest(a.map((value, i) => value - b[i]));

/** 0 if both vanish. */
export const relativeGap = (a: Float64Array, b: Float64Array): number =>
  largestGap(a, b) / Math.max(largest(b), Number.MIN_VALUE);

/** The relative difference that is allowed between two forms of one formula. */
export const AGREEMENT = 1e-9;

/** The x of points (x, k). */
export const positionsOf = ({ count, coordinates }: Points): Points => ({
  count,
  coordinates: coordinates.subarray(0, coordinates.length / 2),
});

/** Where a Hamiltonian is tried. Keep k = 0 out of it for a branch that is singular there. */
export interface PhaseSpaceRegion {
  readonly positions: Box;
  readonly wavenumbers: Box;
}

export function phaseSpaceBox({ positions, wavenumbers }: PhaseSpaceRegion): Box {
  return { min: [...positions.min, ...wavenumbers.min], max: [...positions.max, ...wavenumbers.max] };
}
