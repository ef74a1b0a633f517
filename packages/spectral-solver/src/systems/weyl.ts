// A matrix of symbols on a mesh. Weyl's operator for a(x) k^n is the mean of all the ways to share the factors of k
// between the two sides of a: 2^-n times the sum of binomial(n, m) D^m a D^(n - m), along each axis.
import { evaluateAt, gridPoints, type MatrixOperator, type Points, rangeOf, type SymbolTerm } from '@frozenwave/core';
import type { BandedMesh } from '../medium.js';
import { modesWithin } from '../mesh.js';
import { type BoundedTerm, numericalRange, sizeOf } from './numerical-range.js';
import { allModes, type Entry, type SystemOperator } from './operator.js';

/** k^powers multiplier(k) at these wavenumbers, each computed once. Where a multiplier is undefined, as at k = 0, it is 0. */
export function wavenumberFactors(
  wavenumbers: Points,
): (term: Pick<SymbolTerm, 'powers' | 'multiplier'>) => Float64Array {
  const { count, coordinates } = wavenumbers;
  const known = new Map<unknown, Float64Array>();
  return ({ powers, multiplier }) => {
    const key = multiplier ?? powers.join();
    if (known.has(key)) return known.get(key)!;
    const values = multiplier
      ? evaluateAt(multiplier, wavenumbers).map((value) => (Number.isFinite(value) ? value : 0))
      : new Float64Array(count).fill(1);
    powers.forEach((power, axis) => {
      for (let n = 0; n < power; n++) for (let i = 0; i < count; i++) values[i] *= coordinates[axis * count + i];
    });
    known.set(key, values);
    return values;
  };
}

/** Each way to take some of the powers, with its share. */
function sharings(powers: readonly number[]): { left: number[]; share: number }[] {
  return powers.reduce<{ left: number[]; share: number }[]>(
    (ways, power) =>
      ways.flatMap(({ left, share }) => {
        let binomial = share / 2 ** power;
        return Array.from({ length: power + 1 }, (_, taken) => {
          if (taken > 0) binomial *= (power + 1 - taken) / taken;
          return { left: [...left, taken], share: binomial };
        });
      }),
    [{ left: [], share: 1 }],
  );
}

interface Channel {
  readonly component: number;
  readonly powers: readonly number[];
}

/** The channels k^powers u_component that the varying terms need, after the components; and each term's links between them. */
export function channelsOf(terms: readonly SymbolTerm[], components: number) {
  const further: Channel[] = [];
  const channel = (component: number, powers: readonly number[]): number => {
    if (powers.every((power) => power === 0)) return component;
    const index = further.findIndex((other) => other.component === component && other.powers.join() === powers.join());
    return components + (index < 0 ? further.push({ component, powers }) - 1 : index);
  };
  const links = terms.map(({ row, column, powers, coefficient }) =>
    coefficient.constant !== undefined
      ? []
      : sharings(powers).map(({ left, share }) => ({
          to: channel(row, left),
          from: channel(
            column,
            powers.map((power, axis) => power - left[axis]),
          ),
          scale: share,
        })),
  );
  return { further, links };
}

/** Where the medium is undefined, the coefficients are 0. */
export function weylOperator({ terms, scaling }: MatrixOperator, components: number, mesh: BandedMesh): SystemOperator {
  const points = gridPoints(mesh.grid);
  const finite = (values: Float64Array): Float64Array => values.map((value) => (Number.isFinite(value) ? value : 0));
  const factorOf = wavenumberFactors(allModes(modesWithin(mesh, mesh.band)));
  const scales = scaling?.map((factor) => finite(evaluateAt(factor, points)));
  const greatest = scales?.map((values) => sizeOf(rangeOf(values)));
  const { further, links } = channelsOf(terms, components);
  const [multipliers, coefficients]: Entry[][] = [[], []];
  const bounded = terms.map((term, index): BoundedTerm => {
    const { row, column, imaginary, coefficient } = term;
    const { constant } = coefficient;
    const values = constant === undefined ? finite(evaluateAt(coefficient, points)) : factorOf(term);
    for (const { to, from, scale } of constant === undefined
      ? links[index]
      : [{ to: row, from: column, scale: constant }]) {
      const matrix = constant === undefined ? coefficients : multipliers;
      matrix.push({ to, from, values, scale, imaginary });
      if (row !== column) matrix.push({ to: from, from: to, values, scale: imaginary ? -scale : scale, imaginary });
    }
    const [low, high] = constant === undefined ? rangeOf(values) : [constant, constant];
    const gain = greatest ? greatest[row] * greatest[column] : 1;
    return { row, column, imaginary, ofPosition: [gain * low, gain * high], ofWavenumber: rangeOf(factorOf(term)) };
  });
  // S over its greatest values shrinks a field, and so draws the range towards 0.
  const shrinks = scaling?.some(({ constant }) => constant === undefined);
  const [low, high] = rangeOf([...numericalRange(bounded, components), ...(shrinks ? [0] : [])]);
  return {
    shape: mesh.grid.points,
    components,
    channels: components + further.length,
    scaling: scales,
    multipliers,
    coefficients,
    derivatives: further.map(({ component, powers }, index) => ({
      to: components + index,
      from: component,
      values: factorOf({ powers }),
      scale: 1,
    })),
    low,
    high: high + (1e-9 * sizeOf([low, high]) || 1e-9),
  };
}
