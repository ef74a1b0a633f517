// Z = A + D + i (s^2 C - B / s^2), from a ray's Jacobian [[A, B], [C, D]] and the width s.
import { complex, get, minus, plus, real, set, times } from '../../../core/assembly/lib/complex';

/** 3 x 3, and the identity beyond the dimension. */
const matrixZ = memory.data(9 * 16, 16);

export function clearZ(): void {
  for (let entry = 0; entry < 9; entry++) set(matrixZ, entry, complex(entry % 4 == 0 ? 1 : 0));
}

@inline export function cofactor(i: i32, j: i32): v128 {
  const below = 3 * ((i + 1) % 3);
  const above = 3 * ((i + 2) % 3);
  const right = (j + 1) % 3;
  const left = (j + 2) % 3;
  return minus(times(get(matrixZ, below + right), get(matrixZ, above + left)), times(get(matrixZ, below + left), get(matrixZ, above + right)));
}

/** Sets Z from a Jacobian whose entries lie `stride` numbers apart, and gives its determinant. */
export function loadZ(d: i32, jacobian: usize, stride: i32, area: f64): v128 {
  const across = d * stride;
  const down = 2 * d * across;
  const overArea = 1 / area;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      const at = (2 * d * i + j) * stride;
      const re = real(jacobian, at) + real(jacobian, at + down + across);
      set(matrixZ, 3 * i + j, complex(re, area * real(jacobian, at + down) - real(jacobian, at + across) * overArea));
    }
  }
  return plus(plus(times(get(matrixZ, 0), cofactor(0, 0)), times(get(matrixZ, 1), cofactor(0, 1))), times(get(matrixZ, 2), cofactor(0, 2)));
}
