import { expect, it } from 'vitest';
import { discreteWavenumber, firstDifference, fluxOf, secondDifference, staggeredDifference } from './stencil.js';

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 14));

it('has the textbook weights', () => {
  expect(secondDifference(2)).toEqual([1]);
  expect(secondDifference(6)).toEqual(close([3 / 2, -3 / 20, 1 / 90]));
  expect(firstDifference(4)).toEqual(close([2 / 3, -1 / 12]));
  expect(staggeredDifference(4)).toEqual(close([9 / 8, -1 / 24]));
  expect(fluxOf(secondDifference(4))).toEqual(close([5 / 4, -1 / 12]));
});

it('has the textbook stability limits', () => {
  const courant = (order: number, staggered: boolean): number => 2 / discreteWavenumber({ order, staggered }, Math.PI);
  expect([courant(2, false), courant(4, false), courant(4, true)]).toEqual(close([1, Math.sqrt(3) / 2, 6 / 7]));
});
