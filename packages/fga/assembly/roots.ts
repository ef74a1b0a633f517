import { complex, get, scaled, set } from './lib/complex';
import { clearZ, loadZ } from './lib/weight-matrix';

/** Replaces each ray's root by the sqrt(det(Z / 2)) that is nearest to it. */
export function followRoots(d: i32, count: i32, width: f64, jacobians: usize, roots: usize): void {
  clearZ();
  for (let ray = 0; ray < count; ray++) {
    const determinant = scaled(loadZ(d, jacobians + (<usize>ray << 3), count, width * width), 1.0 / <f64>(<i32>1 << d));
    const re = f64x2.extract_lane(determinant, 0);
    const im = f64x2.extract_lane(determinant, 1);
    const large = Math.sqrt((Math.sqrt(re * re + im * im) + abs(re)) / 2);
    const small = im / (2 * large);
    const root = re >= 0 ? complex(large, small) : complex(small, large);
    const overlap = f64x2.mul(root, get(roots, ray));
    set(roots, ray, f64x2.extract_lane(overlap, 0) + f64x2.extract_lane(overlap, 1) < 0 ? f64x2.neg(root) : root);
  }
}
