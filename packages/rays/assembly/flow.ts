// Hamilton's equations and their linearisation, two rays at a time.
// Every array holds rows of `count` float64 values; `count` is at least 2.
// z = (Q, K) has n = 2d components, and M = dz/dz(0) obeys M' = J Hess(omega) M with J = [[0, 1], [-1, 0]].

@inline function row(base: usize, index: i32, stride: usize): v128 {
  return v128.load(base + <usize>index * stride);
}

@inline function hessianRow(n: i32, i: i32, j: i32): i32 {
  const low = min(i, j);
  return 1 + n + low * n - (low * (low - 1)) / 2 + abs(j - i);
}

/** One row of M' for all its columns. `n` is a constant wherever this is inlined, so the tests on it vanish. */
@inline function jacobianRow(n: i32, i: i32, jet: usize, matrix: usize, out: usize, stride: usize): void {
  const d = n / 2;
  const partner = i < d ? i + d : i - d;
  const zero = f64x2.splat(0);
  const h0 = row(jet, hessianRow(n, partner, 0), stride);
  const h1 = row(jet, hessianRow(n, partner, 1), stride);
  const h2 = n > 2 ? row(jet, hessianRow(n, partner, 2), stride) : zero;
  const h3 = n > 2 ? row(jet, hessianRow(n, partner, 3), stride) : zero;
  const h4 = n > 4 ? row(jet, hessianRow(n, partner, 4), stride) : zero;
  const h5 = n > 4 ? row(jet, hessianRow(n, partner, 5), stride) : zero;
  for (let j = 0; j < n; j++) {
    const column = matrix + <usize>j * stride;
    let sum = f64x2.add(f64x2.mul(h0, row(column, 0, stride)), f64x2.mul(h1, row(column, n, stride)));
    if (n > 2) sum = f64x2.add(sum, f64x2.add(f64x2.mul(h2, row(column, 2 * n, stride)), f64x2.mul(h3, row(column, 3 * n, stride))));
    if (n > 4) sum = f64x2.add(sum, f64x2.add(f64x2.mul(h4, row(column, 4 * n, stride)), f64x2.mul(h5, row(column, 5 * n, stride))));
    v128.store(out + <usize>(i * n + j) * stride, i < d ? sum : f64x2.neg(sum));
  }
}

@inline function flowOf(n: i32, count: i32, withJacobian: bool, jet: usize, state: usize, out: usize): void {
  const d = n / 2;
  const stride = <usize>count << 3;
  for (let next: usize = 0; next < stride; next += 16) {
    const at = min(next, stride - 16); // An odd count does its last but one ray twice.
    let action = f64x2.neg(row(jet + at, 0, stride));
    for (let i = 0; i < d; i++) {
      const velocity = row(jet + at, 1 + d + i, stride);
      v128.store(out + at + <usize>i * stride, velocity);
      v128.store(out + at + <usize>(d + i) * stride, f64x2.neg(row(jet + at, 1 + i, stride)));
      action = f64x2.add(action, f64x2.mul(velocity, row(state + at, d + i, stride)));
    }
    v128.store(out + at + <usize>n * stride, action);
    if (!withJacobian) continue;
    const offset = at + <usize>(n + 1) * stride;
    jacobianRow(n, 0, jet + at, state + offset, out + offset, stride);
    jacobianRow(n, 1, jet + at, state + offset, out + offset, stride);
    if (n > 2) {
      jacobianRow(n, 2, jet + at, state + offset, out + offset, stride);
      jacobianRow(n, 3, jet + at, state + offset, out + offset, stride);
    }
    if (n > 4) {
      jacobianRow(n, 4, jet + at, state + offset, out + offset, stride);
      jacobianRow(n, 5, jet + at, state + offset, out + offset, stride);
    }
  }
}

/** out = d state / dt, given the Hamiltonian's jet at the state. */
export function flow(dimension: i32, count: i32, withJacobian: bool, jet: usize, state: usize, out: usize): void {
  if (dimension == 1) flowOf(2, count, withJacobian, jet, state, out);
  else if (dimension == 2) flowOf(4, count, withJacobian, jet, state, out);
  else flowOf(6, count, withJacobian, jet, state, out);
}
