// A long stencil must not reach across a flat contact, along which the fluid slips. The staggered difference is
// D = d + K d2, with d and d2 the shortest first and second differences. In the shear strain, d2 is dropped at the nodes
// that do not have the solid on both sides, and the divergence takes the transpose of that. The error is of second order.
import type { Derivatives } from './derivatives.js';
import { type StencilPass, type Tap, tapsAlong } from './passes.js';
import { type Field, forEachRow, offsetOf } from './workspace.js';

/** The staggered weights of K. */
function beyondShortest(weights: readonly number[]): number[] {
  const rest = [...weights.map(() => 0), 0];
  for (let r = weights.length - 1; r > 0; r--) rest[r - 1] = weights[r] + 2 * rest[r] - rest[r + 1];
  return rest.slice(0, -2);
}

const secondAlong = (axis: number, weight: number): Tap[] => [
  { axis, ahead: 1, behind: 0, weight },
  { axis, ahead: 0, behind: 1, weight: -weight },
];

/** One side of a shear stress: a component, and its differences along `axis`. */
export interface ShearSide {
  readonly axis: number;
  readonly modulus: Field;
  readonly stress: Field;
  readonly buoyancy: Field;
}

/** The passes that take those terms back: before the stresses, with them, with the update, and after it. */
export function slipPasses(
  { space, plan, zero, one, courant }: Derivatives,
  { axis, modulus, stress, buoyancy }: ShearSide,
): (now: Field, before: Field) => StencilPass[][] {
  const { mesh, stencil } = plan;
  const rest = beyondShortest(stencil.weights);
  const { first, count } = mesh.whole;
  const nodes = mesh.contacts[axis].map((place) => Math.floor((place - mesh.grid.min[axis]) / mesh.spacing[axis]));
  const reach = stencil.order / 2;
  const [from, to] = [Math.max(reach, nodes[0] - reach), Math.min(count[axis] - reach, nodes.at(-1)! + reach + 1)];
  if (rest.length === 0 || !(from < to)) return () => [];

  const unit = axis === count.length - 1 ? space.lanes : 1;
  const start = unit * Math.floor((from - reach) / unit);
  const block = mesh.sweepable({ first: first.with(axis, start), count: count.with(axis, to + reach - start) });
  const [dropped, work] = [space.field(block), space.field(block, reach)];
  const inner = { first: first.with(axis, from), count: count.with(axis, to - from) };
  const { values } = space;
  forEachRow(inner, (index) => {
    const [row, after] = [offsetOf(dropped, index), offsetOf(modulus, index)];
    for (let i = 0; i < inner.count[count.length - 1]; i++)
      values[row + i] = Number(values[after + i] === 0 || values[after + i - modulus.strides[axis]] === 0);
  });
  return (now, before) => [
    [{ block, out: work, keep: zero, gain: dropped, input: now, taps: secondAlong(axis, 1) }],
    [
      {
        block,
        out: stress,
        keep: one,
        gain: modulus,
        input: work,
        taps: tapsAlong(axis, rest, 'forward', -courant[axis]),
      },
    ],
    [{ block, out: work, keep: zero, gain: dropped, input: stress, taps: tapsAlong(axis, rest, 'backward') }],
    [{ block, out: before, keep: one, gain: buoyancy, input: work, taps: secondAlong(axis, -courant[axis]) }],
  ];
}
