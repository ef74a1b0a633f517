// The tape's format, read by both the compiler (TypeScript) and the interpreter (AssemblyScript).

/** An instruction is six int32 (opcode, then the rows out, a, b, c, d) and two float64 (alpha, beta). */
export const INSTRUCTION_BYTES = 40;

/** Points that go through the whole tape together, so that its temporary rows stay in the first-level cache. */
export const BLOCK = 128;

/** Rows are padded to a multiple of this many points, the step of the unrolled loops. */
export const UNROLL = 8;

export enum Opcode {
  /** beta */
  fill,
  /** alpha a + beta */
  affine,
  /** alpha a b + beta */
  product,
  /** alpha a + beta c */
  sum,
  /** alpha a b + beta c */
  productSum,
  /** alpha a b + beta c d */
  twoProducts,
  // f(alpha a)
  reciprocal,
  sqrt,
  cbrt,
  exp,
  log,
  sin,
  cos,
  asin,
  acos,
  sinh,
  cosh,
  tanh,
  sech,
  logistic,
  asinh,
  acosh,
  atanh,
  erf,
  erfc,
  abs,
  sign,
  floor,
  // f(alpha a, beta c)
  pow,
  atan2,
  min,
  max,
}
