// Gershgorin's bounds on a Hermitian matrix of operators a(x) b(D), from the ranges of the factors alone.
// They need no eigenvalues, so they hold through crossings.
import type { SymbolTerm } from '@frozenwave/core';
import type { Range } from '../dispersion.js';

export interface BoundedTerm extends Pick<SymbolTerm, 'row' | 'column' | 'imaginary'> {
  readonly ofPosition: Range;
  readonly ofWavenumber: Range;
}

export const sizeOf = ([least, greatest]: Range): number => Math.max(-least, greatest);

/** The middle of a times the range of b; what is left of a may add to that on either side. */
function productRange({ ofPosition: [low, high], ofWavenumber }: BoundedTerm): Range {
  const ends = ofWavenumber.map((end) => (end * (low + high)) / 2);
  const spread = ((high - low) / 2) * sizeOf(ofWavenumber);
  return [Math.min(...ends) - spread, Math.max(...ends) + spread];
}

const sumRange = (terms: readonly BoundedTerm[]): Range =>
  terms.map(productRange).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);

/** Functions of k alone commute, as do those of x alone: only there do real and imaginary parts add in squares. */
function normOf(terms: readonly BoundedTerm[]): number {
  const fixed = ([low, high]: Range): boolean => low === high;
  const kindOf = ({ ofPosition, ofWavenumber }: BoundedTerm): number =>
    fixed(ofPosition) ? 0 : fixed(ofWavenumber) ? 1 : 2;
  const [ofK, ofX, mixed] = [0, 1, 2].map((kind) =>
    [false, true].map((part) =>
      sizeOf(sumRange(terms.filter((term) => kindOf(term) === kind && term.imaginary === part))),
    ),
  );
  return Math.hypot(...ofK) + Math.hypot(...ofX) + mixed[0] + mixed[1];
}

export function numericalRange(terms: readonly BoundedTerm[], size: number): Range {
  const rows = Array.from({ length: size }, (): BoundedTerm[][] => Array.from({ length: size }, () => []));
  for (const term of terms) {
    rows[term.row][term.column].push(term);
    if (term.row !== term.column) rows[term.column][term.row].push(term);
  }
  const ends = rows.flatMap((entries, row) => {
    const radius = entries.reduce(
      (sum, entry, column) => sum + (column === row || entry.length === 0 ? 0 : normOf(entry)),
      0,
    );
    const [low, high] = sumRange(entries[row]);
    return [low - radius, high + radius];
  });
  return [Math.min(...ends), Math.max(...ends)];
}
