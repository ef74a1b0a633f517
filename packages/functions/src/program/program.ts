import {
  ComputationError,
  evaluateAt,
  hessianRow,
  jetRows,
  type Points,
  type SmoothFunction,
  wasmMemory,
} from '@frozenwave/core';
import { inBatches } from '../batches.js';
import type { Graph, Term } from '../formula/graph.js';
import { wasm } from '../generated/elementary.js';
import { splineInMemory } from '../spline/spline.js';
import { encodeModule, isCall } from './encode.js';

type Run = (stride: number, input: number, work: number, out: number) => void;

/** A function outside the graph, and where its jet goes. */
interface Input {
  readonly firstRow: number;
  readonly write: (count: number, points: number, out: number) => void;
}

/** A model is evaluated in the memory. Any other function gets a copy of the points. */
function writerOf(f: SmoothFunction, order: 0 | 1 | 2): Input['write'] {
  const spline = splineInMemory(f);
  if (spline) return (count, points, out) => spline(count, points, order, out);
  const memory = wasmMemory();
  return (count, points, out) => {
    const jet = evaluateAt(f, { count, coordinates: memory.view(points, f.arity * count).slice() }, order);
    memory.f64.set(jet, out / 8);
  };
}

/** Terms of a graph, compiled to SIMD code. It reads a row for each variable, and writes one for each term. */
export class Program {
  readonly outputRows: number;
  private readonly inputRows: number;
  private readonly inputs: Input[] = [];
  private readonly workRows: number = 0;
  private readonly run: Run;
  private readonly memory = wasmMemory();

  /** The graph's inputs refer to `functions`, which take the first variables. */
  constructor(graph: Graph, outputs: readonly Term[], functions: readonly SmoothFunction[] = []) {
    const needed = graph.reachable(outputs);
    const leaves = needed.map((index) => graph.nodes[index]);
    const reads = leaves.filter((node) => node.operation === 'input');
    const firstRows: number[] = [];
    for (const index of new Set(reads.map((read) => read.index))) {
      const order = Math.max(...reads.map((read) => (read.index === index ? read.along.length : 0)));
      if (order !== 0 && order !== 1 && order !== 2)
        throw new ComputationError(`A formula needs ${order} derivatives of a model or plain function, which has two.`);
      firstRows[index] = this.workRows;
      this.inputs.push({ firstRow: this.workRows, write: writerOf(functions[index], order) });
      this.workRows += jetRows(functions[index].arity, order);
    }
    const variables = leaves.filter((node) => node.operation === 'variable');
    this.inputRows = Math.max(0, ...reads.map(({ arity }) => arity), ...variables.map(({ index }) => index + 1));
    this.outputRows = outputs.length;

    const rows = new Map<number, number>();
    for (const index of needed) {
      const node = graph.nodes[index];
      if (isCall(node)) rows.set(index, this.workRows++);
      if (node.operation !== 'input') continue;
      const [i = -1, j] = node.along;
      rows.set(index, firstRows[node.index] + (j === undefined ? 1 + i : hessianRow(node.arity, i, j)));
    }
    const { memory } = this;
    const module = new WebAssembly.Module(encodeModule(graph, outputs, rows) as BufferSource);
    this.run = memory.instantiate<{ run: Run }>(module, { math: memory.kernel(wasm) }).run;
  }

  /** On rows of `count` numbers, at least 2, in the caller's scope of this thread's memory. They must not overlap. */
  runAt(count: number, input: number, out: number): void {
    const { inputs, memory } = this;
    const work = memory.allocate(8 * count * this.workRows);
    for (let i = 0; i < inputs.length; i++) inputs[i].write(count, input, work + 8 * count * inputs[i].firstRow);
    this.run(8 * count, input, work, out);
    memory.free(work);
  }

  readonly evaluate = (points: Points, out: Float64Array): void =>
    inBatches(this.memory, points, this.inputRows, this.outputRows, out, (count, input, values) =>
      this.runAt(count, input, values),
    );
}
