// Hamilton's equations and their linearisation. z = (Q, K) has n = 2d components, the action obeys S' = K.Q' - omega,
// and the Jacobian M of z with respect to any parameters obeys M' = J Hess(omega) M, with J = [[0, 1], [-1, 0]].
import { hessianRow, type SmoothFunction } from '@frozenwave/core';
import { type Program, ProgramBuilder, scaled, type Term } from '@frozenwave/functions';
import type { InMemorySystem } from '@frozenwave/integrators';

/** By Hamiltonian, and then by the number of columns. */
const compiled = new WeakMap<SmoothFunction, Program[]>();

const indices = (length: number): number[] => [...Array(length).keys()];

/** The rates of the rows that `raySystem` describes. */
export function rateTerms(builder: ProgramBuilder, hamiltonian: SmoothFunction, columns: number): Term[] {
  const n = hamiltonian.arity;
  const d = n / 2;
  const { graph } = builder;
  const jet = builder.jet(hamiltonian, columns > 0 ? 2 : 1);
  const partner = (i: number): number => (i + d) % n;
  const sign = (i: number): number => (i < d ? 1 : -1);
  const rates = indices(n).map((i) => scaled(jet[1 + partner(i)], sign(i)));
  const wavenumber = indices(d).map((axis) => graph.variable(d + axis));
  const action = graph.subtract(graph.dot(wavenumber, rates), jet[0]);
  const hessian = (i: number): Term[] => indices(n).map((l) => scaled(jet[hessianRow(n, partner(i), l)], sign(i)));
  const column = (j: number): Term[] => indices(n).map((i) => graph.variable(n + 1 + i * columns + j));
  const jacobian = indices(n).flatMap((i) => indices(columns).map((j) => graph.dot(hessian(i), column(j))));
  return [...rates, action, ...jacobian];
}

function compileRates(hamiltonian: SmoothFunction, columns: number): Program {
  const builder = new ProgramBuilder();
  return builder.compile(rateTerms(builder, hamiltonian, columns));
}

/** For `count` rays, at least 2. The state has rows of `count` numbers: Q, K, S, and M with `columns` columns, row by row. */
export function raySystem(hamiltonian: SmoothFunction, count: number, columns: number): InMemorySystem {
  const programs = compiled.get(hamiltonian) ?? [];
  compiled.set(hamiltonian, programs);
  const rates = (programs[columns] ??= compileRates(hamiltonian, columns));
  return {
    size: count * rates.outputRows,
    derivative: (_time, state, out) => rates.evaluate({ count, coordinates: state }, out),
    derivativeAt: (_time, state, out) => rates.runAt(count, state, out),
  };
}
