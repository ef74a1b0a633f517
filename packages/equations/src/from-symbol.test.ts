import { type Equation, evaluateAt, pointsFrom, type SmoothFunction } from '@frozenwave/core';
import { formulaFunction, reviveFunction, spaceVariables } from '@frozenwave/functions';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { buildEquation, builtIn } from '../../../test/support/equations.js';
import { equationFromSymbol, type SymbolDefinition } from './index.js';

const at = (f: unknown, ...point: number[]): number => evaluateAt(f as SmoothFunction, pointsFrom([point]))[0];

function custom(hamiltonian: string, rest: Partial<SymbolDefinition> = {}, mass = '1 + x^2'): Promise<Equation> {
  const coefficients = { c: { positive: true }, mass: {} };
  const provider = equationFromSymbol({
    name: 'own',
    description: '',
    coefficients,
    timeOrder: 2,
    hamiltonian,
    ...rest,
  });
  return buildEquation(provider, 2, { c: '2 + sin(x*z)', mass }, { epsilon: 0.01 });
}

describe('the built-in equations', () => {
  it('gives waves the frequencies +-c|k| whatever epsilon is, and a constant stiffness', async () => {
    const { branches, operator } = await buildEquation(builtIn('wave'), 2, { speed: '1 + x*y' }, { epsilon: 0.003 });
    expect(branches.map(({ hamiltonian }) => at(hamiltonian, 1, 2, 3, -4))).toEqual([15, -15]);
    expect(branches.map(({ homogeneous }) => homogeneous)).toEqual([true, true]);
    expect([at(branches[0].amplitude, 1, 2), at(operator?.weight, 1, 2)]).toEqual([3, 9]);
    expect(operator).toMatchObject({ stiffness: { constant: 1 }, potential: undefined });
  });

  it('keeps a constant medium constant', async () => {
    const { operator } = await buildEquation(builtIn('acoustic'), 3, { speed: 3, density: 2 });
    expect(operator).toMatchObject({ weight: { constant: 18 }, stiffness: { constant: 0.5 } });
  });

  it.each([1, 2, 3])('scales Schroedinger by epsilon, and is smooth at k = 0, in %i-D', async (dimension) => {
    const { branches, operator } = await buildEquation(
      builtIn('schroedinger'),
      dimension,
      { potential: 'x^2' },
      { epsilon: 0.25 },
    );
    const [x, rest] = [Array<number>(dimension).fill(3), Array<number>(dimension - 1).fill(0)];
    expect(at(branches[0].hamiltonian, ...x, 8, ...rest)).toBeCloseTo(8 + 36, 12);
    expect(evaluateAt(branches[0].hamiltonian, pointsFrom([[...x, 0, ...rest]]), 2).at(-1)).toBe(0.25);
    expect(branches).toMatchObject([{ homogeneous: false, amplitude: { constant: 1 } }]);
    expect(operator).toMatchObject({ weight: { constant: 1 }, stiffness: { constant: 0.125 } });
    expect(at(operator?.potential, ...x)).toBe(36);
  });
});

describe('equationFromSymbol', () => {
  it.each([
    ['c * p', true],
    ['hypot(c*px, pz)', true],
    ['(px^4 + c*py^4)^(1/4)', true],
    ['p * (2 + cos(4*atan2(py, px)))', true],
    ['cbrt(p^3 + abs(px)^3)', true],
    ['sqrt(p^2 + mass^2)', false],
    ['sqrt(p^2 + exp(-1e6*(x - 500)^2))', false],
    ['sqrt(p * tanh(p))', false],
    ['p^2', false],
  ])('finds whether %s is homogeneous', async (hamiltonian, homogeneous) => {
    expect((await custom(hamiltonian)).branches[0].homogeneous).toBe(homogeneous);
  });

  it('sees that a term with a coefficient of zero is absent', async () => {
    expect((await custom('sqrt(p^2 + mass^2)', {}, '0')).branches[0].homogeneous).toBe(true);
  });

  it('derives a matrix and a potential from a quadratic symbol', async () => {
    const { operator } = await custom('sqrt(c*px^2 + px*py + 3*py^2 + mass^2)', { amplitude: 'mass' });
    const stiffness = (operator!.stiffness as SmoothFunction[][]).flat().map((entry) => at(entry, 1, 0));
    expect(stiffness).toEqual([2 / 4, 0.5 / 4, 0.5 / 4, 3 / 4]);
    expect(at(operator?.weight, 1, 0)).toBe(4);
    expect(at(operator?.potential, 1, 0)).toBeCloseTo(4e4, 8);
  });

  it.each(['c*p', 'sqrt((c*p)^2 + mass)', 'hypot(px, py) / c', '(c*p^2)^0.5'])(
    'finds %s isotropic',
    async (hamiltonian) => {
      expect((await custom(hamiltonian)).operator?.stiffness).toHaveProperty('arity', 2);
    },
  );

  it.each(['p^2 + px', 'p^2 + abs(px)', 'p^2 + step(px^2 - 1)', 'p^4', 'c*p', 'p^2 + px^3'])(
    'derives no operator from %s',
    async (hamiltonian) => {
      expect((await custom(hamiltonian, { timeOrder: 1 })).operator).toBeUndefined();
    },
  );

  it("takes the amplitude from the operator's weight", async () => {
    const { branches } = await custom('c*p', { operator: { weight: 'c^2', stiffness: 1 } });
    expect(at(branches[0].amplitude, 0, 0)).toBe(2);
  });

  it('gives formulas the options and the dimension', async () => {
    const provider = equationFromSymbol({
      name: 'own',
      description: '',
      coefficients: {},
      timeOrder: 1,
      options: z.strictObject({ mass: z.number(), sign: z.string() }),
      hamiltonian: ({ dimension, options }) => `${options.sign}${dimension} * p^2 / mass`,
    });
    const { branches } = await buildEquation(provider, 2, {}, { options: { mass: 5, sign: '-' } });
    expect(at(branches[0].hamiltonian, 0, 0, 3, 4)).toBeCloseTo(-10, 12);
  });

  it('is portable if its medium is', async () => {
    const { hamiltonian } = (await custom('sqrt(c*p^2 + mass)')).branches[1];
    expect(at(reviveFunction(structuredClone(hamiltonian.portable)), 1, 2, 3, 4)).toBe(at(hamiltonian, 1, 2, 3, 4));
    const speed = { ...formulaFunction('2 + x', { key: '', variables: spaceVariables(1) }), portable: undefined };
    expect((await buildEquation(builtIn('wave'), 1, { speed })).branches[0].hamiltonian.portable).toBeUndefined();
  });

  it.each<[string, object, RegExp]>([
    ['mas * p', {}, /"own".hamiltonian: unknown name "mas".*Did you mean "mass"/],
    ['i * p', {}, /hamiltonian: is complex/],
    ['c*p + 0.1*px', {}, /hamiltonian: changes when p changes its sign/],
    ['p', { amplitude: 'px' }, /amplitude: depends on p/],
    ['p', { operator: { stiffness: [[1]] } }, /operator.stiffness: must be one formula, or 2 rows of 2/],
    ['p', { operator: { stifness: 1 } }, /Did you mean "stiffness"/],
    ['p', { timeOrder: 3 }, /timeOrder: must be 1/],
    ['p', { amplitdue: 1 }, /Did you mean "amplitude"/],
    ['p', { coefficients: { p: {} } }, /"p" already has a meaning/],
  ])('refuses %s with %j', async (hamiltonian, rest, message) => {
    await expect(async () => custom(hamiltonian, rest)).rejects.toThrow(message);
  });
});
