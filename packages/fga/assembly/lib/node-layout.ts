// A ray of a fan is stored as nodes at even times. Both the kernels and the TypeScript read this file.

/** Numbers in a node, and where its parts start. Vectors have three components, in the source's frame. */
export const NODE = 18;
export const POSITION = 0;
export const SLOWNESS = 3;
/** The rates of those two lie this far behind them. */
export const RATE = 6;
/** Complex: the amplitude a, and t b. */
export const AMPLITUDE = 12;
export const CORRECTION = 14;
/** Nodes hold no correction (0), t b (1), or a term that is added to a, over omega t. */
export const ADDED = 2;
/** With B and D the derivatives of Q and P along the angles, the largest eigenvalues of B'B / R + R D'D, and of B'B. */
export const STRETCH = 16;
export const SPREAD = 17;
