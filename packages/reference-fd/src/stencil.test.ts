import { expect, it } from 'vitest';
import {
  discreteWavenumber,
  dispersionError,
  fittedStencil,
  taylorStencil,
  firstDifference,
  fluxOf,
  secondDifference,
  staggeredDifference,
} from './stencil.js';

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 14));

it('has the textbook weights', () => {
  expect(secondDifference(2)).toEqual([1]);
  expect(secondDifference(6)).toEqual(close([3 / 2, -3 / 20, 1 / 90]));
  expect(firstDifference(4)).toEqual(close([2 / 3, -1 / 12]));
  expect(staggeredDifference(4)).toEqual(close([9 / 8, -1 / 24]));
  expect(fluxOf(secondDifference(4))).toEqual(close([5 / 4, -1 / 12]));
});

it('has the textbook stability limits', () => {
  const courant = (order: number, staggered: boolean): number =>
    2 / discreteWavenumber(taylorStencil(order, staggered), Math.PI);
  expect([courant(2, false), courant(4, false), courant(4, true)]).toEqual(close([1, Math.sqrt(3) / 2, 6 / 7]));
});

it.each([false, true])('fits weights whose error is level over their band (staggered: %s)', (staggered) => {
  const [taylor, band] = [taylorStencil(16, staggered), 0.65 * Math.PI];
  const fitted = fittedStencil(16, staggered, band);
  const angles = Array.from({ length: 1000 }, (_, i) => (band * (i + 1)) / 1000);
  const errors = angles.map((angle) => discreteWavenumber(fitted, angle) / angle - 1);
  expect(Math.max(...errors.map(Math.abs)) / fitted.ripple).toBeCloseTo(1, 2);
  expect(errors.filter((error, i) => error * errors[i + 1] < 0)).toHaveLength(7);
  expect(dispersionError(taylor, band) / fitted.ripple).toBeGreaterThan(500);
  expect(fittedStencil(16, staggered, 1e-7).weights).toEqual(close([...taylor.weights]));
});
