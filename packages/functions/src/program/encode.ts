// Terms of a graph as a WebAssembly module. Its one function, run(stride, input, work, out), reads rows of `stride`
// bytes from `input` and `work`, and writes a row to `out` for each term. It takes two points at a time.
// Arithmetic stays in locals, and rows are read again at each use, which spares registers. A function such as exp gets a short loop of its own, whose passes overlap in the
// processor, and leaves its values in a row of `work`.
import { type Graph, type GraphNode, isConstant, operandsOf, type Term } from '../formula/graph.js';

// Opcodes and types of the WebAssembly binary format.
const [LOOP, END, BRANCH_IF, CALL, SELECT, GET, SET, TEE] = [0x03, 0x0b, 0x0d, 0x10, 0x1b, 0x20, 0x21, 0x22];
const [I32_CONST, I32_BELOW, I32_ADD, I32_SUB, I32_MUL] = [0x41, 0x49, 0x6a, 0x6b, 0x6c];
const [VOID, FUNCTION, V128, I32, SIMD] = [0x40, 0x60, 0x7b, 0x7f, 0xfd];
const [V128_LOAD, V128_STORE, V128_CONST, NEGATE, SUBTRACT] = [0, 11, 12, 237, 241];
const INSTRUCTIONS: Readonly<Record<string, number>> = {
  floor: 117,
  abs: 236,
  sqrt: 239,
  sum: 240,
  product: 242,
  reciprocal: 243,
  min: 244,
  max: 245,
};

// The function's parameters, and then its locals.
const [STRIDE, INPUT, WORK, OUT, NEXT, AT, FIRST_VALUE] = [0, 1, 2, 3, 4, 5, 6];

/** LEB128. The last byte stays below 64, so that it reads the same with and without a sign. */
const leb = (value: number): number[] => (value < 64 ? [value] : [128 | (value & 127), ...leb(value >>> 7)]);
const simd = (opcode: number): number[] => (opcode < 128 ? [SIMD, opcode] : [SIMD, ...leb(opcode)]);
const vector = (items: readonly (readonly number[])[]): number[] => leb(items.length).concat(...items);
const sized = (bytes: readonly number[]): number[] => leb(bytes.length).concat(bytes);
const name = (text: string): number[] => sized(Array.from(text, (letter) => letter.charCodeAt(0)));

/** Whether the node is a function that the module imports. */
export const isCall = (node: GraphNode): boolean => 'operands' in node && !(node.operation in INSTRUCTIONS);

/** `workRows` gives the row of each call, and of each derivative of a function that is evaluated outside. */
export function encodeModule(
  graph: Graph,
  outputs: readonly Term[],
  workRows: ReadonlyMap<number, number>,
): Uint8Array {
  const { nodes } = graph;
  const code: number[] = [];
  const imports = new Map<string, { index: number; operands: number }>();
  const pair = new Float64Array(2);
  const pairBytes = new Uint8Array(pair.buffer);
  let locals = 0;

  const number = (value: number): unknown => code.push(SIMD, V128_CONST, ...(pair.fill(value) && pairBytes));
  const address = (base: number, row: number): unknown =>
    code.push(GET, base, GET, AT, I32_ADD, GET, STRIDE, I32_CONST, ...leb(row), I32_MUL, I32_ADD);

  /** A loop over the points that writes `terms` to rows of `base`. Of the calls, it makes only `call`. */
  const loop = (terms: readonly Term[], base: number, firstRow: number, call?: number): void => {
    const localOf = new Map<number, number>();
    const push = (term: Term, scale = term.scale): unknown => {
      if (isConstant(term)) return number(scale);
      const node = nodes[term.node];
      if (localOf.has(term.node)) code.push(GET, ...leb(localOf.get(term.node)!));
      else {
        address(
          node.operation === 'variable' ? INPUT : WORK,
          node.operation === 'variable' ? node.index : workRows.get(term.node)!,
        );
        code.push(SIMD, V128_LOAD, 0, 0);
      }
      if (Math.abs(scale) === 1) return scale < 0 && code.push(...simd(NEGATE));
      number(scale);
      return code.push(...simd(INSTRUCTIONS.product));
    };
    const compute = ({ operation }: GraphNode, operands: readonly Term[]): unknown => {
      const [a, b] = operation === 'sum' && operands[0].scale < 0 ? operands.toReversed() : operands;
      const subtracts = operation === 'sum' && b.scale < 0;
      if (operation === 'reciprocal') number(1);
      push(a);
      if (b) push(b, subtracts ? -b.scale : b.scale);
      if (operation in INSTRUCTIONS) return code.push(...simd(subtracts ? SUBTRACT : INSTRUCTIONS[operation]));
      if (!imports.has(operation)) imports.set(operation, { index: imports.size, operands: operands.length });
      return code.push(CALL, imports.get(operation)!.index);
    };
    const given = (index: number): boolean =>
      localOf.has(index) || (index !== call && !(nodes[index].operation in INSTRUCTIONS));

    // With an odd number of points, the last pair steps back by one: at = min(next, stride - 16).
    code.push(I32_CONST, 0, SET, NEXT, LOOP, VOID, GET, NEXT, GET, STRIDE, I32_CONST, 16, I32_SUB, TEE, AT);
    code.push(GET, NEXT, GET, AT, I32_BELOW, SELECT, SET, AT);
    for (const row of terms.keys()) {
      for (const index of graph.reachable([terms[row]], given)) {
        compute(nodes[index], operandsOf(nodes[index]));
        localOf.set(index, FIRST_VALUE + localOf.size);
        code.push(SET, ...leb(localOf.get(index)!));
      }
      address(base, firstRow + row);
      push(terms[row]);
      code.push(SIMD, V128_STORE, 0, 0);
    }
    code.push(GET, NEXT, I32_CONST, 16, I32_ADD, TEE, NEXT, GET, STRIDE, I32_BELOW, BRANCH_IF, 0, END);
    locals = Math.max(locals, localOf.size);
  };
  for (const [node, row] of workRows) if (isCall(nodes[node])) loop([{ scale: 1, node }], WORK, row, node);
  loop(outputs, OUT, 0);

  // Type n is that of an import with n operands.
  const types = [
    [FUNCTION, 4, I32, I32, I32, I32, 0],
    [FUNCTION, 1, V128, 1, V128],
    [FUNCTION, 2, V128, V128, 1, V128],
  ];
  const functions = [...imports].map(([field, { operands }]) => [...name('math'), ...name(field), 0, operands]);
  const sections = {
    1: types,
    2: [[...name('env'), ...name('memory'), 2, 0, 0], ...functions],
    3: [[0]],
    7: [[...name('run'), 0, imports.size]],
    10: [sized([2, 2, I32, ...leb(locals), V128].concat(code, END))],
  };
  const encoded = Object.entries(sections).map(([id, items]) => [Number(id)].concat(sized(vector(items))));
  return Uint8Array.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(...encoded));
}
