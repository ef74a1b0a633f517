// Turns terms of a graph into a tape: products are fused into the sums that use them, and dead rows are used again.
import { ComputationError, hessianRow, jetRows } from '@frozenwave/core';
import { INSTRUCTION_BYTES, Opcode } from '../../assembly/parts/opcodes.js';
import { type Graph, isConstant, operandsOf, scaled, type Term, ZERO } from '../formula/graph.js';

/** An outside function whose jet the tape reads. */
interface TapeInput {
  readonly index: number;
  readonly order: 0 | 1 | 2;
  readonly firstRow: number;
}

/** Its rows are the variables, then the jets of the inputs, then the outputs. */
export interface Tape {
  readonly code: Int32Array;
  readonly length: number;
  readonly variables: number;
  readonly inputs: readonly TapeInput[];
  readonly inputRows: number;
  readonly outputRows: number;
  readonly temporaries: number;
}

/** A scale times the product of up to two nodes. */
interface Monomial {
  readonly scale: number;
  readonly factors: readonly number[];
}

interface Instruction {
  readonly opcode: Opcode;
  readonly left: Monomial;
  readonly right: Monomial;
  /** The node whose value it gives, if others need that. */
  readonly node?: number;
  readonly output?: number;
}

/** By the number of factors in the longer monomial, and in the shorter. */
const SUM_OPCODES = [
  [Opcode.fill],
  [Opcode.affine, Opcode.sum],
  [Opcode.product, Opcode.productSum, Opcode.twoProducts],
];

function sumOf(a: Monomial, b: Monomial): Instruction {
  const [left, right] = a.factors.length > b.factors.length ? [a, b] : [b, a];
  if (left.factors.length === 0) return { opcode: Opcode.fill, left, right: { scale: a.scale + b.scale, factors: [] } };
  return { opcode: SUM_OPCODES[left.factors.length][right.factors.length], left, right };
}

const plain = (term: Term): Monomial => ({ scale: term.scale, factors: isConstant(term) ? [] : [term.node] });

function selectInstructions(graph: Graph, needed: readonly number[], outputs: readonly Term[]): Instruction[] {
  const { nodes } = graph;
  const uses = new Int32Array(nodes.length);
  for (const { node } of [...outputs, ...needed.flatMap((index) => operandsOf(nodes[index]))]) uses[node]++;

  const fused = new Set<number>();
  const fuse = (term: Term, operation: 'sum' | 'product'): readonly Term[] | undefined => {
    if (nodes[term.node].operation !== operation || uses[term.node] > 1) return undefined;
    fused.add(term.node);
    return operandsOf(nodes[term.node]);
  };
  const monomial = (term: Term): Monomial => {
    const factors = fuse(term, 'product')?.map(({ node }) => node);
    return factors ? { scale: term.scale, factors } : plain(term);
  };

  const outputOf = new Map<number, number>();
  const last = outputs.flatMap((term, output): Instruction[] => {
    if (term.scale === 1 && 'operands' in nodes[term.node] && !outputOf.has(term.node)) {
      outputOf.set(term.node, output);
      return [];
    }
    const [a, b] = fuse(term, 'sum')?.map((part) => scaled(part, term.scale)) ?? [term, ZERO];
    return [{ ...sumOf(monomial(a), monomial(b)), output }];
  });

  // Going backwards, a product is fused before its own turn comes.
  const body = needed.toReversed().flatMap((index): Instruction[] => {
    const node = nodes[index];
    if (!('operands' in node) || fused.has(index)) return [];
    const [a, b] = node.operands;
    const place = { node: index, output: outputOf.get(index) };
    if (node.operation === 'sum') return [{ ...sumOf(monomial(a), monomial(b)), ...place }];
    if (node.operation === 'product')
      return [{ ...sumOf({ scale: 1, factors: [a.node, b.node] }, plain(ZERO)), ...place }];
    const [left, right] = [a, b ?? a].map((term) => ({ scale: term.scale, factors: [term.node] }));
    return [{ opcode: Opcode[node.operation], left, right, ...place }];
  });
  const needsOne = body.some(({ left, right }) => left.factors[0] === 0 || right.factors[0] === 0);
  const first = needsOne ? [{ ...sumOf(plain({ scale: 1, node: 0 }), plain(ZERO)), node: 0 }] : [];
  return [...first, ...body.reverse(), ...last];
}

/** Gives each variable and each derivative of an input its row. */
function layOutInputs(graph: Graph, needed: readonly number[]) {
  const leaves = needed.map((index) => ({ id: index, node: graph.nodes[index] }));
  const rows = new Map<number, number>();
  for (const { id, node } of leaves) if (node.operation === 'variable') rows.set(id, node.index);
  const variables = Math.max(-1, ...rows.values()) + 1;

  const reads = leaves.flatMap(({ id, node }) => (node.operation === 'input' ? [{ id, ...node }] : []));
  let inputRows = variables;
  const inputs = [...new Set(reads.map((read) => read.index))].map((index): TapeInput => {
    const own = reads.filter((read) => read.index === index);
    const order = Math.max(...own.map((read) => read.along.length));
    if (order !== 0 && order !== 1 && order !== 2)
      throw new ComputationError(`A formula needs ${order} derivatives of a model or plain function, which has two.`);
    const firstRow = inputRows;
    for (const { id, arity, along } of own)
      rows.set(id, firstRow + (along.length > 1 ? hessianRow(arity, along[0], along[1]) : 1 + (along[0] ?? -1)));
    inputRows += jetRows(own[0].arity, order);
    return { index, order, firstRow };
  });
  return { rows, variables, inputs, inputRows };
}

export function compileTape(graph: Graph, outputs: readonly Term[]): Tape {
  const needed = graph.reachable(outputs);
  const { rows, ...layout } = layOutInputs(graph, needed);
  const instructions = selectInstructions(graph, needed, outputs);
  const lastUse = new Map<number, number>();
  instructions.forEach(({ left, right }, at) => [...left.factors, ...right.factors].forEach((n) => lastUse.set(n, at)));

  const code = new Int32Array((instructions.length * INSTRUCTION_BYTES) / 4);
  const numbers = new Float64Array(code.buffer);
  const free: number[] = [];
  let temporaries = 0;
  instructions.forEach(({ opcode, left, right, node, output }, at) => {
    const operands = [left, right].flatMap(({ factors }) => [rows.get(factors[0]) ?? 0, rows.get(factors[1]) ?? 0]);
    for (const used of new Set([...left.factors, ...right.factors]))
      if (lastUse.get(used) === at && rows.get(used)! < 0) free.push(rows.get(used)!);
    const row = output === undefined ? (free.pop() ?? ~temporaries++) : layout.inputRows + output;
    if (node !== undefined) rows.set(node, row);
    code.set([opcode, row, ...operands], (at * INSTRUCTION_BYTES) / 4);
    numbers.set([left.scale, right.scale], ((at + 1) * INSTRUCTION_BYTES) / 8 - 2);
  });
  return { code, length: instructions.length, ...layout, outputRows: outputs.length, temporaries };
}
