// A gradient across a plane is a kink of the mirrored medium. The eikonal equation keeps a phase and its gradient
// continuous there, and makes its second normal derivative jump by 2 H_x / H_k, with H_x taken on the near side.
// A ray's Jacobian takes that jump when its centre crosses. The flank of a beam crosses earlier or later.
import { hessianRow } from '@frozenwave/core';

export interface Kink {
  /** The jump of M along the normal, from the beam's side of the plane to the other. */
  readonly curvature: number;
  /** H_x on the plane. */
  readonly slope: number;
  /** From 0 to 1: how nearly the ray turns within its width, so that the jump has no one value. */
  readonly grazing: number;
}

/** For a plane `offset` from a beam's centre along an axis. `jet` gives the rows of H and its derivatives there. */
export function kinkAt(jet: (row: number) => number, d: number, axis: number, offset: number, width: number): Kink {
  const slope = jet(1 + axis) + offset * jet(hessianRow(2 * d, axis, axis));
  const speed = jet(1 + d + axis);
  // Over a width, the squared speed changes by this much.
  const change = 2 * width * Math.abs(slope * jet(hessianRow(2 * d, d + axis, d + axis)));
  const square = speed ** 2 + change;
  return { slope, curvature: (2 * slope * speed) / square || 0, grazing: change / square || 0 };
}
