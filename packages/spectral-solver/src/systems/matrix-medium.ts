// A matrix of symbols, as a plan sees it. Velocities lie in the numerical range of dH/dk, and dk/dt in that of -dH/dx.
import {
  type Box,
  boxSides,
  evaluateAt,
  type Grid,
  gridPoints,
  type MatrixOperator,
  type Points,
  rangeOf,
} from '@frozenwave/core';
import { intersect, reachOf, type Sampler } from '@frozenwave/direct';
import { cube, type Dispersion, type Range } from '../dispersion.js';
import { coarseGrid, type Roughness, roughnessOf, slopeRanges } from '../local-medium.js';
import { type MeshMedium, WORK_PER_PAIR } from '../medium.js';
import type { Extent } from '../mesh.js';
import { numericalRange, sizeOf } from './numerical-range.js';
import { channelsOf, wavenumberFactors, weylOperator } from './weyl.js';

/** The range of a factor over a box, and those of its slopes. */
interface Ranges {
  readonly value: Range;
  readonly slopes: readonly Range[];
}

function rangesOn(grid: Grid, values: Float64Array): Ranges {
  const value = rangeOf(values);
  return { value: value[0] <= value[1] ? value : [0, 0], slopes: slopeRanges(grid, values) };
}

/** A term's coefficient times the scaling on both its sides; NaN where the medium is undefined. */
function coefficientAt({ terms, scaling }: MatrixOperator, term: number, points: Points): Float64Array {
  const { row, column, coefficient } = terms[term];
  const [left, right] = [row, column].map((component) => scaling && evaluateAt(scaling[component], points));
  return evaluateAt(coefficient, points).map((value, i) => {
    const scaled = left && right ? value * left[i] * right[i] : value;
    return Number.isFinite(scaled) ? scaled : NaN;
  });
}

export class MatrixDispersion implements Dispersion {
  readonly largest = Infinity;
  private readonly ofPosition: readonly Ranges[];

  constructor(
    private readonly operator: MatrixOperator,
    private readonly components: number,
    box: Box,
  ) {
    const grid = coarseGrid(box);
    const points = gridPoints(grid);
    this.ofPosition = operator.terms.map((_, term) => rangesOn(grid, coefficientAt(operator, term, points)));
  }

  /** For each term. */
  ofWavenumber(band: Box): Ranges[] {
    const grid = coarseGrid(band);
    const factorOf = wavenumberFactors(gridPoints(grid));
    const factors = this.operator.terms.map(factorOf);
    const ranges = new Map([...new Set(factors)].map((values) => [values, rangesOn(grid, values)]));
    return factors.map((values) => ranges.get(values)!);
  }

  velocities(band: Box): Box {
    const factors = this.ofWavenumber(band);
    return boxOf(
      band.min.map((_, axis) =>
        this.range(
          factors,
          ({ value }) => value,
          ({ slopes }) => slopes[axis],
        ),
      ),
    );
  }

  refracted({ band, radius }: Omit<Extent, 'support'>, step: number, limit: number): { band: Box; wavenumber: number } {
    // The drift may grow with k, so it is taken again over the band that it first gives.
    let moved = band;
    for (let pass = 0; pass < 2; pass++) {
      const factors = this.ofWavenumber(moved);
      const slopes = band.min.map((_, axis) =>
        this.range(
          factors,
          (a) => a.slopes[axis],
          ({ value }) => value,
        ),
      );
      moved = boxOf(slopes.map(([least, most], axis) => [band.min[axis] - step * most, band.max[axis] - step * least]));
    }
    const shifts = band.min.map((low, axis) => Math.max(low - moved.min[axis], moved.max[axis] - band.max[axis]));
    const wavenumber = Math.max(radius, Math.min(radius + Math.hypot(...shifts), Math.hypot(...reachOf(moved)), limit));
    return { band: intersect(moved, cube(band, wavenumber)) ?? moved, wavenumber };
  }

  eigenvalues(band: Box): Range {
    return this.range(
      this.ofWavenumber(band),
      ({ value }) => value,
      ({ value }) => value,
    );
  }

  eigenvaluesOnMesh(band: Box): Range {
    return this.eigenvalues(band);
  }

  private range(
    factors: readonly Ranges[],
    ofPosition: (a: Ranges) => Range,
    ofWavenumber: (b: Ranges) => Range,
  ): Range {
    const terms = this.operator.terms.map(({ row, column, imaginary }, term) => ({
      row,
      column,
      imaginary,
      ofPosition: ofPosition(this.ofPosition[term]),
      ofWavenumber: ofWavenumber(factors[term]),
    }));
    return numericalRange(terms, this.components);
  }
}

const boxOf = (ranges: readonly Range[]): Box => ({
  min: ranges.map(([low]) => low),
  max: ranges.map(([, high]) => high),
});

/** `duration` is that of the run. */
export function matrixMedium(operator: MatrixOperator, components: number, duration: number): MeshMedium {
  const { terms, scaling } = operator;
  const varying = [...terms.keys()].filter((term) =>
    [terms[term].coefficient, scaling?.[terms[term].row], scaling?.[terms[term].column]].some(
      (factor) => factor && factor.constant === undefined,
    ),
  );

  /** A term scatters about as a potential of its size does a Schroedinger wave of the same speed. */
  const roughnessIn = (box: Box, wavenumber: number, band: Box): Roughness[] => {
    const dispersion = new MatrixDispersion(operator, components, box);
    const factors = dispersion.ofWavenumber(band);
    // A slower wave is scattered only for as long as the run lasts.
    const speed = Math.max(
      ...reachOf(dispersion.velocities(band)),
      duration > 0 ? Math.min(...boxSides(box)) / duration : 0,
    );
    const each = varying.map((term) => {
      const sample: Sampler = (points) => {
        const values = coefficientAt(operator, term, points);
        return {
          weight: values.map((value) => (Number.isNaN(value) ? 0 : 1)),
          stiffness: [[values.map(() => speed / (2 * wavenumber))]],
          potential: values.map((value) => value * sizeOf(factors[term].value) || 0),
        };
      };
      return roughnessOf(box, sample, wavenumber);
    });
    return box.min.map((_, axis) => ({
      wavenumberAt: (fraction) => Math.max(...each.map((along) => along[axis].wavenumberAt(fraction))),
      fractionBeyond: (limit) => Math.max(...each.map((along) => along[axis].fractionBeyond(limit))),
    }));
  };

  return {
    components,
    uniform: varying.length === 0,
    diagonal: false,
    work: WORK_PER_PAIR * (components + channelsOf(terms, components).further.length),
    dispersionIn: (box) => new MatrixDispersion(operator, components, box),
    roughnessIn,
    onMesh: (mesh) => ({ operator: weylOperator(operator, components, mesh), largest: 0 }),
    // An equation of first order in time has no sources.
    emittersOf: () => [],
    spectrumOf: (_emitter, delta) => delta,
    radiatedBy: () => 0,
  };
}
