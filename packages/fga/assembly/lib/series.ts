// Truncated Taylor series in up to three variables, with complex coefficients in the order of their total degree.
// A series is the address of its coefficients, and its degree stands just before them. Each operation takes a new one
// from an arena.
import { complex, get, inverse, plus, scaled, set, times } from '../../../core/assembly/lib/complex';
import { first, second } from './stencil';

export type Series = usize;

const MOST_DEGREE = 6;
const MOST_TERMS = 84;
/** For each degree, the number of terms below it. For each term, its exponents and degree. For two terms, their product. */
const TERMS_BELOW = memory.data(MOST_DEGREE + 2);
const EXPONENTS = memory.data(4 * MOST_TERMS);
const PRODUCTS = memory.data(MOST_TERMS * MOST_TERMS);

let variables = 0;
let arena: usize = 0;

@inline function termsBelow(degree: i32): i32 { return load<u8>(TERMS_BELOW + degree); }
@inline function exponent(term: i32, axis: i32): i32 { return load<u8>(EXPONENTS + 4 * term + axis); }
@inline function degreeOfTerm(term: i32): i32 { return exponent(term, 3); }
@inline function productTerm(a: i32, b: i32): i32 { return load<u8>(PRODUCTS + a * MOST_TERMS + b); }
@inline function degreeOf(a: Series): i32 { return load<i32>(a - 16); }
@inline function lengthOf(a: Series): i32 { return termsBelow(degreeOf(a) + 1); }

/** Terms 1 to `count` are the variables themselves. */
export function useVariables(count: i32): void {
  if (count == variables) return;
  variables = count;
  let terms = 0;
  for (let degree = 0; degree <= MOST_DEGREE; degree++) {
    for (let i = degree; i >= 0; i--) {
      for (let j = degree - i; j >= 0; j--) {
        const k = degree - i - j;
        if ((count > 1 || j == 0) && (count > 2 || k == 0)) store<u32>(EXPONENTS + 4 * terms++, i | (j << 8) | (k << 16) | (degree << 24));
      }
    }
    store<u8>(TERMS_BELOW + degree + 1, terms);
  }
  for (let a = 0; a < terms; a++)
    for (let b = 0; b < termsBelow(MOST_DEGREE + 1 - degreeOfTerm(a)); b++)
      for (let c = 0; c < terms; c++)
        if (load<u32>(EXPONENTS + 4 * c) == load<u32>(EXPONENTS + 4 * a) + load<u32>(EXPONENTS + 4 * b)) store<u8>(PRODUCTS + a * MOST_TERMS + b, c);
}

/** Frees every series from this address on, and gives the address that was next. */
export function resetArena(address: usize): usize {
  const next = arena;
  arena = address;
  return next;
}

export function constant(degree: i32, value: v128 = f64x2(0, 0)): Series {
  const series = arena + 16, length = termsBelow(degree + 1);
  arena = series + (<usize>length << 4);
  store<i32>(series - 16, degree);
  set(series, 0, value);
  for (let term = 1; term < length; term++) set(series, term, f64x2(0, 0));
  return series;
}

/** sum += factor a, as far as `sum` goes. Gives `sum`. */
export function add(sum: Series, a: Series, factor: v128 = f64x2(1, 0)): Series {
  for (let term = 0, end = min(lengthOf(sum), lengthOf(a)); term < end; term++) set(sum, term, plus(get(sum, term), times(get(a, term), factor)));
  return sum;
}

/** sum += factor a b, as far as `sum` goes. Gives `sum`. */
export function addProduct(sum: Series, a: Series, b: Series, factor: f64 = 1): Series {
  const degree = degreeOf(sum), lengthOfB = lengthOf(b), signs = f64x2(-factor, factor);
  for (let i = 0, end = min(lengthOf(a), lengthOf(sum)); i < end; i++) {
    if ((load<u64>(a + (<usize>i << 4)) | load<u64>(a + (<usize>i << 4), 8)) << 1 == 0) continue;
    const re = scaled(v128.load64_splat(a + (<usize>i << 4)), factor), im = f64x2.mul(v128.load64_splat(a + (<usize>i << 4), 8), signs);
    const last = b + (<usize>min(lengthOfB, termsBelow(degree + 1 - degreeOfTerm(i))) << 4);
    for (let from = b, term = PRODUCTS + i * MOST_TERMS; from < last; from += 16, term++) {
      const right = v128.load(from), to = sum + (<usize>load<u8>(term) << 4);
      v128.store(to, plus(v128.load(to), plus(f64x2.mul(right, re), f64x2.mul(v128.shuffle<f64>(right, right, 1, 0), im))));
    }
  }
  return sum;
}

@inline export function product(degree: i32, a: Series, b: Series): Series {
  return addProduct(constant(degree), a, b);
}

/** The terms of one degree. */
export function part(a: Series, degree: i32): Series {
  const out = constant(degree);
  for (let term = termsBelow(degree); term < termsBelow(degree + 1); term++) set(out, term, get(a, term));
  return out;
}

/** (a / a(0))^power, to degree 2. */
export function relativePower(a: Series, power: f64): Series {
  const change = add(constant(2), a, inverse(get(a, 0)));
  set(change, 0, complex(0));
  return addProduct(add(constant(2, complex(1)), change, complex(power)), change, change, (power * (power - 1)) / 2);
}

/** 1 / a, to degree 2. */
export function reciprocal(a: Series): Series {
  return add(constant(2), relativePower(a, -1), inverse(get(a, 0)));
}

export function derivative(a: Series, axis: i32): Series {
  const out = constant(degreeOf(a) - 1);
  for (let term = 0; term < lengthOf(out); term++) set(out, term, scaled(get(a, productTerm(term, 1 + axis)), exponent(term, axis) + 1));
  return out;
}

/** Sets the terms of `out` that hold this variable and no earlier one, so that `slope` is its derivative along it. */
export function integrate(out: Series, slope: Series, axis: i32): void {
  for (let term = 0; term < termsBelow(degreeOf(out)); term++)
    if ((axis < 1 || exponent(term, 0) == 0) && (axis < 2 || exponent(term, 1) == 0))
      set(out, productTerm(term, 1 + axis), scaled(get(slope, term), 1.0 / (exponent(term, axis) + 1)));
}

/** To degree 2, from values on the stencil. */
export function fromStencil(field: usize): Series {
  const out = constant(2, get(field, 0));
  for (let a = 0; a < variables; a++) {
    set(out, 1 + a, first(field, a));
    for (let b = 0; b <= a; b++) set(out, productTerm(1 + a, 1 + b), scaled(second(field, a, b), a == b ? 0.5 : 1));
  }
  return out;
}

/** The mean of `a`, whose terms all have one even degree, under a normal law. `covariance` has three entries a row. */
export function gaussianMean(a: Series, covariance: usize): v128 {
  for (let degree = degreeOf(a); degree > 0; degree -= 2) {
    const lower = constant(degree - 2);
    for (let term = termsBelow(degree - 2); term < termsBelow(degree - 1); term++) {
      for (let i = 0; i < variables; i++) {
        for (let j = 0; j <= i; j++) {
          const weight = <f64>((exponent(term, i) + 1) * (i == j ? exponent(term, i) + 2 : 2 * (exponent(term, j) + 1))) / degree;
          const entry = get(a, productTerm(term, productTerm(1 + i, 1 + j)));
          set(lower, term, plus(get(lower, term), scaled(times(entry, get(covariance, 3 * i + j)), weight)));
        }
      }
    }
    a = lower;
  }
  return get(a, 0);
}

// A matrix of series is a table of addresses, with three in a row.

export function newMatrix(): usize {
  return resetArena(arena + 48);
}

@inline export function entry(matrix: usize, i: i32, j: i32): Series {
  return load<usize>(matrix + (<usize>(3 * i + j) << 2));
}

@inline export function setEntry(matrix: usize, i: i32, j: i32, value: Series): void {
  store<usize>(matrix + (<usize>(3 * i + j) << 2), value);
}

/** The matrix has a row and a column for each variable. */
export function cofactor(degree: i32, matrix: usize, i: i32, j: i32): Series {
  if (variables == 1) return constant(degree, complex(1));
  if (variables == 2) return add(constant(degree), entry(matrix, 1 - i, 1 - j), complex(i == j ? 1 : -1));
  const down = (i + 1) % 3, up = (i + 2) % 3, right = (j + 1) % 3, left = (j + 2) % 3;
  return addProduct(product(degree, entry(matrix, down, right), entry(matrix, up, left)), entry(matrix, down, left), entry(matrix, up, right), -1);
}

export function determinant(degree: i32, matrix: usize): Series {
  const sum = constant(degree);
  for (let j = 0; j < variables; j++) addProduct(sum, entry(matrix, 0, j), cofactor(degree, matrix, 0, j));
  return sum;
}
