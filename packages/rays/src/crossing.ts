// Takes the rays that may meet a plane through a step, in the parts that assembly/reflection.ts chooses.
import { hessianRow, type Integrator, type SmoothFunction, wasmMemory } from '@frozenwave/core';
import { constant, type Program, ProgramBuilder, scaled } from '@frozenwave/functions';
import type { InMemorySystem } from '@frozenwave/integrators';
import type { MirrorKernel } from './mirror-kernel.js';
import { rateTerms } from './ray-system.js';
import type { UnfoldedFunction } from './unfold.js';

/** A ray that takes more parts than this for one step is lost. */
const MOST_PARTS = 3000;

/** For each axis in turn: Q', Q'' and dH/dx. */
function compileMotion(hamiltonian: SmoothFunction): Program {
  const [n, builder] = [hamiltonian.arity, new ProgramBuilder()];
  const [d, jet] = [n / 2, builder.jet(hamiltonian, 2)];
  const variables = [...Array(n).keys()];
  const rates = variables.map((i) => (i < d ? jet[1 + d + i] : scaled(jet[1 + i - d], -1)));
  const acceleration = (axis: number) =>
    builder.graph.dot(
      variables.map((i) => jet[hessianRow(n, d + axis, i)]),
      rates,
    );
  return builder.compile(variables.slice(0, d).flatMap((axis) => [rates[axis], acceleration(axis), jet[1 + axis]]));
}

/** The rays' rates times a last row, which holds each ray's own fraction of the step. */
function compileScaledRates(hamiltonian: SmoothFunction, columns: number): Program {
  const builder = new ProgramBuilder();
  const rates = rateTerms(builder, hamiltonian, columns);
  const fraction = builder.graph.variable(rates.length);
  return builder.compile([...rates.map((rate) => builder.graph.multiply(rate, fraction)), constant(0)]);
}

/** `start` is the address of the whole bundle before the step. The work space lies in the caller's scope of the memory. */
type Crossing = (start: number, step: number) => void;

function newCrossing(
  motion: Program,
  rates: Program,
  integrator: Integrator,
  size: number,
  kernel: MirrorKernel,
): Crossing {
  const [memory, state] = [wasmMemory(), new Float64Array(size * rates.outputRows)];
  const derivativeAt = (_time: number, rows: number, out: number): void => {
    kernel.confine(rows);
    rates.runAt(size, rows, out);
  };
  const system: InMemorySystem = {
    size: state.length,
    derivativeAt,
    derivative: (time, values, out) =>
      memory.scoped(() => {
        const outAt = memory.allocate(state.byteLength);
        derivativeAt(time, memory.put(values), outAt);
        out.set(memory.view(outAt, state.length));
      }),
  };
  const stepper = integrator.stepper(system);
  return (start, step) => {
    const [rows, points] = [memory.allocate(state.byteLength), memory.allocate(state.byteLength)];
    const measured = memory.allocate(8 * size * motion.outputRows);
    kernel.begin(start, step, size, rows, measured);
    for (let part = 0; kernel.goesOn() && part < MOST_PARTS; part++) {
      do {
        kernel.confinedPoints(points);
        motion.runAt(size, points, measured);
      } while (kernel.plan());
      state.set(memory.view(rows, state.length));
      stepper(state, 0, step);
      memory.f64.set(state, rows / 8);
    }
  };
}

interface Compiled {
  readonly motion: Program;
  readonly rates: Program[];
  readonly crossings: WeakMap<Integrator, Crossing[][]>;
}

const compiled = new WeakMap<SmoothFunction, Compiled>();

/** For `count` rays. Work spaces come in a few sizes, so that they can be kept. */
export function crossingFor(
  hamiltonian: UnfoldedFunction,
  integrator: Integrator,
  columns: number,
  count: number,
  kernel: MirrorKernel,
): Crossing {
  const { interior } = hamiltonian;
  if (!compiled.has(hamiltonian))
    compiled.set(hamiltonian, { motion: compileMotion(interior), rates: [], crossings: new WeakMap() });
  const { motion, rates, crossings } = compiled.get(hamiltonian)!;
  rates[columns] ??= compileScaledRates(interior, columns);
  const known = crossings.get(integrator) ?? crossings.set(integrator, []).get(integrator)!;
  const power = Math.max(1, Math.ceil(Math.log2(count)));
  return ((known[columns] ??= [])[power] ??= newCrossing(motion, rates[columns], integrator, 2 ** power, kernel));
}
