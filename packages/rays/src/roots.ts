// A ray's amplitude holds the root of a complex determinant, which must be followed continuously through caustics.
import { wasmMemory } from '@frozenwave/core';
import { constant, type Graph, type Program, ProgramBuilder, scaled, type Term } from '@frozenwave/functions';
import type { RayBundle } from './ray-bundle.js';

type Complex = readonly [re: Term, im: Term];

/** What a matrix is built from: the rows of the rays' state, and the rows of parameters that its owner sets. */
export interface RayTerms {
  readonly graph: Graph;
  readonly dimension: number;
  readonly row: (index: number) => Term;
  readonly jacobian: (i: number, j: number) => Term;
  readonly parameter: (index: number) => Term;
}

/** Entry (i, j) of a complex d x d matrix. Bundles that use the same one must have Jacobians of one shape in each dimension. */
export type RayMatrix = (terms: RayTerms, i: number, j: number) => Complex;

function times(g: Graph, [a, b]: Complex, [c, d]: Complex): Complex {
  return [g.dot([a, b], [c, scaled(d, -1)]), g.dot([a, b], [d, c])];
}

function determinant(g: Graph, [first, ...rest]: readonly (readonly Complex[])[]): Complex {
  if (rest.length === 0) return first[0];
  const minor = (j: number) => rest.map((row) => row.toSpliced(j, 1));
  const products = first.map((entry, j) => times(g, entry, determinant(g, minor(j))));
  const signs = first.map((_, j) => constant((-1) ** j));
  const part = (index: 0 | 1): Term =>
    g.dot(
      signs,
      products.map((product) => product[index]),
    );
  return [part(0), part(1)];
}

/** The root of z that is nearest to r lies along r (w + |w|), with w = z conj(r)^2. */
function nearestRoot(g: Graph, z: Complex, r: Complex): Complex {
  const conjugate: Complex = [r[0], scaled(r[1], -1)];
  const size = g.call('sqrt', g.dot(z, z));
  const [re, im] = times(g, z, times(g, conjugate, conjugate));
  const along = times(g, r, [g.add(re, g.multiply(size, g.dot(r, r))), im]);
  const scale = g.call('sqrt', g.divide(size, g.dot(along, along)));
  return [g.multiply(along[0], scale), g.multiply(along[1], scale)];
}

const compiled = new WeakMap<RayMatrix, Program[]>();

/** Its input is the roots, the state, and the parameters. */
function compile(matrix: RayMatrix, { dimension, columns, state, stride }: RayBundle): Program {
  const builder = new ProgramBuilder();
  const { graph } = builder;
  const row = (index: number): Term => graph.variable(2 + index);
  const jacobian = (i: number, j: number): Term => row(2 * dimension + 1 + i * columns + j);
  const terms = { graph, dimension, row, jacobian, parameter: (index: number) => row(state.length / stride + index) };
  const axes = [...Array(dimension).keys()];
  const entries = axes.map((i) => axes.map((j) => matrix(terms, i, j)));
  return builder.compile(nearestRoot(graph, determinant(graph, entries), [row(-2), row(-1)]));
}

/** sqrt(det Z) for each ray of a bundle, where Z is a `RayMatrix`. */
export class DeterminantRoots {
  /** A row of real parts, and a row of imaginary parts. */
  readonly values: Float64Array;
  private readonly program: Program;

  /** `parameters` has rows of `rays.stride` numbers, and may change between steps. */
  constructor(
    matrix: RayMatrix,
    private readonly rays: RayBundle,
    readonly parameters: Float64Array,
  ) {
    const programs = compiled.get(matrix) ?? [];
    compiled.set(matrix, programs);
    this.program = programs[rays.dimension] ??= compile(matrix, rays);
    this.values = new Float64Array(2 * rays.stride);
    this.restart();
  }

  /** Sets the roots to 1. */
  restart(): void {
    this.values.fill(0).fill(1, 0, this.rays.stride);
  }

  /** Writes the roots at `state` that are nearest to `values`. So det Z must turn by less than pi between calls. */
  follow(state = this.rays.state, out = this.values): void {
    const { values, parameters } = this;
    const memory = wasmMemory();
    memory.scoped(() => {
      const input = memory.allocate(values.byteLength + state.byteLength + parameters.byteLength);
      const roots = memory.allocate(values.byteLength);
      memory.f64.set(values, input / 8);
      memory.f64.set(state, input / 8 + values.length);
      memory.f64.set(parameters, input / 8 + values.length + state.length);
      this.program.runAt(this.rays.stride, input, roots);
      out.set(memory.view(roots, values.length));
    });
  }
}
