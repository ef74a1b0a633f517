// Writes passes into the workspace, in the layout that assembly/sweep.ts reads.
import { product } from '@frozenwave/core';
import { type Block, bytesOf, type Field, offsetOf, type Workspace } from './workspace.js';

/** Two neighbours along an axis, by their distance in nodes, and the weight of their sum or difference. */
export interface Tap {
  readonly axis: number;
  readonly ahead: number;
  readonly behind: number;
  readonly weight: number;
}

/**
 * Without `centre`: out = keep out + gain D, D being the taps' differences of `input`, or `input` if there are none.
 * With it, a leapfrog step: out = (2 + keep) input - out + gain (centre input + the taps' sums).
 */
export interface StencilPass {
  readonly block: Block;
  readonly out: Field;
  readonly keep: Field;
  readonly gain: Field;
  readonly input: Field;
  readonly taps?: readonly Tap[];
  readonly centre?: number;
}

/** Passes that threads may divide by planes: none reads, outside its own plane, what another of them writes. */
export interface Phase {
  readonly address: number;
  readonly passes: number;
  /** The planes that it touches lie before this one. */
  readonly planes: number;
  /** The nodes in one plane of its largest pass. */
  readonly planeNodes: number;
}

const PASS_BYTES = 128;
const TAP_BYTES = 32;

/** Where a difference is taken: at the nodes, half a cell after them, or back from there to the nodes. */
const SHIFTS = { centred: [1, 1], forward: [1, 0], backward: [0, 1] } as const;

export function tapsAlong(axis: number, weights: readonly number[], kind: keyof typeof SHIFTS, factor = 1): Tap[] {
  const [ahead, behind] = SHIFTS[kind];
  return weights.map((weight, r) => ({ axis, ahead: r + ahead, behind: r + behind, weight: factor * weight }));
}

/** The entries for planes, rows and columns. A line is one row; a 2-D mesh has one row in each plane. */
export function inThreeAxes(entries: readonly number[], missing: number): number[] {
  const last = entries.length - 1;
  return [last > 0 ? entries[0] : missing, last > 1 ? entries[1] : missing, entries[last]];
}

function writeVector(space: Workspace, address: number, value: number): void {
  const bytes = bytesOf(space.precision);
  space.values.fill(value, address / bytes, (address + 16) / bytes);
}

function writePass(space: Workspace, address: number, pass: StencilPass, active: number): void {
  const { block, input, taps = [], centre } = pass;
  const bytes = bytesOf(space.precision);
  const tapList = space.allocate(taps.length * TAP_BYTES);
  const words = new Uint32Array(space.memory.buffer);
  taps.forEach(({ axis, ahead, behind, weight }, index) => {
    const at = tapList + index * TAP_BYTES;
    words.set([ahead * input.strides[axis] * bytes, -behind * input.strides[axis] * bytes], at / 4);
    writeVector(space, at + 16, weight);
  });
  const [planes, rows, columns] = inThreeAxes(block.count, 1);
  const [firstPlane, firstRow, firstColumn] = inThreeAxes(block.first, 0);
  const extent = [firstPlane, planes, rows, columns / space.lanes];
  const operands = [pass.out, input, pass.keep, pass.gain].flatMap((field) => {
    const [plane, row, column] = inThreeAxes(field.strides, 0);
    return [offsetOf(field, block.first), plane, row, column * space.lanes].map((count) => count * bytes);
  });
  const leapfrog = Number(centre !== undefined);
  words.set([leapfrog, ...extent, tapList, tapList + taps.length * TAP_BYTES, active, ...operands], address / 4);
  writeVector(space, address + 96, centre ?? 0);
  words.set([firstRow, firstColumn / space.lanes], (address + 112) / 4);
}

/** With `active`, the address of an `ActiveRegion`'s table, every block must start at a whole number of lanes. */
export function writePhase(space: Workspace, passes: readonly StencilPass[], active = 0): Phase {
  const address = space.allocate(passes.length * PASS_BYTES);
  let planes = 0;
  let planeNodes = 1;
  passes.forEach((pass, index) => {
    writePass(space, address + index * PASS_BYTES, pass, active);
    const [count, ...plane] = inThreeAxes(pass.block.count, 1);
    planes = Math.max(planes, inThreeAxes(pass.block.first, 0)[0] + count);
    planeNodes = Math.max(planeNodes, product(plane));
  });
  return { address, passes: passes.length, planes, planeNodes };
}
