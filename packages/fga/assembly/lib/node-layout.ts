// A ray of a fan is stored as nodes at even times. Both the kernels and the TypeScript read this file.

/** Numbers in a node, and where its parts start. Vectors have three components, in the source's frame. */
export const NODE = 16;
export const POSITION = 0;
export const SLOWNESS = 3;
/** The rates of those two lie this far behind them. */
export const RATE = 6;
/** Complex: the amplitude a, and t b. */
export const AMPLITUDE = 12;
export const CORRECTION = 14;
/** Nodes hold no correction (0), t b (1), or a term that is added to a, over omega t. */
export const ADDED = 2;
/**
 * The planner's nodes have no rates or amplitude. With B and D the derivatives of Q and P along the angles, they hold
 * entries 11, 12 and 22 of B'B and of D'D, and the largest singular value of B.
 */
export const GRAM_OF_B = 6;
export const GRAM_OF_D = 9;
export const SPREAD = 12;

/** A ball is a centre, a radius, the first and last times that count, its number of points, and its target. */
export const BALL = 8;
/** An arrival at a ball is its ray, the ball, and the time, energy, gained energy and stretch of plan/visibility.ts. */
export const ARRIVAL = 6;
/**
 * A ray's sums over its arrivals: the first and last times, and the points reached. Then for each target: the energy and the
 * gained energy, and those two times the cube of the stretch.
 */
export const RAY_SUMS = 4;
export const TARGET_SUMS = 4;

/** A row of parts/signal-table.ts is its greatest Im z, that of its entries, their step in Re z, and their address. */
export const SIGNAL_ROW = 4;
/** The terms of an entry's series. V is part of the correction, so it needs fewer. */
export const TERMS_OF_W = 7;
export const TERMS_OF_V = 5;
