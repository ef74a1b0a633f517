/** The complementary error function: a series of positive terms near 0, and Laplace's continued fraction beyond. */
function erfc(x: number): number {
  if (!(x >= 1)) return x <= -1 ? 2 - erfc(-x) : 1 - erf(x);
  if (x > 28) return 0;
  let tail = x;
  for (let n = Math.ceil(12 + 240 / (x * x)); n > 0; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / tail;
}

function erf(x: number): number {
  if (Math.abs(x) >= 1) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 1;
  for (let n = 20; n > 0; n--) sum = 1 + (2 * x * x * sum) / (2 * n + 1);
  return (2 / Math.sqrt(Math.PI)) * x * Math.exp(-x * x) * sum;
}

/** What each operator and function of a formula does to real numbers. */
export const REAL_OPERATIONS = {
  '+': (a: number, b: number): number => a + b,
  '-': (a: number, b: number): number => a - b,
  '*': (a: number, b: number): number => a * b,
  '/': (a: number, b: number): number => a / b,
  pow: Math.pow,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  sech: (x: number): number => 1 / Math.cosh(x),
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf,
  erfc,
  abs: Math.abs,
  sign: Math.sign,
  step: (x: number): number => (1 + Math.sign(x)) / 2,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
  hypot: Math.hypot,
  re: (x: number): number => x,
  im: (x: number): number => (Number.isNaN(x) ? NaN : 0),
  conj: (x: number): number => x,
  arg: (x: number): number => Math.atan2(0, x),
} satisfies Record<string, (a: number, b: number) => number>;

export type FormulaOperation = keyof typeof REAL_OPERATIONS;

/** Every name that can be called, with the operation that it means. */
export const FUNCTION_NAMES: ReadonlyMap<string, FormulaOperation> = new Map([
  ...(Object.keys(REAL_OPERATIONS) as FormulaOperation[]).filter((name) => name.length > 1).map((n) => [n, n] as const),
  ['ln', 'log'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
  ['arctan2', 'atan2'],
  ['heaviside', 'step'],
]);

/** Functions of two or more arguments, applied pair by pair. */
export const VARIADIC: ReadonlySet<FormulaOperation> = new Set(['min', 'max', 'hypot']);

export const NAMED_NUMBERS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);
